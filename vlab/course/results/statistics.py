"""How a class did: the spread of its marks, its questions' difficulty and discrimination, its mistakes."""

import math
from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import correlation, fmean, median
from typing import Self, TypeAlias

from vlab.course.results.outcomes import Outcome
from vlab.course.store.grades import Grade, total
from vlab.course.store.student import Student
from vlab.labs.causes.cause import KIND_TITLES, step_title
from vlab.labs.format.exercise import Exercise
from vlab.labs.format.spec import CauseKind
from vlab.labs.marking.diagnosis import SLIPS

ClassGrades: TypeAlias = Sequence[tuple[Student, Mapping[str, Grade]]]

LEAST_FOR_DISCRIMINATION = 5
LEAST_TO_TRUST = 30
HARD, WEAK = 0.5, 0.2
MOST_BINS = 15
MEASURES = {
    "Earned": "The question's difficulty: the mean share of its points earned by those who started the lab, "
    "before any cost of lateness or hints. No answer counts as 0. Under 50% it is called hard.",
    "First try": "The share of those students whose first answer was right.",
    "Tries": "The mean number of attempts spent by those who answered it.",
    "Discrimination": "Pearson's correlation of the question's points with those of the lab's other "
    "questions. Under 0.2 it is called weak: strong students do little better at it than others, so read its "
    f"wording. It needs {LEAST_FOR_DISCRIMINATION} students whose points differ, and is only a rough guide "
    f"with fewer than {LEAST_TO_TRUST}.",
}


@dataclass(frozen=True)
class Bin:
    """Scores from `low` up to the next bin's. The last bin holds full marks."""

    low: float
    students: int


@dataclass(frozen=True)
class Scores:
    max_score: float
    students: int
    mean: float | None
    median: float | None
    histogram: Sequence[Bin]

    @classmethod
    def of(cls, scores: Sequence[float], max_score: float) -> Self:
        """A bin for each whole point, unless there would be too many."""
        steps = round(max_score) if max_score % 1 == 0 and max_score <= MOST_BINS else 10
        counts = Counter(min(math.floor(round(score / max_score * steps, 6)), steps) for score in scores)
        bins = [Bin(round(max_score * step / steps, 6), counts[step]) for step in range(steps + 1)]
        if not scores:
            return cls(max_score, 0, None, None, bins)
        return cls(max_score, len(scores), fmean(scores), median(scores), bins)

    @property
    def summary(self) -> str:
        return (
            f"{self.students} marked; mean {self.mean:.1f} and median {self.median:.1f} of {self.max_score:g}"
        )


@dataclass(frozen=True)
class QuestionStatistics:
    """One question's MEASURES. Where there is no discrimination, `obstacle` says why."""

    id: str
    students: int
    answered: int
    earned: float
    first_try: float
    tries: float | None
    discrimination: float | None
    obstacle: str
    remark: str

    @property
    def texts(self) -> tuple[str, str, str, str]:
        """The figures as text, in the order of MEASURES."""
        return (
            f"{self.earned:.0%}",
            f"{self.first_try:.0%}",
            "–" if self.tries is None else f"{self.tries:.1f}",
            self.obstacle if self.discrimination is None else f"{round(self.discrimination, 2) + 0.0:.2f}",
        )


@dataclass(frozen=True)
class CommonMistake:
    id: str
    title: str
    students: int
    times: int
    labs: Sequence[str]


@dataclass(frozen=True)
class HardStep:
    """A step of the hand method where answers went wrong."""

    id: str
    title: str
    students: int
    times: int
    kind: CauseKind
    """Of most of them."""

    @property
    def mostly(self) -> str:
        return KIND_TITLES[self.kind].lower()


def lab_scores(grades: ClassGrades, exercise: Exercise) -> Scores:
    """The marks as the gradebook has them, of those who have one."""
    graded = [own[exercise.id].score for _, own in grades if own[exercise.id].is_graded]
    return Scores.of(graded, exercise.max_score)


def total_scores(grades: ClassGrades) -> Scores:
    """Of those who have any mark, the weighted mean of the labs that are under way, in per cent."""
    begun = {lab for _, own in grades for lab, grade in own.items() if grade.is_graded}
    working = (own for _, own in grades if any(grade.is_graded for grade in own.values()))
    return Scores.of([total({lab: own[lab] for lab in begun}) for own in working], 100)


