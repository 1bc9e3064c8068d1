import cmath
import math
from itertools import pairwise

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.pictures import awkward_frames, cells_of, dots_of, plain_text, widths

from vlab.drawing.palette import Palette, colour
from vlab.drawing.scene import (
    Arrow,
    Block,
    Box,
    Circle,
    Frame,
    Ink,
    Label,
    Line,
    Pin,
    Pivot,
    Scene,
    Turn,
    Wall,
)
from vlab.drawing.terminal.braille import HEADS
from vlab.drawing.terminal.figures import render_frame, rich_text

pytestmark = pytest.mark.filterwarnings("error")
BOX = Box(-1 - 1j, 1 + 1j)


def drawn(*shapes, box=BOX, size=(44, 17), ascii_only=False, memory=None):
    return render_frame(Frame([Scene(shapes, box)]), *size, ascii_only, memory)


@given(awkward_frames, st.integers(0, 90), st.integers(0, 30), st.booleans())
def test_any_frame_fills_its_cells_exactly_with_merged_printable_runs(frame, columns, rows, ascii_only):
    picture = render_frame(frame, columns, rows, ascii_only)
    assert widths(picture) == [columns] * rows
    assert all(run.text.isprintable() for row in picture for run in row)
    assert all(left.ink != right.ink for row in picture for left, right in pairwise(row))
    assert {picture} == {render_frame(frame, columns, rows, ascii_only)}


@pytest.mark.parametrize("size", [(44, 17), (78, 18), (30, 34)])
def test_a_circle_is_round_and_fills_the_pane(size):
    dots = dots_of(drawn(Circle(0j, 1, Ink.TARGET), size=size))
    radii = [abs(dot - sum(dots) / len(dots)) for dot in dots]
    assert max(radii) - min(radii) < 1.3
    assert min(radii) > min(size[0], 2 * size[1]) - 5


def test_x_runs_right_and_y_up():
    at = {letter: cell for cell, (letter, _) in cells_of(drawn(Label(1 + 1j, "A"), Label(0j, "B"))).items()}
    assert at["A"][0] > at["B"][0] and at["A"][1] < at["B"][1]


def test_a_line_to_far_places_is_clipped_and_keeps_its_slope():
    dots = dots_of(drawn(Line([-1e9 - 1e9j, 1e9 + 1e9j], Ink.TARGET)))
    assert len(dots) == 68
    assert len({dot.real + dot.imag for dot in dots}) == 1


def test_a_huge_circle_still_passes_through_its_points():
    dots = dots_of(drawn(Circle(1e4 * cmath.rect(1, 1), 1e4, Ink.TRACE)))
    assert min(abs(dot - (43.5 + 33.5j)) for dot in dots) < 1


def test_nan_lifts_the_pen():
    dots = dots_of(drawn(Line([-1, -0.5, math.nan, 0.5, 1], Ink.TRACE)))
    assert dots and all(abs(dot.real - 43.5) > 14 for dot in dots)


@pytest.mark.parametrize("ascii_only", [False, True])
def test_a_link_is_unchanged_by_a_trace_drawn_over_it(ascii_only):
    link = Line([-1 - 0.3j, 1 + 0.3j])
    alone = cells_of(drawn(link, ascii_only=ascii_only))
    crossed = cells_of(drawn(link, Circle(0j, 0.5, Ink.TRACE), ascii_only=ascii_only))
    assert alone.items() < crossed.items()


def test_links_traces_and_dashes_differ_without_colour():
    lines = [Line([-1, 1]), Line([-1, 1], Ink.TRACE), Line([-1, 1], Ink.TRACE, dashed=True)]
    for ascii_only in False, True:
        assert len({plain_text(drawn(line, ascii_only=ascii_only)) for line in lines}) == 3


@pytest.mark.parametrize(("end", "letter"), [(1, "-"), (1j, "|"), (0.5 + 1j, "/"), (0.5 - 1j, "\\")])
def test_ascii_lines_lean_the_right_way(end, letter):
    assert set(plain_text(drawn(Line([-end, end]), ascii_only=True))) - set(" \n") == {letter}


