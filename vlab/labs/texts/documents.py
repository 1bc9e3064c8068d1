"""A variant's statement and worked solution: Markdown with the student's numbers, and the views it shows."""

import re
from collections.abc import Collection, Mapping, Sequence
from functools import lru_cache
from pathlib import Path
from typing import TypeAlias

from vlab.drawing.chart import Chart
from vlab.drawing.scene import Frame
from vlab.errors import LabError
from vlab.files.suggest import did_you_mean
from vlab.labs.bench.instruments import Instruments
from vlab.labs.bench.readings import Reading
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import BenchState, TableView
from vlab.labs.format.answers import describe
from vlab.labs.format.givens import given_rows, given_text
from vlab.labs.format.spec import DEFAULT_DEGREES, DEFAULT_PER_CENT
from vlab.labs.texts import experiments
from vlab.labs.texts.templates import Shown, fill, withheld
from vlab.labs.variants.variant import Variant
from vlab.messages import plural, tr
from vlab.quantities.units import unit

Block: TypeAlias = str | Frame | Chart | Table
"""Markdown, or a view at rest."""

NOISE = 1e-10
"""In SI units, unless a lab's own givens are nearly as small."""
VIEW_MARK = "\0"
SECTION = re.compile(r"^<!--\s*(.*?)\s*-->\s*$", re.MULTILINE)


def opening(variant: Variant) -> list[Block]:
    return _blocks(variant, _statement_parts(variant)[0], frozenset())


def statement(variant: Variant, *, whole: bool = True) -> list[Block]:
    """The lab's opening, the student's numbers and the accuracy asked for, and then its method.

    Unless it is `whole`, the method stops at what an experiment's predictions need.
    """
    spec, sections, blocks = variant.exercise.spec, _statement_parts(variant)[1], opening(variant)
    if rows := given_rows(spec, variant.all_numbers):
        lines = (f"| {row.label} | {row.symbol} | {row.text} |".replace("*", r"\*") for row in rows)
        head = "| " + " | ".join([tr("Given"), tr("Symbol"), tr("Value")]) + " |"
        blocks.append("\n".join(["## " + tr("Your numbers"), "", head, "|---|---|---|", *lines]))
    blocks += filter(None, [_accuracy(variant) * whole, experiments.instrument_list(spec)])
    before = [(names, text) for names, text in sections if names and names <= {*spec.predictions}]
    blocks += _blocks(variant, "".join(text for _, text in before), frozenset())
    if not whole:
        return [*blocks, tr("**The procedure and the method open once you have predicted.**")]
    blocks += filter(None, [experiments.procedure(spec)])
    blocks += _blocks(variant, "".join(one[1] for one in sections if one not in before), frozenset())
    if spec.source:
        blocks.append(tr("*Source:* {source}", source=spec.source))
    return blocks


def method(variant: Variant, question: str) -> list[Block]:
    """The sections of the statement that a question needs, and then its opening, with tables but no figures.

    A line `<!-- length, omega -->` starts the section for those questions. Without such lines, all is shown.
    """
    spec, (task, sections) = variant.exercise.spec, _statement_parts(variant)
    task = task.strip() and "## " + tr("The task") + "\n\n" + task
    if question in spec.predictions:
        parts = [
            *(text for names, text in sections if question in names and names <= {*spec.predictions}),
            task,
        ]
    elif any(names for names, _ in sections):
        parts = [*(text for names, text in sections if question in names), task]
    else:
        parts = [task, *(text for _, text in sections)]
    return _blocks(variant, "\n\n".join(parts), frozenset(), tables_only=True)


def marked_at_the_head(variant: Variant) -> tuple[str, ...]:
    """The questions that the figure above the statement marks: all, unless its sections mark them."""
    if variant.exercise.spec.is_experiment:
        return ()
    task, sections = _statement_parts(variant)
    views = "".join([task, *(text for _, text in sections)]).split(VIEW_MARK)[1::2]
    return () if any("\n" in view for view in views) else tuple(variant.exercise.questions)


def unplaced_names(variant: Variant) -> list[str]:
    """Words in the statement's section lines that name no question."""
    return [
        name for names, _ in _statement_parts(variant)[1] for name in names - {*variant.exercise.questions}
    ]


