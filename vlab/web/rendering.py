"""Filling the browser's templates, and the files that they load."""

import hashlib
import re
from functools import cache
from pathlib import Path

import jinja2
from markupsafe import Markup

from vlab.drawing.palette import Palette, colour
from vlab.drawing.scene import Ink
from vlab.labs.bench.instruments import setting_text
from vlab.labs.pages.rendering import environment
from vlab.labs.pages.typeset import prose
from vlab.quantities.units import unit
from vlab.web.exchange import Reply, Request, address

MEDIA = {".css": "text/css; charset=utf-8", ".js": "text/javascript; charset=utf-8", ".svg": "image/svg+xml"}
WIDEST_COLUMN = 60
INLINE_WIDTH = re.compile(r'<span style="min-width:(\d+)ch">')
INLINE_ALIGNMENT = re.compile(r'(<t[hd]) style="text-align:(\w+)"')


def page(template: str, request: Request, status: int = 200, **values: object) -> Reply:
    usual = {"request": request, "heading": "", "notice": "", "links": {}, "is_logged_in": False}
    return Reply(_environment().get_template(template).render(usual | values).encode(), status)


def problem(request: Request, status: int, text: str) -> Reply:
    return page("problem.html", request, status, notice=text)


def typeset(markdown: str) -> Markup:
    """As on paper, but with classes for the inline styles that the content policy forbids."""
    html = INLINE_ALIGNMENT.sub(
        r'\1 class="\2"', INLINE_WIDTH.sub(r'<span class="w\1">', str(prose(markdown)))
    )
    return Markup(html.replace("<pre>", '<pre tabindex="0">'))


@cache
def static_files() -> dict[str, Reply]:
    paths = (path for path in Path(__file__).with_name("static").iterdir() if path.suffix in MEDIA)
    files = {path.name: Reply(path.read_bytes(), media=MEDIA[path.suffix]) for path in paths}
    return files | {"made.css": Reply(_made_styles().encode(), media=MEDIA[".css"])}


@cache
def _static_address(name: str) -> str:
    """It changes with the file, so that a browser may keep the file for good."""
    return address("static", name, v=hashlib.sha256(static_files()[name].body).hexdigest()[:10])


def _made_styles() -> str:
    """The widths of columns of working, and each printed ink's colour on a dark page."""
    widths = (f".w{width}{{min-width:{width}ch}}" for width in range(WIDEST_COLUMN + 1))
    inks = (
        f'svg [{use}="{colour(ink, Palette.PRINT)}"]{{{use}:{colour(ink, Palette.DARK)}}}'
        for ink in Ink
        for use in ("stroke", "fill")
    )
    return f"{''.join(widths)}@media screen and (prefers-color-scheme:dark){{{''.join(inks)}}}"


@cache
def _environment() -> jinja2.Environment:
    made = environment(Path(__file__).with_name("templates"))
    made.globals.update(address=address, static=_static_address, setting_text=setting_text, unit=unit)
    return made
