"""Reading rendered pictures back, and awkward things to draw."""

import math

from hypothesis import strategies as st
from rich.cells import cell_len

from vlab.drawing.scene import (
    Angle,
    Arrow,
    Axes,
    Block,
    Box,
    Circle,
    Cross,
    Dots,
    Frame,
    Ink,
    Label,
    Length,
    Line,
    Pin,
    Pivot,
    Scene,
    Turn,
    Vector,
    Wall,
)

# Unicode numbers a braille cell's dots down the left, down the right, and then along the bottom.
BRAILLE_DOTS = [(0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3)]


def plain_text(rows):
    return "\n".join("".join(run.text for run in row).rstrip() for row in rows)


def cells_of(rows):
    """(column, row) -> (letter, ink), for pictures without wide letters."""
    return {
        (column, row): cell
        for row, runs in enumerate(rows)
        for column, cell in enumerate((letter, run.ink) for run in runs for letter in run.text)
        if cell[0] != " "
    }


def dots_of(rows, ink=None):
    """The lit braille dots as complex numbers, y down."""
    return [
        complex(2 * column + x, 4 * row + y)
        for (column, row), (letter, own) in cells_of(rows).items()
        for bit, (x, y) in enumerate(BRAILLE_DOTS)
        if "⠀" <= letter <= "⣿" and ord(letter) >> bit & 1 and ink in (None, own)
    ]


def widths(rows):
    return [cell_len("".join(run.text for run in row)) for row in rows]


numbers = st.floats(-3, 3) | st.sampled_from([0, 1e-300, 1e9, -1e300, math.inf, math.nan])
texts = st.sampled_from(["", "A", "ω₁", "Шатун", "連桿", "φ̇", "\x1b[2J", "a\nb", '<b>&"', "long name " * 9])
inks = st.sampled_from(Ink)
_places = st.builds(complex, numbers, numbers)
_paths = st.lists(_places, max_size=5)
_shapes = st.one_of(
    st.builds(Line, _paths, inks, st.booleans(), st.booleans(), filled=st.booleans()),
    st.builds(Dots, _paths, inks),
    st.builds(Circle, _places, numbers, inks, filled=st.booleans()),
    st.builds(Arrow, _places, _places, inks, texts),
    st.builds(Turn, _places, st.integers(-1, 1), inks, texts, numbers, numbers, st.booleans()),
    st.builds(Label, _places, texts, inks, _places),
    st.builds(Length, _places, _places, texts, inks, st.integers(-1, 1), st.booleans()),
    st.builds(Angle, _places, numbers, numbers, numbers, texts, inks),
    st.builds(Vector, _places, _places, texts, inks, _places),
    st.builds(Cross, _places),
    st.builds(Axes, _paths),
    st.builds(Pin, _places),
    st.builds(Pivot, _places, st.booleans()),
    st.builds(Block, _places, numbers),
    st.builds(Wall, _places, _places, st.booleans()),
)
_boxes = st.sampled_from([None, Box(-2 - 2j, 2 + 2j), Box(0j, 0j), Box(0j, 1 + 0j)])
_scenes = st.builds(Scene, st.lists(_shapes, max_size=6), _boxes, texts, st.sampled_from(["", "m/s"]))
awkward_frames = st.builds(Frame, st.lists(_scenes, max_size=3), st.lists(texts, max_size=3), st.booleans())
