"""The contents of exercise.toml. Numbers here are in the unit that stands beside them."""

import re
import string
from collections.abc import Iterator
from itertools import chain
from pathlib import Path
from typing import Annotated, Literal

from msgspec import Meta, Struct, field

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.files.toml import convert, parse_toml
from vlab.labs.format.drawn import draw_fault
from vlab.labs.format.experiment import MAX_READINGS, Gauge, Knob, Positive, Stage, knob_fault, stage_faults
from vlab.quantities.units import unit

FORMAT = 1
DEFAULT_PER_CENT = 1.0
DEFAULT_DEGREES = 0.5
NEAR_ZERO = 0.05
"""Below this share of its scale a key is nearly zero: its tolerance stops shrinking, and no draw has it."""
SHEET_FIELDS = ("student", "exercise", "variant", "format")

CauseKind = Literal[
    "sign", "unit", "angle-mode", "trig", "quadrant", "factor", "power", "inverted", "dropped-term",
    "wrong-value", "rounding", "typo", "concept",
]  # fmt: skip

SENSES = {
    **dict.fromkeys(("angle", "omega", "epsilon", "drive_torque", "guide_moment"), "counter-clockwise"),
    **dict.fromkeys(("y", "vy", "ay"), "up"),
    **dict.fromkeys(("x", "vx", "ax"), "right"),
}


class Given(Struct, frozen=True, forbid_unknown_fields=True):
    """One number of a lab's task.

    `value` is variant 0. Others draw from `range` or `choices`, or take what lab.py derives.
    """

    label: str
    value: float
    symbol: str = ""
    unit: str = ""
    range: tuple[float, float] | None = None
    step: Positive | None = None
    choices: tuple[float, ...] = ()
    hidden: bool = False
    draw: str = ""
    """Its mark in the figure. Without one, that follows from its place in mechanism.toml."""


class Stated(Struct, frozen=True, forbid_unknown_fields=True):
    """A number that is listed with the givens, but is a constant or follows from them."""

    label: str
    symbol: str
    value: float | str
    """A number in `unit`, or a formula in SI units."""
    unit: str = ""
    draw: str = ""


class Question(Struct, frozen=True, forbid_unknown_fields=True):
    prompt: str
    symbol: str = ""
    kind: Literal["number", "direction", "integer", "choice", "design", "prediction", "text"] = "number"
    unit: str = ""
    points: Annotated[float, Meta(ge=0)] = 1
    hints: tuple[str, ...] = ()
    measure: str = ""
    key: str = ""
    """An option's id, or a formula of the givens in SI units. Of a text, a model answer."""
    estimate: str = ""
    """A formula that finds the answer from an experiment's readings."""
    positive: Literal["counter-clockwise", "up", "right", ""] = ""
    scale: Positive | str | None = None
    tolerance: Annotated[float, Meta(gt=0, lt=100)] | None = None
    within: Positive | None = None
    options: dict[str, str] = field(default_factory=dict)
    why_not: dict[str, str] = field(default_factory=dict)
    fields: dict[str, str] = field(default_factory=dict)
    objective: str = "objective"
    objective_unit: str = ""
    full_within: Annotated[float, Meta(ge=1)] = 1.1
    part_within: Annotated[float, Meta(ge=1)] = 2.0
    draw: str = ""
    """Its mark in the figure. Without one, that follows from its `measure`."""
    needs: tuple[str, ...] | None = None
    """The givens that a small figure marks beside it, if not all."""
    also: tuple[str, ...] = ()
    """Other symbols that a sheet may call it by."""

    @property
    def is_measured(self) -> bool:
        """Whether the answer is a real number with a tolerance."""
        return self.kind in ("number", "direction")

    @property
    def is_judged(self) -> bool:
        """False where any answer will do: a prediction, or a few sentences for the instructor."""
        return self.kind not in ("prediction", "text")

    @property
    def sense(self) -> str:
        """The direction that counts as positive, where an answer may name it in words."""
        if self.positive or not self.measure:
            return self.positive
        return SENSES.get(self.measure.rpartition(".")[2], "")

    @property
    def letters(self) -> dict[str, str]:
        """The letter that each option is offered under."""
        return dict(zip(self.options, string.ascii_lowercase, strict=False))


