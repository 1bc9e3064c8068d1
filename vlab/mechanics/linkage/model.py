"""A linkage as data, in SI units and radians. Points and vectors are complex numbers."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property

GROUND = "ground"


@dataclass(frozen=True)
class Link:
    """A rigid body. Its points and mass centre are in its own frame; `inertia` is about that centre."""

    points: Mapping[str, complex]
    mass: float = 0.0
    centre: complex = 0j
    inertia: float = 0.0


@dataclass(frozen=True)
class Slider:
    """A sliding pair: `point` of `link` runs on a guide fixed in the body `on`.

    `name` is the link's name, or "link/on" where the link slides on more than one guide.
    """

    name: str
    link: str
    point: str
    on: str
    through: complex = 0j
    angle: float = 0.0
    friction: float = 0.0


@dataclass(frozen=True)
class Bearing:
    """A pin with friction."""

    radius: float
    friction: float


@dataclass(frozen=True)
class Drive:
    """A crank, in radians, or with the name of a `slider` an actuator, in metres along its guide."""

    link: str
    speed: float
    acceleration: float = 0.0
    start: float = 0.0
    slider: str = ""

    @property
    def unit(self) -> str:
        """What figures and plots give its position in."""
        return "mm" if self.slider else "deg"

    def shown(self, position: float) -> float:
        """A position in that unit."""
        return 1000 * position if self.slider else math.degrees(position)

    def from_shown(self, position: float) -> float:
        return position / 1000 if self.slider else math.radians(position)


@dataclass(frozen=True)
class Force:
    """A constant force, or one that follows a `table` of crank angles and values."""

    link: str
    point: str
    value: complex
    table: tuple[tuple[float, complex], ...] = ()


@dataclass(frozen=True)
class Torque:
    link: str
    value: float
    table: tuple[tuple[float, float], ...] = ()


@dataclass(frozen=True)
class Spring:
    """A spring and a damper side by side. At a pin it is fixed to the first body that has the point."""

    between: tuple[str, str]
    stiffness: float
    free_length: float
    damping: float = 0.0


@dataclass(frozen=True)
class Motor:
    """A drive's torque against its speed, both at the crank and in the sense of the drive.

    The `curve` is straight between its rows, and runs on past its ends. `inertia` turns with the crank.
    """

    curve: tuple[tuple[float, float], ...]
    inertia: float = 0.0


@dataclass(frozen=True)
class Loads:
    gravity: float = 0.0
    torques: tuple[Torque, ...] = ()
    forces: tuple[Force, ...] = ()
    springs: tuple[Spring, ...] = ()

    @property
    def are_constant(self) -> bool:
        return not (
            self.springs or any(one.table for one in self.forces) or any(one.table for one in self.torques)
        )


@dataclass(frozen=True)
class Sketch:
    """Rough places of points and angles of links at the start angle, which pick one assembly."""

    points: Mapping[str, complex] = field(default_factory=dict)
    angles: Mapping[str, float] = field(default_factory=dict)


@dataclass(frozen=True)
class Linkage:
    """What a mechanism file says. `source` names it in error messages."""

    name: str
    description: str
    ground: Mapping[str, complex]
    links: Mapping[str, Link]
    sliders: tuple[Slider, ...]
    drive: Drive
    loads: Loads
    assembly: Sketch
    source: str = field(compare=False)
    pins: Mapping[str, Bearing] = field(default_factory=dict)
    motor: Motor | None = None

    @cached_property
    def has_friction(self) -> bool:
        return any(pin.radius * pin.friction for pin in self.pins.values()) or any(
            slider.friction for slider in self.sliders
        )

    @property
    def has_cylinder(self) -> bool:
        """Whether the drive is an actuator between two moving links."""
        return any(one.name == self.drive.slider and one.on != GROUND for one in self.sliders)

    @cached_property
    def drive_scale(self) -> float:
        """The solver counts a stroke in units of the linkage's size, so that it steps as an angle does."""
        return self.size if self.drive.slider else 1.0

    @property
    def start(self) -> float:
        """The drive's start, as the solver counts it."""
        return self.drive.start / self.drive_scale

    @cached_property
    def bodies(self) -> Mapping[str, Mapping[str, complex]]:
        """The points of the ground and then of each link."""
        return {GROUND: self.ground} | {name: link.points for name, link in self.links.items()}

    @cached_property
    def holders(self) -> Mapping[str, tuple[str, ...]]:
        """The bodies that carry each point. Two or more make it a pin."""
        holders: dict[str, tuple[str, ...]] = {}
        for body, points in self.bodies.items():
            for point in points:
                holders[point] = (*holders.get(point, ()), body)
        return holders

    @cached_property
    def pivot(self) -> str:
        """The point about which the crank turns."""
        return next(point for point in self.links[self.drive.link].points if point in self.ground)

    @cached_property
    def size(self) -> float:
        """The longest distance within one body, which sets the scale of tolerances."""
        spans = (
            abs(a - b) for points in self.bodies.values() for a in points.values() for b in points.values()
        )
        return max(spans) or 1.0
