"""The one marking function, behind the screens, the command line, SSH and batch grading."""

import math
from collections.abc import Mapping
from enum import StrEnum

from msgspec import Struct
from msgspec.structs import replace

from vlab.labs.format.answers import Answer, in_unit, is_blank
from vlab.labs.marking.diagnosis import SLIPS, diagnose, outcome
from vlab.labs.marking.release_1 import every_reading
from vlab.labs.marking.tolerance import BOUNDARY, Tolerance
from vlab.labs.variants.variant import Variant
from vlab.messages import listed, phrase, tr
from vlab.quantities.formatting import format_quantity
from vlab.quantities.reading import Unreadable

PART = 0.5
"""The share of a question's points that a carried answer or a fair design earns."""
UNLUCKY_SHARE = 0.25
"""Of a tolerance: the room round the result of an experiment's printed readings, wherever that lies."""


class Verdict(StrEnum):
    CORRECT = "correct"
    CARRIED = "carried"
    PARTIAL = "partial"
    WRONG = "wrong"
    UNREADABLE = "unreadable"
    BLANK = "blank"


VERDICT_WORDS = {
    Verdict.CORRECT: phrase("correct"),
    Verdict.CARRIED: phrase("carried"),
    Verdict.PARTIAL: phrase("partial"),
    Verdict.WRONG: phrase("wrong"),
    Verdict.UNREADABLE: phrase("unreadable"),
    Verdict.BLANK: phrase("blank"),
}
SHARES = {Verdict.CORRECT: 1.0, Verdict.CARRIED: PART, Verdict.PARTIAL: PART}


class Mark(Struct, frozen=True, array_like=True, omit_defaults=True):
    """The judgement of one answer. It holds no key.

    `answer` is None where nothing could be read, which costs no attempt.
    """

    verdict: Verdict
    remark: str = ""
    """What there is to say beyond the verdict."""
    points: float = 0.0
    mistakes: tuple[str, ...] = ()
    slip: str | None = None
    answer: Answer | None = None
    read_as: str = ""
    is_absurd: bool = False
    """Of a size that no honest working gives, so that nothing is carried from it."""
    doubt: str = ""
    """The remark's opening, which says how a text with two readings was read."""
    is_noted: bool = False
    """Taken as it is, like a prediction: it has its points, and is neither right nor wrong."""

    @property
    def word(self) -> str:
        return tr("noted") if self.is_noted else tr(VERDICT_WORDS[self.verdict])

    @property
    def feedback(self) -> str:
        """The remark, with the verdict in words where the remark does not imply it."""
        if self.verdict is Verdict.CORRECT and not isinstance(self.answer, Mapping):
            return " ".join([self.remark, tr("Noted.") if self.is_noted else tr("Correct.")]).strip()
        return tr("No answer.") if self.verdict is Verdict.BLANK else self.remark

    @property
    def mistake(self) -> str | None:
        """The likeliest of the named mistakes that give this answer."""
        return self.mistakes[0] if self.mistakes else None


def mark(
    variant: Variant,
    name: str,
    text: str,
    earlier: Mapping[str, Mark] | None = None,
    *,
    from_release_1: bool = False,
) -> Mark:
    """Judge one typed answer. `earlier` holds the student's latest readable answers to other questions."""
    question = variant.exercise.question(name)
    if is_blank(text):
        return Mark(Verdict.BLANK)
    try:
        readings = (from_release_1 and every_reading(variant, name, text)) or [variant.understand(name, text)]
    except Unreadable as error:
        return Mark(Verdict.UNREADABLE, str(error))

    marks = []
    for reading in readings:
        judged = _judge(variant, name, reading.answer, earlier or {})
        doubt = tr("Read as {shown}.", shown=reading.shown) if reading.was_in_doubt else ""
        remark = f"{doubt} {judged.remark}".strip()
        points = question.points * SHARES.get(judged.verdict, 0.0)
        marks.append(
            replace(
                judged,
                remark=remark,
                points=points,
                answer=reading.answer,
                read_as=reading.shown,
                doubt=doubt,
            )
        )
    return max(marks, key=lambda one: one.points)


def mark_all(variant: Variant, typed: Mapping[str, str]) -> dict[str, Mark]:
    """Judge a whole sheet, in the order of the questions."""
    for name in typed:
        variant.exercise.question(name)
    marks: dict[str, Mark] = {}
    for name in variant.exercise.questions:
        marks[name] = mark(variant, name, typed.get(name, ""), marks)
    return marks


