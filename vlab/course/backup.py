"""A whole course in one zip. Unpacked into an empty folder, it is the course again."""

import io
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from vlab.course.course import HOST_KEY_NAME, LAB_FOLDERS, TOOL_KEY_NAME, Course
from vlab.course.rules.settings import SETTINGS_NAME
from vlab.course.store.records import RECORDS_NAME
from vlab.course.store.secret import SECRET_NAME
from vlab.errors import InputError
from vlab.files.writing import keep_private, write_file


def back_up(course: Course, out: Path) -> None:
    """Copy the course into a zip.

    Safe while others write. The cache and the feedback are left out, as they can be made again.
    """
    if out.suffix.lower() != ".zip":
        raise InputError(f"{out}: a backup is a zip archive; give it a name that ends in .zip")
    folder = course.folder
    paths = [folder / name for name in (SETTINGS_NAME, SECRET_NAME, HOST_KEY_NAME, TOOL_KEY_NAME)]
    paths += (path for name in LAB_FOLDERS for path in sorted((folder / name).rglob("*")))
    packed = io.BytesIO()
    with (
        tempfile.TemporaryDirectory() as scratch,
        zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive,
    ):
        course.records.copy_to(Path(scratch, RECORDS_NAME))
        archive.write(keep_private(Path(scratch, RECORDS_NAME)), RECORDS_NAME)
        for path in paths:
            if path.is_file() and "__pycache__" not in path.parts:
                archive.write(path, path.relative_to(folder))
    write_file(out, packed.getvalue(), private=True)


@contextmanager
def scratch_copy(course: Course) -> Iterator[Course]:
    """The same course in a folder that is then thrown away, to try something on."""
    with tempfile.TemporaryDirectory() as scratch:
        back_up(course, packed := Path(scratch, "course.zip"))
        with zipfile.ZipFile(packed) as archive:
            archive.extractall(Path(scratch, "course"))
        with closing(Course.open(Path(scratch, "course"), clock=course.clock)) as copy:
            yield copy
