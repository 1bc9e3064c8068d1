"""The way in: load a linkage, ask about its structure and travel, and solve it."""

from collections.abc import Mapping
from dataclasses import fields, replace
from functools import cache, cached_property
from pathlib import Path
from typing import Self

import numpy as np
from numpy.typing import ArrayLike

from vlab.errors import InputError
from vlab.files.toml import read_toml
from vlab.mechanics.linkage.errors import MobilityError
from vlab.mechanics.linkage.io.reading import read_linkage
from vlab.mechanics.linkage.io.writing import linkage_toml
from vlab.mechanics.linkage.model import Linkage
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.solver.assembly import Candidates, exact_sketches, find_assemblies
from vlab.mechanics.linkage.solver.branch import Branch
from vlab.mechanics.linkage.solver.dyad_tracking import track_dyad
from vlab.mechanics.linkage.solver.dyads import DYADS, Dyad
from vlab.mechanics.linkage.solver.higher_groups import HigherGroup
from vlab.mechanics.linkage.solver.loop_tracking import track_loops
from vlab.mechanics.linkage.solver.ram import Ram
from vlab.mechanics.linkage.statics.cycle import STEPS_A_TURN, Balance, balance_of
from vlab.mechanics.linkage.statics.motor import Running
from vlab.mechanics.linkage.structure import Structure, find_structure
from vlab.mechanics.plane import TURN, Reals
from vlab.messages import tr

MAX_ANGLES = 1_000_000
LONG_RUN = 1000


@cache
def _keep_freed_memory() -> None:
    """Free one large block, after which glibc stops returning memory to the system at every solve.

    Fetching it again each time triples the time of a few thousand steps.
    """
    np.empty(2**22, np.uint8)


class Assemblies(tuple["Mechanism", ...]):
    """One mechanism in each of its assemblies, in an order that does not depend on `[assembly]`.

    `complete` is false if they come from a search, which may have missed some. `current` is the index
    of the one that the mechanism asked is in.
    """

    complete: bool
    current: int


