"""Marks on their way to a strict made-up platform."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import pytest
from support.commands import vlab
from support.courses import make_course, right_answers, sheet_text, write_rules
from support.platform import GRADING, INSTRUCTOR, SCOPE, Platform
from support.ssh import add_quick_lab, eventually
from support.web import serving_web

from vlab.course.grading.submitting import submit
from vlab.course.lti.calls import Caller, CallFailed
from vlab.course.lti.scores import pause_after


def arrive(server, lms, sub="u1", **claims):
    name = server.newcomer()
    visitor, _ = lms.launch(sub, email=f"{name}@example.edu", **claims)
    return name, visitor, right_answers(server.course, name, "levers")


def waiting(server, lms):
    return [row for row in server.course.records.lti.waiting() if lms.client_id in row.link.platform]


def test_every_change_of_a_mark_arrives_and_no_work_sends_nothing(server, lms):
    (name, visitor, right), folder = arrive(server, lms), server.course.folder
    eventually(lambda: not waiting(server, lms))
    assert lms.scores == []
    visitor.answer("/labs/levers", right["sum"])
    eventually(lambda: lms.score("u1") == 1)
    receipt = submit(server.course, name, sheet_text(name, "levers", right).encode())
    eventually(lambda: lms.score("u1") == 3)
    assert lms.scores[-1].items() >= {"scoreMaximum": 3, "activityProgress": "Completed"}.items()
    vlab("course", "void", folder, receipt.number, "--reason", "made up")
    eventually(lambda: lms.score("u1") == 1)
    vlab("course", "override", folder, name, "levers", "2.5", "--reason", "made up")
    eventually(lambda: lms.score("u1") == 2.5)


def test_a_conflict_is_stamped_anew_and_a_spent_token_replaced(server, lms):
    _, visitor, right = arrive(server, lms)
    lms.grades["u1", "levers"] = {}, time.time() + 1.5
    visitor.answer("/labs/levers", right["sum"])
    eventually(lambda: lms.score("u1") == 1)
    lms.tokens.clear()
    visitor.answer("/labs/levers", right["product"])
    eventually(lambda: lms.score("u1") == 2)
    assert (lms.conflicts > 0, len(lms.seen)) == (True, 2)


def test_a_mark_that_moves_while_its_score_is_on_the_way_is_sent_again(server, lms):
    name, visitor, right = arrive(server, lms)

    def meanwhile():
        del lms.answers["u1"]
        submit(server.course, name, sheet_text(name, "levers", right).encode())
        return 200, ""

    lms.answers["u1"] = meanwhile
    visitor.answer("/labs/levers", right["sum"])
    eventually(lambda: lms.score("u1") == 3)


def test_a_refused_score_is_shown_and_holds_up_no_other(server, lms):
    lms.answers["u1"] = 422
    for sub in ("u1", "u2"):
        _, visitor, right = arrive(server, lms, sub)
        visitor.answer("/labs/levers", right["sum"])
    eventually(lambda: lms.score("u2") == 1 and any(row.is_refused for row in waiting(server, lms)))
    assert (
        "refused: the LMS answered 422 This assignment" in vlab("course", "lti", server.course.folder).stdout
    )
    assert "unpublished" in lms.launch("t1", role=INSTRUCTOR)[0].get("/class/scores").text
    lms.answers.clear()
    vlab("course", "lti", server.course.folder, "--retry")
    eventually(lambda: lms.score("u1") == 1)


def test_a_mark_goes_to_a_link_that_only_a_classmate_has_opened(server, lms):
    _, visitor, right = arrive(server, lms, lab="rocker")
    visitor.answer("/labs/levers", right["sum"])
    arrive(server, lms, "u2")
    eventually(lambda: lms.score("u1") == 1)
    assert lms.score("u1", "rocker") is None


@pytest.mark.parametrize("column", ["listed", "made"])
def test_with_only_a_list_of_columns_its_own_is_found_on_a_later_page_or_made(server, lms, column):
    lms.scopes.append(f"{SCOPE}lineitem")
    links = ["one", "two", *["link-levers"] * (column == "listed")]
    lms.items += (
        {"id": f"{lms.url}/items/listed/lineitem?type_id=7", "resourceLinkId": one} for one in links
    )
    grading = {GRADING: {"scope": lms.scopes, "lineitems": f"{lms.url}/items?type_id=7"}}
    _, visitor, right = arrive(server, lms, **grading)
    visitor.answer("/labs/levers", right["sum"])
    eventually(lambda: lms.score("u1", column) == 1)
    assert len(lms.items) == 3


def test_an_outage_a_crash_and_a_regrade_with_no_server_lose_nothing(tmp_path):
    add_quick_lab(folder := tmp_path / "course")
    course = make_course(folder, 1, "[labs.levers]")
    with serving_web(course) as server:
        lms = Platform(server)
        lms.answers["u1"] = 503
        _, visitor, right = arrive(server, lms)
        visitor.answer("/labs/levers", right["sum"])
        answered = time.time()
        eventually(lambda: any("503" in row.problem for row in waiting(server, lms)))
        server.process.kill()
    write_rules(folder, '[labs.levers]\ndeadline = "2020-01-01 12:00"\nlate_penalty = "50%"')
    assert vlab("course", "regrade", folder, "--yes").exit_code == 0
    lms.answers.clear()
    with lms, serving_web(course) as server:
        lms.tool = server.url
        eventually(lambda: lms.scores)
    (score,) = lms.scores
    assert score["scoreGiven"] == 0.5
    assert answered - 2 < datetime.fromisoformat(score["submission"]["submittedAt"]).timestamp() <= answered


def test_tries_are_frequent_for_two_minutes_and_then_rarer():
    pauses = [pause_after(CallFailed("", 503), seconds) for seconds in (0, 119, 240, 1e6)]
    assert max(pauses[:2]) <= 10 < pauses[2] < pauses[3] <= 300


@pytest.mark.parametrize(
    ("answer", "cause"),
    [((200, "x" * 1_100_000), "limit"), ((302, "", ("location", "/keys")), "302")],
    ids=["large", "moved"],
)
def test_a_call_takes_no_huge_answer_and_follows_no_redirect(lms, monkeypatch, answer, cause):
    monkeypatch.setattr(lms.RequestHandlerClass, "frame", lambda *_: answer)
    with pytest.raises(CallFailed, match=cause), ThreadPoolExecutor(1) as thread:
        thread.submit(asyncio.run, Caller().call("GET", f"{lms.url}/frame", {})).result()
    assert lms.key_fetches == 0
