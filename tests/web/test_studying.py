"""A student's work in a browser that runs no scripts."""

import csv
import io

import pytest
from support.courses import right_answers, sheet_text
from support.experiments import CATALOG, right_text
from support.labs import variant
from support.ssh import needs_ssh
from support.web import Visitor

from vlab.labs.session.progress import Progress
from vlab.web import studying
from vlab.web.exchange import Request
from vlab.web.visit import AtHome, Visit

EXPERIMENT = "slider-crank-experiment"


def standing(server, name, lab="levers"):
    return server.course.standing(name, lab)


def test_a_whole_lab_is_answered_through_its_first_open_question(server, name, student):
    page = student.get("/labs/rocker")
    assert all(row in page.text for row in ("Crank AC", " mm")) and "svg" in page.tags
    for text in right_answers(server.course, name).values():
        page = student.send(page, "answer", answer=text.replace(".", ","))
    assert ("Well done" in page.text, server.course.grades(name)["rocker"].score) == (True, 8)


def test_a_wrong_answer_is_told_its_cause_and_stays_in_the_field(server, name, student):
    wrong = "-" + right_answers(server.course, name)["length"]
    page = student.answer("/labs/rocker", wrong)
    assert ("Wrong" in page.text, "sign" in page.text, page.form("answer")[1]["answer"]) == (
        True,
        True,
        wrong,
    )


def test_a_form_sent_twice_spends_one_attempt_and_takes_one_hint(server, name, student):
    page = student.get("/labs/levers")
    for _ in range(2):
        student.send(page, "answer", answer="1")
        student.send(page, "answer", act="hint")
    state = standing(server, name).questions["sum"]
    assert (len(state.attempts), state.attempts_left, state.hints) == (1, 1, 1)


def test_a_right_answer_sent_twice_is_no_error_and_answers_no_other_question(server, name, student):
    page, text = student.get("/labs/levers"), right_answers(server.course, name, "levers")["sum"]
    assert [student.send(page, "answer", answer=text).status for _ in range(2)] == [200, 200]
    assert not standing(server, name).questions["product"].attempts


def test_the_rules_hold(server, name, student):
    page = student.get("/labs/levers")
    assert "not open" in student.send(page, "answer", act="give-up").text
    told = [student.send(page, "answer", answer=text).text for text in "123"]
    assert ("No attempts are left" in told[-1], len(standing(server, name).questions["sum"].attempts)) == (
        True,
        2,
    )
    assert {student.get(f"/labs/cam{part}").status for part in ("", "/film", "/handout", "/sheet")} == {403}


def test_what_is_typed_is_read_and_kept_as_a_draft(server, name, student):
    _, fields = student.get("/labs/rocker").form("answer")
    read = student.client.post("/labs/rocker/reading", data=fields | {"answer": "9,5 см"}).json()
    assert "95 mm" in read["reading"]
    assert student.get("/labs/rocker").form("answer")[1]["answer"] == "9,5 см"
    assert not standing(server, name, "rocker").summary.started


def test_practice_moves_no_mark_and_an_old_page_cannot_answer_new_numbers(server, name, student):
    first = student.send(student.get("/labs/levers"), "answer", act="practise")
    assert first.response.url.path == "/practice/levers"
    student.send(first, "answer", answer="1")
    student.send(first, "answer", act="practise")
    late = student.send(first, "answer", answer="2")
    assert (late.status, "other numbers" in late.text) == (409, True)
    assert not standing(server, name).summary.started


