"""Whether an experiment is fair: its procedure passes, and a neighbour's result or a guess does not."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

from vlab.labs.bench.instruments import Exposure
from vlab.labs.format.answers import in_unit
from vlab.labs.format.exercise import Exercise
from vlab.labs.format.givens import NAME, given_text
from vlab.labs.marking.diagnosis import outcome
from vlab.labs.marking.tolerance import Tolerance
from vlab.labs.variants.variant import Variant

LEAST_PASSING = 0.99
MOST_BY_LUCK = 1 / 3
"""Of the conclusions' points, for copying a neighbour or for the best blind guess."""
ENOUGH_VARIANTS = 20
GUESSES_TRIED = 200
MARGIN = 1.15
"""Of the worst miss seen, for a tolerance that is suggested."""


def conclusions(exercise: Exercise) -> list[str]:
    return [name for name, one in exercise.questions.items() if one.is_judged and one.kind != "design"]


def layout_faults(exercise: Exercise) -> Iterator[str]:
    spec, method = exercise.spec, exercise.method
    hidden = {name for name, given in spec.givens.items() if given.hidden}
    if not hidden:
        yield "no given is hidden, so nothing needs measuring; add hidden = true to one"
    for name, stated in spec.stated.items():
        for secret in hidden.intersection(NAME.findall(str(stated.value))):
            yield f"stated.{name} follows from the hidden given {secret}, and so gives it away"
    for name in conclusions(exercise):
        if method is None or name not in method.steps:
            yield f"{name}: say how the readings give it, with an estimate or a function in solve.py"
        elif secrets := sorted(hidden & method.sources[name]):
            yield f"{name} is worked out from the hidden given {secrets[0]}, which no student has"
    for name, gauge in spec.instruments.items():
        if not (gauge.measure or exercise.hook("read")):
            yield f"instruments.{name}: give it a measure, or return it from read() in lab.py"


def try_controls(variant: Variant) -> None:
    """Draw the figure at each setting of the procedure. Raises InputError where it cannot be drawn."""
    spec, bench = variant.exercise.spec, variant.bench
    for stage in spec.procedure:
        for visit in stage.visits(spec.controls)[:: stage.repeat]:
            settings = {name: spec.controls[name].number(value) for name, value in visit.items()}
            state = replace(bench.initial_state, settings=settings)
            Exposure(bench.views[0], state, variant.exercise.blaming).at_rest()


def fairness(variants: Sequence[Variant]) -> tuple[str, list[str]]:
    """The figures in a line, and what is wrong with them."""
    names = conclusions(variants[0].exercise)
    misses = [{name: _miss(one, name) for name in names} for one in variants]
    passing = fmean(all(miss <= 1 for miss in own.values()) for own in misses)
    figures, faults = f"the procedure passes on {passing:.1%}", []
    if passing < LEAST_PASSING:
        advice = (_advice(variants, name, [own[name] for own in misses]) for name in names)
        faults.append(f"{figures}, and should on {LEAST_PASSING:.0%}: " + "; ".join(filter(None, advice)))
    if len(variants) > ENOUGH_VARIANTS and names:
        points = [variants[0].exercise.questions[name].points for name in names]
        copied = fmean([_copied(variants, name) for name in names], points)
        guessed = fmean([_guessed(variants, name) for name in names], points)
        luck = f"a neighbour's results earn {copied:.0%} and the best guess {guessed:.0%}"
        figures += f", {luck}"
        if max(copied, guessed) > MOST_BY_LUCK + 1 / math.sqrt(len(variants)):
            faults.append(f"{luck}; widen the hidden givens' ranges, or lessen the noise and the tolerances")
    return figures, faults


def _miss(variant: Variant, name: str) -> float:
    """How far the procedure's noisy readings lead from the key, in tolerances."""
    working, key = variant.working_on_paper, variant.key[name]
    if working is None:
        return math.inf
    if isinstance(key, str):
        return 0 if working[name] == key else math.inf
    tolerance, found = Tolerance.of(variant, name), outcome(working, name)
    return tolerance.miss(found, key) / tolerance.allowed(key) if math.isfinite(found) else math.inf


def _advice(variants: Sequence[Variant], name: str, misses: Sequence[float]) -> str:
    question, worst = variants[0].exercise.questions[name], max(misses)
    if worst <= 1:
        return ""
    fails = f"{name} fails on {sum(miss > 1 for miss in misses)}"
    if not (question.is_measured and math.isfinite(worst)):
        return fails
    if question.within is None and question.kind == "number":
        wider = f"tolerance = {given_text(MARGIN * worst * (question.tolerance or 1), '', 2)}"
    else:
        size = in_unit(MARGIN * worst * Tolerance.of(variants[0], name).allowed(0), question.unit)
        wider = f"within = {given_text(size, '', 2)}"
    return f"{fails}, so take more readings, lessen the noise or write {wider}"


def _passes(variant: Variant, name: str, answer: float | str) -> bool:
    key = variant.key[name]
    if isinstance(key, str) or isinstance(answer, str):
        return key == answer
    return Tolerance.of(variant, name).accepts(answer, key)


def _copied(variants: Sequence[Variant], name: str) -> float:
    return fmean(_passes(mine, name, theirs.key[name]) for mine, theirs in itertools.pairwise(variants))


def _guessed(variants: Sequence[Variant], name: str) -> float:
    """The share that passes with the one answer that passes most."""
    guesses = {variant.key[name] for variant in variants[:GUESSES_TRIED]}
    return max(fmean(_passes(variant, name, guess) for variant in variants) for guess in guesses)
