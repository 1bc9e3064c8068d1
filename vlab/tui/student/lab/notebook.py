"""An experiment's bench: the machine and its controls, beside the plot and the list of readings."""

from collections.abc import Callable, Mapping
from functools import partial
from typing import get_args

from textual.app import ComposeResult

from vlab.labs.bench.instruments import Instruments
from vlab.labs.bench.readings import Reading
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
        self.viewer.home_word = tr("read at") if "angle" in notebook.controls else tr("at")
        self.controls = Controls(bench.settings, self._turned)
        self._step = Panel(self._draw_step, id="step", classes="fitted maths")
        self._pages = Panel(self._draw_pages, id="pages", classes="maths")
        self._place: int | None = None
        self._axes: dict[int, Axes] = {}
        self._fitted: dict[int, bool] = {}
        self._chosen: int | None = None
        self._is_table = self._has_moved = False

    @property
    def place(self) -> int:
        return self._place or 0

    @property
    def chosen(self) -> int:
        """The place of the chosen reading, which is the last until the student picks another."""
        return len(self.notebook.readings) - 1 if self._chosen is None else self._chosen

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
        self._place, self._is_table = place % len(self.notebook.procedure), False
        self.notebook.set_up(self._place)
        self._has_moved = (
            not self.viewer.playhead.playing or self.notebook.procedure[self._place].varied == "angle"
        )
        self.controls.offer(list(self._bench.controls.values()), self.notebook.procedure[self._place].varied)

    def show_latest(self) -> None:
        self._chosen = None

    def update(self, asked: tuple[str, ...] = ()) -> None:
        self.viewer.follow(self._bench.views[0])
        if self._has_moved and "angle" in self.notebook.controls and (film := self.viewer.film):
            self.viewer.playhead.stop_at(film, film.home)
            self.viewer.redraw()
        self._has_moved = False
        for panel in (self.controls, self._step, self._pages):
            panel.redraw()

    def actions(self) -> Actions:
        stage, place = self.notebook.procedure[self.place], self.place
        axes, fitted = self._axes.get(place, stage.axes), self._fitted.get(place, stage.fit)
        actions: dict[Shortcut, Callable[[], object]] = dict(self.controls.actions())
        if len(self.notebook.procedure) > 1:
            actions |= {
                shortcuts.NEXT: partial(self.go_to, place + 1),
                shortcuts.PREVIOUS: partial(self.go_to, place - 1),
            }
        actions |= {shortcuts.PAGE_UP: partial(self._move, -1), shortcuts.PAGE_DOWN: partial(self._move, 1)}
        if not self.notebook.controls[stage.varied].options:
            actions[shortcuts.TABLE] = partial(setattr, self, "_is_table", not self._is_table)
            actions[shortcuts.AXES] = lambda: self._axes.update(
                {place: AXES[(AXES.index(axes) + 1) % len(AXES)]}
            )
            actions[shortcuts.FIT] = lambda: self._fitted.update({place: not fitted})
        return actions

    def labels(self) -> Mapping[Shortcut, str]:
        return {
            shortcuts.ENTER: tr("Read"),
            shortcuts.MORE: tr("Turn"),
            shortcuts.NEXT: tr("Step"),
            shortcuts.TABLE: tr("Plot") if self._is_table else tr("Table"),
            **self.viewer.labels(),
        }

    def _turned(self, control: Control) -> None:
        self._has_moved = control.id == "angle"
        self._changed(control)

    def _move(self, steps: int) -> None:
        self._choose(self.chosen + steps)

    def _choose(self, place: int) -> None:
        self._chosen = None if place >= len(self.notebook.readings) - 1 else max(place, 0)

    def _draw_step(self, lines: Lines) -> None:
        notebook, place = self.notebook, self.place
        lead = tr("Step {number} of {count}", number=place + 1, count=len(notebook.procedure))
        text = notebook.instruction(place)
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
        notebook, place, readings = self.notebook, self.place, self.notebook.readings
        listed = lines.height - 1
        if not (self._is_table or notebook.controls[notebook.procedure[place].varied].options):
            listed = max(LEAST_LISTED, lines.height // LISTED_SHARE)
            chosen = readings[self.chosen] if readings else None
            plot = notebook.plot(
                place, notebook.setting, self._axes.get(place), self._fitted.get(place), chosen
            )
            above = Lines(lines.look, lines.width, lines.height - listed - 2)
            if plot.chart:
                draw_chart(above, plot.chart, above.height)
            else:
                above.message(tr("Enter takes a reading, and it appears here."))
                above.blank(above.height - len(above))
            lines.include(above)
            lines.row(Span(plot.equation and tr("Fit:") + " ", Tone.MUTED), Span(plot.equation, Tone.ACCENT))
        self._draw_list(lines, readings, listed)

    def _draw_list(self, lines: Lines, readings: list[Reading], rows: int) -> None:
        """The readings round the chosen one. Where room is short, the other controls are left out."""
        varied, controls = self.notebook.procedure[self.place].varied, self.notebook.controls
        columns = [one for one in self.notebook.table().columns if one.name != "struck"]
        widths = {one.name: max(map(lines.measure, [one.heading, *one.texts])) for one in columns}
        if sum(widths.values()) + 2 * len(widths) > lines.width:
            columns = [one for one in columns if one.name == varied or one.name not in controls]
        gap = " " * (1 + (sum(widths[one.name] + 2 for one in columns) <= lines.width))
        cells = [[one.heading, *one.texts] for one in columns]

        def row(index: int) -> str:
            return gap.join(
                lines.fit(texts[index], widths[one.name], right=True)
                for one, texts in zip(columns, cells, strict=True)
            )

        count = Span(f" {len(readings)}/{MAX_READINGS}", Tone.MUTED)
        lines.row(Span(row(0), Tone.HEADING), right=[count] * (lines.measure(row(0), count) <= lines.width))
        first = max(min(self.chosen - rows // 2, len(readings) - rows), 0)
        for place, one in list(enumerate(readings))[first : first + rows]:
            lines.row(
                Span(
                    row(place + 1),
                    Tone.MUTED if one.struck else Tone.STRONG if place == self.chosen else Tone.TEXT,
                ),
                Span(lines.look.sign(" ×", " x") * one.struck, Tone.BAD),
                paper=Paper.CHOSEN if place == self.chosen else Paper.PLAIN,
                click=partial(self._choose, place),
            )
