"""What a linkage's picture keeps from pose to pose: each link's outline, the guides, the room it needs."""

import cmath
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import TypeAlias

import numpy as np

from vlab.drawing.geometry.same import Same
from vlab.drawing.scene import Box, Ink, Wall
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND, Slider
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.plane import TURN

Stroke: TypeAlias = tuple[complex, ...]

_STEPS_A_TURN = 120
_OVERHANG = 0.09  # of a slot beyond its block's travel, as a share of the linkage's size
_INSIDE_LIMITS = 1e-6  # at a limit itself some places are undefined


@dataclass(frozen=True)
class Outline:
    """How a linkage's bodies are drawn.

    `strokes` and `blocks` are in each link's own frame, and a stroke of three or more places is a plate.

    `tags`, in the same frames, are where the links' numbers go.
    `sweep` covers the whole travel, ends included.
    """

    sweep: Motion
    strokes: Mapping[str, Sequence[Stroke]]
    blocks: Sequence[tuple[str, complex]]
    tags: Mapping[str, complex]
    walls: Mapping[str, Wall]
    inks: Mapping[str, Ink]
    hanging: frozenset[str]
    box: Box


def outline_of(mechanism: Mechanism) -> Outline:
    return _outline(Same(mechanism))


@lru_cache(maxsize=16)
def _outline(same: Same[Mechanism]) -> Outline:
    mechanism = same.value
    sweep = mechanism.solve(_sweep_angles(mechanism))
    span = Box.around(*(point.position for point in sweep.points.values()))
    overhang = _OVERHANG * min(abs(span.high - span.low), 4 * mechanism.size)

    sliders = [
        one
        for one in mechanism.sliders
        if not (mechanism.has_cylinder and one.name == mechanism.drive.slider)
    ]
    stems = {slider.name: _stem(mechanism, sweep, slider, overhang) for slider in sliders}
    blocks = [(s.link, mechanism.links[s.link].points[s.point] + stems[s.name]) for s in sliders]
    strokes = {name: _body(list(link.points.values())) for name, link in mechanism.links.items()}
    tags = {name: sum(link.points.values()) / len(link.points) for name, link in mechanism.links.items()}
    walls = {}
    for slider, (_, block) in zip(sliders, blocks, strict=True):
        if stems[slider.name]:
            _add_bar(strokes[slider.link], block - stems[slider.name], block)
        start, end = _travel(sweep, slider, stems[slider.name], overhang * (slider.on != GROUND))
        if slider.on == GROUND:
            walls[slider.link] = _wall(mechanism, sweep, slider, start, end)
        else:
            for bar in _slot(start, end, mechanism.links[slider.on].points.values()):
                _add_bar(strokes[slider.on], *bar)
            tags[slider.on] = _clear_of(start, end, mechanism.links[slider.on].points.values())

    corners = [
        sweep.links[name].point(place).position
        for name, lines in strokes.items()
        for place in {place for line in lines for place in line}
    ]
    box = Box.around(span.low, span.high, *corners)
    hanging = _hanging(mechanism, sweep, box)
    return Outline(sweep, strokes, blocks, tags, walls, _inks(mechanism), hanging, box)


def _sweep_angles(mechanism: Mechanism) -> Sequence[float]:
    if mechanism.range is None:
        period = mechanism.period or TURN
        return list(np.linspace(0, period, _STEPS_A_TURN * round(period / TURN) + 1))
    # Links hurry near a lock, so the steps shorten towards the limits.
    low, high = mechanism.range
    reach = max((high - low) / 2 - _INSIDE_LIMITS * mechanism.drive_scale, 0)
    return list((low + high) / 2 - reach * np.cos(np.linspace(0, math.pi, _STEPS_A_TURN + 1)))


def _side(origin: complex, ahead: complex, place: complex) -> float:
    """Positive if the place is left of origin -> ahead."""
    return ((ahead - origin).conjugate() * (place - origin)).imag


def _body(places: Sequence[complex]) -> list[Stroke]:
    """A bar, or a plate round the points with a strut to each one inside it."""
    ordered = sorted(set(places), key=lambda place: (place.real, place.imag))
    if len(ordered) < 2:
        return []
    flat = 1e-3 * max(abs(place - ordered[0]) for place in ordered) ** 2
    hull: list[complex] = []
    for sweep in ordered, ordered[::-1]:  # Andrew's monotone chain
        chain: list[complex] = []
        for place in sweep:
            while len(chain) > 1 and _side(chain[-2], chain[-1], place) <= 0:
                chain.pop()
            chain.append(place)
        hull += chain[:-1]
    first, last = max(((a, b) for a in hull for b in hull), key=lambda ends: abs(ends[0] - ends[1]))
    if all(abs(_side(first, last, place)) <= flat for place in hull):
        return [(first, last)]
    edges = list(zip(hull, hull[1:] + hull[:1], strict=True))
    inner = [place for place in ordered if all(_side(a, b, place) > flat for a, b in edges)]
    return [tuple(hull), *((place, min(hull, key=lambda at: abs(at - place))) for place in inner)]


