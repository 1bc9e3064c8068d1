"""Reading a mechanism file's loads, springs and motor."""

import math
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from vlab.mechanics.linkage.io.fields import Fields
from vlab.mechanics.linkage.io.tables import (
    ForceTable,
    LoadsTable,
    MotorTable,
    Number,
    SpringTable,
    TorqueTable,
)
from vlab.mechanics.linkage.model import Force, Loads, Motor, Spring, Torque
from vlab.messages import tr

MAX_LOADS = 200
MAX_ROWS = 3601


class LoadReader(Fields):
    @property
    def point_counts(self) -> Counter[str]:
        """How many bodies have each point."""
        return Counter(
            [*self.file.ground, *(name for link in self.file.links.values() for name in link.points)]
        )

    def loads(self, table: LoadsTable) -> Loads:
        tables = [one.table for one in table.torques] + [one.table for one in table.forces]
        if len(table.springs) + sum(map(bool, tables)) > MAX_LOADS:
            raise self.error("loads", tr("there are more than {most} springs and tables", most=MAX_LOADS))
        return Loads(
            self.number(table.gravity, "m/s^2", "loads.gravity"),
            tuple(self.torque(one, f"loads.torques[{n}]") for n, one in enumerate(table.torques, 1)),
            tuple(self.force(one, f"loads.forces[{n}]") for n, one in enumerate(table.forces, 1)),
            tuple(self.spring(one, f"loads.springs[{n}]") for n, one in enumerate(table.springs, 1)),
        )

    def torque(self, table: TorqueTable, field: str) -> Torque:
        link, angles = self.link_name(table.link, field), self.table_angles(table, field)
        values = (self.number(value, "N*m", f"{field}.table") for _, value in table.table or ())
        constant = self.number(table.value or 0.0, "N*m", f"{field}.value")
        return Torque(link, constant, tuple(zip(angles, values, strict=True)))

    def force(self, table: ForceTable, field: str) -> Force:
        link, angles = self.link_name(table.link, field), self.table_angles(table, field)
        values = (self.vector(row[1:], "N", f"{field}.table") for row in table.table or ())
        constant = self.vector(table.value or (0.0, 0.0), "N", f"{field}.value")
        return Force(
            link, self.point_name(table.point, link, field), constant, tuple(zip(angles, values, strict=True))
        )

    def table_angles(self, load: TorqueTable | ForceTable, field: str) -> list[float]:
        if (load.value is None) == (load.table is None):
            raise self.error(f"{field}.value", tr("give either a value or a table"))
        if load.table is None:
            return []
        field = f"{field}.table"
        if self.file.drive.slider:
            raise self.error(
                field, tr("a table follows a crank's angle, and an actuator has none; give a value")
            )
        degrees = self.rising([row[0] for row in load.table], "deg", field, least=1)
        if degrees[-1] - degrees[0] > 360:
            raise self.error(field, tr("its rows span more than 360 deg, and it repeats every turn"))
        return list(map(math.radians, degrees))

    def rising(self, column: Sequence[Number], unit: str, field: str, least: int) -> list[float]:
        """A table's first column, which must rise from row to row."""
        if not least <= len(column) <= MAX_ROWS:
            raise self.error(field, tr("give from {least} to {most} rows", least=least, most=MAX_ROWS))
        values = [self.number(value, unit, field) for value in column]
        for row, (before, value) in enumerate(pairwise(values), 2):
            if value <= before:
                cause = tr(
                    "row {row} is out of order: {value:g} {unit} must be more than the {before:g} before it",
                    row=row,
                    value=value,
                    unit=unit,
                    before=before,
                )
                raise self.error(field, cause)
        return values

    def spring(self, table: SpringTable, field: str) -> Spring:
        first, second = (
            self.known(name, self.point_counts, "point", f"{field}.between") for name in table.between
        )
        for points in (self.file.ground, *(link.points for link in self.file.links.values())):
            places = [
                self.vector(points[name], "m", f"{field}.between")
                for name in (first, second)
                if name in points
            ]
            if len(places) == 2 and places[0] == places[1]:
                raise self.error(
                    f"{field}.between", tr("both ends are at one place, so the spring has zero length")
                )
        free_length = self.number(table.free_length, "m", f"{field}.free_length")
        if free_length <= 0:
            raise self.error(f"{field}.free_length", tr("a spring's length must be above zero"))
        return Spring(
            (first, second),
            self.amount(table.stiffness, "N/m", f"{field}.stiffness"),
            free_length,
            self.amount(table.damping, "N*s/m", f"{field}.damping"),
        )

    def motor(self, table: MotorTable) -> Motor:
        if self.file.drive.slider:
            raise self.error("motor", tr("a motor turns a crank, and this drive is an actuator"))
        speeds = self.rising([speed for speed, _ in table.curve], "rad/s", "motor.curve", least=2)
        torques = (self.number(torque, "N*m", "motor.curve") for _, torque in table.curve)
        return Motor(
            tuple(zip(speeds, torques, strict=True)), self.amount(table.inertia, "kg*m^2", "motor.inertia")
        )
