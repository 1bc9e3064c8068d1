"""Why an answer may be wrong, as a student is told it. A cause holds no key, and changes no mark."""

from collections.abc import Sequence
from typing import Self

from msgspec import Struct

from vlab.labs.format.exercise import Exercise
from vlab.labs.format.spec import CauseKind
from vlab.labs.marking.verdicts import Mark, Verdict
from vlab.messages import phrase, tr

KIND_TITLES: dict[CauseKind, str] = {
    "sign": phrase("Flipped sign"),
    "unit": phrase("Slipped unit"),
    "angle-mode": phrase("Degrees for radians"),
    "trig": phrase("Sine for cosine"),
    "quadrant": phrase("Wrong quadrant"),
    "factor": phrase("Lost or extra factor"),
    "power": phrase("Wrong power or root"),
    "inverted": phrase("Quotient upside down"),
    "dropped-term": phrase("Term left out"),
    "wrong-value": phrase("Wrong value put in"),
    "rounding": phrase("Rounded too early"),
    "typo": phrase("Typing error"),
    "concept": phrase("Wrong idea"),
}


class Cause(Struct, frozen=True, array_like=True):
    kind: CauseKind
    text: str
    step: str
    """The id of the hand method's step where it lies, or else that of the question."""
    mistake: str = ""
    """The id of the author's own mistake, if it is one."""

    @classmethod
    def foreseen(cls, exercise: Exercise, name: str, mistake: str, kind: CauseKind) -> Self:
        assert exercise.method
        steps = [step for step in exercise.method.mistakes[mistake] if step in exercise.method.sources[name]]
        step = name if name in steps or not steps else steps[0]
        described = exercise.spec.mistakes[mistake]
        return cls(described.kind or kind, described.feedback, step, mistake)


def step_title(exercise: Exercise, step: str, question: str = "") -> str:
    """A step in the statement's words: the author's, or else by the question that it answers or leads to."""
    spec = exercise.spec
    if step in spec.steps:
        return spec.steps[step]
    if step in spec.questions:
        return tr("Finding {symbol}", symbol=spec.questions[step].symbol or step)
    following = exercise.method.followers.get(step, ()) if exercise.method and step else ()
    first = next((name for name in spec.questions if name in following), question)
    return tr("On the way to {symbol}", symbol=spec.questions[first].symbol or first) if first else step


def explanation(mark: Mark, causes: Sequence[Cause]) -> str:
    """What to tell of an answer. Causes weigh the digits typed, so they stand over the mark's own remark."""
    if not causes or mark.verdict is not Verdict.WRONG:
        return mark.remark
    own = mark.remark.removeprefix(mark.doubt).strip()
    first, *others = (own if cause.mistake == mark.mistake else cause.text for cause in causes)
    return " ".join(
        [mark.doubt, first, *(tr("Or it may be this. {cause}", cause=other) for other in others)]
    ).strip()