class Mistake(Struct, frozen=True, forbid_unknown_fields=True):
    """A mistake that the author foresaw.

    It is recognised wherever it leads; in `questions` it must show in every variant.
    """

    title: str
    feedback: str
    questions: Annotated[tuple[str, ...], Meta(min_length=1)]
    kind: CauseKind | None = None
    """Without one, it has that of a slip that gives the same number, or else is a concept."""


class Spec(Struct, frozen=True, forbid_unknown_fields=True):
    title: str
    questions: Annotated[dict[str, Question], Meta(min_length=1)]
    format: int = FORMAT
    summary: str = ""
    source: str = ""
    order: int = 1000
    difficulty: Annotated[int, Meta(ge=1, le=3)] = 1
    minutes: Annotated[int, Meta(gt=0)] = 30
    digits: Annotated[int, Meta(ge=2, le=12)] = 4
    agreement: Positive = 1e-4
    carry: str = ""
    """What to say of digits, in place of "Carry N significant digits"."""
    givens: dict[str, Given] = field(default_factory=dict)
    stated: dict[str, Stated] = field(default_factory=dict)
    mistakes: dict[str, Mistake] = field(default_factory=dict)
    steps: dict[str, str] = field(default_factory=dict)
    """What a tutor would call each step of the hand method."""
    controls: dict[str, Knob] = field(default_factory=dict)
    instruments: dict[str, Gauge] = field(default_factory=dict)
    procedure: tuple[Stage, ...] = ()

    @property
    def is_experiment(self) -> bool:
        return bool(self.instruments)

    @property
    def predictions(self) -> list[str]:
        return [name for name, question in self.questions.items() if question.kind == "prediction"]

    @property
    def inputs(self) -> dict[str, Given | Knob]:
        """All that a mechanism's $names can stand for."""
        return {**self.givens, **self.controls}


def parse_spec(text: str, path: Path) -> Spec:
    data = parse_toml(text, str(path))
    if isinstance(version := data.get("format"), int) and version > FORMAT:
        raise InputError(f"{path}: format {version} needs a newer vlab; this one reads format {FORMAT}")
    _read_questions(data.get("questions"))
    spec = convert(data, Spec, str(path))
    faults = {
        **{f"givens.{name}": _name_fault(name) or _given_fault(g) for name, g in spec.givens.items()},
        **{f"stated.{name}": _stated_fault(name, spec) for name in spec.stated},
        **{f"questions.{name}": _question_fault(name, spec) for name in spec.questions},
        **{f"mistakes.{name}": _mistake_fault(m, spec) for name, m in spec.mistakes.items()},
    }
    for place, fault in chain(faults.items(), _experiment_faults(spec)):
        if fault:
            raise InputError(f"{path}: {place}: {fault}")
    return spec


def _read_questions(questions: object) -> None:
    """Accept tolerances such as "2%", which is how course.toml has them, and leave a text without points."""
    for question in questions.values() if isinstance(questions, dict) else ():
        if not isinstance(question, dict):
            continue
        if str(question.get("kind")).lower() == "text":
            question.setdefault("points", 0)
        text = question.get("tolerance")
        if isinstance(text, str) and (found := re.fullmatch(r"(\d{1,2}(?:[.,]\d+)?) *%", text.strip())):
            question["tolerance"] = float(found[1].replace(",", "."))


def _name_fault(name: str) -> str:
    if not re.fullmatch(r"[a-z][a-z0-9_]*", name):
        return "an id is made of small Latin letters, digits and _, and starts with a letter"
    if name in SHEET_FIELDS:
        return f"answer sheets keep the id '{name}' for themselves; choose another"
    return ""


def _unit_fault(*symbols: str) -> str:
    try:
        for symbol in symbols:
            unit(symbol)
    except InputError as error:
        return str(error)
    return ""