def _add_bar(strokes: list[Stroke], start: complex, end: complex) -> None:
    """Add a bar to a link's strokes.

    A bar in line with another lengthens it, since two lines on one would not raster alike.
    """
    for index, stroke in enumerate(strokes):
        if len(stroke) == 2 and len((joined := _body([*stroke, start, end]))[0]) == 2:
            strokes[index] = joined[0]
            return
    strokes += _body([start, end])


def _stem(mechanism: Mechanism, sweep: Motion, slider: Slider, overhang: float) -> float:
    """The stem of a yoke.

    A yoke's own block is drawn on a stem, where the block in its slot will not run into it.
    """
    slots = [other.through for other in mechanism.sliders if other.on == slider.link]
    if slider.on != GROUND or not slots:
        return 0.0
    apart = (mechanism.links[slider.link].points[slider.point] - slots[0]).real
    needed = 0.75 * float(np.ptp(sweep.sliders[slider.name].position)) + overhang
    return math.copysign(max(needed - abs(apart), 0), apart)


def _travel(sweep: Motion, slider: Slider, shift: float, overhang: float) -> tuple[complex, complex]:
    """The two ends of a guide, in the frame of the body that carries it."""
    travel, along = sweep.sliders[slider.name].position + shift, cmath.rect(1, slider.angle)
    low, high = float(np.nanmin(travel)) - overhang, float(np.nanmax(travel)) + overhang
    return slider.through + along * low, slider.through + along * high


def _slot(start: complex, end: complex, places: Iterable[complex]) -> Iterator[Stroke]:
    """The guide, and a strut that joins it to the nearest of its link's points."""
    yield start, end

    def foot(place: complex) -> complex:
        return start + (end - start) * min(max(((place - start) / (end - start)).real, 0), 1)

    if start != end and (place := min(places, key=lambda at: abs(at - foot(at)), default=None)) is not None:
        yield place, foot(place)


def _clear_of(start: complex, end: complex, places: Iterable[complex]) -> complex:
    """A place on a slotted link that its block never covers: halfway from the slot to its farthest point."""
    nearest = {place: min(start, end, key=lambda at: abs(at - place)) for place in places}
    far = max(nearest, key=lambda place: abs(place - nearest[place]))
    return (far + nearest[far]) / 2


def _wall(mechanism: Mechanism, sweep: Motion, slider: Slider, start: complex, end: complex) -> Wall:
    """A fixed guide. Hatched below, unless the rod that moves the block comes from there."""
    if start == end:
        end += cmath.rect(1e-6 * mechanism.size, slider.angle)
    start, end = sorted((start, end), key=lambda place: (round(place.real / mechanism.size, 6), place.imag))
    others = [
        complex(sweep.points[point].position.mean())
        for link in mechanism.holders[slider.point]
        for point in mechanism.bodies[link]
    ]
    from_below = sum(_side(start, end, place) for place in others) < -0.05 * mechanism.size * abs(end - start)
    return Wall(end, start, guide=True) if from_below else Wall(start, end, guide=True)


def _hanging(mechanism: Mechanism, sweep: Motion, box: Box) -> frozenset[str]:
    """The pivots whose links stay below them, or that have another pivot close below."""
    hanging = set()
    for pivot, at in mechanism.ground.items():
        ends = {end for link in mechanism.holders[pivot][1:] for end in mechanism.bodies[link]} - {pivot}
        angles = np.angle([sweep.points[end].position - at for end in ends])
        below = [(at - other) / abs(box.high - box.low) for other in mechanism.ground.values() if other != at]
        crowded = any(abs(gap.real) < gap.imag < 0.12 for gap in below)
        if crowded or (ends and np.sin(angles).mean() < -0.3):
            hanging.add(pivot)
    return frozenset(hanging)


def _inks(mechanism: Mechanism) -> dict[str, Ink]:
    """Each link's ink. An output is a link on the ground in a group that drives no other."""
    groups = mechanism.structure.groups
    carriers = {pair.other for group in groups for pair in group.pairs if pair.outer}
    outputs = {
        pair.link
        for group in groups
        for pair in group.pairs
        if pair.other == GROUND and carriers.isdisjoint(group.links)
    }
    inks = {name: Ink.OUTPUT if name in outputs else Ink.LINK for name in mechanism.links}
    return inks | {mechanism.drive.link: Ink.DRIVE}
