"""Commands on one lab: list, show, solve, check, data and measure."""

import sys
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vlab.cli.output import JsonFlag, OutOption, complain, deliver, say, say_json
from vlab.cli.which import (
    CourseOption,
    ExerciseArgument,
    SetOption,
    StudentOption,
    VariantOption,
    assignments,
    choose,
)
from vlab.errors import InputError
from vlab.messages import tr

if TYPE_CHECKING:
    from vlab.labs.causes.cause import Cause
    from vlab.labs.marking.verdicts import Mark
    from vlab.labs.sheets.reading import Sheet
    from vlab.labs.variants.variant import Variant

commands = typer.Typer()

AsciiFlag = Annotated[bool, typer.Option("--ascii", help="Print plain ASCII.")]
ControlOption = Annotated[list[str] | None, typer.Option(metavar="ID=VALUE", help="Set a bench control.")]
MAX_REPEAT = 10_000


@commands.command("list")
def list_labs(as_json: JsonFlag = False) -> None:
    """List the labs, with your best scores."""
    from vlab.cli.as_json import entry_json
    from vlab.labs.session.progress import Progress

    progress = Progress.at_home()
    for warning in progress.warnings:
        complain(warning)
    entries = progress.entries()
    if as_json:
        say_json({"exercises": [entry_json(entry) for entry in entries]})
        return
    from vlab.labs.session.desk import STAGE_WORDS

    id_width = max(len(entry.exercise.id) for entry in entries)
    title_width = max(len(entry.exercise.title) for entry in entries)
    for entry in entries:
        lab, score = entry.exercise, f"{entry.score:g}/{entry.exercise.max_score:g}"
        say(f"{lab.id:{id_width}}  {lab.title:{title_width}}  {score:>7}  {tr(STAGE_WORDS[entry.stage])}")


@commands.command()
def show(
    exercise: ExerciseArgument,
    variant: VariantOption = None,
    changes: SetOption = None,
    course: CourseOption = None,
    student: StudentOption = None,
    as_json: JsonFlag = False,
    sheet: Annotated[bool, typer.Option("--sheet", help="Print a blank answer sheet.")] = False,
    mechanism: Annotated[bool, typer.Option("--mechanism", help="Print the mechanism file.")] = False,
    ascii_only: AsciiFlag = False,
) -> None:
    """Print a lab's statement and questions."""
    if as_json + sheet + mechanism > 1:
        raise InputError(tr("choose one of --json, --sheet and --mechanism"))
    chosen = choose(exercise, variant, changes, course, student)
    if as_json:
        from vlab.cli.as_json import task_json

        say_json(task_json(chosen))
    elif sheet:
        from vlab.labs.session.progress import untouched
        from vlab.labs.sheets.blank import blank_sheet

        deliver(blank_sheet(untouched(chosen).view(on_paper=True), student), None)
    elif mechanism:
        deliver(chosen.mechanism.to_toml(), None)
    else:
        from vlab.cli.printing import print_task

        print_task(chosen, ascii_only)


@commands.command()
def solve(
    exercise: ExerciseArgument,
    variant: VariantOption = None,
    changes: SetOption = None,
    course: CourseOption = None,
    student: StudentOption = None,
    as_json: JsonFlag = False,
    ascii_only: AsciiFlag = False,
) -> None:
    """Print the worked solution."""
    chosen = choose(exercise, variant, changes, course, student)
    if as_json:
        from vlab.cli.as_json import answers_json, task_json

        say_json({**task_json(chosen, solved=True), "answers": answers_json(chosen)})
    else:
        from vlab.cli.printing import print_solution

        print_solution(chosen, ascii_only)


@commands.command()
def check(
    exercise: ExerciseArgument,
    sheet: Annotated[Path | None, typer.Argument(help="An answer sheet, or - for standard input.")] = None,
    variant: VariantOption = None,
    changes: SetOption = None,
    course: CourseOption = None,
    student: StudentOption = None,
    answer: Annotated[list[str] | None, typer.Option(metavar="ID=TEXT", help="One answer.")] = None,
    as_json: JsonFlag = False,
) -> None:
    """Mark answers. Nothing is recorded."""
    from vlab.cli.as_json import marks_json
    from vlab.labs.causes.cause import explanation
    from vlab.labs.marking.verdicts import mark_all
    from vlab.labs.sheets.answers import answers_for
    from vlab.labs.sheets.ids import match_id
    from vlab.labs.sheets.reading import Sheet

    filled = Sheet() if sheet is None else _read_sheet(sheet)
    if variant is None and student is None:
        variant, student = (None, filled.student) if course and filled.student else (filled.variant, None)
    chosen = choose(exercise, variant, changes, course, student)
    _require_same_task(filled, chosen, student, sheet)

    questions = chosen.exercise.questions
    found = answers_for(filled, chosen.exercise)
    problems, typed = found.notes, found.texts
    typed |= {
        match_id(name, questions) or name: text for name, text in assignments(answer, "--answer").items()
    }
    marks = mark_all(chosen, typed)
    causes = _causes(chosen, typed, marks) if _tells_causes(course, chosen) else {}
    for problem in problems:
        complain(f"{sheet}: {problem}")

    if as_json:
        say_json({**marks_json(chosen, marks, causes), "problems": problems})
        return
    width = max(map(len, marks))
    for name, mark in marks.items():
        told = explanation(mark, causes.get(name, ()))
        say(f"{name:{width}}  {mark.word:10}  {mark.points:<3g}  {told}".rstrip())
    score = sum(mark.points for mark in marks.values())
    say(
        tr(
            "Score: {score:g} of {max_score:g} ({label})",
            score=score,
            max_score=chosen.exercise.max_score,
            label=chosen.label,
        )
    )