@pytest.mark.parametrize(("tip", "head"), [(1, ">"), (1j, "^"), (-1, "<"), (-1j, "v")])
def test_ascii_arrowheads_point_the_right_way(tip, head):
    assert head in plain_text(drawn(Arrow(0j, tip), ascii_only=True))


def test_a_counter_clockwise_turn_ends_on_the_left():
    for sense in 1, -1:
        (head,) = [
            column for (column, _), (letter, _) in cells_of(drawn(Turn(0j, sense))).items() if letter in HEADS
        ]
        assert (21.5 - head) * sense > 0
        assert plain_text(drawn(Turn(0j, sense, label="n"), ascii_only=True)).split() == [
            "n",
            "cw" if sense < 0 else "ccw",
        ]


def test_a_wall_is_hatched_on_its_right():
    heights = [dot.imag for dot in dots_of(drawn(Wall(-1 + 0j, 1 + 0j)))]
    assert max(set(heights), key=heights.count) == min(heights) < max(heights)


@pytest.mark.parametrize("corner", [1 + 1j, -1 - 1j, 1 - 1j])
def test_symbols_at_the_edge_of_the_box_are_whole(corner):
    for symbol in Pivot, lambda at: Pivot(at, hanging=True):
        assert len(dots_of(drawn(symbol(corner), size=(30, 15)))) == len(dots_of(drawn(symbol(0j))))
    outline = dots_of(drawn(Block(corner, 0.6), size=(30, 15)))
    assert all(sum(0 < abs(dot - other) < 2.3 for other in outline) >= 2 for dot in outline)


@pytest.mark.parametrize("at", [0j, 1 + 1j, -1 - 1j])
def test_labels_of_one_place_are_all_whole_and_leave_the_pin(at):
    names = ["first", "second", "third", "fourth"]
    text = plain_text(drawn(Pin(at), *(Label(at, name) for name in names)))
    assert all(name in text for name in [*names, "●"])


def test_a_label_leaves_its_chosen_side_rather_than_cover_a_link():
    link = Line([0j, 1 + 0j])
    assert set(dots_of(drawn(link))) == set(dots_of(drawn(link, Label(0j, "ABC", toward=1))))


def test_with_a_memory_a_label_ignores_small_changes():
    def pictures(memory):
        return {drawn(Label(0j, "A", toward=cmath.rect(1, turn)), memory=memory) for turn in (0, 1, 0, -1)}

    assert len(pictures(None)) > 1
    assert len(pictures({})) == 1


def test_later_scenes_are_dropped_when_room_is_short():
    frame = Frame([Scene([Circle(0j, 1)], BOX, title) for title in ("main", "second", "third")])
    shown = [plain_text(render_frame(frame, *size)) for size in ((90, 34), (56, 10), (30, 12))]
    assert [sum(title in text for title in ("main", "second", "third")) for text in shown] == [3, 2, 1]
    assert "second" in shown[1] and "main" in shown[2]


def test_the_picture_stays_put_when_a_number_in_the_readout_grows():
    def picture(number):
        readout = [f"speed = {number} m/s   angle = {number} deg"]
        return render_frame(Frame([Scene([Circle(0j, 1)], BOX)], readout), 32, 17)

    assert set(dots_of(picture("1"))) == set(dots_of(picture("-12.34")))
    assert plain_text(picture("-12.34")).splitlines()[-2:] == [" speed = -12.34 m/s", " angle = -12.34 deg"]


def test_ascii_mode_is_pure_ascii():
    scene = Scene([Pivot(0j), Turn(0j, label="ω₁"), Block(1, 1), Circle(0j, 1, filled=True)], title="π")
    text = plain_text(render_frame(Frame([scene, scene], ["ε = 2 rad/s²"]), 90, 20, ascii_only=True))
    assert text.isascii() and "omega1" in text and "epsilon = 2 rad/s^2" in text


def test_rich_text_has_colours_and_takes_no_markup():
    text = rich_text(drawn(Label(0j, "[bold]x", Ink.FORCE)), Palette.LIGHT)
    assert "[bold]x" in text.plain
    assert [span.style for span in text.spans] == [colour(Ink.FORCE, Palette.LIGHT)]
