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
    return _environment().get_template(template).render(values)


@cache
def _environment() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).with_name("templates")),
        autoescape=True,
        auto_reload=False,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(
        formula=formula, printable=printable, number=format_number, expectation=expectation
    )
    environment.globals.update(tr=tr, plural=plural)
    return environment
