import pytest
from support.courses import make_course
from support.experiments import CATALOG, EXPERIMENTS, LABS, follow_the_procedure, right_text
from support.screens import Student, on_screen, sitting_at

from vlab.course.desk.desk import CourseDesk
from vlab.drawing.scene import Film
from vlab.labs.session.progress import Progress
from vlab.tui.dashboard.app import DashboardApp

CAM = "cam-experiment"


def keys_for(notebook, step):
    """Right until the control stands at each setting of the step, and Enter there."""
    knob, keys = notebook.controls[step.varied], []
    visits = step.visits(notebook.controls)
    places = [knob.number(visit[step.varied]) for visit in visits[visits.index(notebook.setting) :]]
    places = [knob.choices.index(one) if knob.choices else one / (knob.step or 1) for one in places]
    for before, place in zip([places[0], *places], places, strict=False):
        keys += ["right"] * round(place - before) + ["enter"]
    return keys


@pytest.mark.parametrize("lab", EXPERIMENTS)
@on_screen
async def test_an_experiment_is_completed_by_bursts_of_keys(lab):
    desk = Progress(CATALOG, None)
    variant, spec = desk.latest(lab), CATALOG.get(lab).spec
    async with sitting_at(desk, lab, ascii_only=True) as student:
        page = student.app.screen
        await student.press("f3")
        assert "Predict first" in student.sees
        await student.press(*["b", "enter"] * len(spec.predictions), "f3")
        for place, step in enumerate(spec.procedure):
            page.bench.go_to(place)
            await student.press(*keys_for(page.notebook, step))
            assert isinstance(page.bench.viewer.content, Film)
            assert student.sees.isascii()
            assert "Done" in student.sees
        assert all(one in variant.apparatus.procedure() for one in page.notebook.readings)
        await student.press(*"aaaaaftt", "escape")
        for name in list(spec.questions)[len(spec.predictions) :]:
            student.send("'" + right_text(variant, name), "enter")
        await student.settle()
        most = f"{variant.exercise.max_score:g}"
        assert f"{most}/{most}" in student.rows[0]
        assert "Prediction 1" in student.sees
    assert next(one for one in desk.entries() if one.exercise.id == lab).stage == "finished"


@on_screen
async def test_a_reading_appears_on_the_plot_and_can_be_struck_out_on_a_cyrillic_keyboard():
    async with sitting_at(Progress(CATALOG, None), CAM) as student:
        await student.press("a", "enter", "f3", "enter", "right", "enter", "right", "enter")
        assert "Fit: a = " in student.sees
        assert "Accelerometer" in student.sees
        await student.press("pageup", "ч")
        assert [one.struck for one in student.app.screen.notebook.readings] == [False, True, False]
        assert "struck out" in student.sees


@on_screen
async def test_an_explanation_takes_every_sign_and_is_there_to_edit_afterwards():
    desk = Progress(CATALOG, None)
    async with sitting_at(desk, CAM) as student:
        await student.press("a", "enter", "up", "up", "'Why? [b]a < b[/b] > c", "enter")
    async with sitting_at(desk, CAM) as student:
        await student.press("up", "up", "'!", "enter")
    assert desk.open(CAM).view().questions["explanation"].answer == "Why? [b]a < b[/b] > c!"


@pytest.mark.parametrize(("size", "listed"), [((80, 24), 1), ((140, 40), 15)])
@on_screen
async def test_the_home_screen_has_every_lab_and_the_experiments_that_fit(size, listed):
    async with sitting_at(Progress(CATALOG, None), size=size) as student:
        assert all(CATALOG.get(lab).title in student.sees for lab in LABS)
        assert student.sees.count("Experiment: ") == listed
        await student.press("down", "down", "down", "enter")
        assert student.app.screen.work.lab.id == "rocker-experiment"


@on_screen
async def test_the_dashboard_shows_predictions_against_the_outcome_and_the_explanations(tmp_path):
    course = make_course(tmp_path / "course", rules=f"[labs.{CAM}]")
    for student_id, letter in (("s001", "b"), ("s002", "b"), ("s003", "a")):
        session = CourseDesk(course, student_id).open(CAM)
        session.answer("formula", letter)
        session.answer("explanation", f"[red]So says {student_id}[/red]")
    follow_the_procedure(session)
    async with DashboardApp(course, ascii_only=False).run_test(size=(80, 24)) as pilot:
        instructor = Student(pilot)
        await instructor.wait_for("Made-up Student 3")
        await instructor.press("s", "right")
        await instructor.wait_for("Outcome: a) Formula A")
        assert " 2 " in next(row for row in instructor.rows if "Formula B" in row)
        await instructor.press("e")
        assert all(f"[red]So says s00{number}[/red]" in instructor.sees for number in (1, 2, 3))


@on_screen
async def test_a_tab_can_be_scrolled_in_the_burst_that_opens_it():
    async with sitting_at(Progress(CATALOG, None), CAM) as student:
        student.app.painter.write = [].append  # rows then go straight to it, as to a terminal
        await student.press("f2")
        await student.press("escape")
        await student.press("f2", "end")
        assert "once you have predicted" in student.sees


@on_screen
async def test_a_first_reading_of_four_instruments_is_whole():
    async with sitting_at(Progress(CATALOG, None), "balancing-experiment") as student:
        await student.press("b", "enter", "f3", "enter")
        assert "By, N" in student.sees


@on_screen
async def test_controls_that_open_while_the_bench_is_hidden_are_shown():
    async with sitting_at(Progress(CATALOG, None), "balancing") as student:
        for keys in ("f3", "shift+tab", "escape", "down " * 5, "1 . 2 enter", "1 1 3 5 enter", "f3"):
            await student.press(*keys.split())
        assert "Offset from OA" in student.sees
