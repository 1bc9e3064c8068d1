"""A course of made-up students, who err as the labs' own named mistakes say that students do."""

import math
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from numbers import Real
from pathlib import Path

from msgspec import structs

from vlab.course.course import Course
from vlab.course.rules.settings import SETTINGS_NAME
from vlab.course.rules.template import first_settings
from vlab.course.store.records import RECORDS_NAME
from vlab.course.store.student import Student
from vlab.errors import InputError
from vlab.files.writing import write_file
from vlab.labs.format.answers import Answer, spell
from vlab.labs.format.catalog import Catalog
from vlab.labs.format.experiment import SUFFIX
from vlab.labs.marking.verdicts import Verdict
from vlab.labs.work.entries import Act, Submission
from vlab.labs.work.rules import DAY
from vlab.labs.work.standing import Standing

TITLE = "Demo course of made-up students"
WEEK = 7 * DAY


@dataclass(frozen=True)
class DemoJob:
    student: str
    labs: int
    """How many, from the first, the class has reached."""


def create_demo(folder: Path, students: int, labs: int, now: float) -> Course:
    """Make a course of made-up students.

    A lab a week, the last of the `labs` being due in a few days, with its experiment.
    Nobody has done any work yet.
    """
    if any((folder / name).exists() for name in (SETTINGS_NAME, RECORDS_NAME)):
        raise InputError(f"{folder} is a course already; give the demo a new folder")
    catalog = Catalog.load(folder).exercises
    exercises = [exercise for exercise in catalog.values() if not exercise.spec.is_experiment]
    text = first_settings(TITLE, "UTC", exercises).replace('late_penalty = "100%"', 'late_penalty = "20%"')
    for week, exercise in enumerate(exercises, 1 - min(labs, len(exercises))):
        due = datetime.fromtimestamp(now + 3 * DAY + week * WEEK, UTC)
        text = text.replace(f"[labs.{exercise.id}]\n", f'[labs.{exercise.id}]\ndeadline = "{due:%Y-%m-%d}"\n')
        if week == 0 and exercise.id + SUFFIX in catalog:
            text += f'\n[labs.{exercise.id}{SUFFIX}]\ndeadline = "{due:%Y-%m-%d}"\n'
    write_file(folder / SETTINGS_NAME, text)
    numbers = (f"{number:0{len(str(students))}}" for number in range(1, students + 1))
    return Course.create(
        folder, [Student(f"demo{n}", f"Made-up {n}", f"demo{n}@example.edu") for n in numbers]
    )


def do_demo_work(course: Course, job: DemoJob) -> None:
    """One student's attempts. They are stored as any others are, and marked by the same function."""
    chance = random.Random(job.student)
    ability, now = chance.gauss(0, 1.2), course.clock()
    assignments = course.settings.assignments
    reached = [lab for lab, one in assignments.items() if one.exercise.belongs_to == lab][: job.labs]
    for lab, assignment in assignments.items():
        if assignment.exercise.belongs_to not in reached:
            continue
        due = assignment.rules.deadline or now
        if chance.random() > _odds(ability + (3.2 if due < now else 0.5)):
            continue
        is_late = due < now and chance.random() < _odds(-ability - 2.8)
        at = due + chance.uniform(0.1, 2) * DAY if is_late else min(due, now) - chance.uniform(0.3, 5) * DAY
        journal = course.journal(job.student, lab)
        timeline = journal.timeline()
        for act in _acts(lambda: journal.standing(timeline), ability, chance):  # noqa: B023
            at += chance.uniform(40, 400) if act.answers else 5
            typed = structs.replace(act, received=at, time=at, place=at, student=job.student, exercise=lab)
            timeline = timeline.followed_by([typed])
        course.record(*timeline.entries)


def _acts(current: Callable[[], Standing], ability: float, chance: random.Random) -> Iterator[Submission]:
    """A made-up student's acts at one question. `current` gives the standing after the acts so far."""
    standing = current()
    variant = standing.variant
    for place, name in enumerate(standing.questions):
        question = standing.questions[name].question
        if not question.is_judged:
            yield from _noted(current, name, chance)
            continue
        # Seeded by the question, so that the whole class finds the same ones hard.
        hardness = random.Random(name).gauss(-1.3, 0.8) + 1.8 * place / len(standing.questions)
        while (state := (standing := current()).questions[name]).is_open:
            is_right = chance.random() < _odds(ability - hardness + 0.5 * state.hints)
            answer = variant.answer(name) if is_right else _wrong_answer(standing, name, chance)
            text = spell(state.question, answer, variant.exercise.spec.digits)
            yield _act(name, text.replace(".", ",") if ability % 0.2 < 0.1 else text)
            state = current().questions[name]
            is_content = state.last is not None and state.last.mark.verdict is Verdict.CARRIED
            if is_content or chance.random() < _odds(-ability - 1):
                break
            if state.is_open and state.hints < len(state.question.hints) and chance.random() < 0.4:
                yield _act(name, "", Act.HINT)


def _act(name: str, text: str, act: Act = Act.ANSWER) -> Submission:
    return Submission(act=act, answers={name: text}, received=0)


def _noted(current: Callable[[], Standing], name: str, chance: random.Random) -> Iterator[Submission]:
    """A written answer, or a prediction. The readings follow the last prediction."""
    variant = current().variant
    question, key = variant.exercise.questions[name], variant.answer(name)
    if question.kind == "text":
        yield _act(name, f"(Made up) {key}")
        return
    yield _act(
        name, spell(question, key if chance.random() < 0.45 else _wrong_answer(current(), name, chance))
    )
    for one in () if current().open_predictions else variant.apparatus.procedure():
        yield Submission(act=Act.READING, setting=dict(one.setting), values=dict(one.values), received=0)


def _wrong_answer(standing: Standing, name: str, chance: random.Random) -> Answer:
    question, key = standing.questions[name].question, standing.variant.answer(name)
    if isinstance(key, str):
        return chance.choice([option for option in question.options if option != key])
    if isinstance(key, Mapping):
        return {field: value * chance.uniform(0.95, 1.15) for field, value in key.items()}
    if chance.random() < 0.75 and (mistaken := _by_hand(standing, name, chance)) is not None:
        return mistaken
    if question.kind == "integer":
        return key + chance.choice((-1, 1, 2))
    return key * chance.choice((-1, chance.uniform(0.6, 0.95), chance.uniform(1.05, 1.4)))


def _by_hand(standing: Standing, name: str, chance: random.Random) -> float | None:
    """The hand method from the student's own earlier answers, with one of the question's named mistakes."""
    working = standing.variant.working
    if working is None or name not in working.method.steps:
        return None
    named = [
        mistake
        for mistake, described in standing.variant.exercise.spec.mistakes.items()
        if name in described.questions and mistake in working.method.mistakes
    ]
    wrong = {
        other: answer
        for other, answer in standing.answers.items()
        if other != name and other in working.method.sources[name] and not standing.questions[other].solved
    }
    if not (wrong or named):
        return None
    try:
        value = working.altered(wrong, None if wrong else chance.choice(named))[name]
    except (ArithmeticError, ValueError, TypeError):  # wrong answers can lead where a step is undefined
        return None
    return float(value) if isinstance(value, Real) and math.isfinite(value) else None


def _odds(advantage: float) -> float:
    return 1 / (1 + math.exp(-advantage))
