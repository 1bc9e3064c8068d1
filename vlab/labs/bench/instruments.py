"""A bench as it is set now. Front ends reach its views only through here, so a locked one stays locked."""

from collections.abc import Callable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, field, replace

from msgspec import Struct

from vlab.drawing.chart import Chart
from vlab.drawing.geometry.viewport import closer
from vlab.drawing.scene import Film, Frame
from vlab.errors import Refused
from vlab.labs.bench.table import Table
from vlab.labs.bench.views import Bench, BenchState, Control, FigureView, View
from vlab.messages import tr
from vlab.quantities.formatting import format_quantity, round_significant

Guard = Callable[[], AbstractContextManager[None]]
"""Surrounds a lab's own code, to turn a crash in it into an error."""


def allowed(control: Control, value: float) -> float:
    """The nearest setting that the control has."""
    if control.options:
        return min(control.options, key=lambda option: abs(option - value))
    return min(max(round_significant(round(value, 12), 12), control.low), control.high)


def setting_text(control: Control, value: float) -> str:
    if control.names:
        return control.names[list(control.options).index(allowed(control, value))]
    return format_quantity(value, control.unit, 6)


class Instrument(Struct, frozen=True):
    """What may be known of a view without showing it. The fields are those of the view."""

    id: str
    title: str
    note: str
    controls: tuple[Control, ...]
    hands_in: str
    slow: bool
    listed: bool
    handout: bool
    is_figure: bool
    lock: str
    """What it waits for, if it is locked. It then has no note and no controls."""


@dataclass(frozen=True)
class Exposure:
    """An open view in one state of the bench. Equal ones show the same, so a screen need not draw again."""

    _view: View
    _state: BenchState
    _guard: Guard = field(compare=False)

    def show(self) -> Film | Chart | Table:
        with self._guard():
            return self._view.show(self._state)

    def at_rest(self) -> Frame | Chart | Table:
        """The view as it is printed: a figure stands at the task's pose."""
        shown = self.show()
        with self._guard():
            return shown.frame(shown.home) if isinstance(shown, Film) else shown


class Instruments:
    """A bench's views and the settings of its controls.

    `state` adds to the settings what the student has earned, and `lock` says what a locked view waits for.
    `sketch` gives a bench of other numbers, if figures to scale would give an open answer away.
    """

    def __init__(
        self,
        bench: Bench,
        guard: Guard = nullcontext,
        state: Callable[[Mapping[str, float]], BenchState] = BenchState,
        lock: Callable[[View], str] = lambda view: view.title,
        sketch: Callable[[frozenset[str]], Bench | None] = lambda revealed: None,
    ) -> None:
        self._bench, self.guard, self._state, self._lock = bench, guard, state, lock
        self._sketch = sketch
        self.settings = dict(bench.initial_state.settings)

    def refit(self, bench: Bench) -> None:
        """Change the views, and keep the settings."""
        self._bench = bench

    @property
    def controls(self) -> Mapping[str, Control]:
        return {control.id: control for control in self._bench.controls}

    @property
    def views(self) -> list[Instrument]:
        """All of the views, the main figure first."""
        state, controls = self._state(self.settings), self.controls
        return [
            Instrument(
                view.id,
                view.title,
                view.note if (is_open := view.is_open(state)) else "",
                tuple(controls[name] for name in view.controls if is_open and name in controls),
                view.hands_in,
                view.slow,
                view.listed,
                view.handout,
                isinstance(view, FigureView),
                "" if is_open else self._lock(view),
            )
            for view in self._bench.views
        ]

    def expose(self, view_id: str, asked: tuple[str, ...] = ()) -> Exposure:
        """The view with the controls as they stand. Raises Refused if it is locked."""
        return Exposure(*self._opened(view_id, asked), self.guard)

    def printed(self, view_id: str, asked: tuple[str, ...] = ()) -> Frame | Chart | Table:
        """The view at rest, for a page that can be measured with a ruler."""
        exposure, is_sketch = self.published(view_id, asked)
        shown = exposure.at_rest()
        if not (is_sketch and isinstance(shown, Frame)):
            return shown
        return replace(shown, scenes=[closer(scene) for scene in shown.scenes], readout=[tr("Not to scale.")])

    def published(self, view_id: str, asked: tuple[str, ...] = ()) -> tuple[Exposure, bool]:
        """The view as it may be handed out to be measured, and whether it is a sketch of other numbers."""
        view, state = self._opened(view_id, asked)
        with self.guard():
            sketch = self._sketch(state.revealed) if view.sketch else None
        other = sketch.by_id.get(view_id) if sketch else None
        return Exposure(other or view, state, self.guard), other is not None

    def _opened(self, view_id: str, asked: tuple[str, ...]) -> tuple[View, BenchState]:
        view, state = self._bench.by_id[view_id], self._state(dict(self.settings))
        if not view.is_open(state):
            raise Refused(self._lock(view))
        return view, replace(state, asked=asked)