def started(grades: ClassGrades, lab: str) -> list[str]:
    return [student.id for student, own in grades if own[lab].summary.started]


def question_statistics(
    exercise: Exercise, outcomes: Sequence[Mapping[str, Outcome]]
) -> list[QuestionStatistics]:
    """Each question's figures. `outcomes` has an item for each student who started the lab."""
    found = []
    for name in (name for name, question in exercise.questions.items() if outcomes and question.is_judged):
        own = [outcome[name] for outcome in outcomes]
        others = {other: question.points for other, question in exercise.questions.items() if other != name}
        rest = [
            round(sum(each[other].share * worth for other, worth in others.items()), 6) for each in outcomes
        ]
        shares, tries = [one.share for one in own], [one.attempts for one in own if one.attempts]
        obstacle = _why_no_discrimination(shares, rest)
        discrimination = None if obstacle else correlation(shares, rest)
        weak = discrimination is not None and discrimination < WEAK
        found.append(
            QuestionStatistics(
                name,
                students=len(own),
                answered=len(tries),
                earned=fmean(shares),
                first_try=fmean(one.right_at_once for one in own),
                tries=fmean(tries) if tries else None,
                discrimination=discrimination,
                obstacle=obstacle,
                remark=", ".join(filter(None, ["hard" * (fmean(shares) < HARD), "weak" * weak])),
            )
        )
    return found


def hard_steps(exercise: Exercise, outcomes: Sequence[Mapping[str, Outcome]]) -> list[HardStep]:
    """The steps where the class goes wrong, ranked by how many students did."""
    students: dict[str, set[int]] = defaultdict(set)
    kinds: dict[str, Counter[CauseKind]] = defaultdict(Counter)
    for student, own in enumerate(outcomes):
        for cause in (cause for outcome in own.values() for cause in outcome.causes):
            students[cause.step].add(student)
            kinds[cause.step][cause.kind] += 1
    found = (
        HardStep(
            step, step_title(exercise, step), len(students[step]), made.total(), made.most_common(1)[0][0]
        )
        for step, made in kinds.items()
    )
    return sorted(found, key=lambda step: (-step.students, -step.times, step.title))


def common_mistakes(grades: ClassGrades, labs: Sequence[str]) -> list[CommonMistake]:
    """The class's mistakes.

    Ranked by how many students made each. Labs that give a mistake the same id mean the same by it.
    """
    students: dict[str, set[str]] = defaultdict(set)
    times: dict[str, Counter[str]] = defaultdict(Counter)
    titles: dict[str, str] = {}
    for student, own in grades:
        for lab in labs:
            for cause in own[lab].summary.causes:
                if named := own[lab].assignment.exercise.spec.mistakes.get(cause) or SLIPS.get(cause):
                    titles.setdefault(cause, named.title)
                    students[cause].add(student.id)
                    times[cause][lab] += 1
    found = (
        CommonMistake(
            cause, title, len(students[cause]), times[cause].total(), _commonest_first(times[cause])
        )
        for cause, title in titles.items()
    )
    return sorted(found, key=lambda mistake: (-mistake.students, -mistake.times, mistake.title))


def cautions(grades: ClassGrades, lab: str) -> list[str]:
    """What to bear in mind when reading a lab's figures."""
    found = []
    if LEAST_FOR_DISCRIMINATION <= (count := len(started(grades, lab))) < LEAST_TO_TRUST:
        found.append(f"With {count} students, discrimination is only a rough guide.")
    if any(own[lab].stale for _, own in grades):
        found.append(
            "The rules, the key or vlab have changed: marks and mistakes wait for `vlab course regrade`."
        )
    return found


def _commonest_first(counts: Counter[str]) -> list[str]:
    return [name for name, _ in counts.most_common()]


def _why_no_discrimination(shares: Sequence[float], rest: Sequence[float]) -> str:
    if len(shares) < LEAST_FOR_DISCRIMINATION:
        return "too few"
    if len(set(shares)) == 1:
        return "all did alike"
    return "rest all alike" if len(set(rest)) == 1 else ""
