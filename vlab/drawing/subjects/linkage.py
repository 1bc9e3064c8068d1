"""Pictures and films of any linkage."""

import cmath
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeAlias

import numpy as np

from vlab.drawing.geometry.outline import Outline, outline_of
from vlab.drawing.geometry.surface import FAINT_INKS
from vlab.drawing.scene import (
    Arrow,
    Block,
    Box,
    Dots,
    Film,
    Frame,
    Ink,
    Label,
    Line,
    Pin,
    Pivot,
    Places,
    Scene,
    Shape,
    Turn,
    Vector,
    direction,
)
from vlab.drawing.subjects.machine_parts import cylinder_shapes, spring_shapes
from vlab.drawing.subjects.polygons import acceleration_polygon, velocity_polygon
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.plane import Points

Inks: TypeAlias = Mapping[str, Ink | None]
Readout: TypeAlias = Callable[[Motion], Sequence[str]]

_LONGEST_REACTION = 0.2  # of the diagonal of the linkage's box
_SHORT_OF_LOCK = 0.01  # degrees; at the lock itself there are no rates to show
_SHORT_OF_END = 1e-4  # the same, as a share of an actuator's stroke


def linkage_film(
    mechanism: Mechanism,
    home: float | None = None,
    *,
    traces: Sequence[str] = (),
    polygons: bool = False,
    reactions: bool = False,
    link_numbers: bool = False,
    inks: Inks | None = None,
    overlay: Callable[[Motion], Sequence[Shape]] | None = None,
    readout: Readout | None = None,
    keep: Places = (),
    title: str = "",
) -> Film:
    """A figure of the linkage over its whole travel. `home` is in degrees, by default the drive's start.

    `overlay` and `readout` get the Motion of the one pose shown. The view also holds the places in `keep`.

    >>> linkage_film(Mechanism.load("engine.toml"), home=30, traces=["A"]).home
    30.0
    """
    outline = outline_of(mechanism)
    tips = [tip for _, tip in _reactions(mechanism, outline.sweep)] if reactions else []
    box = Box.around(outline.box.low, outline.box.high, keep, *tips)
    paths = [trace(mechanism, point) for point in traces]

    def frame(motion: Motion) -> Frame:
        shapes = [*paths, *linkage_shapes(mechanism, motion, inks=inks, link_numbers=link_numbers)]
        shapes += reaction_arrows(mechanism, motion) if reactions else ()
        shapes += overlay(motion) if overlay else ()
        scenes = [Scene(shapes, box, title), *(_polygons(mechanism, motion) if polygons else ())]
        return Frame(scenes, readout(motion) if readout else ())

    return pose_film(mechanism, frame, home)


def polygon_film(
    mechanism: Mechanism,
    home: float | None = None,
    *,
    readout: Readout | None = None,
    scale: bool = False,
    links: Sequence[str] = (),
) -> Film:
    """A figure of the velocity and acceleration polygons alone. `home` is in degrees.

    With `scale`, each has a bar to measure it by. With `links`, they have only those links' vectors.
    """

    def frame(motion: Motion) -> Frame:
        return Frame(
            _polygons(mechanism, motion, scale, links), readout(motion) if readout else (), equals=True
        )

    return pose_film(mechanism, frame, home)


def pose_film(mechanism: Mechanism, frame: Callable[[Motion], Frame], home: float | None = None) -> Film:
    """A figure that draws each pose with `frame`, and follows the crank. `home` is in degrees.

    With an actuator, every figure's `home` and position are its stroke in mm.
    """
    home = mechanism.drive.shown(mechanism.drive.start) if home is None else home
    if mechanism.drive.slider:
        return _stroke_film(mechanism, frame, home)
    if mechanism.range is None:
        stop = 360.0 * round(math.degrees(mechanism.period or 0) / 360)

        def turning(degrees: float) -> Frame:
            return frame(mechanism.solve(math.radians(degrees)))

        return Film(turning, 0.0, stop, home % stop, seconds=stop / 60)

    low, high = map(math.degrees, mechanism.range)
    gap = min(_SHORT_OF_LOCK, (high - low) / 4)
    start, stop = low + gap, high - gap
    if not low <= home <= high:
        home = (home - (low + high) / 2 + 180) % 360 + (low + high) / 2 - 180

    def swinging(degrees: float) -> Frame:
        return frame(mechanism.solve(math.radians(min(max(degrees, start), stop))))

    seconds, step = max((stop - start) / 45, 2.5), 5.0 if stop - start > 40 else 1.0
    return Film(swinging, start, stop, min(max(home, start), stop), True, seconds, step)


