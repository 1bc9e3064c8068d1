"""What an experiment adds to exercise.toml: controls, instruments and a procedure."""

import re
from collections.abc import Iterator, Mapping
from typing import Annotated, Literal, TypeAlias

from msgspec import Meta, Struct, field

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.messages import tr
from vlab.quantities.formatting import format_quantity, round_significant
from vlab.quantities.reading import to_number

SUFFIX = "-experiment"
MAX_READINGS, MAX_REPEATS = 200, 20
"""In one notebook, and at one setting."""

Setting: TypeAlias = Mapping[str, float | str]
"""For each control, a number in its unit or an option's id."""
Axes: TypeAlias = Literal["linear", "square", "inverse", "log", "rate"]
Positive = Annotated[float, Meta(gt=0)]
Share = Annotated[float, Meta(ge=0)]


class Knob(Struct, frozen=True, forbid_unknown_fields=True):
    """A control of an experiment. It has a `range` with a `step`, or `choices`, or `options` in words.

    The mechanism takes it as it takes a given. An option stands there for its place, from 0.
    """

    label: str
    value: float | str
    symbol: str = ""
    unit: str = ""
    range: tuple[float, float] | None = None
    step: Positive | None = None
    fine: Positive | None = None
    choices: tuple[float, ...] = ()
    options: dict[str, str] = field(default_factory=dict)
    draw: str = ""

    def number(self, value: float | str) -> float:
        return list(self.options).index(value) if isinstance(value, str) else value

    def from_number(self, number: float) -> float | str:
        return list(self.options)[round(number)] if self.options else round_significant(number, 12)

    def text(self, value: float | str) -> str:
        return (
            self.options.get(value, value) if isinstance(value, str) else format_quantity(value, self.unit, 6)
        )

    def has(self, value: float | str) -> bool:
        if self.range and not isinstance(value, str):
            return self.range[0] <= value <= self.range[1]
        return value in (self.options or self.choices)

    @property
    def reach(self) -> str:
        """Its settings, in words that follow its name."""
        if self.range:
            low, high = self.range
            return tr("runs from {low:g} to {high}", low=low, high=self.text(high))
        return tr("is one of {options}", options=", ".join(self.options or map(self.text, self.choices)))


class Gauge(Struct, frozen=True, forbid_unknown_fields=True):
    """An instrument. It reads a `measure` of the linkage, or else what read() in lab.py gives for it."""

    label: str
    resolution: Positive
    symbol: str = ""
    unit: str = ""
    noise: Share = 0
    """The standard deviation of a reading, in `unit`."""
    noise_per_cent: Share = 0
    """More of it, in proportion to the value."""
    measure: str = ""
    over: Literal["", "most", "least", "range", "mean", "peak"] = ""
    """What it shows of a whole turn. Without one, it reads at the crank's angle."""
    at: str = ""
    """The point that it is drawn at, if not the measure's own."""

    @property
    def decimals(self) -> int:
        return len(f"{self.resolution:.12f}".rstrip("0").partition(".")[2])


class Stage(Struct, frozen=True, forbid_unknown_fields=True):
    """A step of the procedure: one control goes through a list of settings, and the others stand still."""

    text: str
    settings: dict[str, float | str | tuple[float | str, ...]]
    questions: tuple[str, ...] = ()
    repeat: Annotated[int, Meta(ge=1, le=MAX_REPEATS)] = 1
    plot: str = ""
    """The instrument that is plotted, if not the first."""
    axes: Axes = "linear"
    fit: bool = True

    @property
    def varied(self) -> str:
        return next(name for name, value in self.settings.items() if isinstance(value, tuple))

    def visits(self, controls: Mapping[str, Knob]) -> list[Setting]:
        """The setting of each reading."""
        lists = {name: self.settings.get(name, knob.value) for name, knob in controls.items()}
        lists_of = {name: one if isinstance(one, tuple) else (one,) for name, one in lists.items()}
        return [
            {name: value if name == self.varied else some[0] for name, some in lists_of.items()}
            for value in lists_of[self.varied]
            for _ in range(self.repeat)
        ]


def read_setting(controls: Mapping[str, Knob], typed: Mapping[str, str]) -> Setting:
    """The controls as typed, and the others as they first stand."""
    setting = {name: knob.value for name, knob in controls.items()}
    for word, text in typed.items():
        if (name := word.strip().lower()) not in controls:
            clause = did_you_mean(name, controls) or tr("; there are {names}", names=", ".join(controls))
            raise InputError(tr("there is no control {name!r}{clause}", name=name[:40], clause=clause))
        knob = controls[name]
        try:
            value = text.strip().lower() if knob.options else knob.from_number(to_number(text, knob.unit))
        except InputError as error:
            raise InputError(f"{name}: {error}") from error
        if not knob.has(value):
            raise InputError(f"{name} {knob.reach}")
        setting[name] = value
    return setting


def no_instruments(lab: str) -> str:
    return tr("{lab} has no instruments to read; an experiment's id ends in {suffix}", lab=lab, suffix=SUFFIX)


def knob_fault(knob: Knob) -> str:
    if sum(map(bool, (knob.range, knob.choices, knob.options))) != 1:
        return "give one of range, choices and options"
    if knob.range and (knob.step is None or knob.range[0] >= knob.range[1]):
        return "a range runs from the smaller number to the larger, and needs a step"
    if not all(re.fullmatch(r"[a-z][a-z0-9_]*", option) for option in knob.options):
        return "an option's id is made of small Latin letters, digits and _, and starts with a letter"
    return "" if knob.has(knob.value) else f"its value is not a setting that it has: it {knob.reach}"


def stage_faults(stage: Stage, controls: Mapping[str, Knob], gauges: Mapping[str, Gauge]) -> Iterator[str]:
    if [bool(value) for value in stage.settings.values() if isinstance(value, tuple)] != [True]:
        yield "give a list of settings to exactly one control, as in settings = { speed = [10, 20, 30] }"
    for name, values in stage.settings.items():
        if name not in controls:
            yield f"there is no control '{name}'{did_you_mean(name, controls)}"
            continue
        for value in values if isinstance(values, tuple) else (values,):
            if not controls[name].has(value):
                yield f"{value!r} is not a setting of {name}, which {controls[name].reach}"
    if stage.plot and stage.plot not in gauges:
        yield f"plot names no instrument '{stage.plot}'{did_you_mean(stage.plot, gauges)}"
