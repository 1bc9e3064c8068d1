"""`vlab course`: making a course, and keeping its roster and its records safe."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from vlab.cli.course import corrections, export, grade, handouts, insight, lti, marks, passwords, uploads
from vlab.cli.course.options import CourseFolder, count, open_course
from vlab.cli.output import OutOption, complain, say
from vlab.errors import InputError

if TYPE_CHECKING:
    from vlab.course.store.student import Student

commands = typer.Typer()

ROSTER_HELP = "The class list: CSV or XLSX with the columns id, name, email, or a Moodle or Canvas export."
NAMES_SHOWN = 20


@commands.command()
def init(
    folder: CourseFolder,
    roster: Annotated[Path, typer.Option(metavar="FILE", help=ROSTER_HELP, show_default=False)],
    timezone: Annotated[
        str | None, typer.Option(metavar="ZONE", help="Such as Europe/Berlin; this computer's if left out.")
    ] = None,
) -> None:
    """Make a course from a class list."""
    from vlab.course.course import Course
    from vlab.course.rules.settings import SETTINGS_NAME
    from vlab.course.rules.zones import local_zone_name
    from vlab.course.students.roster import read_roster

    course = Course.create(folder, read_roster(roster, say), timezone or local_zone_name())
    for warning in course.warnings:
        complain(warning)
    students, labs = course.students(), course.settings.assignments
    say(f"Made the course {folder} with {count(len(students), 'student')} and {count(len(labs), 'lab')}.")
    if made := [student for student in students if student.id_is_derived]:
        _name("The file has no column of ids, so they were made from its other columns", made, 3)
    say(
        f"Choose labs and set deadlines in {folder / SETTINGS_NAME}. Its time zone is {course.settings.zone}."
    )
    say(f"Next: vlab course handouts {folder} --out handouts")


@commands.command()
def roster(
    folder: CourseFolder,
    file: Annotated[
        Path | None, typer.Argument(metavar="[FILE]", help=ROSTER_HELP, show_default=False)
    ] = None,
    remove: Annotated[list[str] | None, typer.Option(metavar="ID", help="Remove this student.")] = None,
    remove_missing: Annotated[
        bool, typer.Option("--remove-missing", help="Remove everyone who is not in FILE.")
    ] = False,
) -> None:
    """Add, update, remove or list students. Nobody's work is dropped."""
    from vlab.course.students.roster import read_roster
    from vlab.files.tables import csv_text

    course = open_course(folder)
    if remove_missing and file is None:
        raise InputError("--remove-missing needs the FILE that lists those who stay")
    if file is None and not remove:
        rows = [(student.id, student.name, student.email, student.group) for student in course.students()]
        say(csv_text([("id", "name", "email", "group"), *rows]).rstrip("\n"))
        return
    listed = read_roster(file, say) if file else ()
    with course.records.transaction():
        removed = [course.student(student) for student in remove or ()]
        course.enrolment.remove(removed)
        change = course.enrolment.update(listed)
        removed += change.missing if remove_missing else ()
        course.enrolment.remove(removed)
    _name("Added", change.added)
    _name("Updated", change.updated)
    _name("Back on the roster, with their work", [one for one in change.returned if one not in removed])
    _name("Removed; their work is kept in case they return", removed)
    if file and change.missing and not remove_missing:
        _name(f"Not in {file}, but still on the course (--remove-missing removes them)", change.missing)
    say(f"The course has {count(len(course.students()), 'student')}.")


@commands.command()
def backup(folder: CourseFolder, out: OutOption = None) -> None:
    """Copy the whole course into one zip. It is safe while the course is in use."""
    from vlab.course.backup import back_up
    from vlab.course.course import Course

    course = Course.open(folder, forgiving=True)
    for warning in course.warnings:
        complain(warning)
    name = f"{folder.resolve().name}-{time.strftime('%Y-%m-%d-%H%M%S')}.zip"
    target = out / name if out and out.is_dir() else out or Path(name)
    back_up(course, target)
    say(f"Wrote {target}. It holds the secret and every mark, so keep it private.")
    say("To restore it, unpack it into an empty folder.")


@commands.command()
def new_secret(folder: CourseFolder) -> None:
    """Replace a lost secret. Numbers that have been drawn stay as they are."""
    from vlab.course.course import Course

    secret = Course.open(folder).secret
    if not secret.trouble():
        raise InputError(f"{secret.path} is in order, so it is left as it is")
    secret.renew()
    say(f"Wrote a new {secret.path}. Make a new backup.")


def _name(heading: str, students: Sequence["Student"], shown: int = NAMES_SHOWN) -> None:
    from vlab.course.store.student import describe

    if students:
        say(f"{heading}:")
        for student in students[:shown]:
            say(f"  {describe(student)}")
        if len(students) > shown:
            say(f"  and {len(students) - shown} more")


for module in (handouts, grade, uploads, insight, export, marks, corrections, passwords, lti):
    commands.add_typer(module.commands)
