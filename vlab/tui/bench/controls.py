"""A bench's controls, and the row of tabs that picks a view."""

import math
from collections.abc import Callable, MutableMapping, Sequence
from functools import partial

from vlab.labs.bench.instruments import allowed, setting_text
from vlab.labs.bench.views import Control
from vlab.tui.toolkit import shortcuts
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Paper, Tone
from vlab.tui.toolkit.menu import pointer
from vlab.tui.toolkit.panel import Panel
from vlab.tui.toolkit.shortcuts import Actions

LEAST_TRACK, MOST_TRACK = 5, 30


def turned(control: Control, value: float, steps: int, fine: bool = False) -> float:
    if options := list(control.options):
        return options[min(max(options.index(allowed(control, value)) + steps, 0), len(options) - 1)]
    return allowed(control, value + steps * (control.fine or control.step if fine else control.step))


class Controls(Panel):
    """The sliders and choices under a view.

    It changes `settings` in place, and then calls `changed` with the control.
    """

    DEFAULT_CSS = "Controls { padding: 0 1; }"

    def __init__(self, settings: MutableMapping[str, float], changed: Callable[[Control], object]) -> None:
        super().__init__(classes="fitted maths")
        self._settings, self._changed = settings, changed
        self._controls: Sequence[Control] = ()
        self._index = 0

    def offer(self, controls: Sequence[Control], chosen: str = "") -> None:
        if (names := [c.id for c in controls]) != [c.id for c in self._controls] or chosen:
            self._index = names.index(chosen) if chosen in names else 0
        self._controls = controls
        self.redraw()

    def actions(self) -> Actions:
        if not self._controls:
            return {}
        turn = partial(self._turn, self._index)
        actions: Actions = {shortcuts.LESS: partial(turn, -1), shortcuts.MORE: partial(turn, 1)}
        if self._controls[self._index].fine:
            actions = {
                **actions,
                shortcuts.FINE_LESS: partial(turn, -1, True),
                shortcuts.FINE_MORE: partial(turn, 1, True),
            }
        if len(self._controls) > 1:
            actions = {
                **actions,
                shortcuts.UP: partial(self._choose, self._index - 1),
                shortcuts.DOWN: partial(self._choose, self._index + 1),
            }
        return actions

    def draw(self, lines: Lines) -> None:
        if not self._controls:
            return
        label = max(lines.measure(control.label) for control in self._controls)
        value = max(lines.measure(text) for control in self._controls for text in self._readings(control))
        fixed = label + value + 10
        across = 2 if len(self._controls) > 2 and lines.width // 2 >= fixed + LEAST_TRACK else 1
        track = min(lines.width // across - fixed, MOST_TRACK)
        down = math.ceil(len(self._controls) / across)
        for row in range(down):
            indices = range(row, len(self._controls), down)
            lines.row(*(span for i in indices for span in self._spans(lines, i, label, value, track)))

    def _readings(self, control: Control) -> list[str]:
        """The longest texts that a control can show, so that nothing shifts as it turns."""
        if control.options:
            return [setting_text(control, option) for option in control.options]
        nudge = control.fine or control.step
        values = control.low + nudge, control.high - nudge, control.value + nudge, self._settings[control.id]
        return [setting_text(control, value) for value in values]

    def _spans(self, lines: Lines, index: int, label: int, value: int, track: int) -> list[Span]:
        control, chosen = self._controls[index], index == self._index
        setting, choose = self._settings[control.id], partial(self._choose, index)
        if options := list(control.options):
            share = options.index(allowed(control, setting)) / max(len(options) - 1, 1)
        else:
            share = (setting - control.low) / (control.high - control.low or 1)
        paper, arrows = (Paper.CHOSEN, Tone.KEY) if chosen else (None, Tone.MUTED)
        slide = partial(self._slide, index)
        return [
            pointer(chosen),
            Span(lines.fit(control.label, label + 1), Tone.STRONG if chosen else Tone.TEXT, choose),
            Span("‹ ", arrows, partial(self._turn, index, -1, True), paper),
            Span(lines.fit(setting_text(control, setting), value, right=True), Tone.STRONG, choose, paper),
            Span(" ›", arrows, partial(self._turn, index, 1, True), paper),
            Span(" "),
            *(lines.slider(share, track, Tone.ACCENT, slide) if track >= LEAST_TRACK else ()),
            Span("  "),
        ]

    def _choose(self, index: int) -> None:
        self._index = index % len(self._controls)
        self.redraw()

    def _turn(self, index: int, steps: int, fine: bool = False) -> None:
        control = self._controls[index]
        self._set(index, turned(control, self._settings[control.id], steps, fine))

    def _slide(self, index: int, share: float) -> None:
        control = self._controls[index]
        if control.options:
            self._set(index, control.options[round(share * (len(control.options) - 1))])
        else:
            self._set(
                index,
                turned(control, control.low, round(share * (control.high - control.low) / control.step)),
            )

    def _set(self, index: int, value: float) -> None:
        control = self._controls[index]
        before, self._settings[control.id] = self._settings[control.id], value
        self._choose(index)
        if value != before:
            self._changed(control)


def draw_tabs(lines: Lines, tabs: Sequence[Span], current: int) -> None:
    """As many tabs as fit round the current one. Arrows count the others."""
    spans = [
        Span(f" {tab.text} ", Tone.HEADING, tab.click, Paper.CHOSEN)
        if index == current
        else tab._replace(text=f" {tab.text} ")
        for index, tab in enumerate(tabs)
    ]
    first, last = 0, len(spans)
    while (
        last - first > 1
        and lines.measure(*spans[first:last]) + 1 + 4 * bool(first) + 4 * (last < len(spans)) > lines.width
    ):
        if last - current > 2 or first == current:
            last -= 1
        else:
            first += 1
    before = [Span(f"‹{first} ", Tone.KEY, tabs[first - 1].click)] if first else []
    after = [Span(f" {len(tabs) - last}›", Tone.KEY, tabs[last].click)] if last < len(tabs) else []
    lines.row(Span(" "), *before, *spans[first:last], right=after)
