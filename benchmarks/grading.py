"""A class graded from answer sheets by `vlab course grade`, beside release 1.0 on the same sheets.

Another size or other labs: python -m benchmarks.grading [STUDENTS] [LAB]...
"""

import random
import re
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import psutil

from benchmarks.figures import Figure
from benchmarks.releases import REPOSITORY, unpack_release_1
from vlab.course.course import Course
from vlab.course.grading.workers import for_each_student
from vlab.course.store.student import Student
from vlab.labs.format.answers import Answer, spell
from vlab.labs.variants.variant import Variant

TURNS = 3
CORE_LABS = ("rocker", "step-size", "lever-train", "cam", "four-bar", "dwell", "assur")
SHARE_RIGHT = (0.7, 0.85)
"""Of the answers in each round. Half of the wrong ones are mended, and the rest change."""


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float


def measure(students: int = 1000, labs: Sequence[str] = CORE_LABS) -> list[Figure]:
    with tempfile.TemporaryDirectory() as scratch:
        root = Path(scratch)
        # The sheets come from a twin with the same secret, so that a graded course has drawn nothing yet.
        twin = make_course(root / "twin", students, labs)
        list(for_each_student(twin, write_sheets, [student.id for student in twin.students()]))
        releases = {
            root / "old": unpack_release_1(root),
            root / "quiet": REPOSITORY,
            root / "new": REPOSITORY,
        }
        old, quiet, new = ([begin_class(twin, folder, code)] for folder, code in releases.items())
        # The machine's speed drifts, so the second round is run by turns, on copies, and the best is kept.
        turns = [[grade_copy(twin, folder, code) for folder, code in releases.items()] for _ in range(TURNS)]
        for runs, seconds in zip((old, quiet, new), zip(*turns, strict=True), strict=True):
            runs.append(min(seconds, key=lambda run: run.seconds))
    figures = [
        Figure(
            f"{students} students × {len(labs)} labs, {name} round", ours.seconds, "s", beside, theirs.seconds
        )
        for beside, other in (("with causes off", quiet), ("release 1.0", old))
        for name, ours, theirs in zip(("first", "second"), new, other, strict=True)
    ]
    memory = [max(run.megabytes for run in runs) for runs in (new, old)]
    return [*figures, Figure("peak memory of all processes", memory[0], "MB", "release 1.0", memory[1])]


def make_course(folder: Path, students: int, labs: Sequence[str]) -> Course:
    folder.mkdir(exist_ok=True)
    (folder / "secret").write_text("be" * 32)
    (folder / "course.toml").write_text(
        'format = 1\ntimezone = "UTC"\n' + "".join(f"[labs.{lab}]\n" for lab in labs)
    )
    return Course.create(folder, [Student(f"s{number:05}") for number in range(students)])


def write_sheets(course: Course, student: str) -> None:
    chance = random.Random(student)
    for lab in course.settings.assignments:
        variant = course.variant(student, lab)
        luck = {name: chance.random() for name in variant.exercise.questions}
        for number, share in enumerate(SHARE_RIGHT):
            lines = [f"student = {student}", f"exercise = {lab}"]
            for name, question in variant.exercise.questions.items():
                answer = variant.answer(name) if luck[name] < share else wrong_answer(variant, name, chance)
                lines.append(f"{name} = {spell(question, answer)}")
            path = course.folder / f"round-{number}" / student / f"{lab}.txt"
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text("\n".join(lines), encoding="utf-8")


def wrong_answer(variant: Variant, name: str, chance: random.Random) -> Answer:
    """One that no named mistake explains, which is the slowest kind to mark."""
    right, question = variant.answer(name), variant.exercise.questions[name]
    if isinstance(right, str):
        return chance.choice([option for option in question.options if option != right])
    if isinstance(right, Mapping):
        return {field: value * chance.uniform(0.9, 1.1) for field, value in right.items()}
    return right + chance.randint(1, 5) if question.kind == "integer" else right * chance.uniform(1.1, 1.9)


def begin_class(twin: Course, folder: Path, code: Path) -> Run:
    """Make a course and grade the first round, with the vlab in the folder `code`."""
    folder.mkdir()
    for name in ("secret", "course.toml"):
        shutil.copy(twin.folder / name, folder)
    if folder.name == "quiet":
        with (folder / "course.toml").open("a") as rules:
            rules.write("[defaults]\ncauses = false\n")
    (folder / "roster.csv").write_text("id\n" + "".join(f"{student.id}\n" for student in twin.students()))
    run_vlab(code, folder / "said", "course", "init", str(folder), "--roster", str(folder / "roster.csv"))
    return grade_round(twin, folder, code, 0)


def grade_copy(twin: Course, folder: Path, code: Path) -> Run:
    with tempfile.TemporaryDirectory() as scratch:
        return grade_round(twin, shutil.copytree(folder, Path(scratch, "course")), code, 1)


def grade_round(twin: Course, folder: Path, code: Path, number: int) -> Run:
    run = run_vlab(
        code, folder / "said", "course", "grade", str(folder), str(twin.folder / f"round-{number}")
    )
    counts = re.search(r"Recorded (\d+) sheets?(?:; (\d+) recorded before)?", (folder / "said").read_text())
    if not counts or sum(map(int, counts.groups("0"))) != len(twin.students()) * len(
        twin.settings.assignments
    ):
        raise RuntimeError("not all of the sheets were recorded")
    return run


def run_vlab(code: Path, output: Path, *arguments: str) -> Run:
    start, peak = time.perf_counter(), 0
    with output.open("w") as said:
        command = [sys.executable, "-m", "vlab", *arguments]
        process = psutil.Popen(command, stdout=said, stderr=subprocess.DEVNULL, cwd=code)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.1)
    if process.returncode:
        raise RuntimeError(f"vlab {' '.join(arguments)} failed")
    return Run(time.perf_counter() - start, peak / 1e6)


if __name__ == "__main__":
    for figure in measure(int(sys.argv[1]) if sys.argv[1:] else 1000, sys.argv[2:] or CORE_LABS):
        print(figure)
