"""A statement or a solution on standard output."""

from collections.abc import Iterable

from rich import box
from rich.console import Console, RenderableType
from rich.markdown import Markdown
from rich.table import Table as Grid
from rich.text import Text

from vlab.cli.output import stdout_is_ascii
from vlab.drawing.chart import Chart
from vlab.drawing.plain import to_ascii
from vlab.drawing.scene import Frame
from vlab.drawing.terminal.figures import render_frame, rich_text
from vlab.files.text import printable
from vlab.labs.bench.table import Table
from vlab.labs.format.answers import expectation
from vlab.labs.session.progress import untouched
from vlab.labs.texts.documents import Block, solution
from vlab.labs.variants.variant import Variant
from vlab.messages import tr

MAX_WIDTH = 100
PICTURE_ROWS = 20
MAX_TABLE_ROWS = 40


def print_task(variant: Variant, ascii_only: bool) -> None:
    session = untouched(variant)
    blocks = [_title(variant), session.main_figure(), *session.statement(on_paper=True)]
    for view in session.bench.views[1:]:
        if view.handout and not view.lock:
            shown: Block = session.bench.printed(view.id)
            if isinstance(shown, Table) and len(shown.rows) > MAX_TABLE_ROWS:
                which = "…" if variant.number is None else f"--variant {variant.number}"
                command = f"vlab data {variant.exercise.id} {which} --table {view.id}"
                shown = tr(
                    "**{title}:** {count} rows; `{command}` saves them.",
                    title=view.title,
                    count=len(shown.rows),
                    command=command,
                )
            blocks.append(shown)
    blocks += [session.notebook.paper_table()] if session.notebook else []
    _print([*blocks, _questions(variant)], ascii_only)


def print_solution(variant: Variant, ascii_only: bool) -> None:
    _print([_title(variant), *solution(variant)], ascii_only)


def _title(variant: Variant) -> str:
    return f"# {variant.exercise.title} ({variant.label})"


def _questions(variant: Variant) -> str:
    lines = ["## " + tr("Questions"), ""]
    for number, (name, question) in enumerate(variant.exercise.questions.items(), 1):
        lines.append(f"{number}. `{name}`: {question.prompt} ({expectation(question)})")
        lines += [
            f"    - {letter}) {question.options[option]}" for option, letter in question.letters.items()
        ]
    return "\n".join(lines)


def _print(blocks: Iterable[Block], ascii_only: bool) -> None:
    ascii_only = ascii_only or stdout_is_ascii()
    console = Console(markup=False, emoji=False, highlight=False)
    console.width = min(console.width, MAX_WIDTH)
    with console.capture() as capture:
        for block in blocks:
            console.print(_renderable(block, console.width, ascii_only))
            console.print()
    text = "\n".join(line.rstrip() for line in capture.get().splitlines())
    print(to_ascii(text) if ascii_only else text)


def _renderable(block: Block, width: int, ascii_only: bool) -> RenderableType:
    def safe(text: str) -> str:
        return printable(to_ascii(text) if ascii_only else text)

    if isinstance(block, str):
        return Markdown(safe(block), code_theme="ansi_dark")
    if isinstance(block, Frame):
        return rich_text(render_frame(block, width, PICTURE_ROWS, ascii_only))
    if isinstance(block, Chart):
        from vlab.drawing.terminal.plots import render_chart

        return rich_text(render_chart(block, width, PICTURE_ROWS, ascii_only))
    grid = Grid(title=Text(safe(block.title)), box=box.SIMPLE_HEAD, title_justify="left", pad_edge=False)
    for heading in block.headings:
        grid.add_column(Text(safe(heading)), justify="right", overflow="fold")
    for row in block.rows:
        grid.add_row(*(Text(safe(cell)) for cell in row))
    return grid
