"""An experiment's bench: the machine and its controls, beside the plot and the list of readings."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import get_args

from textual.app import ComposeResult

from vlab.labs.bench.instruments import Instruments
from vlab.labs.bench.views import Control
from vlab.labs.format.experiment import MAX_READINGS, Axes
from vlab.labs.session.notebook import Notebook
from vlab.messages import tr
from vlab.tui.bench.controls import Controls
from vlab.tui.bench.pane import ViewPanel
from vlab.tui.bench.pictures import draw_chart
from vlab.tui.bench.playhead import Playhead
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Paper, Tone
from vlab.tui.toolkit.panel import Panel, Stack
from vlab.tui.toolkit.shortcuts import Actions, Shortcut

AXES: tuple[Axes, ...] = get_args(Axes)
LEAST_LISTED, LISTED_SHARE = 2, 5
"""Under the plot stand this many readings, or a fifth of the rows."""
PLOT, SERIES, ALL = range(3)
POSES = {"angle", "stroke"}
"""The controls that say where the instruments are read."""


class NotebookPane(Stack):
    """Shows one step of the procedure at a time. It changes nothing that is stored."""

    DEFAULT_CSS = """
    NotebookPane > #step { padding: 0 1; max-height: 5; }
    NotebookPane #machine { width: 42%; }
    NotebookPane #pages { width: 1fr; padding: 0 1; }
    """

    def __init__(
        self, notebook: Notebook, bench: Instruments, playhead: Playhead, changed: Callable[[Control], object]
    ) -> None:
        super().__init__()
        self.notebook, self._bench, self._changed = notebook, bench, changed
        self.viewer = ViewPanel(bench, playhead, classes="")
        self.viewer.home_word = tr("read at") if POSES & {*notebook.controls} else tr("at")
        self.controls = Controls(bench.settings, self._turned)
        self._step = Panel(self._draw_step, id="step", classes="fitted maths")
        self._pages = Panel(self._draw_pages, id="pages", classes="maths")
        self._place: int | None = None
        self._axes: dict[int, Axes] = {}
        self._fitted: dict[int, bool] = {}
        self._chosen: int | None = None
        self._page, self._has_moved = PLOT, False

    @property
    def place(self) -> int:
        return self._place or 0

    @property
    def listed(self) -> list[int]:
        """The places of the readings in the list: those of the plot, unless all are asked for."""
        return (
            list(range(len(self.notebook.readings)))
            if self._page == ALL
            else self.notebook.series(self.place)
        )

    @property
    def chosen(self) -> int | None:
        """The place of the chosen reading, which is the last one listed until the student picks another."""
        listed = self.listed
        return self._chosen if self._chosen in listed else next(reversed(listed), None)

    @property
    def _has_plot(self) -> bool:
        return not self.notebook.controls[self.notebook.procedure[self.place].varied].options

    def compose(self) -> ComposeResult:
        yield self._step
        yield Stack(Stack(self.viewer, id="machine"), self._pages, classes="across")
        yield self.controls

    def follow(self, question: str | None) -> None:
        """Turn to the first unfinished step that a question needs. Otherwise the settings stay."""
        notebook = self.notebook
        needed = notebook.steps_for(question)
        unfinished = [place for place in needed if not notebook.is_done(place)]
        place = next(iter(unfinished or ([] if self._place in needed else needed)), self.place)
        if place != self._place:
            self.go_to(place)

    def go_to(self, place: int) -> None:
        self._place = place % len(self.notebook.procedure)
        self._page = PLOT if self._has_plot else SERIES
        self.notebook.set_up(self._place)
        self._has_moved = (
            not self.viewer.playhead.playing or self.notebook.procedure[self._place].varied in POSES
        )
        self.controls.offer(list(self._bench.controls.values()), self.notebook.procedure[self._place].varied)

    def show_latest(self) -> None:
        self._chosen = None

    def update(self, asked: tuple[str, ...] = ()) -> None:
        self.viewer.follow(self._bench.views[0])
        if self._has_moved and POSES & {*self.notebook.controls} and (film := self.viewer.film):
            self.viewer.playhead.stop_at(film, film.home)
            self.viewer.redraw()
        self._has_moved = False
        for panel in (self.controls, self._step, self._pages):
            panel.redraw()

    def actions(self) -> Actions:
        stage, place = self.notebook.procedure[self.place], self.place
        fitted = self._fitted.get(place, stage.fit)
        actions: dict[Shortcut, Callable[[], object]] = dict(self.controls.actions())
        if len(self.notebook.procedure) > 1:
            actions |= {
                shortcuts.NEXT: partial(self.go_to, place + 1),
                shortcuts.PREVIOUS: partial(self.go_to, place - 1),
            }
        actions |= {shortcuts.PAGE_UP: partial(self._move, -1), shortcuts.PAGE_DOWN: partial(self._move, 1)}
        actions[shortcuts.TABLE] = partial(
            setattr, self, "_page", (self._page + 1) % 3 or int(not self._has_plot)
        )
        if self._has_plot:
            actions[shortcuts.AXES] = self._next_axes
            actions[shortcuts.FIT] = lambda: self._fitted.update({place: not fitted})
        return actions

    def labels(self) -> Mapping[Shortcut, str]:
        return {
            shortcuts.ENTER: tr("Read"),
            shortcuts.MORE: tr("Turn"),
            shortcuts.NEXT: tr("Step"),
            shortcuts.TABLE: [tr("Table"), tr("All"), tr("Plot") if self._has_plot else tr("Table")][
                self._page
            ],
            **self.viewer.labels(),
        }

    def _turned(self, control: Control) -> None:
        self._has_moved = control.id in POSES
        self._changed(control)

    def _next_axes(self) -> None:
        if self._page == PLOT:
            axes = self._axes.get(self.place, self.notebook.procedure[self.place].axes)
            self._axes[self.place] = AXES[(AXES.index(axes) + 1) % len(AXES)]
        self._page = PLOT

    def _move(self, steps: int) -> None:
        if (chosen := self.chosen) is not None:
            listed = self.listed
            self._chosen = listed[min(max(listed.index(chosen) + steps, 0), len(listed) - 1)]

    def _draw_step(self, lines: Lines) -> None:
        notebook, place = self.notebook, self.place
        lead = tr("Step {number} of {count}", number=place + 1, count=len(notebook.procedure))
        text = notebook.instruction(place)
        if len(notebook.readings) > MAX_READINGS * 3 // 4:
            text = (
                tr(
                    "The notebook has {count} of its {most} readings.",
                    count=len(notebook.readings),
                    most=MAX_READINGS,
                )
                + " "
                + text
            )
        if notebook.is_done(place):
            is_last = all(map(notebook.is_done, range(len(notebook.procedure))))
            onward = (
                tr("Esc leads to the questions.")
                if is_last
                else tr("Tab leads to the next step, Esc to the questions.")
            )
            text = f"{notebook.procedure[place].text} " + tr("Done: {onward}", onward=onward)
            lines.text(text, Tone.MUTED, Span(f"{lead} {lines.look.sign('✓', '+')} ", Tone.GOOD))
        else:
            lines.text(text, Tone.TEXT, Span(f"{lead}   ", Tone.HEADING))

    def _draw_pages(self, lines: Lines) -> None:
        notebook, place, chosen, rows = self.notebook, self.place, self.chosen, lines.height - 1
        if self._page == PLOT:
            rows, axes = max(LEAST_LISTED, lines.height // LISTED_SHARE), self._axes.get(place)
            reading = None if chosen is None else notebook.readings[chosen]
            plot = notebook.plot(place, notebook.setting, axes, self._fitted.get(place), reading)
            above = Lines(lines.look, lines.width, lines.height - rows - 2)
            if plot.chart:
                draw_chart(above, plot.chart, above.height)
            else:
                above.message(tr("Enter takes a reading, and it appears here."))
                above.blank(above.height - len(above))
            lines.include(above)
            fit = [Span(plot.equation and tr("Fit:") + " ", Tone.MUTED), Span(plot.equation, Tone.ACCENT)]
            which = Span(
                " " + tr("axes {number}/{count}", number=AXES.index(axes) + 1, count=len(AXES))
                if axes
                else "",
                Tone.MUTED,
            )
            lines.row(*fit, right=[which] * (lines.measure(*fit, which) <= lines.width))
        draw_readings(lines, notebook, self.listed, chosen, rows, partial(setattr, self, "_chosen"))


def draw_readings(
    lines: Lines,
    notebook: Notebook,
    listed: list[int],
    chosen: int | None,
    rows: int,
    choose: Callable[[int], object],
) -> None:
    """The listed readings round the chosen one. Short of room, it leaves out controls that stand still."""
    columns = {one.name: one for one in notebook.table().columns if one.name != "struck"}
    cells = {name: [one.heading, *map(one.texts.__getitem__, listed)] for name, one in columns.items()}
    widths = {name: max(map(lines.measure, texts)) for name, texts in cells.items()}
    for name in reversed([*notebook.controls]):
        if sum(widths.values()) + 2 * len(widths) > lines.width and len(set(cells[name][1:])) < 2:
            del widths[name]
    gap = " " * (1 + (sum(widths.values()) + 2 * len(widths) + 2 <= lines.width))

    def row(index: int) -> str:
        return gap.join(lines.fit(cells[name][index], width, right=True) for name, width in widths.items())

    first = max(min((0 if chosen is None else listed.index(chosen)) - rows // 2, len(listed) - rows), 0)
    heading, more = Span(" " + row(0), Tone.HEADING), Span(" PgUp" * bool(first), Tone.KEY)
    lines.row(heading, right=[more] * (lines.measure(heading, more) <= lines.width))
    readings = notebook.readings
    for index, place in list(enumerate(listed, 1))[first : first + rows]:
        is_struck, is_chosen = readings[place].struck, place == chosen
        lines.row(
            Span(lines.look.sign("×", "x"), Tone.BAD)
            if is_struck
            else Span("›" if is_chosen else " ", Tone.KEY),
            Span(row(index), Tone.MUTED if is_struck else Tone.STRONG if is_chosen else Tone.TEXT),
            paper=Paper.CHOSEN if is_chosen else Paper.PLAIN,
            click=partial(choose, place),
        )
