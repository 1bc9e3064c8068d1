"""Text and Markdown as HTML. Nothing that anyone wrote passes through as markup."""

import re
from collections.abc import Sequence
from functools import cache

from markdown_it import MarkdownIt
from markdown_it.token import Token
from markupsafe import Markup, escape

from vlab.drawing.subscripts import SUBSCRIPT
from vlab.files.text import printable

ALIGNED_CELL = re.compile(r"(?<=  )(?=\S)")


def formula(text: str) -> Markup:
    """Plain text in which v_s and a_cor get their subscripts."""
    return Markup(SUBSCRIPT.sub(r"\1<sub>\2</sub>", str(escape(printable(text)))))


def prose(markdown: str) -> Markup:
    return Markup(_markdown().render(printable(markdown)))


def _aligned(line: str) -> Markup:
    """Typeset a line of working with its columns in place.

    A subscript is narrower than it was typed, so each column keeps the width that it had.
    """
    *cells, last = ALIGNED_CELL.split(line)
    column = Markup('<span style="min-width:{}ch">{}</span>')
    return Markup().join(column.format(len(cell), formula(cell)) for cell in cells) + formula(last)


def _text(renderer: object, tokens: Sequence[Token], index: int, *_: object) -> str:
    return str(formula(tokens[index].content))


def _inline_code(renderer: object, tokens: Sequence[Token], index: int, *_: object) -> str:
    return f"<code>{formula(tokens[index].content)}</code>"


def _code_block(renderer: object, tokens: Sequence[Token], index: int, *_: object) -> str:
    lines = "\n".join(map(_aligned, tokens[index].content.splitlines()))
    return f"<pre>{lines}</pre>\n"


@cache
def _markdown() -> MarkdownIt:
    # A picture would be fetched from outside the page.
    reader = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")
    reader.add_render_rule("text", _text)
    reader.add_render_rule("code_inline", _inline_code)
    reader.add_render_rule("fence", _code_block)
    reader.add_render_rule("code_block", _code_block)
    return reader
