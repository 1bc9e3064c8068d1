"""An analysis for people: plain tables that fit a terminal. Each function yields paragraphs."""

import math
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from vlab.mechanics.linkage.errors import drive_position, in_degrees, in_metres
from vlab.mechanics.linkage.measures import measures
from vlab.mechanics.linkage.mechanism import Mechanism
from vlab.mechanics.linkage.model import GROUND, Linkage
from vlab.mechanics.linkage.motion import Motion
from vlab.mechanics.linkage.report.data import columns, crank_degrees, drive_names, motor_json
from vlab.mechanics.linkage.statics.forces import pinned_links
from vlab.mechanics.linkage.structure import roman
from vlab.mechanics.plane import TURN, Reals
from vlab.messages import listed, plural, tr
from vlab.quantities.formatting import format_number

DIGITS = 6
WIDTH = 79
# A value this small beside others in its unit is rounding, and is shown as 0.
NOISE = 1e-10


@dataclass(frozen=True)
class Section:
    """One table of the report.

    A cell's measure is named by its row's stem in `subjects` and its column's ending in `headings`.
    """

    title: str
    subjects: Mapping[str, str]
    headings: Mapping[str, str]


def summary_text(mechanism: Mechanism) -> Iterator[str]:
    structure = mechanism.structure
    yield wrapped(mechanism.name, mechanism.description)
    count = tr(
        "3 * {moving_links} moving links - 2 * {pairs} pairs = {mobility}",
        moving_links=structure.moving_links,
        pairs=structure.pairs,
        mobility=structure.mobility,
    )
    yield wrapped(
        tr("Mobility: {count}", count=count),
        tr("Formula:  {formula}", formula=structure.formula),
        tr("Class:    {assur_class}", assur_class=roman(structure.assur_class)),
        tr("Actuator: {travel}", travel=travel(mechanism))
        if mechanism.drive.slider
        else tr("Crank:    {travel}", travel=travel(mechanism)),
        indent=10,
    )
    rows = [
        [", ".join(group.links), roman(group.assur_class), str(group.order), group.kind]
        for group in structure.groups
    ]
    if rows:
        yield table([[tr("Assur group"), "class", "order", "pairs"]], rows)
    yield from running_text(mechanism)
    sketch, ways = mechanism.assembly, len(mechanism.candidates.misses)
    if ways > 1 and not sketch.points and not sketch.angles:
        yield wrapped(
            tr(
                "The file has no [assembly], so this is the first of {ways} ways to put the linkage "
                "together. --assemblies lists them.",
                ways=ways,
            )
        )


def running_text(mechanism: Mechanism) -> Iterator[str]:
    """What friction takes in a cycle, and how the machine runs on its motor."""
    if mechanism.has_friction and mechanism.period and mechanism.drive.speed:
        cycle = mechanism.cycle()
        works = [(tr("drive's work"), cycle.drive_work)]
        works += ((tr("lost in the pin {name}", name=name), work) for name, work in cycle.pin_losses.items())
        works += (
            (tr("lost in the guide of {name}", name=name), work) for name, work in cycle.guide_losses.items()
        )
        rows = [[label, shown(work, NOISE * cycle.loss)] for label, work in works]
        if math.isfinite(cycle.drive_work):
            efficiency = tr("Efficiency: {share}", share=shown(cycle.efficiency, 1e-6))
            yield f"{table([[tr('In one cycle'), 'J']], rows)}\n{efficiency}"
        else:
            yield wrapped(
                tr("The linkage locks itself by friction on the way round; --steps 36 shows where.")
            )
    if mechanism.motor:
        found = motor_json(mechanism)
        labels = {
            "mean_speed": tr("mean speed, rad/s"),
            "least_speed": tr("least speed, rad/s"),
            "greatest_speed": tr("greatest speed, rad/s"),
            "fluctuation": tr("fluctuation"),
            "run_up_time": tr("time to 95 % of that mean, s"),
        }
        rows = [
            [label, shown(value, 0)]
            for name, label in labels.items()
            if isinstance(value := found.get(name), float)
        ]
        yield from [table([[tr("On its motor"), ""]], rows)] if rows else ()
        yield from [wrapped(tr("Motor: {fault}.", fault=found["fault"]))] if "fault" in found else ()


