"""Filling a lab's Markdown with numbers.

`{{ crank }}` is a given or an answer with its unit. Any SI value can take a filter: `| q("mm")` gives
"40 mm", `| n("mm")` the bare number, and `| p("mm")` the number in brackets if it is negative.
A complex number prints as the vector (x, y).
"""

import math
from collections.abc import Mapping
from functools import lru_cache
from pathlib import Path
from typing import TYPE_CHECKING, Self

from vlab.errors import LabError
from vlab.labs.format.answers import in_unit
from vlab.labs.format.givens import with_unit
from vlab.quantities.formatting import format_number

if TYPE_CHECKING:
    import jinja2

WITHHELD = "?"


class Shown(float):
    """An SI value that prints as `text`."""

    text: str

    def __new__(cls, value: float, text: str) -> Self:
        shown = super().__new__(cls, value)
        shown.text = text
        return shown


def withheld(value: object) -> Shown:
    """A value that prints as a question mark, yet still serves in a template's arithmetic."""
    return Shown(value if isinstance(value, float | int) else math.nan, WITHHELD)


def fill(template: str, values: Mapping[str, object], digits: int, source: Path, noise: float = 0.0) -> str:
    """The text with its values put in. One smaller than `noise` is a zero with rounding error."""
    import jinja2

    try:
        return _compiled(template, digits, noise).render(values)
    except jinja2.TemplateSyntaxError as error:
        line = template.splitlines()[error.lineno - 1].strip()
        raise LabError(f"{source}: {error.message}, in the line: {line}") from error
    except (jinja2.TemplateError, ArithmeticError, TypeError, ValueError) as error:
        raise LabError(f"{source}: {error}") from error


@lru_cache(maxsize=64)
def _compiled(template: str, digits: int, noise: float) -> "jinja2.Template":
    import jinja2

    def number(value: float | complex, symbol: str = "", figures: int = digits) -> str:
        if isinstance(value, complex):
            return f"({number(value.real, symbol, figures)}, {number(value.imag, symbol, figures)})"
        if isinstance(value, Shown) and value.text == WITHHELD:
            return WITHHELD
        return _typeset(format_number(in_unit(0 if abs(value) < noise else value, symbol), figures))

    def quantity(value: float, symbol: str = "", figures: int = digits) -> str:
        return with_unit(number(value, symbol, figures), symbol)

    def bracketed(value: float, symbol: str = "", figures: int = digits) -> str:
        text = number(value, symbol, figures)
        return f"({text})" if text.startswith("−") else text

    def finish(value: object) -> object:
        if isinstance(value, Shown):
            return _typeset(value.text)
        return number(value) if isinstance(value, float | complex) else value

    # The result is Markdown; whoever turns it into HTML escapes it.
    environment = jinja2.Environment(
        undefined=jinja2.StrictUndefined, finalize=finish, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters.update(q=quantity, n=number, p=bracketed)
    return environment.from_string(template)


def _typeset(text: str) -> str:
    return f"−{text[1:]}" if text.startswith("-") else text
