"""Driving the screens as a student does, and a small lab with every kind of question and view."""

import asyncio
import functools
from contextlib import asynccontextmanager

from textual import events

from vlab.labs.format.catalog import Catalog
from vlab.labs.format.exercise import Exercise
from vlab.labs.session.progress import Progress
from vlab.tui.student.app import LabApp
from vlab.tui.toolkit.menu import Dialog
from vlab.tui.toolkit.panel import Panel

WHEEL = {
    "exercise.toml": """
title = "A [b]wheel[/b]"
summary = "Roll it."
[givens.radius]
label = "Radius"
symbol = "ρ"
unit = "m"
value = 2
range = [3, 90]
step = 1
[questions.diameter]
prompt = "Diameter of the wheel"
symbol = "d"
unit = "m"
scale = 1
hints = ["It is twice the radius."]
[questions.rim]
prompt = "Length of the rim, π·d"
unit = "m"
scale = 1
[questions.shape]
prompt = "Its shape"
kind = "choice"
options = { square = "Square", round = "Round", flat = "Flat" }
[questions.spoke]
prompt = "A spoke that reaches the rim"
kind = "design"
fields = { reach = "m" }
[mistakes.half]
title = "Radius for diameter"
feedback = "That is only the radius."
questions = ["diameter"]
""",
    "statement.md": "## Rolling\n\nA wheel of ρ = {{ radius }}, with a·b·c².\n\n"
    "- round\n\n> quoted\n\n{{ view('rim') }}\n",
    "lab.py": """
import cmath, math
from vlab.authoring import Axis, Bench, Box, Chart, Circle, Column, Control, Design, FigureView, Film, Frame
from vlab.authoring import Line, PlotView, Scene, Series, Table, TableView, Trial

DESIGNS = {"spoke": Design(
    lambda v, x: Trial(None, [] if math.isclose(x["reach"], v.givens.radius) else ["it misses the rim"]),
    lambda v: {"reach": v.givens.radius},
)}

def key(v):
    return {"diameter": 2 * v.givens.radius, "rim": math.tau * v.givens.radius, "shape": "round"}

def bench(v):
    r = v.givens.radius
    def film(state):
        reach = state.settings["reach"]
        def frame(angle):
            shapes = [Circle(0j, r), Line([0j, cmath.rect(reach, math.radians(angle))])]
            return Frame([Scene(shapes, Box(-r - r * 1j, r + r * 1j))], [f"spoke of {reach:g} m"])
        return Film(frame, home=30)
    def table(state):
        return Table("Readings", [Column.measured("s", "m", [0.5, state.settings["reach"]], 2)])
    def plot(state):
        return Chart("Rolled", Axis("turns"), Axis("s", "m"), [Series("s", [0, 1], [0, math.tau * r])])
    def broken(state):
        raise ValueError(f"the key is {math.tau * r}")
    return Bench(
        [
            FigureView("rim", "Wheel", film, controls=["reach"], hands_in="spoke"),
            TableView("readings", "Readings", table, controls=["reach"], slow=True),
            PlotView("rolled", "Rolled", plot, after=["diameter"]),
            PlotView("broken", "Broken", broken),
        ],
        [Control("reach", "Spoke", 1, "m", low=0, high=100, step=0.5, fine=0.01)],
    )
""",
}
WHEEL_METHOD = """
import math
from vlab.hand import mistake

def diameter(radius):
    return 2 * radius

def rim(diameter):
    return math.pi * diameter

@mistake("half", replaces=diameter)
def only_the_radius(radius):
    return radius
"""


def add_wheel(root):
    folder = root / "exercises" / "wheel"
    folder.mkdir(parents=True)
    for name, text in WHEEL.items():
        (folder / name).write_text(text, encoding="utf-8")
    (root / "solutions" / "wheel").mkdir(parents=True)
    (root / "solutions" / "wheel" / "solve.py").write_text(WHEEL_METHOD)
    return Exercise.load(folder)


def wheel_desk(root):
    return Progress(Catalog({"wheel": add_wheel(root)}, {}), root / "progress.sqlite3")


def on_screen(test):
    """Run an async test."""

    @functools.wraps(test)
    def run(*arguments, **fixtures):
        asyncio.run(test(*arguments, **fixtures))

    return run


class Student:
    def __init__(self, pilot):
        self.pilot, self.app = pilot, pilot.app

    def send(self, *steps):
        """In one burst, as a slow link delivers them. A step that starts with ' is text."""
        for step in steps:
            for key in step[1:] if step.startswith("'") else [step]:
                self.app.post_message(events.Key(key, key if len(key) == 1 else None))

    async def press(self, *steps):
        self.send(*steps)
        await self.settle()

    async def settle(self):
        await self.pilot.pause(0.005)
        while not all(worker.is_finished for worker in self.app.workers):
            await self.pilot.pause(0.005)
        await self.pilot.pause(0.005)

    async def wait_for(self, words):
        async with asyncio.timeout(10):
            while words not in self.sees:
                await self.pilot.pause(0.02)

    async def click(self, words, *then):
        y, row = next((y, row) for y, row in enumerate(self.rows) if words in row)
        self.app.post_message(events.MouseDown(None, row.index(words), y, 0, 0, 1, False, False, False))
        await self.press(*then)

    @property
    def rows(self):
        rows = [" " * self.app.size.width] * self.app.size.height
        for panel in sorted(self.app.screen.query(Panel), key=lambda panel: isinstance(panel, Dialog)):
            x, top, width, _ = panel.region
            for y, strip in enumerate(panel.render_lines(panel.region.reset_offset) if width else (), top):
                if y < len(rows):
                    rows[y] = rows[y][:x] + strip.text + rows[y][x + width :]
        return rows

    @property
    def sees(self):
        return "\n".join(self.rows)


@asynccontextmanager
async def sitting_at(desk, lab=None, size=(80, 24), **options):
    """Animation stands still unless a `pace` is given."""
    options = {"ascii_only": False, "pace": lambda: 0, **options}
    app = LabApp(desk, session=desk.open(lab) if lab else None, **options)
    async with app.run_test(size=size) as pilot:
        student = Student(pilot)
        await student.settle()
        yield student
