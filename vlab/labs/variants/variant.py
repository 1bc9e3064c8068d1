"""A lab with its numbers: the mechanism, the key and the bench that follow from them."""

import math
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, Self, TypeVar, cast

import msgspec

from vlab.errors import InputError, LabError
from vlab.files.suggest import did_you_mean
from vlab.labs.bench.readings import Reading, method_inputs
from vlab.labs.bench.table import Table
from vlab.labs.format.answers import Answer, Understood, understand
from vlab.labs.format.exercise import Exercise
from vlab.labs.format.experiment import Gauge, Setting
from vlab.labs.format.givens import Givens, given_rows
from vlab.labs.format.method import Working
from vlab.labs.format.spec import Question
from vlab.labs.variants.apparatus import OVER, Apparatus
from vlab.labs.variants.memo import Memo
from vlab.labs.variants.sketches import sketch_numbers
from vlab.messages import tr
from vlab.quantities.reading import to_number
from vlab.quantities.units import unit

if TYPE_CHECKING:
    from vlab.labs.bench.views import Bench
    from vlab.mechanics.linkage.measures import Measure
    from vlab.mechanics.linkage.mechanism import Mechanism
    from vlab.mechanics.linkage.motion import Motion

SCALE_STEPS, TURN_STEPS = 36, 720

T = TypeVar("T")
NOISE_BELOW, NOISE_SHARE = 1e-6, 1e-10
"""A key under the first, and under this share of its usual size, is a zero with rounding error."""


@dataclass(frozen=True)
class Trial:
    """What a design achieves. The `objective` is in SI units, and less is better.

    `broken` says of each broken constraint what is wrong, or why the design cannot be built at all.
    With no objective and nothing broken, a design is as good as any.
    """

    objective: float | None = None
    broken: Sequence[str] = ()


@dataclass(frozen=True)
class Design:
    """How a lab judges one design question. Values are by field, in SI units.

    `best` may be slow: it runs once for a variant. Its values are shown to six significant figures, and
    must keep the constraints when typed so.

    >>> def simulate(v, values):
    ...     return Trial(values["rod"], [] if values["rod"] >= 3 * v.givens.crank else ["it is too short"])
    >>> DESIGNS = {"shortest_rod": Design(simulate, best=lambda v: {"rod": 3 * v.givens.crank})}
    """

    simulate: Callable[["Variant", Mapping[str, float]], Trial]
    best: Callable[["Variant"], Mapping[str, float]]