@lru_cache(maxsize=8)
def _statement_parts(variant: Variant) -> tuple[str, list[tuple[set[str], str]]]:
    """The opening, and each section with the questions that need it."""
    path, questions = variant.exercise.folder / "statement.md", variant.exercise.questions
    text = _filled(variant, path, variant.exercise.text(path) or "", _given_values(variant, secrets=False))
    # A comment that names no question is only a comment.
    marks = [found for found in SECTION.finditer(text) if _names(found[1]) & questions.keys()]
    if not marks:
        start = heading.start() if (heading := re.search("^## ", text, re.MULTILINE)) else len(text)
        return text[:start], [(set(), text[start:])]
    ends = [*(found.start() for found in marks[1:]), len(text)]
    sections = [(_names(found[1]), text[found.end() : end]) for found, end in zip(marks, ends, strict=True)]
    return text[: marks[0].start()], sections


def _names(mark: str) -> set[str]:
    return set(re.findall(r"[^,\s]+", mark))


def solution(
    variant: Variant, explained: Collection[str] | None = None, readings: Sequence[Reading] = ()
) -> list[Block]:
    """The whole solution, or only its sections on the `explained` questions, with other keys withheld.

    A line `<!-- length, omega -->` starts the section on those questions, and `<!-- all -->` one on them all.
    An experiment's is worked from these `readings`, if they will do.
    """
    questions = variant.exercise.questions
    explained = frozenset(questions if explained is None else explained)
    path = variant.exercise.solution_folder / "solution.md"
    if not explained:
        return []
    if (template := variant.exercise.text(path)) is None:
        return [_answer_list(variant, explained)]

    head, *marked = SECTION.split(template)
    parts: list[str] = []
    covered: set[str] = set()
    for mark, text in zip(marked[::2], marked[1::2], strict=True):
        names = set(questions) if mark == "all" else _names(mark)
        for name in names - set(questions):
            raise LabError(
                f"{path}: <!-- {mark} --> names no question {name!r}{did_you_mean(name, questions)}"
            )
        if names <= explained:
            parts.append(text)
            covered |= set() if mark == "all" else names
    if not marked and explained != set(questions):  # no sections to tell apart
        return [_answer_list(variant, explained)]
    worked = experiments.worked(variant, explained, readings) if variant.exercise.spec.is_experiment else None
    values = _solution_values(variant, explained, worked.values if worked else _steps(variant))
    blocks = _blocks(variant, _filled(variant, path, head + "".join(parts), values), explained)
    if worked:
        blocks = [*filter(None, [worked.source]), *blocks]
    if marked and explained - covered:
        blocks += filter(None, [_answer_list(variant, explained - covered)])
    blocks += worked.afterwards if worked else ()
    if any(questions[name].is_measured for name in explained):
        blocks.append(tr("*More digits are carried than shown, so yours may differ in the last one.*"))
    return blocks


def _accuracy(variant: Variant) -> str:
    measured = {name: q for name, q in variant.exercise.questions.items() if q.is_measured}
    if not measured:
        return ""
    rules = [tr("An answer is right within {per_cent:g} %", per_cent=DEFAULT_PER_CENT)]
    if variant.exercise.spec.is_experiment and all(q.within or q.tolerance for q in measured.values()):
        rules = [tr("The margins allow for the instruments' noise")]
    if any(q.kind == "direction" and q.within is None for q in measured.values()):
        rules.append(tr("a direction within {degrees:g}°", degrees=DEFAULT_DEGREES))
    for name, question in measured.items():
        if question.within is not None:
            band = given_text(question.within, question.unit)
            if question.unit == "%":
                band = tr("{points:g} percentage points", points=question.within)
        elif question.tolerance is not None:
            band = f"{question.tolerance:g} %"
        else:
            continue
        rules.append(tr("{symbol} within {band}", symbol=question.symbol or name, band=band))
    carry = plural(
        "Carry **{count} significant digit** through your working.",
        "Carry **{count} significant digits** through your working.",
        variant.exercise.spec.digits,
    )
    joint = ": " if variant.exercise.spec.is_experiment else ", "
    margins = joint.join(filter(None, [rules[0], ", ".join(rules[1:])]))
    return f"{variant.exercise.spec.carry or carry} {margins}."


