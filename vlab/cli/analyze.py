"""vlab analyze: the structure, motion and forces of a mechanism file."""

import json
import math
from itertools import chain, islice
from typing import TYPE_CHECKING, Annotated

import typer

from vlab.cli.output import JsonFlag, deliver, say
from vlab.errors import InputError

if TYPE_CHECKING:
    from vlab.mechanics.linkage.mechanism import Mechanism

MAX_STEPS = 100_000

commands = typer.Typer()


@commands.command()
def analyze(
    file: Annotated[str, typer.Argument(help="A mechanism file, or a name from the gallery such as jansen.")],
    at: Annotated[
        list[str] | None,
        typer.Option(metavar="DEG", help="A crank angle, or an actuator's stroke in m; may be repeated."),
    ] = None,
    steps: Annotated[
        int | None, typer.Option(metavar="N", help="N evenly spaced angles over the crank's whole travel.")
    ] = None,
    assemblies: Annotated[
        bool, typer.Option("--assemblies", help="List the ways to put the linkage together.")
    ] = False,
    as_json: JsonFlag = False,
    as_csv: Annotated[bool, typer.Option("--csv", help="Print CSV, with a row for each angle.")] = False,
    shaking: Annotated[
        bool, typer.Option("--shaking", help="Add the shaking force and moment to the CSV.")
    ] = False,
) -> None:
    """Find a linkage's Assur groups, motion and forces."""
    from vlab.mechanics.gallery import find_mechanism
    from vlab.mechanics.linkage.mechanism import Mechanism

    if as_csv and (as_json or assemblies):
        raise InputError(f"--csv cannot be combined with {'--json' if as_json else '--assemblies'}; drop one")
    if steps is not None and not 1 <= steps <= MAX_STEPS:
        raise InputError(f"--steps: give a number from 1 to {MAX_STEPS:,}, not {steps}")
    mechanism = Mechanism.load(find_mechanism(file))
    chosen = [drive_position(text, bool(mechanism.drive.slider)) for text in at or ()]
    swept = mechanism.sweep(steps).tolist() if steps else []
    if not chosen and not swept:
        chosen = [mechanism.drive.start]
    if as_json:
        print_json(mechanism, chosen + swept, assemblies)
    elif as_csv:
        print_csv(mechanism, chosen + swept, shaking)
    else:
        print_tables(mechanism, chosen, swept, assemblies)


def drive_position(text: str, is_stroke: bool) -> float:
    from vlab.quantities.reading import to_number

    try:
        position = to_number(text, "m" if is_stroke else "deg")
    except InputError as error:
        raise InputError(f"--at: {error}") from error
    if is_stroke:
        return position
    if abs(position) > 1e6:
        raise InputError("--at: give an angle between -1000000 and 1000000 deg")
    return math.radians(position)


def print_json(mechanism: "Mechanism", angles: list[float], assemblies: bool) -> None:
    """Print the analysis as JSON.

    A pose a line, as each is made: a long sweep runs to hundreds of megabytes.
    """
    from vlab.mechanics.linkage.report.data import poses_json, summary_json

    poses = poses_json(mechanism.solve(angles))
    summary = json.dumps(summary_json(mechanism, assemblies), allow_nan=False)
    print(summary.removesuffix("}") + ', "poses": [')
    for number, pose in enumerate(poses, 1):
        print(json.dumps(pose, allow_nan=False) + ("," if number < len(angles) else ""))
    print("]}")


def print_csv(mechanism: "Mechanism", angles: list[float], shaking: bool) -> None:
    from vlab.files.tables import csv_text
    from vlab.mechanics.linkage.report.data import csv_rows

    rows = csv_rows(mechanism.solve(angles), shaking)
    while batch := list(islice(rows, 1000)):
        deliver(csv_text(batch), None)


def print_tables(mechanism: "Mechanism", chosen: list[float], swept: list[float], assemblies: bool) -> None:
    from vlab.mechanics.linkage.report import text as report_text

    parts = [report_text.summary_text(mechanism)]
    if assemblies:
        parts.append(report_text.assemblies_text(mechanism))
    if chosen:
        parts.append(report_text.poses_text(mechanism.solve(chosen)))
    if swept:
        parts.append(report_text.sweep_text(mechanism.solve(swept)))
    for index, paragraph in enumerate(chain(*parts)):
        say(f"\n{paragraph}" if index else paragraph)
