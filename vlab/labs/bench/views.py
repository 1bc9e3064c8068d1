"""A lab's instruments, as data: figures, plots and tables, and the controls that they follow.

The bench measures and the student derives, so a view keeps back what an open question asks for:
either whole, with `after`, or in part, by looking at `BenchState.revealed`.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Generic, TypeAlias, TypeVar

from vlab.drawing.chart import Chart
from vlab.drawing.scene import Film
from vlab.labs.bench.table import Table
from vlab.labs.format.answers import Answer

Shown = TypeVar("Shown")


@dataclass(frozen=True)
class Control:
    """A setting in `unit`: between `low` and `high` by `step` (finely by `fine`), or one of `options`.

    `names`, if given, are shown in place of the options' numbers.
    """

    id: str
    label: str
    value: float
    unit: str = ""
    _: KW_ONLY
    low: float = 0.0
    high: float = 1.0
    step: float = 0.1
    fine: float | None = None
    options: Sequence[float] = ()
    names: Sequence[str] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "options", tuple(self.options))  # plain data, even if given as a range


@dataclass(frozen=True)
class BenchState:
    """What a view may follow: the controls, and how far the student has come."""

    settings: Mapping[str, float]
    """Every control's value, in the control's own unit."""
    revealed: frozenset[str] = frozenset()
    """The questions whose keys may be shown."""
    answers: Mapping[str, Answer] = field(default_factory=dict)
    """The student's latest answers, right or wrong, in SI units."""
    asked: tuple[str, ...] = ()
    """The questions that a figure marks: on the screen, the current one."""


@dataclass(frozen=True)
class _View(Generic[Shown]):
    """What all views share. `show` makes the view for a state, and `id` names it in texts and commands."""

    id: str
    title: str
    show: Callable[[BenchState], Shown]
    _: KW_ONLY
    note: str = ""
    """A line that says what is shown."""
    controls: Sequence[str] = ()
    after: Sequence[str] = ()
    """The view stays locked until these questions are revealed."""
    hands_in: str = ""
    """A question that one key answers from this view: by the controls named as its fields, or as itself."""
    slow: bool = False
    """Whether `show` may take longer than a frame."""
    listed: bool = True
    """False for a view that only the statement or the solution shows."""
    handout: bool = False
    """Whether work on paper needs it, beside the main figure."""
    sketch: bool = False
    """Whether a page shows it for other numbers while an answer is open, so that a ruler finds no key."""

    def is_open(self, state: BenchState) -> bool:
        return state.revealed.issuperset(self.after)


class FigureView(_View[Film]):
    """A view whose `show` returns a Film. Its options are those of every view."""

    pass


class PlotView(_View[Chart]):
    """A view whose `show` returns a Chart. Its options are those of every view."""

    pass


class TableView(_View[Table]):
    """A view whose `show` returns a Table. Its options are those of every view."""

    pass


View: TypeAlias = FigureView | PlotView | TableView


@dataclass(frozen=True)
class Bench:
    """A lab's views and controls. The first view is the main figure, which stands beside the questions.

    >>> def readings(state):
    ...     return Table("Readings", [Column.measured("s", "mm", [state.settings["lift"] / 1000], 1)])
    >>> lift = Control("lift", "Lift", 20, "mm", low=5, high=50, step=1)
    >>> bench = Bench([TableView("readings", "Readings", readings, controls=["lift"])], [lift])
    >>> bench.views[0].show(bench.initial_state).rows
    [('20.0',)]
    """

    views: Sequence[View]
    controls: Sequence[Control] = ()

    @property
    def initial_state(self) -> BenchState:
        return BenchState({control.id: control.value for control in self.controls})

    @property
    def by_id(self) -> Mapping[str, View]:
        return {view.id: view for view in self.views}
