"""The panel that shows a statement or a solution: Markdown, figures, plots and tables."""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import ClassVar

from rich import box
from rich.cells import cell_len
from rich.console import Console, ConsoleOptions, RenderResult
from rich.markdown import CodeBlock, Heading, Markdown, MarkdownElement, TableElement
from rich.segment import Segment
from rich.table import Table as RichTable
from rich.text import Text
from rich.theme import Theme

from vlab.drawing.chart import Chart
from vlab.labs.bench.table import Table
from vlab.labs.texts.documents import Block
from vlab.tui.bench.pictures import draw_chart, draw_frame
from vlab.tui.bench.tables import draw_table
from vlab.tui.toolkit.lines import Lines
from vlab.tui.toolkit.look import Look, Row, Tone
from vlab.tui.toolkit.panel import Panel

MOST_PICTURE_ROWS = 22
COLUMNS = re.compile(r"(?<=  )(?=\S)|(?<=^\S{3})(?= = )|(?<=^\S{4})(?= = )|(?<=^\S{5})(?= = )")
TERMS = re.compile(r"(?<=\S)(?= [=+−/<>≤≥] |  )")
TONES = {
    Tone.HEADING: ("h1", "h2", "table.header"),
    Tone.STRONG: ("h3", "h4", "h5", "h6", "strong"),
    Tone.ACCENT: ("code", "code_block", "item.bullet", "item.number", "link", "link_url", "list"),
    Tone.MUTED: ("block_quote",),
    Tone.FAINT: ("hr", "table.border"),
}


class _Heading(Heading):
    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        self.text.justify = "left"
        yield self.text


class _Formulas(CodeBlock):
    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        """Indent the formulas if there is room. One that is too long breaks before a sign, and hangs."""
        formulas = self.text.plain.rstrip().split("\n")
        indent = " " * max(min(options.max_width - max(map(cell_len, formulas)), 2), 0)
        for formula in formulas:
            rows = [""]
            for term in TERMS.split(formula):
                if rows[-1].strip() and cell_len(rows[-1] + term) > options.max_width:
                    rows.append("   " + term.lstrip())
                else:
                    rows[-1] += term
            yield from (Text(indent + row, "markdown.code_block") for row in rows)


class _Table(TableElement):
    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        for table in super().__rich_console__(console, options):
            if isinstance(table, RichTable):
                table.box, table.show_edge = box.SIMPLE_HEAD, False
                for column in table.columns:
                    column.overflow = "fold"
            yield table


class _Markdown(Markdown):
    elements: ClassVar[dict[str, type[MarkdownElement]]] = Markdown.elements | {
        "heading_open": _Heading,
        "fence": _Formulas,
        "code_block": _Formulas,
        "table_open": _Table,
    }


class Document(Panel):
    def __init__(self, *, id: str | None = None) -> None:
        super().__init__(id=id, classes="framed maths")
        self._blocks: Sequence[Block] = ()
        self._message = ""

    def show(self, blocks: Sequence[Block] = (), message: str = "") -> None:
        self._blocks, self._message = blocks, message
        self.redraw()

    def draw(self, lines: Lines) -> None:
        if self._message:
            lines.message(self._message)
        draw_blocks(lines, self._blocks)


def draw_blocks(lines: Lines, blocks: Sequence[Block]) -> None:
    rows = min(max(lines.height - 2, 10), MOST_PICTURE_ROWS)
    for block in blocks:
        if lines.is_overfull:
            return
        if isinstance(block, str):
            lines.rows += _markdown(block, lines.look, lines.width)
        elif isinstance(block, Table):
            lines.text(block.title, Tone.MUTED)
            draw_table(lines, block)
        elif isinstance(block, Chart):
            draw_chart(lines, block, rows)
        else:
            draw_frame(lines, block, rows)
        lines.blank()


@lru_cache(maxsize=256)
def _markdown(source: str, look: Look, width: int) -> tuple[Row, ...]:
    styles = {f"markdown.{name}": look.style(tone) for tone, names in TONES.items() for name in names}
    console = Console(width=width, theme=Theme(styles), legacy_windows=False)
    markdown = _Markdown(source, hyperlinks=False)
    # Spelt after parsing, since the * that stands for a product would read as emphasis.
    for token in markdown.parsed:
        for part in (token, *(token.children or ())):
            is_working = part.type in ("fence", "code_block")
            part.content = _aligned(part.content, look) if is_working else look.spell(part.content)
    rows = console.render_lines(markdown, pad=False)
    while rows and not "".join(part.text for part in rows[0]).strip():
        del rows[0]
    plain = look.style()
    return tuple(
        look.finish(
            Segment.simplify(Segment.adjust_line_length([*Segment.apply_style(row, plain)], width, plain))
        )
        for row in rows
    )


def _aligned(working: str, look: Look) -> str:
    """Spell lines of working. A subscript is narrower than it was typed, so each column keeps its width."""
    lines = []
    for line in working.split("\n"):
        *cells, last = COLUMNS.split(line)
        lines.append("".join(look.spell(cell).ljust(len(cell)) for cell in cells) + look.spell(last))
    return "\n".join(lines)
