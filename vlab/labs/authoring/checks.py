"""A lab's self-check, over many variants. Every finding is told in its author's terms."""

import ast
import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from numbers import Real
from statistics import median

from vlab.errors import InputError
from vlab.files.suggest import did_you_mean
from vlab.labs.authoring import experiment_checks
from vlab.labs.authoring.cause_checks import telling_apart
from vlab.labs.authoring.linkage_checks import given_faults, size_doubts
from vlab.labs.bench.instruments import Exposure
from vlab.labs.format.answers import Answer, describe, spell
from vlab.labs.format.exercise import Exercise
from vlab.labs.format.method import Working
from vlab.labs.format.spec import NEAR_ZERO
from vlab.labs.marking.tolerance import Tolerance
from vlab.labs.marking.verdicts import Verdict, mark
from vlab.labs.texts.documents import solution, statement, unplaced_names
from vlab.labs.variants.dealing import numbered_variant
from vlab.labs.variants.variant import Variant
from vlab.quantities.reading import GROUPED_BELOW

PAGES_EVERY = 20
"""Pages and benches are slow to build, so they are tried on one variant in this many."""
MAX_COPIED_SHARE = 0.1
MOST_BIAS = 0.6
MIN_NEIGHBOURS = 20
MIN_TO_COMPARE = 3
SOLVER_FREE_IMPORTS = ("vlab.hand",)

Finding = tuple[str, str]
"""A topic, and what was found. Findings on one topic are told once."""


@dataclass
class Verification:
    exercise: str
    variants: int = 0
    findings: dict[str, list[str]] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    on_causes: list[str] = field(default_factory=list)
    copied_share: float | None = None
    copied_what: str = "numbers"
    fairness: str = ""

    @property
    def copying(self) -> str:
        if self.copied_share is None:
            return self.fairness
        return f"{self.copied_share:.1%} of a neighbour's {self.copied_what} pass"

    @property
    def failures(self) -> list[str]:
        return [
            found[0] + (f" (and {len(found) - 1} more like it)" if len(found) > 1 else "")
            for found in self.findings.values()
        ]

    def add(self, topic: str, text: str) -> None:
        self.findings.setdefault(topic, []).append(text)


def verify(exercise: Exercise, count: int) -> Verification:
    """Check variant 0 and the `count` variants after it."""
    result = Verification(exercise.id)
    variants = []
    try:
        for topic, text in _check_method(exercise):
            result.add(topic, text)
        for text in experiment_checks.layout_faults(exercise) if exercise.spec.is_experiment else ():
            result.add(text, text)
        if result.findings:
            return result
        for text in given_faults(exercise):
            result.add(text, text)
        for number in range(count + 1):
            variants.append(numbered_variant(exercise, number))
            _check_variant(variants[-1], result, with_pages=number % PAGES_EVERY == 0 or number == 1)
            result.variants = number
            if "error" in result.findings:
                return result
    except InputError as error:
        result.add("error", str(error))
        return result
    result.notes += _constant_keys(variants)
    result.notes += _misleading_scales(variants)
    result.notes += size_doubts(variants[0])
    if exercise.spec.is_experiment:
        with exercise.blaming():
            result.fairness, faults = experiment_checks.fairness(variants)
        for text in faults:
            result.add(text, text)
        return result
    _check_neighbours(variants[1:], result)
    if exercise.method is None:
        result.notes.append("no second derivation: without a solve.py, the keys rest on the solver alone")
    result.on_causes += () if result.findings else telling_apart(variants[1:])
    return result


def _check_variant(variant: Variant, result: Verification, *, with_pages: bool) -> None:
    checks = [_check_keys, _check_hand_method, _check_mistakes, *([_check_pages] if with_pages else [])]
    try:
        with variant.exercise.blaming():
            for check in checks:
                for topic, text in check(variant):
                    result.add(topic, f"{variant.label}: {text}")
    except InputError as error:
        result.add("error", f"{variant.label}: {error}")


