import pytest
from support.experiments import CATALOG, LABS
from support.screens import on_screen, sitting_at

from vlab.drawing.scene import Film, Ink, Label
from vlab.labs.format.answers import spell
from vlab.labs.session.progress import Progress
from vlab.tui.toolkit.lines import Span


@pytest.mark.parametrize("lab", LABS)
@on_screen
async def test_a_lab_is_completed_by_keys_from_the_home_screen(lab):
    desk = Progress(CATALOG, None)
    async with sitting_at(desk, ascii_only=True) as student:
        await student.press("home", *["down"] * list(CATALOG.exercises).index(lab), "enter")
        page = student.app.screen
        variant = desk.latest(lab)
        assert isinstance(page.figure.content, Film)
        assert "Given" in student.sees or not page.query("#givens")

        for name, question in variant.exercise.questions.items():
            student.send("'" + spell(question, variant.answer(name), 6), "enter")
        await student.settle()
        most = f"{variant.exercise.max_score:g}"
        assert f"{most}/{most}" in student.rows[0]
        assert "Well done" in student.sees

        for tab in ("f2", "f4"):
            await student.press(tab)
            assert student.sees.isascii()
            assert "Error" not in student.sees
        await student.press("f3")
        for _ in page.bench.views:
            assert not isinstance(page.bench.viewer.content, Span)
            assert student.sees.isascii()
            await student.press("tab")
    assert next(e for e in desk.entries() if e.exercise.id == lab).stage == "finished"


@pytest.mark.parametrize("lab", LABS)
@on_screen
async def test_the_smallest_figure_names_every_point_and_the_current_question(lab):
    desk = Progress(CATALOG, None)
    variant = desk.latest(lab)
    async with sitting_at(desk, lab) as student:
        figure = student.app.screen.figure
        for name in variant.exercise.questions:
            x, y, width, height = figure.region
            drawn = "\n".join(row[x : x + width] for row in student.rows[y : y + height])
            film = figure.content
            shapes = film.frame(film.home).scenes[0].shapes
            points = {one.text for one in shapes if isinstance(one, Label) and one.ink is Ink.TEXT}
            asked = {getattr(one, "label", "") for one in shapes if getattr(one, "ink", None) is Ink.ASKED}
            for word in points | asked:
                assert word[:1] in drawn, (name, word)
            await student.press("down")


@on_screen
async def test_the_pose_is_the_same_on_every_tab():
    async with sitting_at(Progress(CATALOG, None), "rocker") as student:
        await student.press("f9", "ctrl+f", "ctrl+f")
        assert "40°" in student.sees
        await student.press("f3")
        assert "40°" in student.sees
