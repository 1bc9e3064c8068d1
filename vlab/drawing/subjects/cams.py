"""Pictures of cams: an eccentric disc under a flat follower, and a disc cam under a roller.

In each the cam turns counter-clockwise about the origin, and its follower moves along +y.
"""

import cmath
import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from vlab.drawing.scene import (
    Block,
    Box,
    Circle,
    Dots,
    Film,
    Fine,
    Frame,
    Ink,
    Label,
    Line,
    Pin,
    Pivot,
    Scene,
    Shape,
    Spare,
    Turn,
    Wall,
)
from vlab.mechanics.cams.contact import Contact
from vlab.mechanics.cams.roller import RollerCam, RollerMotion
from vlab.mechanics.plane import unit
from vlab.messages import tr

_GUIDE = 0.25  # the room for the guide above the follower's highest place, of the cam's greatest radius
_OUTLINE = np.radians(np.arange(0, 361, 1.5))


def _stem(foot: complex, highest: float, size: float) -> list[Shape]:
    """A follower's stem, cut off above a guide that clears the height `highest`."""
    low, top = (complex(foot.real, highest + share * size) for share in (0.06, _GUIDE))
    gap = 0.09 * size
    return [Wall(low + gap, top + gap), Wall(top - gap, low - gap), Line([foot, top], Ink.OUTPUT, thin=True)]


@dataclass(frozen=True)
class DiscCamPicture:
    """A disc about A that turns about O and touches its follower at B. Each scene shows the last pose."""

    radius: float
    eccentricity: float

    @property
    def _size(self) -> float:
        return self.radius + self.eccentricity

    @property
    def _half_face(self) -> float:
        return self.eccentricity + 0.35 * self.radius

    def cam(self, contact: Contact) -> Scene:
        return Scene(self._disc(contact), self._box(0.0))

    def turn(self, centre: complex) -> Turn:
        """The sense of rotation, on the disc, whose centre is at `centre`."""
        return Turn(centre, ink=Ink.GIVEN, facing=cmath.phase(centre) + 2, radius=0.72 * self.radius)

    def beside_linkage(self, contact: Contact) -> Scene:
        """The cam, and to its right the equivalent linkage, to one scale."""
        shift = 2.3 * self._size
        centre, point = (shift + one.position.item(-1) for one in (contact.centre, contact.point))
        links: list[Shape] = [
            Line([centre, point]),
            Line([shift, centre], Ink.DRIVE),
            Block(point, 0.0, Ink.LINK),
        ]
        return Scene([*self._disc(contact, "ω"), *links, *self._shared(contact, shift)], self._box(shift))

    def seen_from_cam(self, contact: Contact) -> Scene:
        """The disc at rest, and the face going round it. The earlier poses leave dots."""
        track, centre = contact.on_cam.place, complex(self.eccentricity)
        point, back = track.item(-1), 1 / contact.cam.axis.item(-1)
        middle = 1j * contact.point.position.item(-1).imag
        face = [(middle + side * self._half_face) * back for side in (-1, 1)]
        shapes: list[Shape] = [
            Circle(centre, self.radius, Ink.CONSTRUCTION),
            Line(face, Ink.OUTPUT, thin=True),
        ]
        shapes += [Line(track, Ink.DRIVE), Pin(0j), Label(0j, "O", toward=-1), Pin(point)]
        shapes.append(Label(point, "B", toward=point - centre))
        return Scene(shapes, self._track_box(centre), tr("Seen from the cam"))

    def seen_from_follower(self, contact: Contact) -> Scene:
        """The face at rest, and the disc swaying under it."""
        track = contact.point.position.real.astype(complex)
        point = track.item(-1)
        pivot = point - contact.point.position.item(-1)
        shapes: list[Shape] = [
            Circle(point - 1j * self.radius, self.radius, Ink.CONSTRUCTION),
            Line([-self._half_face, self._half_face], Ink.OUTPUT, thin=True),
        ]
        shapes += [Line(track, Ink.DRIVE), Pin(pivot), Label(pivot, "O", toward=-1), Pin(point)]
        shapes.append(Label(point, "B", toward=1j))
        return Scene(shapes, self._track_box(-1j * self.radius), tr("Seen from the follower"))

    def _track_box(self, middle: complex) -> Box:
        reach = (1 + 1j) * math.hypot(self.radius, self._half_face + self.eccentricity)
        return Box(middle - reach, middle + reach)

    def _box(self, shift: float) -> Box:
        return Box(-self._size * (1 + 1j), shift + self._size * complex(1, 1 + _GUIDE))

    def _disc(self, contact: Contact, label: str = "") -> list[Shape]:
        centre = contact.centre.position.item(-1)
        lines = (
            Line(line, Ink.DRIVE, thin=True) for line in (centre + self.radius * unit(_OUTLINE), [0, centre])
        )
        return [*lines, replace(self.turn(centre), label=label), *self._shared(contact, 0.0)]

    def _shared(self, contact: Contact, shift: float) -> list[Shape]:
        """The follower and the named points, which the cam and its linkage have in common."""
        centre, point = (shift + one.position.item(-1) for one in (contact.centre, contact.point))
        foot = complex(shift, point.imag)
        shapes = _stem(foot, self._size, self._size)
        shapes += [Line([foot - self._half_face, foot + self._half_face], Ink.OUTPUT, thin=True)]
        shapes += [
            Label(foot + self._half_face, tr("follower"), Ink.OUTPUT, toward=1),
            Pivot(shift),
            Pin(centre),
            Pin(point) if shift else Dots([point], Ink.TEXT),
        ]
        return [*shapes, Label(shift, "O", toward=-1), Label(centre, "A", toward=1), Label(point, "B")]


