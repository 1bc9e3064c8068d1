"""Pictures of involute gears: one gear's teeth, a pair in mesh, and a planetary train."""

import cmath
import math

import numpy as np

from vlab.drawing.scene import Arrow, Box, Circle, Fine, Ink, Label, Line, Pin, Scene, Shape, Spare
from vlab.mechanics.gears.involute import Gear, GearPair, mating_angle
from vlab.mechanics.gears.planetary import Planetary
from vlab.mechanics.plane import Points, unit
from vlab.messages import tr

UP = 1j
ROUND = unit(np.linspace(0, math.tau, 64, endpoint=False))


def rim(outline: Points, centre: complex, angle: float, ink: Ink) -> Line:
    return Line(centre + outline * cmath.rect(1, angle), ink, closed=True, thin=True)


def square(centre: complex, half: float) -> Box:
    return Box(centre - half * (1 + 1j), centre + half * (1 + 1j))


def tooth_scene(gear: Gear) -> Scene:
    """The top few teeth, with the reference and base circles. The box does not depend on the shift."""
    top, module = UP * gear.radius, gear.module
    aside = cmath.rect(1, math.pi / 2 - math.pi / gear.teeth)
    shapes: list[Shape] = [
        Circle(0, gear.radius, Ink.CONSTRUCTION, dashed=True),
        Circle(0, gear.base_radius, Ink.TRACE),
        rim(gear.outline, 0, math.pi / 2, Ink.DRIVE),
        Label(gear.radius * aside, tr("reference"), Ink.CONSTRUCTION, toward=aside),
        Label(-gear.base_radius * aside.conjugate(), tr("base"), Ink.TRACE, toward=-aside.conjugate()),
    ]
    return Scene(shapes, Box(top - module * (4 + 1.9j), top + module * (4 + 2j)))


def pair_scene(pair: GearPair, angle: float, *, teeth: bool = True) -> Scene:
    """The pinion about the origin, turned by `angle` radians, and the wheel as far as its axis.

    Without `teeth`, and in ASCII, they are the circles that roll on each other.
    """
    pinion, wheel, centre = pair.pinion, pair.wheel, complex(pair.centre_distance)
    turned = mating_angle(pinion.teeth, angle, wheel.teeth, 0)
    pitch = pair.centre_distance * pinion.teeth / sum(pair.teeth)
    outlines = [rim(pinion.outline, 0, angle, Ink.DRIVE), rim(wheel.outline, centre, turned, Ink.LINK)]
    circles = [rim(pitch * ROUND, 0, 0, Ink.DRIVE), rim((centre.real - pitch) * ROUND, centre, 0, Ink.LINK)]
    shapes: list[Shape] = [
        Fine(outlines if teeth else circles, circles),
        Pin(0j),
        Pin(centre),
        Label(0.25j * pitch, tr("pinion 1"), Ink.DRIVE, toward=UP),
        Label(centre, tr("wheel 2"), Ink.LINK, toward=UP),
    ]
    tip = pinion.tip_radius
    return Scene(shapes, Box(-tip * (1 + UP), centre + 3 * pair.module + tip * UP))


def pair_scenes(pair: GearPair, angle: float) -> tuple[Scene, Scene]:
    """The mesh from close by, and the whole pair. The pinion is below, turned by `angle` radians."""
    pinion, wheel = pair.pinion, pair.wheel
    centre = UP * pair.centre_distance
    pitch_point = centre * pinion.teeth / sum(pair.teeth)
    turned = angle + math.pi / 2
    wheel_angle = mating_angle(pinion.teeth, turned, wheel.teeth, math.pi / 2)
    line = UP * pair.on_line(np.array([0, pair.line_of_action]))
    gears = [rim(pinion.outline, 0, turned, Ink.DRIVE), rim(wheel.outline, centre, wheel_angle, Ink.LINK)]
    half = pair.module * (3.9 + 2.6j)
    foot = pitch_point - UP * 0.85 * half.imag
    close: list[Shape] = [
        Line(line, Ink.CONSTRUCTION, dashed=True),
        Line(UP * pair.on_line(np.array(pair.path_of_contact)), Ink.TARGET),
        *gears,
        *(Pin(UP * contact, Ink.FORCE) for contact in pair.contacts(angle)),
        Arrow(foot + pair.module, foot - pair.module, Ink.DRIVE),
        Label(foot, tr("pinion 1"), Ink.DRIVE, toward=-UP),
        Label(pitch_point + UP * half.imag, tr("wheel 2"), Ink.LINK, toward=UP),
    ]
    whole: list[Shape] = [
        Line(line, Ink.CONSTRUCTION),
        *gears,
        Pin(0, Ink.DRIVE),
        Pin(centre, Ink.LINK),
        Label(0, "1", Ink.DRIVE, toward=-UP),
        Label(centre, "2", Ink.LINK),
    ]
    box = Box.around(
        [-pinion.tip_radius * (1 + UP), pinion.tip_radius], centre + wheel.tip_radius * np.array([-1, 1 + UP])
    )
    return Scene(close, Box(pitch_point - half, pitch_point + half)), Scene(whole, box)


