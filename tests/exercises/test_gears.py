from dataclasses import replace

import pytest
from support.labs import changed, key, variant

from vlab.drawing.scene import Ink
from vlab.errors import InputError
from vlab.labs.marking.verdicts import mark, mark_all

# The pair is from bolsover.com. The train is FOSSEE's example 13.6, run backwards at ten times the speed.
PUBLISHED = {
    "base_diameter": 33.8289,
    "working_angle": 26.0888,
    "centre_distance": 56.5,
    "tip_diameter": 44.84,
    "contact_ratio": 1.202,
    "ratio": 58.5 / 18,
    "carrier_speed": -180,
    "planet_speed": 468,
}


@pytest.mark.parametrize(("name", "value"), PUBLISHED.items())
def test_variant_zero(name, value):
    assert key(variant("gears"), name) == pytest.approx(value, rel=1e-4)


def test_a_ring_driven_with_the_sun_locks_the_train():
    assert key(changed("gears", ring_speed=-585), "differential_speed") == pytest.approx(-585)


@pytest.mark.parametrize(
    ("name", "typed", "mistake"),
    [
        ("base_diameter", "36", "reference_for_base"),
        ("working_angle", "24.2", "one_shift"),
        ("centre_distance", "54", "standard_distance"),
        ("centre_distance", "54 + 0.96 * 3", "shifts_added"),
        ("tip_diameter", "3 * (12 + 2 + 1.2)", "shifts_added"),
        ("contact_ratio", "1.202 * 0.9397", "circular_pitch"),
        ("contact_ratio", "1.202 + 56.5 * (0.4398 - 0.3420) / 8.856", "rack_angle_in_mesh"),
        ("ratio", "1 - 72 / 32", "train_sign"),
        ("ratio", "72 / 32", "carrier_held"),
        ("working_angle", "20", "no_shift"),
        ("ratio", "-72 / 32", "relative_ratio"),
        ("carrier_speed", "1170 / 3.25", "pair_skipped"),
        ("differential_speed", "(-585 * 32 - 90 * 72) / 104", "ring_reversed"),
        ("carrier_speed", "180", "mesh_reverses"),
        ("planet_speed", "468 + 180", "relative_speed"),
        ("differential_speed", "-180 + 90", "ring_speed_added"),
    ],
)
def test_named_mistakes(name, typed, mistake):
    marked = mark(variant("gears"), name, typed)
    assert (marked.verdict, marked.mistake) == ("wrong", mistake)


def test_a_wrong_ratio_is_carried():
    marks = mark_all(variant("gears"), {"ratio": "2.25", "carrier_speed": "-585 / 2.25"})
    assert marks["carrier_speed"].verdict == "carried"


@pytest.mark.parametrize("typed", ["18; 36; 90", "20 40 100", "34; 68; 170", "35; 71; 177"])
def test_any_good_design_passes(typed):
    assert mark(variant("gears"), "design", typed).verdict == "correct"


@pytest.mark.parametrize(
    ("givens", "typed", "fault"),
    [
        ({}, "32; 20; 72", "too low"),
        ({}, "20; 42; 104", "too high"),
        ({}, "20; 39; 100", "not coaxial"),
        ({}, "19; 38; 95", "assembly"),
        ({"target": 6.2}, "20; 42; 104", "clash"),
        ({"planets": 3}, "16; 32; 80", "undercut"),
        ({}, "40; 80; 200", "over 180"),
        ({}, "20.5; 41; 102.5", "whole"),
        ({}, "0; 0; 0", "positive"),
        ({}, "-20; -40; -100", "positive"),
        ({}, "1e9; 2e9; 5e9", "practical"),
    ],
)
def test_a_bad_design_is_told_why(givens, typed, fault):
    marked = mark(changed("gears", **givens), "design", typed)
    assert marked.verdict == "wrong"
    assert fault in marked.feedback


@pytest.mark.parametrize("number", range(10))
def test_the_given_train_is_no_design_and_the_solution_finds_the_key(number):
    drawn = variant("gears", number)
    given = "; ".join(str(drawn.numbers[name]) for name in ("z3", "z4", "z5"))
    assert mark(drawn, "design", given).verdict == "wrong"
    assert drawn.working["attempts"][-1][:3] == tuple(drawn.answer("design").values())


def designer(revealed=(), **settings):
    bench = variant("gears").bench
    state = bench.initial_state
    state = replace(state, settings={**state.settings, **settings}, revealed=frozenset(revealed))
    return bench.by_id["designer"].show(state).frame(10)


def test_the_designer_keeps_the_ratio_back_while_it_is_asked():
    assert "3.25" not in designer().readout[0]
    assert "3.25" in designer(["ratio", "carrier_speed"]).readout[0]


@pytest.mark.parametrize(
    ("sun", "planet", "ring", "fits"), [(18, 36, 90, True), (19, 38, 95, False), (146, 12, 36, False)]
)
def test_planets_that_do_not_fit_are_marked(sun, planet, ring, fits):
    for scene in designer(sun=sun, planet=planet, ring=ring).scenes:
        assert all(getattr(shape, "ink", None) != Ink.ERROR for shape in scene.shapes) == fits


@pytest.mark.parametrize(
    ("givens", "why"),
    [
        ({"z1": 12.5}, "whole"),
        ({"x1": 0}, "undercut"),
        ({"z5": 70}, "coaxial"),
        ({"z2": 1e9}, "from 1 to"),
        ({"x1": 1.5}, "lower x1"),
    ],
)
def test_numbers_with_no_true_key_are_refused(givens, why):
    with pytest.raises(InputError, match=why):
        key(changed("gears", **givens), "ratio")


def test_a_ratio_that_no_train_reaches_is_refused():
    with pytest.raises(InputError, match="no train"):
        changed("gears", target=1e9).answer("design")


def test_the_designer_judges_the_ratio_once_it_shows_it():
    shown = ["ratio", "carrier_speed"]
    assert "too low" in designer(shown).readout[0]
    assert "every condition" in designer(shown, sun=18, planet=36, ring=90).readout[0]