def roller_cam_film(
    cam: RollerCam,
    home: float = 0.0,
    *,
    readout: Sequence[str] = (),
    sharper_than: float | None = None,
    overlay: Callable[[RollerMotion], Sequence[Shape]] | None = None,
) -> Film:
    """The cam turning, with its pitch curve. `home` is in degrees.

    Convex parts of the profile with a radius under `sharper_than` stand out. `overlay` adds shapes to a pose.
    The view is then closer, and leaves out what the cam's nose sweeps far below the axis.
    """
    outline = cam.solve(_OUTLINE)
    profile = outline.profile
    sharp = outline.curvature > (math.inf if sharper_than is None else 1 / (cam.roller + sharper_than))
    curves = [
        (np.where(sharp, np.nan, profile), Ink.DRIVE),
        (np.where(sharp | np.roll(sharp, 1) | np.roll(sharp, -1), profile, np.nan), Ink.ERROR),
    ]
    size = cam.base + cam.roller + cam.lift
    highest = size + cam.roller
    lowest = min((profile * cmath.rect(1, math.radians(home))).imag.min(), -cam.base) if overlay else -size
    half = cam.base + cam.lift if overlay else size
    box = Box(complex(-half, lowest), complex(half, highest + (0.6 if overlay else 1) * _GUIDE * size))
    graph = _OUTLINE + 2j * outline.travel / cam.lift

    def frame(degrees: float) -> Frame:
        angle = math.radians(degrees)
        pose, turn = cam.solve(angle), cmath.rect(1, angle)
        centre = 1j * pose.reach.item()
        shapes: list[Shape] = [
            Spare([Fine([Line(outline.pitch_curve * turn, Ink.CONSTRUCTION, dashed=True)])]),
            *(Line(places * turn, ink, thin=True) for places, ink in curves),
            *_stem(centre, highest, size),
            Fine(
                [Line(centre + cam.roller * unit(_OUTLINE[::8]), Ink.OUTPUT, thin=True)],
                [Line([centre, pose.contact.item()], Ink.OUTPUT)],
            ),
            Pivot(0j),
            Pin(centre),
            Label(0j, "O", toward=1 - 1j),
            *(overlay(pose) if overlay else [Turn(0j, ink=Ink.GIVEN, label="ω", facing=-0.3)]),
        ]
        now = complex(angle % math.tau, 2 * pose.travel.item() / cam.lift)
        diagram: list[Shape] = [
            Line([2j, 0, math.tau], Ink.GROUND),
            Line(graph, Ink.OUTPUT, thin=True),
            Pin(now),
        ]
        scenes = [Scene(shapes, box), Scene(diagram, Box(0j, math.tau + 2j), tr("Travel s over a turn"))]
        return Frame(scenes[: 1 if overlay else 2], readout)

    return Film(frame, home=home % 360)
