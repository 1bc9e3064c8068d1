import cmath
import math
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from support.pictures import cells_of, plain_text

from vlab.drawing.geometry.viewport import box_of
from vlab.drawing.scene import Arrow, Block, Ink, Label, Line, Pin, Scene, Turn, Wall
from vlab.drawing.subjects.linkage import linkage_film, linkage_shapes, polygon_film, reaction_arrows
from vlab.drawing.subjects.polygons import acceleration_polygon, velocity_polygon
from vlab.drawing.terminal.figures import render_frame
from vlab.mechanics.linkage.mechanism import Mechanism

pytestmark = pytest.mark.filterwarnings("error")
GALLERY = Path(__file__).parents[2] / "vlab" / "mechanics" / "gallery"
DATA = Path(__file__).parents[1] / "data" / "mechanisms"
EXAMPLES = [
    *sorted(path.stem for path in DATA.glob("*.toml")),
    "awkward/parallelogram",
    "awkward/triple-rocker",
]


@cache
def load(name):
    return Mechanism.load(DATA / f"{name}.toml")


def of_kind(shapes, kind):
    return [shape for shape in shapes if isinstance(shape, kind)]


def images(scene):
    return {label.text: label.at for label in of_kind(scene.shapes, Label)}


def parts(scene):
    return {arrow.label: arrow.tip - arrow.tail for arrow in of_kind(scene.shapes, Arrow)}


@pytest.mark.parametrize("name", EXAMPLES)
def test_every_pose_is_inside_one_box_with_every_point_named(name):
    film = linkage_film(load(name), polygons=True, reactions=True)
    box = film.frame(film.home).scenes[0].box
    slack = 0.01 * abs(box.high - box.low)
    for step, angle in enumerate(np.linspace(film.start, film.stop, 9)):
        frame = film.frame(angle)
        own = box_of(Scene(frame.scenes[0].shapes))
        assert frame.scenes[0].box == box
        for room in own.low - box.low, box.high - own.high:
            assert min(room.real, room.imag) > -slack
        cells = cells_of(render_frame(frame, *((78, 18) if step % 3 else (44, 17)), ascii_only=step % 2))
        assert {letter for letter, ink in cells.values() if ink is Ink.TEXT} >= set(load(name).holders)


@pytest.mark.parametrize("path", sorted(GALLERY.glob("*.toml")), ids=lambda path: path.stem)
def test_the_gallery_is_drawn_with_every_point_named_on_a_small_screen(path):
    mechanism = Mechanism.load(path)
    film = linkage_film(mechanism, polygons=True, link_numbers=True)
    for angle in film.start, film.home, film.stop:
        assert set(plain_text(render_frame(film.frame(angle), 44, 17))) >= set("".join(mechanism.holders))


def test_a_slot_in_line_with_its_lever_is_one_bar():
    mechanism = load("slotted-lever")
    lines = of_kind(linkage_shapes(mechanism, mechanism.solve(math.pi / 2)), Line)
    ((start, end),) = [line.places for line in lines if line.ink is Ink.OUTPUT]
    assert abs(end - start) == pytest.approx(0.13, abs=0.001)


def test_a_crank_that_locks_swings_between_its_limits():
    film = linkage_film(load("lever-train"), home=330)
    assert film.swings and film.home == pytest.approx(-30)
    assert (film.start, film.stop) == pytest.approx((-76.4, 61.14), abs=0.06)
    assert film.frame(170) == film.frame(film.stop)
    assert not linkage_film(load("four-bar")).swings


def test_callbacks_get_the_pose_shown_and_kept_places_are_in_view():
    film = linkage_film(
        load("four-bar"),
        overlay=lambda motion: [Label(motion.points["A"].position[0], "here")],
        readout=lambda motion: [f"{math.degrees(motion.angles[0]):.0f}"],
        keep=[5 + 5j],
    )
    frame = film.frame(90)
    assert images(frame.scenes[0])["here"] == pytest.approx(0.19j)
    assert frame.readout == ["90"] and frame.scenes[0].box.high == 5 + 5j


