"""What the screens need from wherever a student's work is kept: their own machine, or a course."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import TYPE_CHECKING, Protocol

from vlab.errors import InputError, StorageError
from vlab.labs.format.exercise import Exercise
from vlab.labs.work.summary import Summary
from vlab.messages import phrase, tr

if TYPE_CHECKING:
    from vlab.labs.session.session import LabSession
    from vlab.labs.work.standing import Standing


class Stage(StrEnum):
    NEW = "new"
    STARTED = "started"
    FINISHED = "finished"
    MASTERED = "mastered"


STAGE_WORDS = {
    Stage.NEW: phrase("new"),
    Stage.STARTED: phrase("started"),
    Stage.FINISHED: phrase("finished"),
    Stage.MASTERED: phrase("mastered"),
}


@dataclass(frozen=True)
class LabListing:
    """A line of the home screen."""

    exercise: Exercise
    score: float
    stage: Stage
    due: str = ""
    """The deadline, ready to show."""
    attempts_left: int | None = None
    locked: str = ""
    """Why the lab cannot be opened now, if it cannot."""
    can_practise: bool = True


class Desk(Protocol):
    @property
    def heading(self) -> str:
        """The course and the student; empty for a self-learner."""

    @property
    def warnings(self) -> Sequence[str]:
        """What the user should know at once, such as that nothing can be saved."""

    def entries(self) -> Sequence[LabListing]: ...

    def open(self, exercise_id: str) -> "LabSession":
        """The assigned numbers, or for a self-learner the ones last worked on."""

    def practise(self, exercise_id: str) -> "LabSession":
        """Numbers that this student has not worked on. Raises InputError where that is not allowed."""

    def history(self) -> Sequence[tuple[Exercise, Summary]]:
        """Every variant worked on, the oldest first."""

    def standings(self) -> Sequence[Callable[[], "Standing"]]:
        """For each place in the history, a way to replay its answers."""

    def preference(self, name: str) -> str | None: ...

    def prefer(self, name: str, value: str) -> None: ...


def stage_of(summary: Summary, *, mastered: bool = False) -> Stage:
    if mastered:
        return Stage.MASTERED
    return Stage.FINISHED if summary.finished else Stage.STARTED if summary.started else Stage.NEW


def next_step(entries: Sequence[LabListing], last: str | None = None) -> tuple[LabListing, str] | None:
    """The lab to turn to, and what to do there. Of started labs, the `last` one opened comes first."""
    advice = {
        Stage.STARTED: tr("Carry on with it."),
        Stage.NEW: tr("Start this lab."),
        Stage.FINISHED: tr("Master it: solve new numbers without hints."),
    }
    for stage, text in advice.items():
        for entry in sorted(entries, key=lambda e: stage is Stage.STARTED and e.exercise.id != last):
            if (
                entry.stage is stage
                and not entry.locked
                and (entry.can_practise or stage is not Stage.FINISHED)
            ):
                return entry, text
    return None


def apology(error: InputError) -> str:
    """What a student of a course is told of a fault, whose own message may name a path or a key."""
    if isinstance(error, StorageError):
        return tr("The server could not save that. Try again, and tell your instructor if it goes on.")
    return tr("Sorry, this part of the lab has a fault. It is not your mistake; please tell your instructor.")