def _answer_list(variant: Variant, names: Collection[str]) -> str:
    digits = variant.exercise.spec.digits
    lines = (
        f"- {question.prompt.rstrip('.')}{':' * (question.prompt[-1:] != '?')} "
        f"**{describe(question, variant.answer(name), digits)}**"
        for name, question in variant.exercise.questions.items()
        if name in names and question.kind != "text"
    )
    models = (
        one.key for name, one in variant.exercise.questions.items() if name in names and one.kind == "text"
    )
    parts = {tr("Answers"): "\n".join(lines), tr("A model explanation"): "\n\n".join(filter(None, models))}
    return "\n\n".join(f"## {title}\n\n{text}" for title, text in parts.items() if text)


def _given_values(variant: Variant, *, secrets: bool) -> dict[str, object]:
    """Without `secrets`, an experiment's hidden givens print as question marks."""
    spec = variant.exercise.spec
    return {
        name: withheld(None)
        if given.hidden and spec.is_experiment and not secrets
        else Shown(variant.givens[name], given_text(variant.all_numbers[name], given.unit))
        for name, given in spec.givens.items()
    }


def _steps(variant: Variant) -> dict[str, object]:
    variant.key  # noqa: B018 - for numbers that have no answer, the solver says why better than the method
    with variant.exercise.blaming():
        return {name: working[name] for name in working.method.steps} if (working := variant.working) else {}


def _solution_values(
    variant: Variant, explained: frozenset[str], steps: Mapping[str, object]
) -> dict[str, object]:
    """Givens, the hand method's steps and the answers. A design's answer is a mapping of its fields."""
    judged = {name for name, question in variant.exercise.questions.items() if question.is_judged}
    values = {**_given_values(variant, secrets=judged <= explained), **steps}
    for name, question in variant.exercise.questions.items():
        if name not in explained:
            values[name] = withheld(values.get(name))
            continue
        answer = variant.answer(name)
        by_hand = values.get(name, answer)
        text = describe(question, answer, variant.exercise.spec.digits)
        if isinstance(answer, Mapping):
            fields = question.fields.items()
            values[name] = {
                f: Shown(answer[f], given_text(answer[f] / unit(u).factor, u, 6)) for f, u in fields
            }
        elif isinstance(answer, str):
            values[name] = text
        elif question.kind == "number" and isinstance(by_hand, float) and answer:
            values[name] = Shown(by_hand, describe(question, by_hand, variant.exercise.spec.digits))
        else:
            values[name] = Shown(answer, text)
    return values


def _filled(variant: Variant, path: Path, template: str, values: Mapping[str, object]) -> str:
    """The template with its numbers, and each view's id between two `VIEW_MARK`s."""

    def view(name: str, *asked: str) -> str:
        if name not in variant.bench.by_id:
            raise LabError(f"{path}: the bench has no view {name!r}{did_you_mean(name, variant.bench.by_id)}")
        for question in set(asked) - (questions := variant.exercise.questions).keys():
            raise LabError(f"{path}: there is no question {question!r}{did_you_mean(question, questions)}")
        return VIEW_MARK + "\n".join((name, *asked)) + VIEW_MARK

    least = min((abs(variant.givens[name]) or 1 for name in variant.all_numbers), default=1)
    noise = min(NOISE, least * 1e-6)
    return fill(template, {"view": view, **values}, variant.exercise.spec.digits, path, noise)


def _blocks(variant: Variant, text: str, revealed: frozenset[str], tables_only: bool = False) -> list[Block]:
    def state(settings: Mapping[str, float]) -> BenchState:
        return BenchState(settings, revealed)

    blocks: list[Block] = []
    for index, part in enumerate(text.split(VIEW_MARK)):
        if index % 2:
            name, *asked = part.split("\n")
            view = variant.bench.by_id[name]
            if view.is_open(state({})) and (isinstance(view, TableView) or not tables_only):
                bench = Instruments(
                    variant.bench, variant.exercise.blaming, state, sketch=variant.sketch_bench
                )
                blocks.append(bench.printed(name, tuple(asked)))
        elif part.strip():
            blocks.append(part.strip("\n"))
    return blocks
