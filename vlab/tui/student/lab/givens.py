"""The student's numbers with their labels, in as few rows as the room asks for."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from vlab.labs.format.givens import GivenRow
from vlab.messages import tr
from vlab.tui.toolkit.lines import Lines, Span
from vlab.tui.toolkit.look import Tone

COLUMN_GAP, LEAST_COLUMN = 2, 16


def draw_columns(lines: Lines, givens: Sequence[GivenRow], most_rows: int) -> bool:
    """Draw the givens in columns under a rule, if they fit in so many rows, and say whether they did."""
    for down in range(
        max(math.ceil(len(givens) * LEAST_COLUMN / lines.width), 1), min(len(givens) + 1, most_rows)
    ):
        columns = [_cells(lines, givens[at : at + down]) for at in range(0, len(givens), down)]
        width = sum(lines.measure(*column[0]) for column in columns) - COLUMN_GAP
        if width <= lines.width:
            lines.rule(tr("Given"))
            for row in range(down):
                lines.row(*[span for column in columns if row < len(column) for span in column[row]][:-1])
            return True
    return False


def draw_packed(lines: Lines, givens: Sequence[GivenRow]) -> None:
    """Draw the givens as running text. Neighbours with one label share it, and a row if that costs none."""
    groups = [list(_items(label, alike)) for label, alike in groupby(givens, lambda given: given.label)]
    whole = [[span for item in group for span in (Span(" " * COLUMN_GAP), *item)][1:] for group in groups]
    layouts = [Lines(lines.look, lines.width) for _ in range(2)]
    for layout, items in zip(layouts, (whole, [item for group in groups for item in group]), strict=True):
        layout.flow([[Span(tr("Given"), Tone.HEADING)], *items])
    can_be_whole = all(lines.measure(*item) <= lines.width for item in whole)
    lines.rows += min(layouts[not can_be_whole :], key=len).rows


def _items(label: str, givens: Iterable[GivenRow]) -> Iterator[list[Span]]:
    for index, given in enumerate(givens):
        lead = Span("" if index else f"{label} ", Tone.MUTED)
        yield [lead, Span(given.symbol, Tone.GIVEN), Span("=", Tone.MUTED), Span(given.text)]


def _cells(lines: Lines, givens: Sequence[GivenRow]) -> list[list[Span]]:
    symbol = max(lines.measure(given.symbol) for given in givens)
    value = max(lines.measure(given.text) for given in givens)
    label = max(lines.measure(given.label) for given in givens)
    return [
        [
            Span(lines.fit(given.symbol, symbol), Tone.GIVEN),
            Span(" = ", Tone.MUTED),
            Span(lines.fit(given.text, value + 1)),
            Span(lines.fit(given.label, label), Tone.MUTED),
            Span(" " * COLUMN_GAP),
        ]
        for given in givens
    ]
