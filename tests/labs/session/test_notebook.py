"""An experiment's rules: predicting, measuring, and what is kept."""

import math
import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.commands import vlab, vlab_json
from support.courses import make_course, right_answers, sheet_text, write_rules
from support.experiments import follow_the_procedure, predict, right_text
from support.labs import behind, variant

from vlab.course.course import Course
from vlab.course.desk.desk import CourseDesk
from vlab.course.grading.submitting import submit
from vlab.errors import Refused
from vlab.labs.bench.readings import Reading, fit_of, points_of
from vlab.labs.format.experiment import MAX_READINGS, MAX_REPEATS
from vlab.labs.marking.verdicts import Verdict, mark
from vlab.labs.pages.report import report_page
from vlab.labs.session.progress import untouched
from vlab.labs.sheets.answers import answers_for
from vlab.labs.sheets.reading import parse_sheet

CAM = "cam-experiment"
TOP = {"speed": 30.0, "angle": 90.0}


@pytest.fixture
def session():
    return untouched(variant(CAM, 1))


@pytest.fixture
def course(tmp_path):
    return make_course(tmp_path / "course", rules=f'[labs.{CAM}]\npractice = "always"\nattempts = 1')


def words(blocks):
    return " ".join(block for block in blocks if isinstance(block, str))


def test_all_that_could_show_the_outcome_waits_for_the_prediction(session):
    for act in (lambda: session.notebook.measure(TOP), lambda: session.hint("eccentricity")):
        with pytest.raises(Refused, match="Predict first"):
            act()
    session.give_up(["eccentricity"])
    assert (session.solution(), session.right_answers()) == ([], {})
    assert "From slopes to e" not in words([*session.statement(), *session.method("eccentricity")])
    assert "From slopes to e" in words(session.statement(on_paper=True))
    assert ["other wrong" in str(session.view(on_paper=paper)) for paper in (False, True)] == [False, True]
    predict(session)
    assert "From slopes to e" in words(session.statement())


def test_practice_waits_for_the_prediction_too(course):
    desk = CourseDesk(course, "s001")
    desk.open(CAM).answer("eccentricity", "1")
    with pytest.raises(Refused, match="prediction"):
        desk.practise(CAM)
    predict(desk.open(CAM))
    assert not desk.practise(CAM).view().counts


def test_a_wrong_prediction_earns_its_point_is_locked_and_meets_its_outcome_after_the_readings(session):
    assert session.answer("formula", "b").points == 1
    with pytest.raises(Refused, match="locked"):
        session.answer("formula", "a")
    session.notebook.measure(TOP)
    assert session.view().questions["formula"].outcome == ""
    follow_the_procedure(session)
    state = session.view().questions["formula"]
    assert (state.answer[:12], state.outcome[:12], state.question.key) == ("b) Formula B", "a) Formula A", "")


def test_a_later_sheet_cannot_change_a_prediction(course):
    for letter in "ba":
        submit(course, "s001", sheet_text("s001", CAM, {"formula": letter}).encode())
    assert course.standing("s001", CAM).answers == {"formula": "sliding"}


def test_the_noise_has_the_stated_size_and_the_readings_the_stated_resolution():
    apparatus = variant(CAM).apparatus
    values = [apparatus.read(TOP, count).values["acceleration"] for count in range(2000)]
    assert statistics.fmean(values) == pytest.approx(-(30**2) * 0.02, abs=0.005)
    assert statistics.stdev(values) == pytest.approx(0.06, rel=0.06)
    assert all(value == round(value, 2) for value in values)


def test_readings_survive_a_new_connection_and_a_regrade_and_are_those_that_measure_prints(course):
    session = CourseDesk(course, "s001").open(CAM)
    predict(session)
    taken = [session.notebook.measure(TOP).values["acceleration"] for _ in range(3)]
    session.notebook.strike(1)
    assert vlab("course", "regrade", course.folder, "--yes").exit_code == 0
    kept = CourseDesk(Course.open(course.folder), "s001").open(CAM).notebook.readings
    assert [(one.values["acceleration"], one.struck) for one in kept] == list(
        zip(taken, [False, True, False], strict=True)
    )
    which = ("--course", course.folder, "--student", "s001", "--control=Speed=30,0", "--control=angle=90°")
    printed = vlab_json("measure", CAM, *which, "--repeat", 3)["readings"]
    assert [one["values"]["acceleration"]["value"] for one in printed] == taken


def test_a_struck_reading_leaves_the_line_and_can_be_restored(session):
    predict(session)
    notebook = session.notebook
    first, second, _ = (notebook.measure({**TOP, "speed": speed}) for speed in (10.0, 20.0, 40.0))
    whole = notebook.plot(0).equation
    notebook.strike(2)
    slope = (first.values["acceleration"] - second.values["acceleration"]) / 300
    assert notebook.plot(0).equation.startswith(f"a = −{slope:.4g}·ω²")
    assert notebook.table().to_csv().splitlines()[-1].endswith("struck out")
    notebook.strike(2)
    assert notebook.plot(0).equation == whole


def test_a_notebook_has_its_stated_limits(session):
    predict(session)
    for _ in range(MAX_REPEATS):
        session.notebook.measure(TOP)
    with pytest.raises(Refused, match="20 readings at one setting"):
        session.notebook.measure(TOP)
    for angle in range(MAX_READINGS - MAX_REPEATS):
        session.notebook.measure({"speed": 15.0, "angle": float(angle)})
    with pytest.raises(Refused, match="limit is 200"):
        session.notebook.measure({"speed": 16.0, "angle": 0.0})