def _stroke_film(mechanism: Mechanism, frame: Callable[[Motion], Frame], home: float) -> Film:
    low, high = map(mechanism.drive.shown, mechanism.range or (0, 0))
    start, stop = low + _SHORT_OF_END * (high - low), high - _SHORT_OF_END * (high - low)

    def pushed(stroke: float) -> Frame:
        return frame(mechanism.solve(mechanism.drive.from_shown(min(max(stroke, start), stop))))

    step = 10.0 ** round(math.log10((stop - start) / 50))
    return Film(pushed, start, stop, min(max(home, start), stop), True, 5, step, "s", "mm")


def _polygons(
    mechanism: Mechanism, motion: Motion, scale: bool = False, links: Sequence[str] = ()
) -> list[Scene]:
    polygons = {
        "m/s": velocity_polygon(mechanism, motion, 0, links),
        "m/s²": acceleration_polygon(mechanism, motion, 0, links),
    }
    return [
        replace(scene, scale=unit * (scale and len(scene.shapes) > 1)) for unit, scene in polygons.items()
    ]


def linkage_box(mechanism: Mechanism) -> Box:
    """The box that holds the linkage in every pose, in metres."""
    return outline_of(mechanism).box


def trace(mechanism: Mechanism, point: str, ink: Ink = Ink.TRACE) -> Line:
    """The path of a point over the whole travel."""
    return Line(outline_of(mechanism).sweep.points[point].position, ink, thin=True)


def linkage_shapes(
    mechanism: Mechanism, motion: Motion, index: int = 0, inks: Inks | None = None, link_numbers: bool = False
) -> list[Shape]:
    """The shapes of one pose. `inks` gives a link or "ground" another ink, or with None hides it.

    Links are numbered from 1 in the order of the file.
    """
    outline = outline_of(mechanism)
    chosen: Inks = {GROUND: Ink.GROUND, **outline.inks, **(inks or {})}
    shown = {name: ink for name, ink in chosen.items() if ink is not None}
    axes = {name: link.axis.item(index) for name, link in motion.links.items()}
    origins = {
        name: at.base.position.item(index) - axes[name] * at.anchor for name, at in motion.links.items()
    }

    shapes: list[Shape] = [wall for link, wall in outline.walls.items() if {link, GROUND} <= shown.keys()]

    def body(name: str) -> Iterator[Line]:
        for line in outline.strokes[name]:
            places, ink = [origins[name] + axes[name] * at for at in line], shown[name]
            yield Line(places, ink, filled=len(line) > 2, bold=ink not in FAINT_INKS)

    for name in sorted(shown.keys() & axes.keys() - {mechanism.drive.link}):
        shapes += body(name)
    for name, at in outline.blocks:
        if name in shown:
            shapes.append(Block(origins[name] + axes[name] * at, cmath.phase(axes[name]), shown[name]))
    if mechanism.drive.link in shown:  # on top: it is the shortest link, and a block could hide all of it
        shapes += body(mechanism.drive.link)
    shapes = [*_beside_the_links(mechanism, motion, index, shown), *shapes]
    places = {name: point.position.item(index) for name, point in motion.points.items()}
    shapes += _joints(mechanism, outline, places, shown)
    for number, name in enumerate(mechanism.links, 1):
        if link_numbers and name in shown:
            tag = origins[name] + axes[name] * outline.tags[name]
            shapes.append(Label(tag, str(number), shown[name], 1j * axes[name]))
    return shapes


