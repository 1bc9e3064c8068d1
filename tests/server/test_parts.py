"""The pace of animation, terminals and the log, without a server."""

import logging

import pytest

from vlab.server.access.gate import Account
from vlab.server.logs import Formatter
from vlab.server.pace import Bandwidth, Pace
from vlab.server.ssh.connection import Connection
from vlab.server.ssh.terminal import screen_job


def paces(pace, load, screens, steps):
    return [pace.adjust(load, screens) or pace.frames_a_second for _ in range(steps)]


def test_animation_gives_way_under_load_and_comes_back():
    pace = Pace()
    assert paces(pace, 0.95, 200, 14)[-2:] == [0.25, 0.25]
    assert paces(pace, 0.7, 200, 2) == [0.25, 0.25]
    assert paces(pace, 0.2, 100, 16)[-2:] == [24, 24]


def test_a_lone_student_is_not_blamed_for_a_busy_machine():
    assert paces(Pace(), 1.0, 1, 3) == [24, 24, 24]


def round_trip(link, seconds, size=700):
    link.painted(size)
    link.asked(0)
    link.answered(seconds)
    return link.frames_a_second


def test_a_far_link_keeps_its_pace_and_a_narrow_one_gives_way():
    link = Bandwidth()
    assert [round_trip(link, seconds) for seconds in (0.6, 0.65, 1.0, 1.0, 0.6, 0.6)] == [
        24,
        24,
        12,
        6,
        8,
        10,
    ]


def test_animation_waits_until_a_new_screen_has_arrived():
    link = Bandwidth()
    round_trip(link, 0.05, size=0)
    link.painted(3000)
    assert (link.frames_a_second, link.is_question_due) == (0, True)
    link.asked(0)
    assert not link.is_question_due
    link.answered(0.06)
    assert link.frames_a_second == 24


def test_a_link_that_has_proved_wide_is_not_waited_for():
    link = Bandwidth()
    for _ in range(8):
        round_trip(link, 0.05)
    link.painted(3000)
    assert link.frames_a_second == 24


@pytest.mark.parametrize(
    ("terminal", "sent", "ascii_only"),
    [
        ("xterm", {}, False),
        ("putty-256color", {b"LANG": b"uk_UA.utf8"}, False),
        ("xterm", {b"LANG": b"C", b"LC_CTYPE": b"UTF-8"}, False),
        ("xterm", {b"LANG": b"en_US.UTF-8", b"LC_ALL": b"C"}, True),
        ("xterm", {b"LANG": b"ru_RU.CP1251"}, True),
        ("vt100", {}, True),
        ("linux", {}, True),
    ],
)
def test_which_terminals_get_ascii(terminal, sent, ascii_only):
    assert screen_job("s001", terminal, sent, False).ascii_only is ascii_only


def test_the_clients_environment_stays_out():
    sent = {b"TEXTUAL_LOG": b"/somewhere", b"NO_COLOR": b"yes"}
    assert screen_job("s001", "../x", sent, False).environment == {"TERM": "xterm-256color", "NO_COLOR": "1"}


def test_quoted_text_cannot_pass_for_a_log_record():
    record = logging.makeLogRecord({"msg": "first\nINFO forged\rINFO forged\x1b[2J"})
    _, *rest = Formatter().format(record).splitlines()
    assert rest == ["    INFO forged\ufffdINFO forged\ufffd[2J"]


def test_only_the_latest_account_that_was_offered_can_be_logged_in():
    connection = Connection(None, None)
    for name in ("s001", "s002"):
        connection._offer(name, Account(name, None))
    assert list(connection._offered) == ["s002"]
    connection._offer("s003", None)
    assert not connection._offered