def travel(mechanism: Mechanism) -> str:
    if mechanism.range and mechanism.drive.slider:
        low, high = map(in_metres, mechanism.range)
        return tr("moves from {low} to {high}", low=low, high=high)
    if mechanism.range:
        return tr("locks at {angles}", angles=listed(map(in_degrees, mechanism.range)))
    turns = round((mechanism.period or TURN) / TURN)
    return (
        tr("turns fully")
        if turns == 1
        else plural(
            "turns fully, and the motion repeats every {count} turn",
            "turns fully, and the motion repeats every {count} turns",
            turns,
        )
    )


def assemblies_text(mechanism: Mechanism) -> Iterator[str]:
    assemblies = mechanism.assemblies()
    extent = (
        tr("There are no others.")
        if assemblies.complete
        else tr("A search found these, and there may be more.")
    )
    yield wrapped(
        tr(
            "Assemblies at {start}: {count}. {extent}",
            start=drive_position(mechanism, mechanism.drive.start),
            count=len(assemblies),
            extent=extent,
        )
    )
    for index, assembly in enumerate(assemblies):
        sketch = assembly.assembly
        rows = [
            [name, *(shown(part, NOISE * mechanism.size) for part in (place.real, place.imag))]
            for name, place in sketch.points.items()
        ]
        title = tr(
            "Assembly {number}{remark}",
            number=index + 1,
            remark=" " + tr("(in use)") if index == assemblies.current else "",
        )
        angles = [
            tr("{link} at {angle}", link=link, angle=in_degrees(angle))
            for link, angle in sketch.angles.items()
        ]
        yield "\n".join([table([[title, "x, m", "y, m"]], rows), *angles])


def poses_text(motion: Motion) -> Iterator[str]:
    """For each pose, tables with a row for each point, link and pair."""
    cells = Readouts(motion)
    for index, angle in enumerate(motion.angles):
        position = drive_position(motion.linkage, angle)
        title = (
            tr("Actuator at {stroke}", stroke=position)
            if motion.linkage.drive.slider
            else tr("Crank at {angle}", angle=position)
        )
        notes = [
            tr("Singular pose, where {found}.", found=found)
            for found in motion.singularities
            if found.poses[index]
        ]
        yield wrapped(title, "=" * len(title), *notes)
        for section in sections(motion.linkage):
            rows = [[label, *cells.row(section, stem, index)] for label, stem in section.subjects.items()]
            yield table(cells.header(section, section.title), rows)


def sweep_text(motion: Motion) -> Iterator[str]:
    """For each point, link and pair, a table with a row for each pose."""
    cells = Readouts(motion)
    angles = [format_number(angle, 8) for angle in crank_degrees(motion).tolist()]
    for found in motion.singularities:
        yield wrapped(
            tr(
                "Singular at {angles}, where {found}.",
                angles=listed(drive_position(motion.linkage, one) for one in motion.angles[found.poses]),
                found=found,
            )
        )
    drive = ("stroke", "m") if motion.linkage.drive.slider else ("crank", "deg")
    for section in sections(motion.linkage):
        for label, stem in section.subjects.items():
            rows = [[angle, *cells.row(section, stem, index)] for index, angle in enumerate(angles)]
            yield f"{section.title} {label}\n{table(cells.header(section, *drive), rows)}"