def _judge(variant: Variant, name: str, answer: Answer, earlier: Mapping[str, Mark]) -> Mark:
    if not variant.exercise.questions[name].is_judged:
        return Mark(Verdict.CORRECT, is_noted=True)
    if isinstance(answer, Mapping):
        return _judge_design(variant, name, answer)
    if not isinstance(answer, str):
        return _judge_number(variant, name, answer, earlier)
    if answer == variant.key[name]:
        return Mark(Verdict.CORRECT)
    return Mark(Verdict.WRONG, variant.exercise.questions[name].why_not.get(answer, tr("Not that one.")))


def _judge_number(variant: Variant, name: str, value: float, earlier: Mapping[str, Mark]) -> Mark:
    if Tolerance.of(variant, name).accepts(value, float(variant.key[name])):
        return Mark(Verdict.CORRECT)
    spec = variant.exercise.spec
    if spec.is_experiment and _follows_the_procedure(variant, name, value):
        return Mark(Verdict.CORRECT)
    own = {other: one.answer for other, one in earlier.items() if isinstance(one.answer, float)}
    diagnosis = diagnose(variant, name, value, own, {other for other in own if earlier[other].is_absurd})
    cause = ""
    if diagnosis.mistakes:
        likeliest, *others = (spec.mistakes[mistake] for mistake in diagnosis.mistakes)
        cause = likeliest.feedback + "".join(
            " " + tr("The mistake “{title}” gives it too.", title=o.title) for o in others
        )
    elif diagnosis.slip:
        cause = tr(SLIPS[diagnosis.slip].feedback)
    if diagnosis.carried_from:
        symbols = [spec.questions[other].symbol or other for other in diagnosis.carried_from]
        sources = listed(symbols) if len(symbols) <= 2 else tr("earlier answers")
        feedback = tr(
            "This follows rightly from your wrong {sources}, for half marks. {cause}",
            sources=sources,
            cause=cause,
        )
        return Mark(Verdict.CARRIED, feedback.strip(), mistakes=diagnosis.mistakes)
    is_count = spec.questions[name].kind == "integer"
    advice = (
        tr("Count again, one thing at a time.")
        if is_count
        else tr("Check your readings against the procedure, and then the signs and units.")
        if spec.is_experiment
        else tr("Go over each step, with its signs and units.")
    )
    feedback = cause or tr("Not right yet. {advice}", advice=advice)
    return Mark(
        Verdict.WRONG,
        feedback,
        mistakes=diagnosis.mistakes,
        slip=diagnosis.slip,
        is_absurd=diagnosis.is_absurd,
    )


def _follows_the_procedure(variant: Variant, name: str, value: float) -> bool:
    """Whether a number is what the procedure's own readings give. Unlucky noise must not cost a mark."""
    if (working := variant.working_on_paper) is None:
        return False
    tolerance, found = Tolerance.of(variant, name), outcome(working, name)
    return tolerance.miss(value, found) <= UNLUCKY_SHARE * tolerance.allowed(found)


def _judge_design(variant: Variant, name: str, values: Mapping[str, float]) -> Mark:
    question = variant.exercise.questions[name]
    trial = variant.simulate(name, values)
    reached = ""
    if trial.objective is not None and math.isfinite(trial.objective):
        size = format_quantity(in_unit(trial.objective, question.objective_unit), question.objective_unit)
        reached = tr("Its {objective} is {size}.", objective=question.objective, size=size)
    if trial.broken:
        reasons = "; ".join(reason.rstrip(".") for reason in trial.broken)
        return Mark(
            Verdict.WRONG,
            tr("This design fails: {reasons}. {reached}", reasons=reasons, reached=reached).strip(),
        )
    if trial.objective is None:
        return Mark(Verdict.CORRECT, tr("It keeps every constraint."))

    best = variant.best_objective(name)
    kept = tr("It keeps every constraint. {reached}", reached=reached)
    if trial.objective <= best * question.full_within * BOUNDARY:
        return Mark(Verdict.CORRECT, tr("{kept} A good design.", kept=kept))
    if trial.objective <= best * question.part_within * BOUNDARY:
        needed = tr(
            "That earns half marks; full marks need at most {full_within:g} times the best found.",
            full_within=question.full_within,
        )
        return Mark(Verdict.PARTIAL, f"{kept} {needed}")
    return Mark(
        Verdict.WRONG,
        tr(
            "{kept} That is over {part_within:g} times the best found.",
            kept=kept,
            part_within=question.part_within,
        ),
    )