def _beside_the_links(
    mechanism: Mechanism, motion: Motion, index: int, shown: Collection[str]
) -> Iterator[Shape]:
    """The drive's arrow or its cylinder, and the springs."""
    drive, outline = mechanism.drive, outline_of(mechanism)
    if drive.link in shown and mechanism.has_cylinder:
        yield from cylinder_shapes(mechanism, motion, index, outline)
    elif drive.link in shown and GROUND in shown and drive.slider:
        ram = motion.links[drive.link]
        along = math.copysign(1, drive.speed) * ram.axis.item(index)
        yield Vector(ram.base.position.item(index), along, beside=1j * ram.axis.item(index))
    elif drive.link in shown and GROUND in shown:
        yield replace(link_turn(motion, drive.link, index), sense=int(np.sign(drive.speed)), ink=Ink.GIVEN)
    if GROUND in shown:
        yield from spring_shapes(mechanism, motion, index, outline)


def link_turn(motion: Motion, link: str, index: int = 0) -> Turn:
    """A counter-clockwise arrow for a link: ahead of a crank, across a lever, or round its middle."""
    linkage, axis = motion.linkage, motion.links[link].axis.item(index)
    places = [motion.points[name].position.item(index) for name in linkage.bodies[link]]
    pivot = next((linkage.ground[name] for name in linkage.bodies[link] if name in linkage.ground), None)
    name = "".join(list(linkage.bodies[link])[:2]) if len(places) > 1 else link
    if pivot is None:
        return Turn(sum(places) / len(places), facing=cmath.phase(axis) + math.pi / 2, of=name)
    arm = max((place - pivot for place in places), key=abs)
    is_crank = link == linkage.drive.link
    return Turn(
        pivot,
        facing=cmath.phase(arm or axis),
        radius=abs(arm) * (0.7 if is_crank else 0.27),
        ahead=is_crank,
        of=name,
    )


def _joints(
    mechanism: Mechanism, outline: Outline, places: Mapping[str, complex], shown: Mapping[str, Ink]
) -> Iterator[Shape]:
    """Each point's symbol, and its name on the side away from its links."""
    for name, holders in mechanism.holders.items():
        at, links = places[name], [link for link in holders if link in shown and link != GROUND]
        if not links and (holders != (GROUND,) or GROUND not in shown):
            continue
        is_sprung = any(name in spring.between for spring in mechanism.loads.springs)
        if (links or is_sprung) and GROUND in holders and GROUND in shown:
            yield Pivot(at, name in outline.hanging)
            toward = complex(1 if at.real > (outline.box.low + outline.box.high).real / 2 else -1)
        else:
            yield Pin(at) if len(holders) > 1 else Dots([at], Ink.TEXT)
            ends = [places[end] for link in links for end in mechanism.bodies[link] if end != name]
            toward = sum(direction(at - end) for end in ends) + 0.2j
        yield Label(at, name, toward=toward)


def reaction_arrows(mechanism: Mechanism, motion: Motion, index: int = 0) -> list[Shape]:
    """The force at each pin on the last link that it holds, and on each slider, to one scale in a pose."""
    return [Arrow(tail.item(index), tip.item(index)) for tail, tip in _reactions(mechanism, motion)]


def _reactions(mechanism: Mechanism, motion: Motion) -> list[tuple[Points, Points]]:
    """The tails and tips of the arrows."""
    found = motion.forces
    forces = [(pin, found.reactions[pin, on[-1]]) for pin, on in mechanism.holders.items() if len(on) > 1]
    forces += [(slider.point, found.sliders[slider.name].force) for slider in mechanism.sliders]
    largest = np.fmax.reduce(np.abs([force for _, force in forces]))
    box = linkage_box(mechanism)
    scale = _LONGEST_REACTION * abs(box.high - box.low) / np.where(largest > 0, largest, np.inf)
    tails = [motion.points[point].position for point, _ in forces]
    return [(tail, tail + force * scale) for tail, (_, force) in zip(tails, forces, strict=True)]
