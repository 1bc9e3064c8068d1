"""The parts of an experiment's statement and solution that no author need write."""

import math
from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import NamedTuple

from vlab.labs.bench.readings import Reading, method_inputs, readings_table
from vlab.labs.bench.table import Table
from vlab.labs.format.answers import describe
from vlab.labs.format.experiment import Gauge, Stage
from vlab.labs.format.givens import given_text
from vlab.labs.format.method import Working
from vlab.labs.format.spec import Spec
from vlab.labs.marking.tolerance import Tolerance
from vlab.labs.variants.variant import Variant
from vlab.messages import plural, tr
from vlab.quantities.formatting import format_number

LISTED = 6
"""More settings than this, evenly spaced, are told by their ends."""


class Worked(NamedTuple):
    """An experiment's method on some readings."""

    values: dict[str, object]
    source: str
    """Whose readings they are."""
    afterwards: list[str | Table]


def instrument_list(spec: Spec) -> str:
    if not spec.instruments:
        return ""
    head = "| " + " | ".join([tr("Instrument"), tr("Symbol"), tr("Reads to"), tr("Scatter")]) + " |"
    rows = (
        f"| {one.label} | {one.symbol} | {given_text(one.resolution, one.unit)} | {_scatter(one)} |"
        for one in spec.instruments.values()
    )
    return "\n".join(["## " + tr("Instruments"), "", head, "|---|---|---|---|", *rows])


def procedure(spec: Spec) -> str:
    steps = (f"{number}. {stage_text(spec, one)}" for number, one in enumerate(spec.procedure, 1))
    return "\n".join(["## " + tr("Procedure"), "", *steps]) if spec.procedure else ""


def stage_text(spec: Spec, stage: Stage) -> str:
    """A step in its author's words, and then its settings."""
    knob, visits = spec.controls[stage.varied], stage.visits(spec.controls)[:: stage.repeat]
    values = [visit[stage.varied] for visit in visits]
    numbers = [value for value in values if not isinstance(value, str)]
    texts = [*(format_number(one, 6) for one in numbers[:-1]), knob.text(values[-1])]
    if len(numbers) > LISTED and len({round(b - a, 9) for a, b in pairwise(numbers)}) == 1:
        texts[2:-1] = ["…"]
    fixed = (
        f"{spec.controls[name].symbol or spec.controls[name].label} = {spec.controls[name].text(value)}"
        for name, value in stage.settings.items()
        if not isinstance(value, tuple)
    )
    varied = (
        f"{knob.symbol or knob.label} = {', '.join(texts)}" if numbers else ", ".join(map(knob.text, values))
    )
    times = plural("{count} time each", "{count} times each", stage.repeat) * (stage.repeat > 1)
    return tr(
        "{step} Settings: {settings}.",
        step=stage.text,
        settings="; ".join(filter(None, [varied, *fixed, times])),
    )


def worked(variant: Variant, explained: Collection[str], own: Sequence[Reading]) -> Worked:
    """The method on a student's `own` readings if they give the right answers, or else on the procedure's."""
    spec = variant.exercise.spec
    concluded = [
        name for name, question in spec.questions.items() if name in explained and question.is_judged
    ]
    is_own = bool(own) and all(
        _is_right(variant, variant.new_working(readings=own), name) for name in concluded
    )
    readings = own if is_own else variant.apparatus.procedure()
    working = variant.new_working(readings=readings)
    values = method_inputs(spec, readings)
    values |= {name: _result(working, name) for name in working.method.steps} if working else {}
    if not concluded:
        return Worked(values, "", [])
    if is_own:
        source = tr("*This is worked from the readings in your notebook.*")
    elif own:
        source = tr(
            "*Your notebook has too few of the procedure's readings, so this uses a full set, listed below.*"
        )
    else:
        source = tr("*This is worked from the readings listed below.*")
    truths = [
        f"- {question.symbol or name} = {describe(question, variant.key[name], spec.digits)}".replace(
            "= -", "= −"
        )
        for name in concluded
        if (question := spec.questions[name]).is_measured
    ]
    afterwards: list[str | Table] = ["\n".join(["## " + tr("Without the noise"), "", *truths])] * bool(truths)
    return Worked(values, source, [*afterwards, readings_table(spec, readings, tr("The readings"))])


def _result(working: Working, name: str) -> object:
    """A step's result, or NaN where the readings that it needs have not been taken."""
    try:
        return working[name]
    except (ArithmeticError, LookupError, ValueError, TypeError, StopIteration):
        return math.nan


def _is_right(variant: Variant, working: Working | None, name: str) -> bool:
    if working is None or name not in working.method.steps:
        return True
    found, key = _result(working, name), variant.key[name]
    if isinstance(key, str) or not isinstance(found, float | int):
        return found == key
    return Tolerance.of(variant, name).accepts(found, key)


def _scatter(gauge: Gauge) -> str:
    parts = [given_text(gauge.noise, gauge.unit)] * bool(gauge.noise)
    parts += [tr("{share:g} % of the value", share=gauge.noise_per_cent)] * bool(gauge.noise_per_cent)
    return "± " + ", ".join(parts) if parts else tr("none")