@given(
    st.lists(st.tuples(st.integers(1, 90), st.floats(0.1, 100)), min_size=2, unique_by=lambda pair: pair[0])
)
def test_the_line_is_numpys_on_every_kind_of_axes(pairs):
    readings = [Reading({"x": float(x)}, {"y": y}) for x, y in pairs]
    x, y = np.array(pairs).T
    for axes, across, up in (
        ("linear", x, y),
        ("square", x**2, y),
        ("inverse", x, 1 / y),
        ("log", np.log(x), np.log(y)),
    ):
        fit = fit_of(points_of(readings, "x", "y", axes), axes)
        assert fit.slope == pytest.approx(np.polyfit(across, up, 1)[0], abs=1e-7)


def test_the_solution_falls_back_on_the_procedure_and_hides_what_is_still_asked(session):
    predict(session)
    session.notebook.measure(TOP)
    session.give_up(["by_formula_b"])
    assert "too few" in words(session.solution())
    assert f"{behind(session).variant.numbers['offset']:g}" not in words(session.solution())


def test_unlucky_noise_costs_no_mark():
    own = variant(CAM, 1)
    strict = type(own)(own.exercise.with_tolerances({"eccentricity": 0.001}), own.numbers)
    found = 1000 * own.working_on_paper["eccentricity"]
    assert not math.isclose(found, own.numbers["offset"], rel_tol=1e-4)
    verdicts = [mark(strict, "eccentricity", repr(value)).verdict for value in (found, found * 1.02)]
    assert verdicts == [Verdict.CORRECT, Verdict.WRONG]


def test_an_explanation_can_be_rewritten_is_never_scored_and_stays_text(course):
    session = CourseDesk(course, "s001").open(CAM)
    for text in ("First thoughts.", "<script>alert(1)</script> {{ 7*7 }} a_n \x1b[31mred " + "слово " * 200):
        assert session.answer("explanation", text).points == 0
    assert session.answer("explanation", "x" * 2001).verdict is Verdict.UNREADABLE
    page = report_page(session)
    assert "&lt;script&gt;alert(1)&lt;/script&gt; {{ 7*7 }} a_n red" in page
    assert (page.count("слово"), "First thoughts" in page) == (200, False)


def test_the_report_has_every_part_of_a_lab_report(session):
    predict(session)
    follow_the_procedure(session)
    session.answer("eccentricity", right_text(behind(session).variant, "eccentricity"))
    page = report_page(session)
    headings = ["Aim", "Set-up", "Prediction", "Readings", "Conclusions", "Explanation"]
    assert sorted(headings, key=lambda heading: page.index(f"<h2>{heading}</h2>")) == headings
    assert (page.count('<figure class="picture">'), page.count("The line is")) == (3, 2)


@pytest.mark.parametrize("start", ["explanation = ", "Explanation:\n", "5) "])
def test_an_explanation_on_a_sheet_may_run_on_and_hold_any_sign(start):
    prose = "Slopes: k1 = -0,02; e = 20 #1\n\neccentricity = what I found.\n2. So B is wrong"
    sheet = parse_sheet(f"formula = a\neccentricity = 20\n{start}{prose}\nlift_off = 70\n-- \nMe", "")
    found = answers_for(sheet, variant(CAM).exercise)
    assert found.texts == {
        "formula": "a",
        "eccentricity": "20",
        "lift_off": "70",
        "explanation": " ".join(prose.split()),
    }
    assert found.notes == []


def test_a_sheet_from_paper_earns_full_marks_and_its_report_has_the_handouts_readings(course):
    receipt = submit(course, "s002", sheet_text("s002", CAM, right_answers(course, "s002", CAM)).encode())
    assert (receipt.score, "formula: 1 of 1, noted" in receipt.text) == (6, True)
    assert "settings of the procedure" in report_page(CourseDesk(course, "s002").open(CAM))


def test_a_course_gains_no_experiment_until_it_is_listed(tmp_path):
    course = make_course(tmp_path / "new", rules=None)
    assert len(course.settings.assignments) == 15
    write_rules(course.folder, f"[labs.cam]\n[labs.{CAM}]")
    course.reload()
    assert list(course.settings.assignments) == ["cam", CAM]


def test_the_json_hides_a_given_until_it_is_solved():
    shown, solved = (vlab_json(command, "flywheel-experiment") for command in ("show", "solve"))
    assert solved["givens"].keys() - shown["givens"].keys() == {"force", "own"}
    assert (
        shown["controls"]["speed"].items()
        >= {"min": 90, "max": 150, "step": 10, "value": 120, "unit": "rpm"}.items()
    )
    assert vlab_json("show", "four-bar-experiment")["controls"]["part"]["value"] == "crank"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((CAM, "--control=speed=41"), "speed runs from 10 to 40 rad/s"),
        ((CAM, "--control=sped=4"), "speed"),
        ((CAM, "--control=speed=fast"), "speed: "),
        (("gears-experiment", "--control=gear=huge"), "is one of small, middle"),
        (("cam",), "no instruments"),
    ],
)
def test_a_bad_setting_is_told_why(arguments, cause):
    result = vlab("measure", *arguments)
    assert (result.exit_code, cause in result.output) == (2, True)