def _given_fault(given: Given) -> str:
    if given.range and given.choices:
        return "give either a range or choices, not both"
    if given.range and given.step is None:
        return "a range needs a step, such as step = 1, so that students get round numbers"
    if given.range and given.range[0] > given.range[1]:
        return "a range runs from the smaller number to the larger"
    return _unit_fault(given.unit) or draw_fault(given.draw)


def _stated_fault(name: str, spec: Spec) -> str:
    if name in spec.givens or name in spec.questions:
        return "a given or a question has this id already"
    return _name_fault(name) or _unit_fault(spec.stated[name].unit) or draw_fault(spec.stated[name].draw)


def _question_fault(name: str, spec: Spec) -> str:
    question = spec.questions[name]
    if name in spec.givens:
        return "a given has this id already"
    if question.kind == "number" and question.scale is None and not (question.measure or question.key):
        return "give its scale, the usual size of the quantity, so that a key near zero can be marked"
    if question.kind == "direction" and question.unit != "deg":
        return 'a direction has unit = "deg"'
    if (question.kind == "design") != bool(question.fields):
        return 'kind = "design" and fields go together'
    for given in question.needs or ():
        if given not in (known := [*spec.inputs, *spec.stated]):
            return f"needs names no given '{given}'{did_you_mean(given, known)}"
    return (
        _name_fault(name)
        or _points_fault(question)
        or draw_fault(question.draw)
        or _choice_fault(question)
        or _unit_fault(question.unit, question.objective_unit, *question.fields.values())
    )


def _points_fault(question: Question) -> str:
    if question.kind == "text":
        return "vlab does not score a text, so it has no points" if question.points else ""
    return "" if question.points else "points must be above 0"


def _choice_fault(question: Question) -> str:
    if question.kind != "choice" and not (question.kind == "prediction" and question.options):
        return 'options need kind = "choice"' if question.options else ""
    if not 2 <= len(question.options) <= len(string.ascii_lowercase):
        return "a choice has from 2 to 26 options"
    for option, letter in question.letters.items():
        if len(option) == 1 and option != letter:
            return f"option '{option}' is offered as '{letter}'; give it that id or a whole word"
    for place, named in (("why_not", question.why_not), ("key", [question.key] * bool(question.key))):
        for option in (option for option in named if option not in question.options):
            return f"{place} names no option '{option}'{did_you_mean(option, question.options)}"
    return ""


def _mistake_fault(mistake: Mistake, spec: Spec) -> str:
    for name in mistake.questions:
        if name not in spec.questions:
            return f"there is no question '{name}'{did_you_mean(name, spec.questions)}"
    return ""


def _experiment_faults(spec: Spec) -> Iterator[tuple[str, str]]:
    if not any(question.points for question in spec.questions.values()):
        yield "questions", "at least one needs to earn points"
    parts = {"controls": spec.controls, "instruments": spec.instruments, "procedure": spec.procedure}
    if any(parts.values()) or spec.predictions:
        for name, part in parts.items():
            yield name, "" if part else "an experiment needs [controls], [instruments] and a [[procedure]]"
    for name, knob in spec.controls.items():
        is_taken = name in {*spec.givens, *spec.stated, *spec.questions, *spec.instruments}
        yield f"controls.{name}", "something else has this id already" * is_taken or _name_fault(name)
        yield f"controls.{name}", _unit_fault(knob.unit) or knob_fault(knob) or draw_fault(knob.draw)
    for name, gauge in spec.instruments.items():
        yield f"instruments.{name}", _name_fault(name) or _unit_fault(gauge.unit)
    for number, stage in enumerate(spec.procedure, 1):
        place = f"step {number} of the procedure"
        yield from ((place, fault) for fault in stage_faults(stage, spec.controls, spec.instruments))
        for name in (name for name in stage.questions if name not in spec.questions):
            yield place, f"there is no question '{name}'{did_you_mean(name, spec.questions)}"
    if sum(len(stage.visits(spec.controls)) for stage in spec.procedure) > MAX_READINGS // 2:
        yield "procedure", f"it may take {MAX_READINGS // 2} readings, which is half of a notebook"
