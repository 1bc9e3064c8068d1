"""Redraw the manual's pictures from the real screens: python tools/screenshot.py"""

import asyncio
import html
import os
import re
import tempfile
from collections.abc import Iterator
from datetime import UTC, datetime
from pathlib import Path

from vlab.course.course import Course
from vlab.course.demo import DemoJob, create_demo, do_demo_work
from vlab.labs.format.answers import spell
from vlab.labs.format.catalog import Catalog
from vlab.labs.session.progress import Progress
from vlab.mechanics.gallery import find_mechanism
from vlab.tui.dashboard.app import DashboardApp
from vlab.tui.sandbox.page import SandboxPage
from vlab.tui.student.app import LabApp
from vlab.tui.toolkit.shell import Shell

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
SMALL, WIDE = (80, 24), (124, 34)
NOW = datetime(2027, 3, 10, 12, tzinfo=UTC).timestamp()
RPM_FOR_RADIANS = 60 / 6.2832
BRAILLE_RUN = re.compile(
    r'<text class="([^"]+)" x="([\d.]+)" y="([\d.]+)" textLength="([\d.]+)"[^>]*>([^<]*[⠀-⣿][^<]*)</text>'
)
WEB_FONT = re.compile(r"@font-face {[^}]*}")
DOTS = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
ROW_HEIGHT, ASCENT = 24.4, 18.5


def learner() -> Progress:
    """A self-learner who has finished the first lab, and has slipped at the second's fourth question."""
    desk = Progress(Catalog.load(), None)
    for lab, solved in (("structure", 8), ("rocker", 3)):
        session, variant = desk.open(lab), desk.latest(lab)
        for number, (name, question) in enumerate(list(variant.exercise.questions.items())[: solved + 1]):
            key = variant.key[name]
            session.answer(name, spell(question, float(key) * RPM_FOR_RADIANS if number == solved else key))
    return desk


def made_up_class(folder: Path) -> Course:
    (folder / "secret").write_text("0" * 64)
    create_demo(folder, 18, 5, NOW).close()
    course = Course.open(folder, clock=lambda: NOW)
    for student in course.students():
        do_demo_work(course, DemoJob(student.id, 5))
    return course


def screens(course: Course) -> Iterator[tuple[str, str, Shell, tuple[int, int], str]]:
    """Each picture's name and title, with its app, its size and the keys that lead to it."""

    def student(lab: str = "", page: SandboxPage | None = None) -> LabApp:
        desk = learner()
        session = desk.open(lab) if lab else None
        return LabApp(desk, session=session, page=page, ascii_only=False, pace=lambda: 0)

    yield "home", "vlab", student(), SMALL, ""
    yield "lab", "vlab run rocker", student("rocker"), WIDE, "f9 3 , 3 7 8"
    yield "statement", "vlab run rocker", student("rocker"), WIDE, "f9 f2"
    yield "solution", "vlab run rocker", student("rocker"), SMALL, "f4"
    yield "bench", "vlab run four-bar", student("four-bar"), WIDE, "f3 tab tab f9"
    yield (
        "notebook",
        "vlab run cam-experiment",
        student("cam-experiment"),
        SMALL,
        f"b enter f3 f9 {' right '.join(['enter'] * 4)}",
    )
    yield "review", "vlab", student(), SMALL, "r"
    sandbox = SandboxPage(find_mechanism("jansen"), local=True)
    yield "sandbox", "vlab view jansen", student(page=sandbox), WIDE, "f9"
    for name, keys in (("class", ""), ("attempts", "right enter"), ("log", "right l"), ("statistics", "s")):
        yield name, "vlab course open demo", DashboardApp(course, ascii_only=False), SMALL, keys


async def picture(app: Shell, title: str, size: tuple[int, int], keys: str) -> str:
    async with app.run_test(size=size) as pilot:
        for key in keys.split():
            await pilot.pause(0.3)
            await pilot.press(key)
        await pilot.pause(1)
        drawn = app.export_screenshot(title=title)
    return WEB_FONT.sub("", BRAILLE_RUN.sub(as_dots, drawn))


async def sheet_of_labs() -> str:
    """Every lab at its first question, in the smallest terminal, three to a row."""
    desk = Progress(Catalog.load(), None)
    tiles, width, height = [], 0.0, 0.0
    for place, lab in enumerate(one for one in desk.catalog.exercises.values() if not one.spec.is_experiment):
        app = LabApp(desk, session=desk.open(lab.id), ascii_only=False, pace=lambda: 0)
        drawn = await picture(app, f"vlab run {lab.id}", SMALL, "f9")
        width, height = map(float, re.findall(r'viewBox="0 0 ([\d.]+) ([\d.]+)"', drawn)[0])
        box = f'x="{place % 3 * width}" y="{place // 3 * height}" width="{width}" height="{height}"'
        tiles.append(drawn.replace("<svg ", f"<svg {box} ", 1))
    whole = f"0 0 {3 * width} {-(-len(tiles) // 3) * height}"
    return f'<svg viewBox="{whole}" xmlns="http://www.w3.org/2000/svg">{"".join(tiles)}</svg>'


def as_dots(run: re.Match[str]) -> str:
    """Browsers' fonts draw braille with gaps, or with rings for the missing dots."""
    style, left, baseline, length, text = run.groups()
    text = html.unescape(text)
    width = float(length) / len(text)
    top = float(baseline) - ASCENT
    dots = (
        f"M{float(left) + width * (cell + x / 2):.1f} {top + ROW_HEIGHT * y / 4:.1f}h4v4h-4z"
        for cell, letter in enumerate(text)
        for bit, (x, y) in enumerate(DOTS)
        if "⠀" <= letter <= "⣿" and ord(letter) >> bit & 1
    )
    others = re.sub("[⠀-⣿]", "&#160;", run[0])
    return f'{others}<path class="{style}" d="{"".join(dots)}"/>'


if __name__ == "__main__":
    os.environ.pop("NO_COLOR", None)
    os.environ["COLORTERM"] = "truecolor"
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["VLAB_HOME"] = scratch
        for name, title, app, size, keys in screens(made_up_class(Path(scratch))):
            (PICTURES / f"{name}.svg").write_text(
                asyncio.run(picture(app, title, size, keys)), encoding="utf-8"
            )
            print(name)
        (PICTURES / "labs").with_suffix(".svg").write_text(asyncio.run(sheet_of_labs()), encoding="utf-8")
