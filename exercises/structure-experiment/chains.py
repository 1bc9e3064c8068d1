"""The five chains, as links between places, and their pictures."""

import cmath
import math
from collections import Counter
from typing import NamedTuple

from vlab.authoring import (
    Block,
    Box,
    Circle,
    Film,
    Frame,
    Ink,
    Label,
    Line,
    Pin,
    Pivot,
    Scene,
    Shape,
    dial,
    tr,
)

ROCKING = 12
"""Degrees to each side. Chain E is always drawn so, since its true travel would show which leg jams."""
PITCH = 1.1
CAM, OFFSET, ROLLER = 1.0, 0.35, 0.28


class Chain(NamedTuple):
    """Links by their numbers, each with its pins. Equal places are one pin."""

    links: dict[int, list[complex]]
    pivots: list[complex]
    output: complex


def mobility(chain: Chain) -> int:
    bodies = Counter([*chain.pivots, *(place for places in chain.links.values() for place in places)])
    return 3 * len(chain.links) - 2 * sum(count - 1 for count in bodies.values())


def five_bar(name: str, turned: float) -> Chain:
    """Chain A, which sways as it turns, or that with one link or two added. `turned` is from upright."""
    pin, far, low, side = cmath.rect(0.8, math.pi / 2 + turned), 4.4 + 0j, 2.2 - 0.3j, 5.9 + 0.6j
    if name == "a":
        elbow = far + cmath.rect(1.7, math.pi / 2 + 0.25 + 0.45 * math.sin(3 * turned))
        knee = _crossing(pin, 2.7, elbow, 2.7)
    else:
        knee = _crossing(pin, 2.7, low, 2.6)
        elbow = _crossing(knee, 2.7, far, 1.7)
    links = {
        1: [0j, pin],
        2: [pin, knee],
        3: [knee, elbow],
        4: [far, elbow],
        5: [low, knee],
        6: [side, elbow],
    }
    count = {"a": 4, "a_linked": 5, "b": 6}[name]
    return Chain(dict(list(links.items())[:count]), [0j, far, low, side][: count - 2], knee)


def _crossing(a: complex, from_a: float, b: complex, from_b: float) -> complex:
    """The place at these distances from a and b, on the left of a -> b."""
    span = abs(b - a)
    along = (from_a**2 - from_b**2 + span**2) / (2 * span)
    return a + (b - a) / span * complex(along, math.sqrt(max(from_a**2 - along**2, 0)))


def leg_numbers(name: str, legs: int) -> list[int]:
    """The crank is 1 and the bar 2."""
    return [number for number in (1, *range(3, (3 if name == "c" else legs) + 2)) if name != f"e{number}"]


def on_legs(numbers: list[int], turned: float) -> Chain:
    arm, pitch = cmath.rect(1.3, math.pi / 2 + turned), PITCH * (1.7 if len(numbers) == 3 else 1)
    feet = {number: complex(pitch * max(number - 2, 0)) for number in numbers}
    links = {number: [foot, foot + arm] for number, foot in feet.items()}
    tops = [top for _, top in links.values()]
    return Chain({**links, 2: tops}, list(feet.values()), tops[-1])


def chain_film(name: str, legs: int, rollers: int) -> Film:
    def pose(turned: float) -> Chain:
        return five_bar(name, turned) if name[0] in "ab" else on_legs(leg_numbers(name, legs), turned)

    swing = {"b": 0, "e": ROCKING}.get(name[0], 180)
    if name == "d":
        box = Box(-3.2 - (3.2j if rollers > 3 else 1.6j), 3.2 + (3.2j if rollers > 2 else 1.6j))
    else:
        poses = (pose(math.radians(swing * share / 4)) for share in range(-4, 5))
        box = Box.around([-1.5 - 0.9j], *([*one.pivots, one.output + 1.3j, *one.links[1]] for one in poses))
    note = tr("Chain {name}", name=name[0].upper()) + (
        tr(": θ tells how far it turns") if name[0] == "e" else ""
    )

    def frame(degrees: float) -> Frame:
        turned, size = math.radians(degrees), abs(box.high - box.low)
        shapes = _cam(rollers, turned) if name == "d" else _linkage(pose(turned), size)
        return Frame(
            [
                Scene(
                    [*shapes, *dial(0j, -1 - 1j * (name == "d"), (1.3 if name == "d" else 0.7) * size, "θ")],
                    box,
                )
            ],
            [note],
        )

    return Film(
        frame, -swing, swing, 0, swings=swing == ROCKING, seconds=2 if swing == ROCKING else 6, symbol="γ"
    )


def _linkage(chain: Chain, size: float) -> list[Shape]:
    shapes: list[Shape] = []
    for number, places in chain.links.items():
        ink = {1: Ink.DRIVE, 2: Ink.OUTPUT}.get(number, Ink.LINK if number % 2 else Ink.OTHER)
        along = places[1] - places[0]
        shapes += [Line(places, ink), Label(places[0] + along / 2, str(number), ink, toward=1j * along)]
    pins = {place for places in chain.links.values() for place in places}.difference(chain.pivots)
    return [*shapes, *map(Pin, pins), *map(Pivot, chain.pivots), *dial(chain.output, 1j, 0.7 * size, "s")]


def _cam(rollers: int, turned: float) -> list[Shape]:
    centre = cmath.rect(OFFSET, turned - math.pi / 4)
    shapes: list[Shape] = [
        Circle(centre, CAM, Ink.DRIVE),
        Pivot(0j),
        Label(centre + 0.5j, "1", Ink.DRIVE, toward=0),
    ]
    for place, way in enumerate((1 + 0j, -1 + 0j, 1j, -1j)[:rollers]):
        seen = centre / way
        pin = way * (seen.real + math.sqrt((CAM + ROLLER) ** 2 - seen.imag**2))
        shapes += [
            Line([pin, pin + 1.7 * way], Ink.OUTPUT),
            Block(2.4 * way, cmath.phase(way), Ink.GROUND),
            Circle(pin, ROLLER, Ink.LINK),
            Pin(pin),
            Label(pin - 1j * ROLLER * way, str(2 * place + 2), Ink.LINK, toward=-1j * way),
            Label(pin + 1.6 * way, str(2 * place + 3), Ink.OUTPUT, toward=-1j * way),
            *(() if place else dial(pin + 1.6 * way, 1j, 6, "s")),
        ]
    return shapes