class Mechanism(Linkage):
    """A planar linkage in one assembly, with one crank or one actuator.

    With an actuator, each crank angle below is its stroke in metres.
    Lengths are in metres and angles in radians. Points and vectors are complex numbers.

    >>> engine = Mechanism.load("engine.toml")
    >>> engine.structure.mobility, engine.range
    (1, None)
    """

    @classmethod
    def load(cls, path: str | Path) -> Self:
        """Read a mechanism file. Raises InputError, naming the field, if it has a fault."""
        mechanism = cls.from_data(read_toml(Path(path)), str(path))
        return mechanism if mechanism.name else replace(mechanism, name=Path(path).stem)

    @classmethod
    def from_data(cls, data: Mapping[str, object], source: str = "mechanism") -> Self:
        """Build a mechanism from the tables of a file: SI units and degrees, or text with units.

        >>> crank = {"points": {"O": [0, 0], "A": ["50 mm", 0]}}
        >>> drive = {"link": "crank", "speed": 2}
        >>> data = {"ground": {"O": [0, 0]}, "links": {"crank": crank}, "drive": drive}
        >>> Mechanism.from_data(data).solve(0).points["A"].velocity.item()
        0.1j
        """
        linkage = read_linkage(data, source)
        return cls(**{field.name: getattr(linkage, field.name) for field in fields(linkage)})

    def to_toml(self) -> str:
        """The text of a mechanism file that loads as this mechanism, in SI units."""
        return linkage_toml(self)

    @cached_property
    def structure(self) -> Structure:
        """The mobility and the Assur groups. All else needs a structure with no `fault`."""
        return find_structure(self)

    @property
    def range(self) -> tuple[float, float] | None:
        """The crank's two limits in radians, either side of the start angle, or None if it turns fully."""
        limits, scale = self.branch.limits, self.drive_scale
        return None if limits is None else (limits[0] * scale, limits[1] * scale)

    @property
    def period(self) -> float | None:
        """The crank's travel in radians after which the motion repeats, or None if it locks."""
        return self.branch.period

    def sweep(self, steps: int) -> Reals:
        """Evenly spaced crank angles in radians: one period from the start, or the range between its limits.

        At a limit the linkage locks, so the angles keep half a step from each.

        >>> len(Mechanism.load("engine.toml").sweep(360))
        360
        """
        if not 1 <= steps <= MAX_ANGLES:
            raise InputError(
                tr(
                    "steps: give a number from 1 to {max_angles:,}, not {steps}",
                    max_angles=MAX_ANGLES,
                    steps=steps,
                )
            )
        fractions = np.arange(steps, dtype=float) / steps
        if self.range is None:
            return self.drive.start + (self.period or 0) * fractions
        low, high = self.range
        return low + (high - low) * (fractions + 0.5 / steps)

    def solve(self, angles: ArrayLike) -> Motion:
        """The motion at one crank angle or a list of them, in radians, with the crank at the drive's speed.

        Each pose is reached from the start without taking the linkage apart. An angle beyond a lock raises
        InputError.

        >>> piston = Mechanism.load("engine.toml").solve([0, math.pi]).sliders["piston"]
        >>> print(f"a stroke of {np.ptp(piston.position):.3f} m")
        a stroke of 0.080 m
        """
        asked = np.array(angles, dtype=float, ndmin=1)
        if asked.ndim != 1 or len(asked) > MAX_ANGLES or not np.isfinite(asked).all():
            raise InputError(
                tr(
                    "crank angles must be one finite number, or a list of up to {max_angles:,}",
                    max_angles=MAX_ANGLES,
                )
            )
        if len(asked) >= LONG_RUN:
            _keep_freed_memory()
        branch = self.branch
        with np.errstate(all="ignore"):
            bodies, singularities = branch.solve(asked)
        return Motion(self, self.structure, asked, bodies, singularities)

    def cycle(self) -> Balance:
        """The drive's work, each pair's loss and the efficiency, over one period at the drive's speed.

        >>> Mechanism.load("engine.toml").cycle().loss
        0
        """
        if self.period is None or not self.drive.speed:
            raise InputError(
                tr("{source}: a cycle needs a crank that turns fully, at some speed", source=self.source)
            )
        steps = round(STEPS_A_TURN * self.period / TURN)
        return balance_of(self.solve(self.sweep(steps) + self.period / steps / 2).forces, self.period)

    @cached_property
    def running(self) -> Running:
        """The motion under the file's `[motor]`: its `run_up`, its `steady` cycle, and `time_to(share)`."""
        if self.motor is None:
            raise InputError(
                tr("{source}: motor: the file has none; add a [motor] with its curve", source=self.source)
            )
        return Running(self.branch, self.structure, self.motor)

    def assemblies(self) -> Assemblies:
        """The mechanism in each way that its links can be put together at the start angle.

        >>> len(Mechanism.load("engine.toml").assemblies())
        2
        """
        found = self.candidates
        with np.errstate(all="ignore"):
            sketches = exact_sketches(self, found)
        assemblies = Assemblies(replace(self, assembly=sketch) for sketch in sketches)
        assemblies.complete, assemblies.current = found.complete, int(found.ranking()[0])
        return assemblies

    @cached_property
    def solvers(self) -> tuple[Dyad | HigherGroup | Ram, ...]:
        if fault := self.structure.fault:
            raise MobilityError(f"{self.source}: {fault}")
        return tuple(
            Ram(self, group)
            if len(group.links) == 1
            else (DYADS[group.kind] if len(group.links) == 2 else HigherGroup)(self, group)
            for group in self.structure.groups
        )

    @cached_property
    def candidates(self) -> Candidates:
        with np.errstate(all="ignore"):
            return find_assemblies(self, self.solvers)

    @cached_property
    def branch(self) -> Branch:
        branch, nearest = Branch(self), self.candidates.ranking()[0]
        with np.errstate(all="ignore"):
            for solver, states in zip(self.solvers, self.candidates.states, strict=True):
                if isinstance(solver, Dyad):
                    branch = branch.extended(track_dyad(branch, solver, float(states[nearest])))
                elif isinstance(solver, Ram):
                    branch = branch.extended(solver.track(branch))
                else:
                    branch = branch.extended(track_loops(branch, solver.loops, states[nearest]))
        return branch
