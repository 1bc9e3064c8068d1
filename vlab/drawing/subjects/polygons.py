"""Velocity and acceleration polygons, as a textbook draws them.

A point's image has its name in lower case, and a prime marks the point of a guide that a block is passing.
A vector has the ink of its link. A polygon fills its pane in every pose: over a turn its size can change
tenfold, which no one scale shows in a terminal. With `links`, it has only their vectors.
"""

import cmath
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from vlab.drawing.geometry.outline import outline_of
from vlab.drawing.scene import Arrow, Dots, Ink, Label, Line, Scene, Shape
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND, Slider
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.solver.frames import LinkMotion
from vlab.messages import tr


class _Point(NamedTuple):
    position: complex
    velocity: complex
    acceleration: complex


def velocity_polygon(
    mechanism: Mechanism, motion: Motion, index: int = 0, links: Collection[str] = ()
) -> Scene:
    points, inks = _points(mechanism, motion, index, links), outline_of(mechanism).inks
    images = {name: point.velocity for name, point in points.items()}
    vectors: list[Shape] = []
    for link, base, first, others in _members(mechanism, links):
        vectors += _similar_figure(images, base, first, others, inks[link])
        vectors.append(Arrow(images[base], images[first], inks[link]))
    for slider in _moving_guides(mechanism, links):
        vectors.append(_part(images[_under(slider)], images[slider.point], Ink.VELOCITY, tr("slide")))
    return _polygon(mechanism, images, vectors, "p", Ink.VELOCITY, tr("Velocities"), links)


def acceleration_polygon(
    mechanism: Mechanism, motion: Motion, index: int = 0, links: Collection[str] = ()
) -> Scene:
    points, inks = _points(mechanism, motion, index, links), outline_of(mechanism).inks
    images = {name: point.acceleration for name, point in points.items()}
    vectors: list[Shape] = []
    for link, base, first, others in _members(mechanism, links):
        arm = points[first].position - points[base].position
        knee = images[base] - motion.links[link].omega.item(index) ** 2 * arm
        vectors += _similar_figure(images, base, first, others, inks[link])
        if link == mechanism.structure.crank and not mechanism.drive.acceleration:
            vectors.append(Arrow(images[base], images[first], inks[link]))
        else:
            vectors.append(Line((images[base], images[first]), Ink.CONSTRUCTION, dashed=True))
            vectors += _part(images[base], knee, inks[link], "n"), _part(knee, images[first], inks[link], "t")
    for slider in _moving_guides(mechanism, links):
        slide, under = motion.sliders[slider.name], images[_under(slider)]
        knee = under + 1j * slide.along.item(index) * slide.coriolis.item(index)
        vectors.append(Arrow(under, knee, Ink.ACCELERATION, "a_cor"))
        vectors.append(_part(knee, images[slider.point], Ink.ACCELERATION, tr("slide")))
    return _polygon(mechanism, images, vectors, "π", Ink.ACCELERATION, tr("Accelerations"), links)


def _part(tail: complex, tip: complex, ink: Ink, name: str) -> Arrow:
    return Arrow(tail, tip, ink, name, minor=True)


def _moving_guides(mechanism: Mechanism, links: Collection[str] = ()) -> list[Slider]:
    return [
        one
        for one in mechanism.sliders
        if one.on != GROUND and (not links or {one.on, one.link} <= set(links))
    ]


def _under(slider: Slider) -> str:
    """A key for the guide's point under the block, which no point of a file can have."""
    return f"{slider.point}\0{slider.on}"


def _points(mechanism: Mechanism, motion: Motion, index: int, links: Collection[str]) -> dict[str, _Point]:
    points = {
        name: _Point(point.position.item(index), point.velocity.item(index), point.acceleration.item(index))
        for name, point in motion.points.items()
        if not links or not set(links).isdisjoint(mechanism.holders[name])
    }
    for slider in _moving_guides(mechanism, links):
        points[_under(slider)] = _passing(motion.links[slider.on], points[slider.point].position, index)
    return points


def _passing(link: LinkMotion, position: complex, index: int) -> _Point:
    arm, spin = position - link.base.position.item(index), 1j * link.omega.item(index)
    return _Point(
        position,
        link.base.velocity.item(index) + spin * arm,
        link.base.acceleration.item(index) + (spin * spin + 1j * link.epsilon.item(index)) * arm,
    )


def _members(mechanism: Mechanism, wanted: Collection[str]) -> Iterator[tuple[str, str, str, list[str]]]:
    """Each link, the point known first, the point found from it, and those that follow by similarity."""
    known = dict.fromkeys(mechanism.ground)
    groups = mechanism.structure.groups
    crank = [] if mechanism.drive.slider else [(mechanism.drive.link,)]
    for links in (*crank, *(group.links for group in groups)):
        joints = {pair.name for group in groups for pair in group.pairs if pair.link in links}
        for link in links:
            own = mechanism.links[link].points
            under = [_under(slider) for slider in _moving_guides(mechanism, wanted) if slider.on == link]
            pins = [point for point in own if point in joints]
            names = list(dict.fromkeys([*(point for point in known if point in own), *pins, *under, *own]))
            if len(names) > 1 and (not wanted or link in wanted):
                yield link, names[0], names[1], names[2:]
        known |= dict.fromkeys(point for link in links for point in mechanism.links[link].points)


def _similar_figure(
    images: Mapping[str, complex], base: str, first: str, others: list[str], ink: Ink
) -> list[Shape]:
    """The lines between the images of a link's points.

    The images of a link's points make a figure like the link. From a pivot, its sides are absolute.
    """
    shapes: list[Shape] = []
    for other in others:
        if images[base] == 0:
            shapes += Line((images[other], images[first]), ink, dashed=True), Arrow(0j, images[other], ink)
        else:
            shapes.append(Line((images[base], images[other], images[first]), ink, dashed=True))
    return shapes


def _polygon(
    mechanism: Mechanism,
    images: Mapping[str, complex],
    vectors: list[Shape],
    pole: str,
    ink: Ink,
    title: str,
    links: Collection[str],
) -> Scene:
    if not all(map(cmath.isfinite, images.values())):
        return Scene([Label(0j, tr("not defined here"), Ink.GROUND)], title=title)
    moving = {name: image for name, image in images.items() if name not in mechanism.ground}
    middle = sum(moving.values()) / (len(moving) + 1)
    names = [_image_name(name) for name in moving]
    labels = [Label(0j, pole + "₀" * (pole in names), toward=-middle)]
    labels += [Label(at, name, toward=at - middle) for name, at in zip(names, moving.values(), strict=True)]
    # A point of a link on a pivot has its absolute vector already, as that link's relative one.
    pivoted = {link for pivot in mechanism.ground for link in mechanism.holders[pivot]} & set(
        links or mechanism.links
    )
    absolute = [
        Arrow(0j, image, ink)
        for name, image in moving.items()
        if pivoted.isdisjoint(mechanism.holders.get(name) or [name.partition("\0")[2]])
    ]
    return Scene([*labels, *absolute, *vectors, Dots([0j], Ink.TEXT)], title=title)


def _image_name(name: str) -> str:
    point, _, guide = name.partition("\0")
    return point.lower() + "′" * bool(guide)
