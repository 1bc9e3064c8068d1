import threading
import time

import pytest
from support.labs import behind
from support.screens import on_screen, sitting_at
from textual import events

from vlab.errors import StorageError
from vlab.labs.work.log import Log
from vlab.labs.work.worksheet import Worksheet


def attempts(desk):
    return [
        pair
        for entry in behind(desk.open("wheel")).journal.timeline().entries
        for pair in entry.answers.items()
    ]


@pytest.fixture
def marking(monkeypatch):
    """Marking waits until this is set."""
    may_go, submit = threading.Event(), Worksheet.submit
    monkeypatch.setattr(Worksheet, "submit", lambda *given: may_go.wait(10) and submit(*given))
    yield may_go
    may_go.set()


@on_screen
async def test_an_answer_is_read_as_it_is_typed_and_enter_moves_on(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("'400,0 см")
        assert "= 4 m" in student.sees
        await student.press("enter")
        assert "Question 2 of 4" in student.sees
        assert "1✓" in student.sees


@on_screen
async def test_keys_in_one_burst_keep_their_order_across_screens(desk):
    async with sitting_at(desk) as student:
        await student.press("enter", "'45", "backspace", "'0", "left", "'.", "enter", "'12.57", "enter")
    assert attempts(desk) == [("diameter", "4.0"), ("rim", "12.57")]


@on_screen
async def test_a_wrong_answer_stays_and_a_carried_one_is_still_explained(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("'2", "enter")
        assert "Question 1 of 4" in student.sees
        assert "That is only the radius." in student.sees
        await student.press("tab", "'6.283", "enter")
        assert "Question 3 of 4" in student.sees
        assert "Question 2: carried" in student.sees
        assert "half marks" in student.sees


@on_screen
async def test_typing_after_a_wrong_answer_replaces_it(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("'2", "enter")
        await student.press("'4", "enter")
    assert attempts(desk) == [("diameter", "2"), ("diameter", "4")]


@on_screen
async def test_text_typed_ahead_of_a_wrong_verdict_is_kept_and_spends_no_attempt(desk, marking):
    async with sitting_at(desk, "wheel") as student:
        student.send("'7", "enter", "'12.57", "enter", "'b", "enter")
        await student.wait_for("Marking")
        marking.set()
        await student.settle()
    assert attempts(desk) == [("diameter", "7")]
    assert behind(desk.open("wheel")).journal.drafts.read() == {"rim": "12.57", "shape": "b"}


@on_screen
async def test_answers_that_wait_for_a_verdict_keep_the_time_of_their_enter(desk, marking):
    async with sitting_at(desk, "wheel") as student:
        student.send("'4", "enter", "'12.57", "enter")
        sent = time.time()
        await student.pilot.pause(0.3)
        marking.set()
        await student.settle()
    assert [entry.time < sent + 0.25 for entry in behind(desk.open("wheel")).journal.timeline().entries] == [
        True,
        True,
    ]


@on_screen
async def test_the_screen_answers_while_marking_and_quitting_loses_nothing(desk, marking):
    async with sitting_at(desk, "wheel") as student:
        student.send("'4", "enter", "f3")
        await student.wait_for("Readings")
        student.send("f3", "'12.5", "ctrl+c")
        threading.Timer(0.1, marking.set).start()
    assert attempts(desk) == [("diameter", "4")]
    assert behind(desk.open("wheel")).journal.drafts.read() == {"rim": "12.5"}


@on_screen
async def test_a_draft_is_stored_unasked_and_is_there_again(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("'3.9")
        while not behind(desk.open("wheel")).journal.drafts.read():
            await student.pilot.pause(0.05)
        await student.press("'9", "escape", "enter")
        assert "› 3.99" in student.sees


@on_screen
async def test_a_full_disk_is_told_and_the_text_stays(desk, monkeypatch):
    def refuse(*_):
        raise StorageError("progress: the disk is full")

    monkeypatch.setattr(Log, "append", refuse)
    async with sitting_at(desk, "wheel") as student:
        await student.press("'4.00", "enter")
        assert "the disk is full" in student.sees
        assert "› 4.00" in student.sees
        assert "0/4" in student.rows[0]


@on_screen
async def test_a_paste_is_one_line_of_text_and_never_markup_or_an_escape(desk):
    async with sitting_at(desk, "wheel") as student:
        student.app.post_message(events.Paste("[red]4[/]\r\n\x1b[2J\n"))
        await student.settle()
        assert "A [b]wheel[/b]" in student.rows[0]
        assert "[red]4[/]" in student.sees
        assert "\x1b" not in student.sees
    assert attempts(desk) == []


@on_screen
async def test_a_choice_is_made_by_arrows_or_the_mouse(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("tab", "tab", "right", "enter")
        await student.click("Flat", "enter")
        await student.click("Round")
        await student.click("Round")
    assert attempts(desk) == [("shape", "a"), ("shape", "c"), ("shape", "b")]


@on_screen
async def test_hints_and_giving_up_work_on_a_cyrillic_layout(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("ctrl+н")
        assert "It is twice the radius." in student.sees
        await student.press("ctrl+п", "enter")
        assert behind(desk.open("wheel")).standing.questions["diameter"].is_open
        await student.press("ctrl+п", "down", "enter")
        assert "Diameter of the wheel: 4 m" in student.sees
        assert "12.57" not in student.sees
        await student.press("escape", "escape", "к")
        assert "Nothing to review" in student.sees


@on_screen
async def test_review_leads_to_new_numbers_at_that_question(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("'2", "enter")
        await student.press("escape", "r")
        assert "Radius for diameter" in student.sees
        await student.press("enter")
        assert "variant 1" in student.sees
        await student.press("f7")
        assert "variant 2" in student.sees