def sections(linkage: Linkage) -> list[Section]:
    points = {point: point for point, holders in linkage.holders.items() if GROUND not in holders}
    sliders = {slider.name: slider.name for slider in linkage.sliders}
    slides = {name: f".slide_{name}" for name in ("position", "velocity", "acceleration")}
    found = [
        Section(tr("Point"), points, {name: f".{name}" for name in ("x", "y", "vx", "vy", "speed")}),
        Section(tr("Point"), points, {name: f".{name}" for name in ("ax", "ay", "acceleration")}),
        Section(
            tr("Link"),
            {link: link for link in linkage.links},
            {n: f".{n}" for n in ("angle", "omega", "epsilon")},
        ),
        Section(tr("Slider"), sliders, slides | {tr("Coriolis"): ".coriolis"}),
    ]
    loads = linkage.loads
    has_mass = any(link.mass or link.inertia for link in linkage.links.values())
    if loads.torques or loads.forces or loads.springs or has_mass:
        effort, names = drive_names(linkage)[1], measures(linkage)
        springs = {"".join(one.between): f"springs.{number}" for number, one in enumerate(loads.springs, 1)}
        losses = {
            name.rpartition(".")[0]: name for name in names if name.endswith(("pin_loss", "guide_loss"))
        }
        pins = {
            tr("{point} on {link}", point=point, link=link): f"{point}.reaction.{link}"
            for point, link in pinned_links(linkage)
        }
        found += [
            Section(tr("Reaction at"), pins, {"x": ".x", "y": ".y", "magnitude": ""}),
            Section(
                tr("Guide on"), sliders, {tr("normal force"): ".normal_force", "moment": ".guide_moment"}
            ),
            Section(tr("Drive on"), {linkage.drive.link: effort}, {effort.removeprefix("drive_"): ""}),
            Section(tr("Spring"), springs, {tr("tension"): ".tension"}),
            Section(tr("Friction in"), losses, {tr("power lost"): ""}),
            Section(
                tr("Shaking of"),
                {tr("the frame"): "shaking"} if has_mass else {},
                {"x": ".force.x", "y": ".force.y", "magnitude": ".force", "moment": ".moment"},
            ),
        ]
    return [section for section in found if section.subjects]


class Readouts:
    def __init__(self, motion: Motion) -> None:
        self.columns = columns(motion)
        peaks: dict[str, Reals] = {}
        for unit, values in self.columns.values():
            peaks[unit] = np.fmax(peaks.get(unit, 0.0), np.abs(values))
        peaks["rad/s²"] = np.fmax(peaks["rad/s²"], peaks["rad/s"] ** 2)
        peaks["N·m"] = np.fmax(peaks["N·m"], peaks["N"] * motion.linkage.size)
        self.noise = {unit: NOISE * peak for unit, peak in peaks.items()}

    def header(self, section: Section, first: str, first_unit: str = "") -> list[list[str]]:
        stem = next(iter(section.subjects.values()))
        units = [self.columns[stem + ending][0] for ending in section.headings.values()]
        return [[first, *section.headings], [first_unit, *units]]

    def row(self, section: Section, stem: str, index: int) -> list[str]:
        found = (self.columns[stem + ending] for ending in section.headings.values())
        return [shown(values.item(index), self.noise[unit].item(index)) for unit, values in found]


def shown(value: float, noise: float) -> str:
    if not math.isfinite(value):
        return "undefined"
    return format_number(value if abs(value) > noise else 0.0, DIGITS)


def table(header: Sequence[Sequence[str]], rows: Sequence[Sequence[str]]) -> str:
    first, *others = (max(9, *map(len, column)) for column in zip(*header, *rows, strict=True))
    rule = ["-" * width for width in (first, *others)]
    return "\n".join(
        "  ".join([label.ljust(first), *map(str.rjust, cells, others)])
        for label, *cells in (*header, rule, *rows)
    )


def wrapped(*lines: str, indent: int = 0) -> str:
    return "\n".join(textwrap.fill(line, WIDTH, subsequent_indent=" " * indent) for line in lines if line)
