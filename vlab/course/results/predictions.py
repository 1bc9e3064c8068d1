"""What a class predicted in an experiment, against what it then found."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from vlab.course.results.outcomes import Outcome
from vlab.labs.format.exercise import Exercise


@dataclass(frozen=True)
class Forecast:
    """The students who predicted one thing, and had one outcome."""

    predicted: str
    outcome: str
    students: int

    @property
    def came_true(self) -> bool:
        return self.predicted == self.outcome


def forecasts(exercise: Exercise, outcomes: Sequence[Mapping[str, Outcome]]) -> dict[str, list[Forecast]]:
    """For each prediction, what the class said, the commonest first."""
    found = {}
    for name in exercise.spec.predictions:
        pairs = Counter((own[name].said, own[name].found) for own in outcomes if own[name].said)
        found[name] = [
            Forecast(*pair, count) for pair, count in sorted(pairs.items(), key=lambda one: (-one[1], one[0]))
        ]
    return found
