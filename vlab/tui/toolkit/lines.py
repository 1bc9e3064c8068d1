"""Laying text out in rows of a known width. Text is never markup here, whoever wrote it."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple, TypeAlias

from rich.cells import cell_len, chop_cells, set_cell_size
from rich.segment import Segment

from vlab.tui.toolkit.look import Look, Paper, Row, Tone

Click: TypeAlias = Callable[[], object]


class Span(NamedTuple):
    text: str
    tone: Tone = Tone.TEXT
    click: Click | None = None
    paper: Paper | None = None
    drags: bool = False
    """Whether dragging the mouse over it counts as a click."""


class Hotspot(NamedTuple):
    """Cells of a row that answer to the mouse."""

    row: int
    start: int
    end: int
    click: Click
    drags: bool = False


class Lines:
    """A panel's rows, added from the top down. `height` is the room in view; more rows will scroll."""

    def __init__(self, look: Look, width: int, height: int = 0) -> None:
        self.look, self.width, self.height = look, max(width, 1), height
        self.rows: list[Row] = []
        self.spots: list[Hotspot] = []
        self.headings: list[tuple[range, int]] = []
        """Rows that stay in view while what they head scrolls, and the row where that ends."""
        self.focus: range | None = None
        """Rows to bring into view."""
        self.is_trial = False
        """Whether rows that overflow will be laid out again, beside a scroll bar."""

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def is_overfull(self) -> bool:
        """Whether more rows would be wasted work."""
        return self.is_trial and len(self) > self.height

    def measure(self, *spans: Span | str) -> int:
        return sum([_width(self.look, span if isinstance(span, str) else span.text) for span in spans])

    def fit(self, text: str, width: int, right: bool = False) -> str:
        """The text in exactly `width` cells: padded, or cut short with dots."""
        text, size = _fitted(self.look, text, width)
        return " " * (width - size) + text if right else text + " " * (width - size)

    def row(
        self, *left: Span, right: Sequence[Span] = (), paper: Paper = Paper.PLAIN, click: Click | None = None
    ) -> None:
        """One row. Where it is too long, the left part is cut short."""
        spans = (*left, *right)
        row, edges = _row(
            self.look, self.width, tuple([(s.text, s.tone, s.paper) for s in spans]), len(left), paper
        )
        for span, (start, end) in zip(spans, edges, strict=True):
            if span.click and start < end:
                self.spots.append(Hotspot(len(self.rows), start, end, span.click, span.drags))
        if click:
            self.spots.append(Hotspot(len(self.rows), 0, self.width, click))
        self.rows.append(row)

    def text(
        self,
        text: str,
        tone: Tone = Tone.TEXT,
        lead: Span | None = None,
        paper: Paper = Paper.PLAIN,
        click: Click | None = None,
    ) -> None:
        """A paragraph, hanging from its `lead`."""
        lead = lead or Span("")
        indent = self.measure(lead)
        for line in wrap(self.look.spell(text), self.width - indent):
            self.row(lead, Span(line, tone), paper=paper, click=click)
            lead = Span(" " * indent)

    def flow(self, items: Iterable[Sequence[Span]], gap: int = 2) -> None:
        """Items side by side, each kept whole, on as many rows as they need."""
        row: list[Span] = []
        used = 0
        for item in items:
            if row and used + gap + self.measure(*item) > self.width:
                self.row(*row)
                row, used = [], 0
            used += gap * bool(row) + self.measure(*item)
            row += [Span(" " * gap * bool(row)), *item]
        self.row(*row)

    def include(self, part: "Lines") -> None:
        """Add rows that were laid out apart."""
        top = len(self.rows)
        self.spots += [spot._replace(row=spot.row + top) for spot in part.spots]
        self.headings += [
            (range(rows.start + top, rows.stop + top), end + top) for rows, end in part.headings
        ]
        self.rows += part.rows

    def blank(self, count: int = 1) -> None:
        self.rows += [(Segment(" " * self.width, self.look.style()),)] * count

    def rule(self, title: str = "") -> None:
        heading = Span(f"{title} " if title else "", Tone.MUTED)
        self.row(heading, Span("─" * (self.width - self.measure(heading)), Tone.FAINT))

    def message(self, text: str, tone: Tone = Tone.MUTED) -> None:
        """A few words in the middle of an otherwise empty panel."""
        rows = wrap(self.look.spell(text), min(self.width, 60))
        self.blank((self.height - len(rows)) // 2)
        for row in rows:
            self.row(Span(" " * ((self.width - cell_len(row)) // 2)), Span(row, tone))

    def meter(self, share: float, width: int, tone: Tone = Tone.GOOD) -> list[Span]:
        """A bar that is full only at 1, and empty only at 0."""
        full = width if share >= 1 else min(max(round(share * width), share > 0), width - 1)
        return [
            Span(self.look.sign("━", "#") * full, tone),
            Span(self.look.sign("─", ".") * (width - full), Tone.FAINT),
        ]

    def slider(self, share: float, width: int, tone: Tone, move: Callable[[float], object]) -> list[Span]:
        """A knob on a track. A click calls `move` with the share at that place."""
        knob = round(min(max(share, 0), 1) * (width - 1))
        return [
            Span(
                self.look.sign("●", "O") if cell == knob else "─",
                tone if cell == knob else Tone.FAINT,
                partial(move, cell / max(width - 1, 1)),
                drags=True,
            )
            for cell in range(width)
        ]


@lru_cache(maxsize=256)
def _row(
    look: Look, width: int, spans: tuple[tuple[str, Tone, Paper | None], ...], at_left: int, paper: Paper
) -> tuple[Row, list[tuple[int, int]]]:
    """A row, and where each span starts and ends in it. Most rows are the same from one key to the next."""
    segments, edges, column = [], [], 0
    edge = max(width - sum(_width(look, text) for text, _, _ in spans[at_left:]), 0)
    for some, end in ((spans[:at_left], edge), (spans[at_left:], width)):
        for words, tone, own_paper in some:
            text, size = _fitted(look, words, end - column)
            if size > 0:
                segments.append(Segment(text, look.style(tone, own_paper or paper)))
            edges.append((column, column + size))
            column += size
        if column < end:
            segments.append(Segment(" " * (end - column), look.style(paper=paper)))
            column = end
    return look.finish(Segment.simplify(segments)), edges


@lru_cache(maxsize=2048)
def _width(look: Look, text: str) -> int:
    return cell_len(look.spell(text))


@lru_cache(maxsize=1024)
def _fitted(look: Look, text: str, most: int) -> tuple[str, int]:
    text, most = look.spell(text).replace("\n", " "), max(most, 0)
    if (size := cell_len(text)) <= most:
        return text, size
    mark = look.sign("…", "..")[:most]
    return set_cell_size(text, most - len(mark)) + mark, most


@lru_cache(maxsize=512)
def wrap(text: str, width: int) -> tuple[str, ...]:
    """Wrap text to a width in terminal cells, which `textwrap` does not count."""
    width = max(width, 2)
    rows = []
    for paragraph in text.strip().split("\n"):
        row = ""
        for word in re.split(r"(?<!, \+) ", paragraph):  # the sign of ", + up" stays with its word
            if cell_len(joined := f"{row} {word}" if row else word) <= width:
                row = joined
            else:
                *whole, row = [*([row] if row else []), *(chop_cells(word, width) or [""])]
                rows += whole
        rows.append(row)
    return tuple(rows)


def out_of(score: float, most: float) -> str:
    return f"{round(score, 2):g}/{most:g}"