@dataclass(frozen=True, eq=False)
class Variant:
    """One student's numbers in a lab, and all that follows from them in SI units and radians.

    `numbers` are the givens as the student reads them, and are all that need be stored.

    `number` is N for variant N, and None for a student's own numbers or ones set by hand.

    >>> def key(v: Variant):
    ...     return {"pin_speed": v.givens.crank * v.givens.speed, "omega": v.pose.links["rod"].omega[0]}
    """

    exercise: Exercise
    numbers: Mapping[str, float]
    number: int | None = None
    memo: Memo = field(default_factory=lambda: Memo(None))
    setting: Setting = field(default_factory=dict)
    """An experiment's controls, where they do not stand as they first do. `givens` has them too."""

    @property
    def label(self) -> str:
        return tr("own numbers") if self.number is None else tr("variant {number}", number=self.number)

    @cached_property
    def all_numbers(self) -> Mapping[str, float]:
        """Every given, in its own unit.

        A given that the lab gained after these numbers were stored has its value from variant 0.
        """
        return {name: self.numbers.get(name, g.value) for name, g in self.exercise.spec.givens.items()}

    @cached_property
    def givens(self) -> Givens:
        spec = self.exercise.spec
        turned = {
            name: knob.number(self.setting.get(name, knob.value)) for name, knob in spec.controls.items()
        }
        return Givens(spec.inputs, {**self.all_numbers, **turned})

    def at(self, setting: Setting) -> Self:
        return replace(self, setting=setting, memo=Memo(None))

    @cached_property
    def apparatus(self) -> Apparatus:
        seed = f"{self.exercise.id}/{sorted((name, one + 0.0) for name, one in self.numbers.items())}"
        return Apparatus(self.exercise.spec, seed, lambda setting: self.at(setting)._true_values())

    @cached_property
    def covered(self) -> Self:
        """The machine as it may be drawn: with variant 0's numbers in place of the hidden ones."""
        stand_ins = {name: given.value for name, given in self.exercise.spec.givens.items() if given.hidden}
        return replace(self, numbers={**self.all_numbers, **stand_ins}, memo=Memo(None))

    def with_numbers(self, typed: Mapping[str, str]) -> Self:
        specs = self.exercise.spec.givens
        numbers = dict(self.all_numbers)
        for name, text in typed.items():
            if name not in specs:
                clause = did_you_mean(name, specs) or f"; it has {', '.join(specs)}"
                raise InputError(f"{self.exercise.id} has no given {name!r}{clause}")
            try:
                numbers[name] = to_number(text, specs[name].unit)
            except InputError as error:
                raise InputError(f"{name}: {error}") from error
        return replace(self, numbers=numbers, number=None) if typed else self

    def call(self, hook: str, default: T, *arguments: object) -> T:
        """The result of that function of lab.py, or `default` if the lab has none."""
        function = self.exercise.hook(hook)
        with self.exercise.blaming():
            return default if function is None else cast(T, function(*(arguments or (self,))))

    @property
    def has_mechanism(self) -> bool:
        return self.exercise.mechanism_template is not None or bool(self.exercise.hook("mechanism"))

    @cached_property
    def mechanism(self) -> "Mechanism":
        from vlab.mechanics.linkage.mechanism import Mechanism

        if not self.has_mechanism:
            raise InputError(f"the lab {self.exercise.id} has no linkage")
        if (template := self.exercise.mechanism_template) is None:
            return cast(Mechanism, self.call("mechanism", None))
        data = cast(Mapping[str, object], self.givens.fill(template))
        return Mechanism.from_data(data, source=f"{self.exercise.id}/mechanism.toml")

    @property
    def angle(self) -> float:
        """The crank angle that the questions are about: the given `angle`, or else the start.

        With an actuator it is the given `stroke`, in metres.
        """
        if "stroke" in self.givens and self.has_mechanism and self.mechanism.drive.slider:
            return self.givens.stroke
        return self.givens.angle if "angle" in self.givens else self.mechanism.drive.start

    @cached_property
    def pose(self) -> "Motion":
        return self.mechanism.solve(self.angle)

    @cached_property
    def key(self) -> Mapping[str, float | str]:
        """The answers to all but designs and texts, in SI units. A prediction has its outcome."""
        if self.memo.keeps_keys:
            return self.memo.recall(self._memo_name("key"), self._compute_key)
        return self._compute_key()

    def answer(self, name: str) -> Answer:
        """The key to any question. For a design it is the best one found, which may take a while."""
        if (question := self.exercise.question(name)).kind == "text":
            return question.key or tr("A few sentences in your own words.")
        if question.kind != "design":
            return self.key[name]
        with self.exercise.blaming():
            return self.memo.recall(
                self._memo_name(name), lambda: {f: float(v) for f, v in self._design(name).best(self).items()}
            )

    def understand(self, name: str, text: str) -> Understood:
        """How a typed answer is read. Raises Unreadable."""
        return understand(self.exercise.question(name), text, lambda: self.scale(name))

    def simulate(self, name: str, values: Mapping[str, float]) -> Trial:
        with self.exercise.blaming():
            return self._design(name).simulate(self, values)

    def best_objective(self, name: str) -> float:
        def compute() -> float:
            return self.simulate(name, cast(Mapping[str, float], self.answer(name))).objective or 0.0

        return self.memo.recall(self._memo_name(f"objective {name}"), compute)

    def scale(self, name: str) -> float:
        """The usual size of a question's quantity, in SI units: as stated, or as seen over the turn."""
        if name not in self._scales:
            self._scales[name] = self._compute_scale(name)
        return self._scales[name]

    @cached_property
    def _scales(self) -> dict[str, float]:
        if not self.memo.keeps_keys:
            return {}
        names = [name for name, question in self.exercise.questions.items() if question.kind == "number"]
        return self.memo.recall(self._memo_name("scales"), lambda: {n: self._compute_scale(n) for n in names})

    def _compute_scale(self, name: str) -> float:
        question = self.exercise.questions[name]
        if isinstance(question.scale, str):
            return abs(to_number(self.givens.in_si(question.scale), ""))
        if question.scale is not None:
            return question.scale * unit(question.unit).factor
        if question.key:
            usual = {name: given.value for name, given in self.exercise.spec.givens.items()}
            return abs(to_number(Variant(self.exercise, usual).givens.in_si(question.key), ""))
        sizes = sorted(abs(value) for value in self.measure(name).read(self._turn) if math.isfinite(value))
        return float(sizes[len(sizes) * 3 // 4])  # unmoved by the huge values near a lock

    def measure(self, name: str) -> "Measure":
        return self._measure_of(self.exercise.questions[name], f"questions.{name}")

    def _measure_of(self, question: Question | Gauge, place: str) -> "Measure":
        place = f"{self.exercise.folder / 'exercise.toml'}: {place}"
        if question.measure not in self._measures:
            clause = did_you_mean(question.measure, self._measures) or f"; it has {', '.join(self._measures)}"
            raise LabError(f"{place}: the mechanism has no measure {question.measure!r}{clause}")
        measure = self._measures[question.measure]
        if unit(measure.unit).dimension != unit(question.unit).dimension:
            raise LabError(f"{place}: {question.measure} is in {measure.unit}, not in {question.unit!r}")
        return measure

    @cached_property
    def bench(self) -> "Bench":
        from vlab.labs.bench.setup import setup_bench
        from vlab.labs.bench.standard import givens_bench, linkage_bench

        if self.exercise.spec.is_experiment:
            return setup_bench(self.covered)
        if own := cast("Bench | None", self.call("bench", None)):
            return own
        if self.has_mechanism:
            return linkage_bench(self)
        return givens_bench(given_rows(self.exercise.spec, self.all_numbers))

    @cached_property
    def sketch(self) -> "Variant":
        """The lab with other numbers, to draw where a figure to scale would give an answer away."""

        def renumbered(numbers: Mapping[str, float]) -> Variant:
            is_own = numbers == self.all_numbers
            return self if is_own else replace(self, numbers=numbers, number=None, memo=Memo(None))

        if self.exercise.spec.is_experiment:
            return self
        return renumbered(
            sketch_numbers(self.exercise.spec, self.all_numbers, lambda one: renumbered(one).key)
        )

    def sketch_bench(self, revealed: Collection[str]) -> "Bench | None":
        """The sketch's bench, unless every answer that could be measured is among those revealed."""
        is_open = any(q.is_measured and name not in revealed for name, q in self.exercise.questions.items())
        return self.sketch.bench if is_open and self.sketch is not self else None

    @cached_property
    def working(self) -> Working | None:
        """The hand method on these numbers, if the lab has one."""
        return self.new_working()

    @cached_property
    def working_on_paper(self) -> Working | None:
        """An experiment's method on the noisy readings of its procedure."""
        return self.new_working(readings=self.apparatus.procedure())

    def new_working(
        self, digits: int | None = None, readings: Sequence[Reading] | None = None
    ) -> Working | None:
        """Without `readings`, an experiment's method has those of its procedure, free of noise."""
        method, spec = self.exercise.method, self.exercise.spec
        if not method:
            return None
        known = method_inputs(spec, self.apparatus.procedure(exact=True) if readings is None else readings)
        return Working(method, self._hand_input, known=known, digits=digits)

    def _true_values(self) -> dict[str, float]:
        values: dict[str, float] = dict(self.call("read", {}))
        for name, gauge in self.exercise.spec.instruments.items():
            if name not in values:
                measure = self._measure_of(gauge, f"instruments.{name}")
                motion = self.mechanism.solve(self.mechanism.sweep(TURN_STEPS)) if gauge.over else self.pose
                values[name] = OVER[gauge.over or "most"](measure.read(motion).tolist())
        return values

    def _hand_input(self, name: str) -> object:
        """What a student has to work from: a given, or a table of the bench."""
        if name in self.givens:
            return self.givens[name]
        if not self.memo.keeps_keys:
            return self._open_table(name)
        stored = self.memo.recall(
            self._memo_name(f"table {name}"), lambda: msgspec.to_builtins(self._open_table(name))
        )
        return msgspec.convert(stored, Table)

    def _open_table(self, name: str) -> Table:
        from vlab.labs.bench.views import TableView

        view = self.bench.by_id.get(name)
        if isinstance(view, TableView) and not view.after:
            return view.show(self.bench.initial_state)
        raise LabError(
            f"{self.exercise.solution_folder / 'solve.py'}: a step needs {name!r}, "
            "which is not a given, another step or an open table of the bench"
        )

    @cached_property
    def _measures(self) -> Mapping[str, "Measure"]:
        from vlab.mechanics.linkage.measures import measures

        return measures(self.mechanism)

    @cached_property
    def _turn(self) -> "Motion":
        return self.mechanism.solve(self.mechanism.sweep(SCALE_STEPS))

    def _memo_name(self, what: str) -> object:
        return (self.exercise.fingerprint, self.all_numbers, what)

    def _design(self, name: str) -> Design:
        designs: Mapping[str, Design] = self.exercise.hook("DESIGNS") or {}
        if name not in designs:
            raise LabError(f"{self.exercise.folder / 'lab.py'}: DESIGNS has no entry for the question {name}")
        return designs[name]

    def _compute_key(self) -> dict[str, float | str]:
        coded: Mapping[str, float | str] = self.call("key", {})
        key: dict[str, float | str] = {}
        for name, question in self.exercise.questions.items():
            if question.kind in ("design", "text"):
                continue
            if name not in coded and question.key:
                value = question.key if question.options else to_number(self.givens.in_si(question.key), "")
                coded = {**coded, name: value}
            if name not in coded and not question.measure:
                raise LabError(
                    f"{self.exercise.folder}: the question {name} has no key: "
                    "give it a measure or a key in exercise.toml, or return it from key() in lab.py"
                )
            value = coded[name] if name in coded else self.measure(name).read(self.pose)[0]
            key[name] = self._checked(name, value)
        return key

    def _checked(self, name: str, value: float | str) -> float | str:
        question = self.exercise.questions[name]
        if question.options:
            if value not in question.options:
                raise LabError(f"{self.exercise.folder}: the key {value!r} is not an option of {name}")
            return str(value)
        with self.exercise.blaming():
            number = float(value)
        if not math.isfinite(number):
            raise InputError(f"{self.exercise.id}: {name} is undefined with these numbers")
        if 0 < abs(number) < NOISE_BELOW and question.is_measured:
            usual = 1.0 if question.kind == "direction" else self._compute_scale(name)
            number = 0.0 if abs(number) < NOISE_SHARE * usual else number
        return number % math.tau if question.kind == "direction" else number