def _check_method(exercise: Exercise) -> Iterator[Finding]:
    method, declared = exercise.method, exercise.spec.mistakes
    for name in declared.keys() - (method.mistakes.keys() if method else set()):
        yield name, f'exercise.toml names the mistake {name}, but solve.py has no @mistake("{name}", ...)'
    for name in exercise.spec.steps.keys() - {*exercise.questions, *(method.steps if method else ())}:
        yield name, f"[steps] in exercise.toml names {name}, which is no question and no step of solve.py"
    if method is None:
        return
    for name in method.mistakes.keys() - declared.keys():
        yield name, f"solve.py has the mistake {name}, but exercise.toml has no [mistakes.{name}]"
    for name in method.steps.keys() & exercise.spec.inputs.keys():
        yield name, f"solve.py has a step {name}, which is a given's id too: rename the step"
    order = list(exercise.questions)
    for place, (name, question) in enumerate(exercise.questions.items()):
        if (
            name not in method.steps
            and question.kind != "design"
            and question.is_judged
            and not exercise.spec.is_experiment
        ):
            yield name, f"solve.py has no function {name}, so that question has no second derivation"
        for later in method.sources.get(name, frozenset()).intersection(order[place + 1 :]):
            yield (
                name,
                f"{name} follows from {later}: ask {later} first, so that an error in it can be carried",
            )
    for module in _imports(exercise.files.get(exercise.solution_folder / "solve.py", b"")):
        if module.partition(".")[0] == "vlab" and module not in SOLVER_FREE_IMPORTS:
            yield module, f"solve.py imports {module}; to be a second derivation it may take only vlab.hand"


def _imports(source: bytes) -> Iterator[str]:
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            yield node.module or ""


def _check_keys(variant: Variant) -> Iterator[Finding]:
    for name, question in variant.exercise.questions.items():
        text = spell(question, variant.answer(name), variant.exercise.spec.digits)
        if (marked := mark(variant, name, text)).verdict is not Verdict.CORRECT:
            why = marked.feedback
            if question.tolerance is not None:
                why = f"its tolerance, {question.tolerance:g} %, is finer than the lab's digits"
            yield f"key {name}", f"the printed key of {name}, {text}, is marked {marked.verdict}: {why}"


def _check_hand_method(variant: Variant) -> Iterator[Finding]:
    spec = variant.exercise.spec
    exact, on_paper = variant.working, variant.new_working(spec.digits)
    if exact is None or on_paper is None:
        return
    for name, key in variant.key.items():
        if not (question := spec.questions[name]).is_judged:
            continue
        by_hand = _answer(exact, name)
        if not _agrees(variant, name, by_hand):
            source = "the estimate" if question.estimate else "solve.py"
            both = (
                f"the solver gives {describe(question, key, 8)} and {source} {describe(question, by_hand, 8)}"
            )
            yield f"agree {name}", f"{name}: {both}; one of them is wrong"
            continue
        text = spell(question, _answer(on_paper, name), spec.digits)
        if mark(variant, name, text).verdict is not Verdict.CORRECT:
            yield (
                f"digits {name}",
                f"{name}: a student who carries {spec.digits} digits gets {text}, and fails against "
                f"{describe(question, key, 6)}; raise digits, or widen the tolerance",
            )


def _agrees(variant: Variant, name: str, by_hand: Answer) -> bool:
    key, question = variant.key[name], variant.exercise.questions[name]
    if not (question.is_measured and isinstance(key, float) and isinstance(by_hand, float)):
        return by_hand == key
    if variant.exercise.spec.is_experiment:  # a fit or an interpolation is not exact, even without noise
        tolerance = Tolerance.of(variant, name)
        return tolerance.miss(by_hand, key) <= MOST_BIAS * tolerance.allowed(key)
    size = 1.0 if question.kind == "direction" else max(abs(key), NEAR_ZERO * variant.scale(name))
    return Tolerance.of(variant, name).miss(by_hand, key) <= variant.exercise.spec.agreement / 100 * size


