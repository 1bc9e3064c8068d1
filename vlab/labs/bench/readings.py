"""An experiment's readings as a table, and the straight line through them."""

import math
from collections.abc import Iterable, Mapping, Sequence
from statistics import linear_regression
from typing import NamedTuple

from msgspec import Struct

from vlab.labs.bench.table import Column, Table
from vlab.labs.format.experiment import Axes, Setting, Stage
from vlab.labs.format.givens import with_unit
from vlab.labs.format.spec import Spec
from vlab.messages import tr
from vlab.quantities.formatting import format_number
from vlab.quantities.units import unit

Points = list[tuple[float, float]]


class Reading(Struct, frozen=True):
    """What the instruments showed at one setting, each in its own unit. None where one showed nothing."""

    setting: Setting
    values: Mapping[str, float | None]
    struck: bool = False


class Fit(NamedTuple):
    slope: float
    intercept: float


def in_series(readings: Iterable[Reading], setting: Setting, varied: str) -> list[Reading]:
    """The readings that differ from a setting in one control at most."""
    others = [(name, value) for name, value in setting.items() if name != varied]
    return [one for one in readings if all(one.setting.get(name) == value for name, value in others)]


def of_stage(spec: Spec, stage: Stage, readings: Iterable[Reading]) -> list[Reading]:
    """The readings that count for a step: its series, but of a control's options only those that it lists."""
    visits = stage.visits(spec.controls)
    own = [one for one in in_series(readings, visits[0], stage.varied) if not one.struck]
    return [one for one in own if one.setting in visits] if spec.controls[stage.varied].options else own


def is_done(spec: Spec, stage: Stage, readings: Iterable[Reading]) -> bool:
    """Whether a step has as many readings as it asks for, at as many settings."""
    visits = stage.visits(spec.controls)
    own = [one.setting.get(stage.varied) for one in of_stage(spec, stage, readings)]
    return len(own) >= len(visits) and len(set(own)) >= len({visit[stage.varied] for visit in visits})


def plotted(spec: Spec, stage: Stage) -> str:
    return stage.plot or next(iter(spec.instruments))


def points_of(readings: Iterable[Reading], x: str, y: str, axes: Axes) -> Points:
    """Readings as they are plotted, but for logarithms. Those that the axes cannot show are left out."""
    pairs = ((one.setting.get(x), one.values.get(y)) for one in readings)
    points = [(float(a), b) for a, b in pairs if isinstance(a, float | int) and b is not None]
    match axes:
        case "square":
            return [(a * a, b) for a, b in points]
        case "inverse":
            return [(a, 1 / b) for a, b in points if b]
        case "log":
            return [(a, b) for a, b in points if a > 0 and b > 0]
        case "rate":
            places = sorted({a for a, _ in points})
            heights = ([b for a, b in points if a == place] for place in places)
            means = [sum(some) / len(some) for some in heights]
            steps = zip(places, places[1:], means, means[1:], strict=False)
            return [((a + next_a) / 2, (next_b - b) / (next_a - a)) for a, next_a, b, next_b in steps]
    return points


def fit_of(points: Points, axes: Axes) -> Fit | None:
    """The line of least squares. On log axes its slope is a power, and its intercept the value at 1."""
    if len({x for x, _ in points}) < 2:
        return None
    if axes != "log":
        return Fit(*linear_regression(*zip(*points, strict=True)))
    slope, intercept = linear_regression(*zip(*((math.log(x), math.log(y)) for x, y in points), strict=True))
    return Fit(slope, math.exp(min(intercept, 700)))


def method_inputs(spec: Spec, readings: Sequence[Reading]) -> dict[str, object]:
    """What a hand method may take from a notebook, in SI units: each step's table, mean and line."""
    inputs: dict[str, object] = {}
    for number, stage in enumerate(spec.procedure, 1):
        own = of_stage(spec, stage, readings)
        own.sort(key=lambda one: place if isinstance(place := one.setting.get(stage.varied), float) else 0)
        y = plotted(spec, stage)
        across, up = unit(spec.controls[stage.varied].unit).factor, unit(spec.instruments[y].unit).factor
        values = [value * up for one in own if (value := one.values.get(y)) is not None]
        slope, intercept = fit_of(points_of(own, stage.varied, y, stage.axes), stage.axes) or (math.nan,) * 2
        per_slope, per_intercept = {
            "square": (up / across**2, up),
            "inverse": (1 / up / across, 1 / up),
            "log": (1, up),
            "rate": (up / across**2, up / across),
        }.get(stage.axes, (up / across, up))
        inputs |= {
            f"readings_{number}": _method_table(spec, own),
            f"mean_{number}": math.fsum(values) / len(values) if values else math.nan,
            f"slope_{number}": slope * per_slope,
            f"intercept_{number}": intercept * per_intercept,
        }
    return inputs


def readings_table(spec: Spec, readings: Sequence[Reading], title: str) -> Table:
    """Readings for a person or a spreadsheet, numbered, and with a column for those that are struck out."""
    columns = [Column("number", "", range(1, len(readings) + 1), label=tr("No."))]
    for name, knob in spec.controls.items():
        cells = [one.setting.get(name) for one in readings]
        decimals = (format_number(one, 6).partition(".")[2] for one in cells if isinstance(one, float))
        words = [knob.text(cell) if isinstance(cell, str) else cell for cell in cells]
        label = knob.symbol or knob.label
        columns.append(Column(name, knob.unit, words, max(map(len, decimals), default=0), label))
    for name, gauge in spec.instruments.items():
        values = [one.values.get(name) for one in readings]
        columns.append(Column(name, gauge.unit, values, gauge.decimals, gauge.symbol or gauge.label))
    if any(one.struck for one in readings):
        columns.append(
            Column.words("struck", (tr("struck out") * one.struck for one in readings), tr("Note"))
        )
    return Table(title, columns)


def reading_text(spec: Spec, reading: Reading) -> str:
    """A reading on one line: "speed = 20 rad/s: acceleration = 5.71 m/s²"."""
    setting = (
        f"{n} = {k.text(reading.setting[n])}" for n, k in spec.controls.items() if n in reading.setting
    )
    values = (
        f"{name} = {with_unit(f'{value:.{gauge.decimals}f}', gauge.unit)}"
        for name, gauge in spec.instruments.items()
        if (value := reading.values.get(name)) is not None
    )
    return f"{', '.join(setting)}: {', '.join(values) or tr('no reading')}"


def _method_table(spec: Spec, readings: Sequence[Reading]) -> Table:
    controls = (Column(n, k.unit, [one.setting.get(n) for one in readings]) for n, k in spec.controls.items())
    gauges = (Column(n, g.unit, [one.values.get(n) for one in readings]) for n, g in spec.instruments.items())
    return Table("", [*controls, *gauges])
