"""An experiment's figure: the machine as its controls set it, with each instrument where it is attached."""

import cmath
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Protocol, Self

from vlab.drawing.scene import Circle, Film, Fine, Frame, Ink, Label, Line, Shape, direction
from vlab.drawing.subjects.linkage import linkage_box, linkage_film
from vlab.errors import InputError, LabError, Refused
from vlab.files.suggest import did_you_mean
from vlab.labs.bench.implied import drawn_measure
from vlab.labs.bench.marks import LinkageTask, Marks, linkage_marks
from vlab.labs.bench.standard import givens_bench
from vlab.labs.bench.views import Bench, BenchState, Control, FigureView
from vlab.labs.format.experiment import Knob, Setting
from vlab.labs.format.givens import given_rows
from vlab.mechanics.linkage.motion import Motion
from vlab.messages import tr

DIAL = 0.04
"""A dial's radius, as a share of the figure's size."""
SECONDS = (2, 12)
"""The quickest and the slowest turn on the screen."""


class Rig(LinkageTask, Protocol):
    """As much of an experiment's variant as its figure needs."""

    @property
    def has_mechanism(self) -> bool: ...
    @property
    def all_numbers(self) -> Mapping[str, float]: ...
    def at(self, setting: Setting) -> Self: ...


def setup_bench(covered: Rig) -> Bench:
    """The bench of an experiment. It is given no hidden number, so no figure can show one."""
    spec, own = covered.exercise.spec, covered.exercise.hook("figure")
    controls = [_control(name, knob) for name, knob in spec.controls.items()]
    if not (own or covered.has_mechanism):
        return replace(givens_bench(given_rows(spec, covered.all_numbers)), controls=controls)
    caution = [tr("Not to scale.")] * any(given.hidden for given in spec.givens.values())

    def show(state: BenchState) -> Film:
        turned = covered.at(
            {name: knob.from_number(state.settings[name]) for name, knob in spec.controls.items()}
        )
        try:
            film: Film = (own or setup_film)(turned, state)
        except LabError:
            raise
        except InputError as error:
            raise Refused(tr("The machine cannot be drawn at this setting.")) from error

        def frame(position: float) -> Frame:
            shown = film.frame(position)
            return replace(shown, readout=shown.readout or caution)

        return replace(film, frame=frame, seconds=_seconds(film, turned, state))

    return Bench([FigureView("setup", tr("Set-up"), show, controls=list(spec.controls))], controls)


def setup_film(
    variant: LinkageTask,
    state: BenchState,
    more: Callable[[Motion], Marks] = lambda pose: {},
    shapes: Callable[[Motion], Sequence[Shape]] = lambda pose: (),
    traces: Sequence[str] = (),
) -> Film:
    """An experiment's linkage, with its marks and its instruments.

    `more` is as in `linkage_marks`, and `shapes` adds to each pose.
    """
    marks, box = linkage_marks(variant, state, more), linkage_box(variant.mechanism)
    size, middle = abs(box.high - box.low), (box.low + box.high) / 2
    labels: dict[str, list[str]] = {}
    for point, label in _attachments(variant):
        labels.setdefault(point, []).append(label)
    # A dial keeps to one side of its point, away from the middle of the linkage.
    sides = {point: variant.pose.points[point].position.item(0) - middle + 0.1j * size for point in labels}

    def overlay(pose: Motion) -> list[Shape]:
        dials = (
            dial(pose.points[point].position.item(0), sides[point], size, ", ".join(dict.fromkeys(some)))
            for point, some in labels.items()
        )
        return [*shapes(pose), *marks(pose), *(shape for one in dials for shape in one)]

    keep = [
        variant.pose.points[point].position.item(0) + 4.5 * DIAL * size * direction(side)
        for point, side in sides.items()
    ]
    return linkage_film(
        variant.mechanism,
        variant.mechanism.drive.shown(variant.angle),
        overlay=overlay,
        keep=keep,
        traces=traces,
    )


def dial(at: complex, toward: complex, size: float, label: str) -> list[Shape]:
    """An instrument on a stem, attached at a place. `size` is that of the whole figure.

    >>> [type(shape).__name__ for shape in dial(0j, 1j, 1, "Dial gauge")]
    ['Line', 'Fine', 'Label']
    """
    way, radius = direction(toward), DIAL * size
    centre = at + 3.5 * radius * way
    face: list[Shape] = [
        Circle(centre, radius, Ink.TARGET),
        Line([centre, centre + cmath.rect(0.8 * radius, 1)], Ink.TARGET),
    ]
    return [
        Line([at, centre - radius * way], Ink.TARGET),
        Fine(face, [Label(centre, "(/)", Ink.TARGET, toward=0)]),
        Label(centre + radius * way, label, Ink.TARGET, toward=way),
    ]


def _attachments(variant: LinkageTask) -> Iterator[tuple[str, str]]:
    """Each instrument's point and name."""
    mechanism = variant.mechanism
    for name, gauge in variant.exercise.spec.instruments.items():
        implied = drawn_measure(gauge.measure, mechanism)
        point = gauge.at or next(
            iter(
                (
                    *implied.points,
                    *mechanism.bodies.get(implied.link, ()),
                    *mechanism.bodies[mechanism.drive.link],
                )
            )
        )
        if point not in mechanism.holders:
            raise LabError(
                f"{variant.exercise.folder / 'exercise.toml'}: instruments.{name}: the mechanism has no "
                f"point {point!r}{did_you_mean(point, mechanism.holders)}"
            )
        yield point, gauge.label


def _control(name: str, knob: Knob) -> Control:
    (low, high), label = knob.range or (0, 1), f"{knob.label} {knob.symbol}".strip()
    return Control(
        name,
        label,
        knob.number(knob.value),
        knob.unit,
        low=low,
        high=high,
        step=knob.step or 1,
        fine=knob.fine,
        options=knob.choices or range(len(knob.options)),
        names=tuple(knob.options.values()),
    )


def _seconds(film: Film, turned: Rig, state: BenchState) -> float:
    """A control named `speed` sets the pace on the screen."""
    knob = turned.exercise.spec.controls.get("speed")
    if knob is None or not (speed := state.settings["speed"]) or knob.options:
        return film.seconds
    return min(max(film.seconds * abs(knob.number(knob.value) / speed), SECONDS[0]), SECONDS[1])