def _check_mistakes(variant: Variant) -> Iterator[Finding]:
    spec, working = variant.exercise.spec, variant.working
    if working is None:
        return
    for mistake, declared in spec.mistakes.items():
        for name in declared.questions:
            text = spell(spec.questions[name], _answer(working.altered({}, mistake), name), spec.digits)
            marked = mark(variant, name, text)
            if marked.points:
                advice = "refuse such draws in accept(), or change the ranges"
                yield (
                    f"{mistake} {name}",
                    f"the mistake {mistake} gives {name} = {text}, which passes; {advice}",
                )
            elif mistake not in marked.mistakes:
                taken = marked.mistake or "no named mistake"
                yield (
                    f"{mistake} {name}",
                    f"the mistake {mistake} gives {name} = {text}, which is taken for {taken}",
                )


def _check_pages(variant: Variant) -> Iterator[Finding]:
    bench, questions = variant.bench, variant.exercise.questions
    statement(variant)
    experiment_checks.try_controls(variant)
    solution(variant)
    for name in unplaced_names(variant):
        yield (
            name,
            f"a section line of statement.md names no question {name!r}{did_you_mean(name, questions)}",
        )
    for name in questions if variant.number == 0 else ():
        solution(variant, [name])
    if bench.views[0].after:
        yield "main view", "the bench's first view stands beside the questions, so it must always be open"
    closed = bench.initial_state
    opened = replace(closed, revealed=frozenset(questions), answers={n: variant.answer(n) for n in questions})
    for view in bench.views:
        asked = {*view.after, view.hands_in} - {""}
        for name in (asked - questions.keys()) | (view.controls - closed.settings.keys()):
            yield f"view {view.id}", f"the view {view.id} names {name!r}, which is no question or control"
        for state in (closed, opened):
            if view.is_open(state) and not (view.slow and variant.number):
                Exposure(view, state, variant.exercise.blaming).at_rest()
    for name in questions if not bench.views[0].slow else ():
        Exposure(bench.views[0], replace(closed, asked=(name,)), variant.exercise.blaming).at_rest()


def _check_neighbours(variants: list[Variant], result: Verification) -> None:
    """Check that copied answers fail.

    Counts and choices have few values, so a lab with nothing else is judged by whole sheets.
    """
    if len(variants) <= MIN_NEIGHBOURS or not variants[0].key:
        return
    copied = [
        Tolerance.of(mine, name).accepts(float(theirs.key[name]), float(mine.key[name]))
        for mine, theirs in itertools.pairwise(variants)
        for name, question in mine.exercise.questions.items()
        if question.is_measured
    ]
    result.copied_what = "numbers" if copied else "whole sheets"
    copied = copied or [mine.key == theirs.key for mine, theirs in itertools.pairwise(variants)]
    result.copied_share = sum(copied) / len(copied)
    if result.copied_share > MAX_COPIED_SHARE:
        share = f"{result.copying} (limit {MAX_COPIED_SHARE:.0%})"
        result.add("neighbours", f"{share}; widen the ranges of the givens or make their steps finer")


def _constant_keys(variants: list[Variant]) -> Iterator[str]:
    for name, key in variants[0].key.items() if len(variants) > MIN_TO_COMPARE else ():
        if variants[0].exercise.questions[name].is_judged and all(one.key[name] == key for one in variants):
            yield (
                f"{name} has a constant key: it is the same in all {len(variants)} variants, so it can be "
                "passed on"
            )


def _misleading_scales(variants: list[Variant]) -> Iterator[str]:
    for name, question in variants[0].exercise.questions.items():
        if question.kind == "number":
            ratio = median(abs(float(one.key[name])) / (one.scale(name) or math.inf) for one in variants)
            if ratio * GROUPED_BELOW > 1:
                yield (
                    f"{name} is usually {ratio:.0f} times its scale; raise the scale, which tells 1.779 "
                    "from 1779 in 1,779"
                )


def _answer(working: Working, name: str) -> Answer:
    value = working[name]
    if isinstance(value, str):
        return value
    if not isinstance(value, Real) or not math.isfinite(value):
        raise InputError(f"solve.py: {name} returns {value!r}, not a number or an option's id")
    return float(value)
