"""What a figure marks in a lab that an instructor wrote without Python."""

import cmath
import math
from dataclasses import replace

import pytest
from support.commands import vlab
from support.labs import texts

from vlab.drawing.scene import Angle, Ink, Length, Spare, Turn, Vector
from vlab.errors import InputError
from vlab.labs.format.exercise import Exercise
from vlab.labs.session.progress import untouched
from vlab.labs.texts import documents
from vlab.labs.variants.dealing import numbered_variant

PIN = cmath.rect(0.04, math.radians(60))


@pytest.fixture
def edited(tmp_path):
    """Variant 0 of the lab that `vlab new` writes, with one change to its exercise.toml."""
    vlab("new", "mine", "--in", tmp_path)
    path = tmp_path / "exercises" / "mine" / "exercise.toml"

    def load(old="", new=""):
        text = path.read_text(encoding="utf-8")
        assert old in text
        path.write_text(text.replace(old, new, 1), encoding="utf-8")
        return numbered_variant(Exercise.load(path.parent), 0)

    return load


def marks(variant, question):
    """The labelled shapes of the main figure that a small picture keeps, and those that it may drop."""
    film = variant.bench.views[0].show(replace(variant.bench.initial_state, asked=(question,)))
    shapes = film.frame(film.home).scenes[0].shapes
    spare = [one for shape in shapes if isinstance(shape, Spare) for one in shape.shapes]
    return [{one.label: one for one in some if getattr(one, "label", "")} for some in (shapes, spare)]


def test_givens_are_marked_where_the_mechanism_file_uses_them(edited):
    kept, _ = marks(edited(), "rocker_angle")
    sizes = {name: abs(one.end - one.start) for name, one in kept.items() if isinstance(one, Length)}
    assert sizes == pytest.approx({"a": 0.04, "b": 0.12, "c": 0.09, "d": 0.13})
    assert (kept["φ"].centre, kept["φ"].sweep) == pytest.approx((0, math.radians(60)))
    assert isinstance(kept["n"], Turn) and kept["n"].sense == 1
    assert [name for name, one in kept.items() if one.ink is Ink.ASKED] == ["ψ"]


def test_a_small_figure_keeps_the_givens_that_the_question_needs(edited):
    kept, spare = marks(edited(), "omega")
    assert (kept.keys(), spare.keys()) == ({"n", "c", "ω"}, {"a", "b", "φ", "d"})


def test_a_hidden_given_has_no_mark(edited):
    kept, spare = marks(edited('symbol = "b"', 'symbol = "b"\nhidden = true'), "rocker_angle")
    assert "b" not in kept | spare


@pytest.mark.parametrize(
    ("draw", "heading"),
    [
        ("arrow A up", 1j),
        ("Arrow A, LEFT", -1),
        ("arrow A along crank", PIN),
        ("arrow A across O A", 1j * PIN),
    ],
)
def test_an_arrow_points_the_positive_way(edited, draw, heading):
    arrow = marks(edited('measure = "A.speed"', f'measure = "A.speed"\ndraw = "{draw}"'), "pin_speed")[0][
        "v_A"
    ]
    assert isinstance(arrow, Vector) and arrow.at == pytest.approx(PIN)
    assert cmath.phase(arrow.heading / heading) == pytest.approx(0, abs=1e-9)


def test_an_angle_of_three_points_runs_counter_clockwise_about_the_middle_one(edited):
    arc = marks(edited('symbol = "ψ"', 'symbol = "ψ"\ndraw = "angle Q O A"'), "rocker_angle")[0]["ψ"]
    assert isinstance(arc, Angle) and (arc.centre, arc.start, arc.sweep) == pytest.approx((0, 0, math.pi / 3))


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ('draw = "lenght O A"', "did you mean 'length'"),
        ('draw = "length O"', "must be one of: length POINT POINT"),
        ('draw = "length O Z"', "no such point"),
        ('draw = "turn rockr"', "did you mean 'rocker'"),
        ('needs = ["crnk"]', "did you mean 'crank'"),
    ],
)
def test_a_wrong_mark_is_explained(edited, line, words):
    with pytest.raises(InputError, match=f"questions.rocker_angle: .*{words}"):
        marks(edited('symbol = "ψ"', f'symbol = "ψ"\n{line}'), "rocker_angle")


def test_a_stated_number_follows_from_the_givens(edited):
    stated = (
        '[stated.stroke]\nlabel = "Circle"\nsymbol = "D"\nunit = "cm"\nvalue = "2 * $crank"\n[givens.crank]'
    )
    assert untouched(edited("[givens.crank]", stated)).view().givens[-1].text == "8 cm"


def test_a_question_has_its_own_section_of_the_statement_and_then_the_opening(edited):
    text = "".join(documents.method(edited(), "omega"))
    assert text.index("A rigid link") < text.index("The crank OA") and "three known sides" not in text


def test_a_ruler_on_the_printed_figure_misses_the_open_answer(edited):
    session = untouched(variant := edited())

    def drawn_direction():
        frame = session.bench.printed("linkage", ("rocker_angle",))
        (arc,) = (one for one in frame.scenes[0].shapes if getattr(one, "label", "") == "ψ")
        return math.degrees(arc.sweep), "Not to scale." in texts(frame)

    key = math.degrees(variant.key["rocker_angle"])
    direction, is_flagged = drawn_direction()
    assert is_flagged and abs(direction - key) > 1.5
    session.give_up(variant.exercise.questions)
    assert drawn_direction() == (pytest.approx(key), False)
