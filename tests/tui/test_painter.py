"""What the painter sends is played on a terminal emulator, beside the same rows sent in full."""

import pyte
from hypothesis import given
from hypothesis import strategies as st

from vlab.tui.toolkit.painter import Painter

STYLES = ("38;5;75;48;5;233", "1;38;2;9;8;7;48;2;1;2;3", "7", "4", "1", "3;93;44", "48;5;233")
runs = st.lists(st.tuples(st.sampled_from(STYLES), st.text("ab ─⣀ω", min_size=1, max_size=5)), max_size=4)
pieces = st.lists(st.tuples(st.integers(1, 3), st.integers(1, 9), runs), min_size=1, max_size=3)


def as_textual_writes(update):
    return "\n".join(
        f"\x1b[{y};{x}H" + "".join(f"\x1b[{style}m{text}\x1b[0m" for style, text in row)
        for y, x, row in update
    )


def seen(text):
    """Each cell as the eye sees it: a blank has no ink of its own."""
    screen = pyte.Screen(30, 5)
    pyte.Stream(screen).feed(text)
    cells = (screen.buffer[y][x] for y in range(5) for x in range(30))
    return [one.bg if one.data == " " and not (one.reverse or one.underscore) else one for one in cells]


def sent_for(*texts):
    painter, sent = Painter(), []
    painter.write = sent.append
    for text in texts:
        painter.forget() if text is None else painter.pass_on(text)
    return sent


@given(st.lists(pieces, max_size=5))
def test_the_terminal_shows_the_same_as_if_all_were_sent(updates):
    texts = [as_textual_writes(update) for update in updates]
    assert seen("".join(sent_for(*texts))) == seen("".join(texts))


def test_only_a_changed_phrase_is_sent_again_and_all_of_it():
    first, second = (f"\x1b[1;1H┌─ Question {number} of 8 ─┐    other" for number in (1, 2))
    assert sent_for(first, first, second)[1:] == ["\x1b[1;4H\x1b[0mQuestion 2 of 8\x1b[0m"]


def test_all_is_sent_again_once_the_terminal_may_have_changed():
    row = "\x1b[1;1Htop"
    for change in (None, "\x1b[?1049h"):
        assert "".join(sent_for(row, change, row)).count("top") == 2


def test_a_wide_letter_that_was_half_covered_comes_back():
    assert "".join(sent_for("\x1b[1;1H漢", "\x1b[1;2Hx", "\x1b[1;1H漢")).count("漢") == 2
