import re

import pytest
from support.labs import changed, variant
from support.pictures import plain_text

from vlab.drawing.scene import Frame
from vlab.drawing.terminal.figures import render_frame
from vlab.errors import InputError
from vlab.labs.bench.table import Column, Table
from vlab.labs.format.method import Working
from vlab.labs.marking.verdicts import mark, mark_all


def test_variant_zero_as_counted_from_its_drawing():
    # A crank-rocker, and two rods with sliders, one of them on the crank pin.
    found = variant("structure").key
    assert [found[name] for name in ("links", "pins", "sliders", "mobility", "groups")] == [7, 8, 2, 1, 3]


def test_the_hand_method_on_kotov_and_krols_class_three_linkage():
    points = ["O E F", "O A", "A B", "E D", "F C", "B C D"]
    columns = [
        Column.words("body", "012345"),
        Column.words("points", points),
        Column.words("slides on", [""] * 6),
    ]
    working = Working(variant("structure").exercise.method, lambda _: Table("", columns))
    assert [working[name] for name in ("mobility", "groups", "assur_class")] == [1, 1, 3]


def test_variants_differ_in_topology():
    drawn = [variant("structure", number) for number in range(1, 61)]
    assert len({tuple(group.kind for group in one.mechanism.structure.groups) for one in drawn}) >= 30
    assert {one.key["assur_class"] for one in drawn} == {2, 3, 4}


def test_a_miscount_carries_into_the_mobility():
    marks = mark_all(variant("structure"), {"links": "8", "pins": "8", "sliders": "2", "mobility": "4"})
    assert (marks["links"].mistake, marks["mobility"].verdict) == ("ground_counted", "carried")


@pytest.mark.parametrize(
    ("name", "typed", "mistake"),
    [
        ("links", "5", "blocks_forgotten"),
        ("sliders", "0", "block_as_pin_only"),
        ("groups", "6", "links_for_groups"),
    ],
)
def test_named_mistakes(name, typed, mistake):
    assert mark(variant("structure"), name, typed).mistake == mistake


@pytest.mark.parametrize(
    ("given", "value", "cause"), [("scheme", 0, "whole number"), ("scheme", 2.5, "whole number")]
)
def test_numbers_that_no_such_linkage_has_are_refused(given, value, cause):
    with pytest.raises(InputError, match=cause):
        dict(changed("structure", **{given: value}).key)


@pytest.mark.parametrize("number", range(12))
def test_every_link_and_point_is_named_in_a_small_picture(number):
    chosen = variant("structure", number)
    film = chosen.bench.views[0].show(chosen.bench.initial_state)
    names = re.findall("[0-9A-Z]", plain_text(render_frame(Frame(film.frame(film.home).scenes), 44, 15)))
    numbers = [str(link + 1) for link in range(len(chosen.mechanism.links))]
    assert sorted(names) == sorted([*numbers, *chosen.mechanism.holders])
