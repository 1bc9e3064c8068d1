"""`vlab course passwords`: what lets students in, and `instructor`, which does so for you."""

import itertools
import os
from pathlib import Path
from typing import Annotated

import typer

from vlab.cli.course.options import CourseFolder, count, open_course, show_progress
from vlab.cli.output import complain, say
from vlab.errors import InputError

commands = typer.Typer()

PROGRESS_FROM = 50


@commands.command()
def passwords(
    folder: CourseFolder,
    out: Annotated[Path, typer.Option(metavar="FILE", help="The CSV file to write.", show_default=False)],
    student: Annotated[
        list[str] | None, typer.Option(metavar="ID", help="Reset this student's; may be repeated.")
    ] = None,
    everyone: Annotated[bool, typer.Option("--all", help="Reset everyone's.")] = False,
) -> None:
    """Issue passwords to the students who have none, or reset some."""
    from concurrent.futures import ThreadPoolExecutor

    from vlab.files.tables import csv_text
    from vlab.files.writing import write_file
    from vlab.server.access.passwords import hash_password, new_password

    if student and everyone:
        raise InputError("give --student or --all, not both")
    course = open_course(folder)
    logins = course.records
    if student:
        chosen = [course.student(name) for name in student]
    else:
        chosen = [one for one in course.students() if everyone or logins.password_hash(one.id) is None]
    if not chosen:
        say("Everyone has a password, so nothing was written. --student ID resets one, and --all resets all.")
        return
    issued, hashes = {one.id: new_password() for one in chosen}, []
    with ThreadPoolExecutor(os.cpu_count()) as threads:
        for hashed in threads.map(hash_password, issued.values()):
            hashes.append(hashed)
            if len(issued) >= PROGRESS_FROM:
                show_progress(len(hashes), len(issued))
    # The file is written before the commit, so no password changes unless the new one can be read.
    with course.records.transaction():
        replaced = sum(logins.password_hash(name) is not None for name in issued)
        for name, hashed in zip(issued, hashes, strict=True):
            logins.set_password_hash(name, hashed)
            logins.forget_public_keys(name)  # whoever had the old password may have added one
        _set_aside(out)
        write_file(out, csv_text([("id", "password"), *issued.items()]), private=True)
    say(
        f"Wrote {count(len(issued), 'password')} to {out}. Give each student their own, then delete the file."
    )
    if replaced:
        say(f"The old password and any SSH keys of {count(replaced, 'student')} no longer work.")


@commands.command()
def instructor(folder: CourseFolder) -> None:
    """Issue your own password, for looking at the class in a browser. It replaces the last one."""
    from vlab.server.access.logins import INSTRUCTOR, INSTRUCTOR_HASH
    from vlab.server.access.passwords import hash_password, new_password

    course, password = open_course(folder), new_password()
    if course.enrolment.find(INSTRUCTOR):
        raise InputError(f"a student has the id {INSTRUCTOR}, which is yours; change it in the roster first")
    course.records.keep_fact(INSTRUCTOR_HASH, hash_password(password))
    say(f"Id: {INSTRUCTOR}")
    say(f"Password: {password}")
    say("Keep it now: it is not stored, and cannot be shown again.")


def _set_aside(out: Path) -> None:
    """Rename a file that would be overwritten.

    An earlier file may be the only copy of passwords that have not been handed out yet.
    """
    if out.is_symlink() or not out.is_file() or not out.stat().st_size:
        return
    names = (out.with_stem(f"{out.stem}-earlier-{number}") for number in itertools.count(1))
    kept = out.rename(next(name for name in names if not name.exists()))
    complain(f"the earlier {out} is kept as {kept}")
