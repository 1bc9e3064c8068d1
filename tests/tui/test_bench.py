import pytest
from support.screens import on_screen, sitting_at

from vlab.labs.bench.views import Control
from vlab.tui.bench.controls import turned
from vlab.tui.toolkit import shell


@on_screen
async def test_controls_move_the_figure_are_kept_and_hand_in(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("f3", "right", "right", "shift+right", "+", "-")
        assert "spoke of 2.01 m" in student.sees
    async with sitting_at(desk, "wheel") as student:
        assert "spoke of 2.01 m" in student.sees
        await student.press("f3", "enter")
        assert "it misses" in student.sees
        await student.press("f3")
        await student.click("‹")
        await student.press("enter")
        assert "4✓" in student.sees


def test_a_control_gathers_no_rounding_error_and_keeps_its_limits():
    control, value = Control("a", "a", 0, low=-0.3, high=1, step=0.1), 0.3
    for _ in range(3):
        value = turned(control, value, -1)
    assert value == 0
    assert turned(control, value, -9) == -0.3


@on_screen
async def test_a_locked_view_says_what_opens_it(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("f3")
        await student.click("(Rolled)")
        assert "question" in student.sees
        assert "turns" not in student.sees
        await student.press("escape", "'4", "enter", "f3")
        assert "turns" in student.sees


@on_screen
async def test_a_slow_table_follows_the_last_setting_and_is_saved_beside_older_files(
    desk, tmp_path, monkeypatch
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wheel-readings.csv").write_text("mine")
    async with sitting_at(desk, "wheel") as student:
        await student.press("f3", "tab", "right", "right", "right")
        await student.press("e", "down", "enter")
    assert (tmp_path / "wheel-readings.csv").read_text() == "mine"
    saved = (tmp_path / "wheel-readings-2.csv").read_text(encoding="utf-8-sig")
    assert saved.split("\n")[1:3] == ["0,5", "2,5"]


@on_screen
async def test_over_ssh_no_file_is_written_and_a_labs_fault_is_only_logged(
    desk, tmp_path, monkeypatch, caplog
):
    monkeypatch.chdir(tmp_path)
    async with sitting_at(desk, "wheel", local=False) as student:
        await student.press("f3", "tab")
        await student.press("e")
        assert "data wheel readings reach=1" in student.sees
        await student.press("tab", "tab")
        assert "Sorry" in student.sees
        assert "12.56" not in student.sees
    assert not list(tmp_path.glob("*.csv"))
    assert "the key is 12.56" in caplog.text


@on_screen
async def test_at_home_a_labs_fault_is_shown_to_its_author(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press("f3", "shift+tab")
        assert "ValueError" in student.sees


@on_screen
async def test_the_figure_steps_and_jumps_to_the_tasks_pose(desk):
    async with sitting_at(desk, "wheel") as student:
        await student.press(">", ">", "<")
        assert "now 35°" in student.sees
        await student.press("f9")
        assert "task 30°" in student.sees


@pytest.mark.parametrize("stop", ["f8", "f2", "?", "rest"])
@on_screen
async def test_animation_stops_when_paused_hidden_or_left_alone(desk, stop, monkeypatch):
    async with sitting_at(desk, "wheel", pace=lambda: 10) as student:
        figure = student.app.screen.figure

        async def moves():
            before = figure.position
            for _ in range(3):
                await student.pilot.pause(0.1)
            return figure.position != before

        if stop == "rest":
            monkeypatch.setattr(shell, "REST_AFTER_SECONDS", 0)
            await moves()
        else:
            await student.press(stop)
        assert not await moves()
        monkeypatch.undo()
        await student.press("end" if stop == "rest" else stop)
        assert await moves()