@commands.command()
def data(
    exercise: ExerciseArgument,
    variant: VariantOption = None,
    changes: SetOption = None,
    course: CourseOption = None,
    student: StudentOption = None,
    table: Annotated[
        str | None,
        typer.Option(metavar="ID", help="Which table, even a locked one; else the first open one."),
    ] = None,
    control: ControlOption = None,
    decimal_comma: Annotated[
        bool, typer.Option("--decimal-comma", help="Write 1,5 and part cells with ;")
    ] = False,
    out: OutOption = None,
) -> None:
    """Save a table of the lab's bench as CSV."""
    from vlab.labs.session.measured_data import bench_table

    chosen = choose(exercise, variant, changes, course, student)
    # Whoever can run this can run `solve` too, so a table asked for by name is not kept locked.
    revealed = chosen.exercise.questions if table else ()
    found = bench_table(chosen, table, assignments(control, "--control"), revealed)
    deliver(found.to_csv(decimal_comma=decimal_comma), out)


@commands.command()
def measure(
    exercise: ExerciseArgument,
    variant: VariantOption = None,
    changes: SetOption = None,
    course: CourseOption = None,
    student: StudentOption = None,
    control: ControlOption = None,
    repeat: Annotated[int, typer.Option(min=1, max=MAX_REPEAT, metavar="N", help="How many readings.")] = 1,
    as_json: JsonFlag = False,
) -> None:
    """Read an experiment's instruments at one setting. Nothing is recorded."""
    from vlab.cli.as_json import readings_json
    from vlab.labs.bench.readings import reading_text
    from vlab.labs.format.experiment import no_instruments, read_setting

    chosen = choose(exercise, variant, changes, course, student)
    spec = chosen.exercise.spec
    if not spec.is_experiment:
        raise InputError(no_instruments(chosen.exercise.id))
    setting = read_setting(spec.controls, assignments(control, "--control"))
    readings = [chosen.apparatus.read(setting, count) for count in range(repeat)]
    if as_json:
        say_json(readings_json(spec, readings))
    else:
        say("\n".join(reading_text(spec, one) for one in readings))


def _causes(chosen: "Variant", typed: dict[str, str], marks: dict[str, "Mark"]) -> dict[str, list["Cause"]]:
    from vlab.labs.causes.finding import find_causes

    return {
        name: find_causes(chosen, name, typed.get(name, ""), mark, dict(list(marks.items())[:place]))
        for place, (name, mark) in enumerate(marks.items())
    }


def _tells_causes(course: Path | None, chosen: "Variant") -> bool:
    if course is None:
        return True
    from vlab.course.course import Course

    with suppress(InputError):  # it may be a folder of labs and no course
        return Course.open(course).assignment(chosen.exercise.id).rules.causes
    return True


def _read_sheet(path: Path) -> "Sheet":
    from vlab.files.documents.reading import MAX_DOCUMENT_BYTES
    from vlab.files.text import read_bytes
    from vlab.labs.sheets.files import read_sheet

    if str(path) == "-":
        return read_sheet(sys.stdin.buffer.read(MAX_DOCUMENT_BYTES + 1), tr("standard input"))
    return read_sheet(read_bytes(path, MAX_DOCUMENT_BYTES), str(path))


def _require_same_task(sheet: "Sheet", chosen: "Variant", student: str | None, path: Path | None) -> None:
    from vlab.labs.sheets.ids import match_id

    if sheet.exercise and not match_id(sheet.exercise, [chosen.exercise.id, chosen.exercise.title]):
        raise InputError(
            tr(
                "{path}: this sheet is for the lab {exercise!r}, not {id}",
                path=path,
                exercise=sheet.exercise,
                id=chosen.exercise.id,
            )
        )
    if student and sheet.student and not match_id(sheet.student, [student]):
        complain(
            tr(
                "{path}: this sheet names {named!r}, and is marked on the numbers of {student}",
                path=path,
                named=sheet.student,
                student=student,
            )
        )
    if sheet.variant is not None and sheet.variant != chosen.number:
        complain(
            tr(
                "{path}: this sheet is for variant {variant}, and is marked on {label}",
                path=path,
                variant=sheet.variant,
                label=chosen.label,
            )
        )
