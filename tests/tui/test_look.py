import subprocess
import sys
from collections import Counter

import pytest
from rich.cells import cell_len
from support.screens import on_screen, sitting_at

from vlab.labs.bench.table import Column, Table
from vlab.tui.bench.tables import draw_table
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, wrap
from vlab.tui.toolkit.look import Look

TOUR = [
    ["f2"],
    ["f3"],
    ["tab"],
    ["escape", "f6"],
    ["escape", "?"],
    ["escape", "escape"],
    ["r"],
    ["escape", "s"],
]


def test_a_key_means_one_thing_and_help_lists_them_all():
    table = {key for key in vars(shortcuts).values() if isinstance(key, shortcuts.Shortcut)}
    assert table == {key for group in shortcuts.GROUPS.values() for key in group}
    for other_screen in ({shortcuts.ASSEMBLY, shortcuts.TRACES}, {shortcuts.AXES, shortcuts.TABLE}):
        assert (
            max(Counter(name for key in table - other_screen for name in (*key.keys, *key.letters)).values())
            == 1
        )
    unreliable = {"f1", "f10", "f11", "ctrl+h", "ctrl+i", "ctrl+m", "ctrl+s", "ctrl+q"}
    assert all({*key.keys, *key.letters} - unreliable for key in table)


@on_screen
async def test_ascii_mode_puts_only_ascii_on_every_screen_and_is_remembered(desk):
    async with sitting_at(desk, "wheel") as student:
        assert not student.sees.isascii()
        await student.press("ctrl+a", "ctrl+l", "'2", "enter")
        for step in TOUR:
            assert student.sees.isascii(), student.sees
            await student.press(*step)
            assert student.rows[-1].rstrip().endswith(("Back", "Labs", "Cancel", "Quit"))
        assert student.sees.isascii()
    async with sitting_at(desk, ascii_only=None) as student:
        assert student.sees.isascii()
        assert student.app.look.light


@on_screen
async def test_a_tiny_window_gets_a_message_and_comes_back(desk):
    async with sitting_at(desk, "wheel") as student:
        for size in ((1, 1), (30, 8)):
            await student.pilot.resize_terminal(*size)
            await student.press("f2", "f3", "escape", "'4")
        assert "too small" in student.sees
        await student.pilot.resize_terminal(140, 40)
        await student.settle()
        assert "› 44" in student.sees


def test_the_home_screen_needs_no_numpy():
    code = "import sys, vlab.tui.student.app, vlab.labs.session.progress; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


@pytest.mark.parametrize("text", ["one two three four", "長い長い長い言葉", "unbreakable-word x"])
def test_wrapping_loses_nothing_and_fits(text):
    rows = wrap(text, 7)
    assert max(map(cell_len, rows)) <= 7
    assert "".join(rows).replace(" ", "") == text.replace(" ", "")


def test_a_wide_table_loses_no_column():
    lines = Lines(Look(), 30)
    draw_table(lines, Table("", [Column.measured(f"x{n}", "m", [1000 + n], 3) for n in range(9)]))
    text = "\n".join("".join(part.text for part in row) for row in lines.rows)
    assert all(f"{1000 + n}.000" in text for n in range(9))
