"""Filling the pages' templates."""

from functools import cache
from pathlib import Path

import jinja2

from vlab.files.text import printable
from vlab.labs.format.answers import expectation
from vlab.labs.pages.typeset import formula
from vlab.messages import plural, tr
from vlab.quantities.formatting import format_number


def render(template: str, **values: object) -> str:
    return environment(Path(__file__).with_name("templates")).get_template(template).render(values)


@cache
def environment(folder: Path) -> jinja2.Environment:
    made = jinja2.Environment(
        loader=jinja2.FileSystemLoader(folder),
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    made.filters.update(formula=formula, printable=printable, number=format_number, expectation=expectation)
    made.globals.update(tr=tr, plural=plural)
    return made