def test_the_slotted_levers_polygons_have_the_hand_computed_sides():
    mechanism = load("slotted-lever")
    motion = mechanism.solve(math.radians(30))
    along = cmath.rect(1, math.radians(68.94828))
    velocities, accelerations = velocity_polygon(mechanism, motion), acceleration_polygon(mechanism, motion)
    assert parts(velocities)["slide"] == pytest.approx(0.2633151 * along)
    assert images(velocities)["c′"] == pytest.approx(3.378057 * 0.09643651 * 1j * along)
    sides = {name: side / along for name, side in parts(accelerations).items() if name}
    assert sides == pytest.approx(
        {
            "n": -(3.378057**2) * 0.09643651,
            "t": 10.14598j * 0.09643651,
            "a_cor": 1.778987j,
            "slide": -2.310972,
        }
    )
    assert set(images(accelerations)) == {"π", "c", "c′", "k"}


@pytest.mark.parametrize("name", EXAMPLES)
def test_normal_and_tangential_parts_are_at_right_angles(name):
    mechanism = load(name)
    arrows = of_kind(acceleration_polygon(mechanism, mechanism.solve(mechanism.sweep(7)), 2).shapes, Arrow)
    for first, second in ("n", "t"), ("a_cor", "slide"):
        sides = [
            [arrow.tip - arrow.tail for arrow in arrows if arrow.label == part] for part in (first, second)
        ]
        assert [(a.conjugate() * b).real for a, b in zip(*sides, strict=True)] == pytest.approx(
            [0] * len(sides[0]), abs=1e-9
        )


def test_polygons_show_no_numbers_and_say_when_they_are_undefined():
    mechanism = load("lever-train")
    text = plain_text(render_frame(polygon_film(mechanism).frame(20), 44, 17))
    assert "Velocities" in text and "Accelerations" in text and not any(map(str.isdigit, text))
    assert list(images(velocity_polygon(mechanism, mechanism.solve(mechanism.range[1])))) == [
        "not defined here"
    ]


def test_a_block_stays_on_its_slot_and_its_fixed_guide():
    mechanism = load("scotch-yoke")
    motion = mechanism.solve(mechanism.sweep(12))
    for index in range(12):
        shapes = linkage_shapes(mechanism, motion, index)
        (wall,), (in_slot, on_wall) = of_kind(shapes, Wall), of_kind(shapes, Block)
        slot = max(
            (line.places for line in of_kind(shapes, Line)), key=lambda ends: abs((ends[1] - ends[0]).imag)
        )
        for block, (start, end) in (in_slot, slot), (on_wall, (wall.start, wall.end)):
            assert abs(block.at - start) + abs(block.at - end) == pytest.approx(abs(end - start))


def test_links_can_be_recoloured_hidden_and_numbered():
    mechanism = load("assur-iii")
    inks = {"crank": None, "ground": None, "base": Ink.ERROR}
    shapes = linkage_shapes(mechanism, mechanism.solve(0), inks=inks, link_numbers=True)
    assert set(images(Scene(shapes))) == set("ABCDEF2345")
    assert [len(line.places) for line in of_kind(shapes, Line) if line.ink is Ink.ERROR and line.filled] == [
        3
    ]
    assert len(of_kind(shapes, Pin)) == 6 and not of_kind(shapes, Turn)


def test_reaction_arrows_are_to_one_scale():
    mechanism = load("assur-iii")
    motion = mechanism.solve(0)
    arrows = {arrow.tail: abs(arrow.tip - arrow.tail) for arrow in reaction_arrows(mechanism, motion)}
    a, e, f = (arrows[motion.points[point].position[0]] for point in "AEF")
    assert (e / a, f / a) == pytest.approx((46.50366 / 135.88852, 162.73277 / 135.88852))
