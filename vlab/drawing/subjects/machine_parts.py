"""Springs and cylinders in a linkage's picture."""

from collections.abc import Iterator

import numpy as np

from vlab.drawing.geometry.outline import Outline
from vlab.drawing.scene import Fine, Ink, Label, Line, Shape, direction
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import Spring
from vlab.mechanics.linkage.motion import Motion
from vlab.messages import tr

COILS = 4
COIL_WIDTH, BARREL_WIDTH = 0.028, 0.018
"""To each side, as shares of the diagonal of the linkage's box."""


def spring_shapes(mechanism: Mechanism, motion: Motion, index: int, outline: Outline) -> Iterator[Shape]:
    """Each spring as a zigzag, and its damper as a pot on the same line."""
    for spring in mechanism.loads.springs:
        start, end = (motion.points[name].position.item(index) for name in spring.between)
        yield from _spring(spring, start, end, COIL_WIDTH * abs(outline.box.high - outline.box.low))


def _spring(spring: Spring, start: complex, end: complex, width: float) -> Iterator[Shape]:
    span, across = end - start, 1j * width * direction(end - start)
    last = 0.55 if spring.damping else 0.85
    zigzag = np.linspace(0.15, last, 2 * COILS + 2)
    swings = np.array([0, *[1, -1] * COILS, 0]) * bool(spring.stiffness or not spring.damping)
    fine: list[Shape] = [Line([start, *(start + span * zigzag + across * swings), end], Ink.OTHER, thin=True)]
    if spring.damping:
        mouth, bottom, piston = (start + span * share for share in (0.65, 0.88, 0.76))
        fine += [
            Line([mouth + across, bottom + across, bottom - across, mouth - across], Ink.OTHER, thin=True),
            Line([piston + 0.6 * across, piston - 0.6 * across], Ink.OTHER, thin=True),
        ]
    word = Label(start + span / 2, tr("spring"), Ink.OTHER, toward=across)
    yield Fine(fine, [Line([start, end], Ink.OTHER, dashed=True), word])


def cylinder_shapes(mechanism: Mechanism, motion: Motion, index: int, outline: Outline) -> Iterator[Shape]:
    """An actuator between two links: a barrel from the guide's origin, and the rod that comes out of it."""
    slider = next(one for one in mechanism.sliders if one.name == mechanism.drive.slider)
    foot = motion.bodies[slider.on].point(slider.through).position.item(index)
    tip = motion.points[slider.point].position.item(index)
    strokes = np.abs(outline.sweep.sliders[slider.name].position)
    along = direction(tip - foot)
    mouth = foot + along * 0.85 * min(abs(tip - foot), max(float(strokes.min()), 0.4 * float(strokes.max())))
    across = 1j * along * BARREL_WIDTH * abs(outline.box.high - outline.box.low)
    barrel = Line(
        [foot + across, mouth + across, mouth - across, foot - across], Ink.DRIVE, closed=True, thin=True
    )
    word = Label((foot + mouth) / 2, tr("cylinder"), Ink.DRIVE, toward=-across)
    yield Fine([barrel], [Line([foot, mouth], Ink.DRIVE), word])
    yield Line([mouth, tip], Ink.DRIVE, thin=True)