def test_a_design_is_set_on_the_bench_and_handed_in(server, name, student):
    own = server.course.variant(name, "balancing")
    assert "would give an answer away" in student.get("/labs/balancing/bench?view=shaking").text
    assert student.get("/labs/balancing/film?view=shaking").status == 403
    for question in ("turning_mass", "peak_force"):
        student.answer(f"/labs/balancing?q={question}", right_text(own, question))
    settings = {"c.mass": f"{own.answer('counterweight')['mass']:.2f}".replace(".", ","), "c.offset": "180"}
    bench = student.get("/labs/balancing/bench?q=counterweight")
    for slip in ("abc", "", "500", "2 mm"):
        assert student.send(bench, "view", act="hand-in", **settings | {"c.mass": slip}).status == 422
    assert not standing(server, name, "balancing").questions["counterweight"].attempts
    student.send(bench, "view", act="hand-in", **settings)
    assert standing(server, name, "balancing").questions["counterweight"].solved


def test_an_experiment_waits_for_its_prediction_and_keeps_each_reading_once(server, name, student):
    lab = f"/labs/{EXPERIMENT}"
    early = student.client.post(f"{lab}/bench", data=student.get(lab).form("answer")[1] | {"act": "measure"})
    assert "Predict first" in early.text
    student.answer(lab, "a")
    bench = student.get(f"{lab}/bench")
    for _ in range(2):
        after = student.send(bench, "readings", act="measure")
    assert "Reading 1. ω = 10 rad/s; φ = 45°; T = " in after.text
    for _ in range(2):
        student.send(after, "readings", act="strike 0")
    assert [one.struck for one in standing(server, name, EXPERIMENT).readings.values()] == [True]
    assert len(list(csv.reader(io.StringIO(student.get(f"{lab}/data").html)))) == 2


def test_a_sheet_is_uploaded_once_however_often_it_is_sent(server, name, student):
    assert f"student = {name}" in student.get("/labs/levers/sheet").html
    sheet = sheet_text(name, "levers", right_answers(server.course, name, "levers") | {"ratio": "77"})
    told = [student.upload(sheet.encode("utf-16")).text for _ in range(2)]
    assert ("Receipt" in told[0], "recorded already" in told[1]) == (True, True)
    assert (standing(server, name).score, standing(server, name).questions["ratio"].attempts_left) == (2, 1)
    assert "2/3" in student.get("/marks").text.replace(" of ", "/")
    assert "and you are" in student.upload(sheet_text("s080", "levers", {"sum": "1"}).encode()).text


@needs_ssh
def test_work_begun_over_ssh_goes_on_in_the_browser(server, name, student):
    answers = right_answers(server.course, name, "levers")
    server.run(name, "submit", stdin=sheet_text(name, "levers", {"sum": answers["sum"]}))
    student.answer("/labs/levers", answers["product"])
    assert standing(server, name).score == 2


def test_a_self_learner_answers_hands_in_a_sheet_and_sees_the_gallery(home):
    learner = Visitor(home)
    assert "Question 1: correct" in learner.answer("/labs/run-up", "36,32").text
    sheet = f"exercise = friction\nvariant = 3\ncircle = {right_text(variant('friction', 3), 'circle')}"
    assert "Score: 1 of" in learner.upload(sheet.encode()).text
    assert "variant 3" in learner.get("/labs/friction").text
    assert learner.client.get(learner.get("/gallery/tipper").films[0]).json()["frames"]


@pytest.mark.parametrize("lab", CATALOG.exercises)
def test_every_page_of_every_lab_is_drawn_before_and_after_it_is_solved(lab):
    place = AtHome(Progress(CATALOG, None))

    def get(*path, **fields):
        reply = studying.respond(Visit(place, Request(("labs", lab, *path), fields)))
        assert (reply.status, b' style="' in reply.body, b"&lt;span" in reply.body) == (200, False, False)
        return reply.body

    before = get("solution")
    assert b"<svg" in get() and b"<h2" in get("statement")
    session = place.desk.open(lab)
    session.give_up(session.view().open_questions)
    assert (b"Finished" in get(), len(get("solution")) > len(before)) == (True, True)
    for view in (view for view in session.bench.views if view.listed and not view.slow):
        assert b"<figure" in get("bench", view=view.id)
