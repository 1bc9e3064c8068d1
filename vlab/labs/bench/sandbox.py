"""The bench of the sandbox."""

import math
from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TypeVar

import numpy as np

from vlab.drawing.chart import Axis, Chart, Rule, Series
from vlab.drawing.scene import Film, Ink
from vlab.drawing.subjects.linkage import linkage_film, polygon_film
from vlab.labs.bench.standard import drive_axis, position_column
from vlab.labs.bench.table import Column, Table
from vlab.labs.bench.views import Bench, BenchState, Control, FigureView, PlotView, TableView
from vlab.mechanics.linkage.errors import drive_name
from vlab.mechanics.linkage.measures import measures
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.report.data import columns
from vlab.mechanics.linkage.report.text import travel
from vlab.mechanics.linkage.structure import roman
from vlab.mechanics.plane import Reals
from vlab.messages import tr
from vlab.quantities.formatting import format_number, format_quantity

PLOT_STEPS = 360
TABLE_EVERY = 10
TABLE_DIGITS = 5

Item = TypeVar("Item")


class Views:
    """The sandbox's views of one mechanism.

    Quantities are chosen in two steps: the point or link, then what to read of it.
    """

    def __init__(self, mechanism: Mechanism) -> None:
        self.mechanism = mechanism
        self._measures = measures(mechanism)
        subjects: dict[str, list[str]] = {}
        for name in self._measures:
            subjects.setdefault(
                name.partition(".")[0].removesuffix("_torque").replace("drive_force", "drive"), []
            ).append(name)
        self._subjects = subjects

    def bench(self, subject: float, traces: bool) -> Bench:
        mechanism, structure = self.mechanism, self.mechanism.structure
        paths = moving_points(mechanism) if traces else []
        count = f"3·{structure.moving_links} − 2·{structure.pairs} = {structure.mobility}"
        facts = tr(
            "Mobility {count}; class {assur_class}; {drive} {travel}.",
            drive=drive_name(mechanism),
            count=count,
            assur_class=roman(structure.assur_class),
            travel=travel(mechanism),
        )
        groups = [
            tr(
                "{links}: class {assur_class}, {kind}",
                links=", ".join(g.links),
                assur_class=roman(g.assur_class),
                kind=g.kind,
            )
            for g in structure.groups
        ]
        return Bench(
            [
                FigureView(
                    "linkage",
                    tr("Linkage"),
                    lambda _: linkage_film(mechanism, traces=paths),
                    note=mechanism.description,
                ),
                FigureView("polygons", tr("Polygons"), lambda _: polygon_film(mechanism, scale=True)),
                FigureView(
                    "forces",
                    tr("Forces"),
                    lambda _: linkage_film(mechanism, traces=paths, reactions=True, readout=_effort),
                    note=tr("Reactions in the pairs, from the masses and loads in the file."),
                ),
                PlotView("plot", tr("Plot"), self._plot, controls=["subject", "quantity"]),
                TableView("table", tr("Table"), self._table, controls=["subject"]),
                *([PlotView("motor", tr("Run-up"), self._run_up, slow=True)] if mechanism.motor else []),
                FigureView(
                    "structure",
                    tr("Structure"),
                    self._structure,
                    controls=["group"],
                    note=f"{structure.formula}\n{facts}",
                ),
            ],
            [
                _choice("subject", tr("Point or link"), list(self._subjects)),
                _choice(
                    "quantity", tr("Quantity"), [self._measures[name].label for name in self._names(subject)]
                ),
                _choice(
                    "group",
                    tr("Assur group"),
                    [
                        *([tr("{crank}: the drive", crank=structure.crank)] if structure.crank else []),
                        *groups,
                    ],
                ),
            ],
        )

    @cached_property
    def _sweep(self) -> tuple[Reals, Mapping[str, tuple[str, Reals]]]:
        angles = self.mechanism.sweep(PLOT_STEPS)
        return angles, columns(self.mechanism.solve(angles))

    def _names(self, subject: float) -> list[str]:
        return _picked(list(self._subjects.values()), subject)

    def _plot(self, state: BenchState) -> Chart:
        name = _picked(self._names(state.settings["subject"]), state.settings["quantity"])
        angles, found = self._sweep
        symbol, values = found[name]
        drive = self.mechanism.drive
        series = Series(name, angles * drive.shown(1), values)
        return Chart(self._measures[name].label, drive_axis(drive), Axis(name, symbol), [series])

    def _run_up(self, _: BenchState) -> Chart:
        running = self.mechanism.running
        steady, run = running.steady, running.run_up
        title = tr("From rest; then δ = {fluctuation}", fluctuation=format_number(steady.fluctuation, 3))
        series, rule = Series("ω", run.times, run.speeds), Rule(tr("working speed"), y=steady.mean_speed)
        return Chart(title, Axis("t", "s"), Axis("ω", "rad/s"), [series], [rule])

    def _table(self, state: BenchState) -> Table:
        angles, found = self._sweep
        table = [position_column(self.mechanism.drive, angles[::TABLE_EVERY])]
        for name in self._names(state.settings["subject"]):
            symbol, values = found[name]
            peak = max((abs(value) for value in values[::TABLE_EVERY] if math.isfinite(value)), default=0)
            decimals = min(max(TABLE_DIGITS - 1 - math.floor(math.log10(peak or 1)), 0), 6)
            in_si = np.radians(values) if symbol == "deg" else values
            table.append(Column.measured(name, symbol, in_si[::TABLE_EVERY], decimals))
        return Table(tr("Over the drive's travel"), table)

    def _structure(self, state: BenchState) -> Film:
        structure = self.mechanism.structure
        crank = [(structure.crank,)] if structure.crank else []
        chosen = _picked([*crank, *(g.links for g in structure.groups)], state.settings["group"])
        inks = {link: Ink.OUTPUT if link in chosen else Ink.CONSTRUCTION for link in self.mechanism.links}
        return linkage_film(self.mechanism, inks=inks)


def moving_points(mechanism: Mechanism) -> list[str]:
    return [point for point, holders in mechanism.holders.items() if GROUND not in holders]


def _picked(items: Sequence[Item], setting: float) -> Item:
    return items[min(round(setting), len(items) - 1)]


def _choice(name: str, label: str, names: Sequence[str]) -> Control:
    return Control(name, label, 0, options=range(len(names)), names=names)


def _effort(motion: Motion) -> list[str]:
    forces, is_actuator = motion.forces, bool(motion.linkage.drive.slider)
    if forces.self_locks:
        return [tr("locked by friction in {pair}", pair=forces.self_locks[0].cause)]
    effort = float(forces.effort[0])
    size = (
        format_quantity(round(effort, 9), "N" if is_actuator else "N·m")
        if math.isfinite(effort)
        else "undefined"
    )
    words = [
        tr("drive force = {force}", force=size) if is_actuator else tr("drive torque = {torque}", torque=size)
    ]
    if motion.linkage.has_friction and math.isfinite(effort):
        words.append(tr("friction takes {power}", power=format_quantity(float(forces.loss[0]), "W")))
    return ["; ".join(words)]