class TrainPicture:
    """A planetary train with its ring held, in modules. Planets that do not fit are in the error ink."""

    def __init__(self, train: Planetary) -> None:
        self.train = train
        self.sun, self.planet, self.ring = (Gear(1, count) for count in (train.sun, train.planet, train.ring))
        self.arm = self.sun.radius + self.planet.radius

    def whole(self, carrier: float) -> Scene:
        """The whole train by its pitch circles, with a spoke on each gear to show its turning."""
        train, sun = self.train, self.sun.radius
        gap = train.bearing(0, carrier) - math.pi / train.planets
        shapes: list[Shape] = [Circle(0, self.ring.radius, Ink.GROUND), rim(sun * ROUND, 0, 0, Ink.DRIVE)]
        for index in range(train.planets):
            centre, ink = cmath.rect(self.arm, train.bearing(index, carrier)), self._ink(index)
            spoke = cmath.rect(self.planet.radius, train.planet_angle(index, carrier))
            shapes += [
                Line([0, centre], Ink.OUTPUT, thin=True),
                rim(self.planet.radius * ROUND, centre, 0, ink),
                Spare([Fine([Line([centre, centre + spoke], ink, thin=True)])]),
                Pin(centre, Ink.OUTPUT),
            ]
        shapes += [
            Spare([Fine([Line([0, cmath.rect(sun, train.ratio * carrier)], Ink.DRIVE, thin=True)])]),
            Pin(0, Ink.OUTPUT),
            Label(cmath.rect(0.55 * sun, gap), "3", Ink.DRIVE, toward=0),
            Label(cmath.rect(self.arm, train.bearing(1, carrier)), "4", self._ink(1 % train.planets)),
            Label(cmath.rect(0.75 * sun, train.bearing(0, carrier)), "H", Ink.OUTPUT),
            Label(cmath.rect(self.ring.radius, math.pi / 4), "5", Ink.GROUND),
        ]
        return Scene(shapes, square(0, max(self.ring.radius, self.arm + self.planet.radius)))

    def close(self, carrier: float) -> Scene:
        """The planet that fits worst, between sun and ring, as a rider on the carrier sees it."""
        train = self.train
        index = max(range(train.planets), key=train.misfit)
        back = -train.bearing(index, carrier)
        shapes: list[Shape] = [
            rim(self.ring.ring_outline, 0, train.ring_angle + back, Ink.GROUND),
            rim(self.sun.outline, 0, train.ratio * carrier + back, Ink.DRIVE),
            rim(self.planet.outline, self.arm, train.planet_angle(index, carrier) + back, self._ink(index)),
            Pin(self.arm, Ink.OUTPUT),
            Label(self.arm, tr("planet 4"), self._ink(index), toward=UP),
            Label(self.sun.root_radius - 1, tr("sun 3"), Ink.DRIVE, toward=-1),
        ]
        half = complex(self.planet.radius + 4, self.planet.radius)
        return Scene(shapes, Box(self.arm - half, self.arm + half), tr("seen from the carrier"))

    def _ink(self, index: int) -> Ink:
        train = self.train
        return Ink.LINK if train.is_coaxial and train.planets_clear and not train.misfit(index) else Ink.ERROR
