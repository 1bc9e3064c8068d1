"""How things look on this terminal: the colours of every tone and paper, and the signs that it can show."""

import re
from collections.abc import Iterable
from enum import Enum, auto
from functools import cache, lru_cache
from typing import NamedTuple, TypeAlias

from rich.color import Color, blend_rgb
from rich.segment import Segment
from rich.style import Style

from vlab.drawing.plain import to_ascii
from vlab.drawing.subscripts import SMALL, full_size, lowered
from vlab.files.text import printable

Row: TypeAlias = tuple[Segment, ...]

FAINTER = 0.32
_SIGNS = re.compile("[\u00a0-\u00bf\u2010-\u2bff]")


class _Named(Enum):
    __hash__ = object.__hash__  # Enum's own is slow, and these are looked up for every span


class Depth(_Named):
    FULL = auto()
    SIXTEEN = auto()
    NONE = auto()


class Tone(_Named):
    """What a piece of text means. The value is its style on dark, light, both in 16 colours, and in none."""

    TEXT = ("#dadada", "#262626", "white", "black", "none")
    STRONG = ("bold #ffffff", "bold #000000", "bold bright_white", "bold black", "bold")
    MUTED = ("#9e9e9e", "#626262", "white", "bright_black", "none")
    FAINT = ("#585858", "#b2b2b2", "bright_black", "bright_black", "none")
    ACCENT = ("#5fafff", "#005faf", "bright_cyan", "blue", "none")
    HEADING = ("bold #5fafff", "bold #005faf", "bold bright_cyan", "bold blue", "bold")
    KEY = ("bold #ffaf00", "bold #af5f00", "bold bright_yellow", "bold red", "bold")
    GOOD = ("#5fd787", "#00753a", "bright_green", "green", "none")
    WARNING = ("#ffd75f", "#875f00", "bright_yellow", "magenta", "none")
    BAD = ("#ff8787", "#c80000", "bright_red", "red", "bold")
    GIVEN = ("#d7d787", "#5f5f00", "yellow", "cyan", "none")
    ASKED = (
        "bold #ffffff on #870087",
        "bold #ffffff on #af00af",
        "bright_white on magenta",
        "bright_white on magenta",
        "reverse",
    )
    CURSOR = ("#121212 on #ffaf00", "#ffffff on #af5f00", "black on yellow", "black on yellow", "reverse")
    SELECTED = (
        "#ffffff on #005f87",
        "#000000 on #afd7ff",
        "black on cyan",
        "bright_white on blue",
        "reverse",
    )


class Paper(_Named):
    """What text lies on, in the same five columns."""

    PLAIN = ("on #121212", "on #ffffff", "on black", "on bright_white", "none")
    BAR = ("on #262626", "on #eeeeee", "on black", "on bright_white", "none")
    CHOSEN = ("on #303030", "on #e4e4e4", "on blue", "on cyan", "reverse")
    FIELD = ("on #303030", "on #e4e4e4", "on blue", "on cyan", "underline")


class Look(NamedTuple):
    light: bool = False
    depth: Depth = Depth.FULL
    ascii_only: bool = False
    maths: bool = False
    """Whether v_s has a subscript. Names, paths and commands stay as they are typed."""

    @property
    def column(self) -> int:
        return 4 if self.depth is Depth.NONE else self.light + 2 * (self.depth is Depth.SIXTEEN)

    def style(self, tone: Tone = Tone.TEXT, paper: Paper = Paper.PLAIN) -> Style:
        return _style(self, tone, paper)

    def spell(self, text: str) -> str:
        """The text with nothing that a terminal would obey, or could not show."""
        return _spelt(text, self.ascii_only, self.maths)

    def finish(self, segments: Iterable[Segment]) -> Row:
        """A row as the terminal gets it: small letters fainter, and in ASCII no line-drawing signs."""
        row: list[Segment] = []
        for part in segments:
            if part.text.isascii():
                row.append(part)
            elif self.ascii_only:
                row.append(Segment(_SIGNS.sub(_plain_sign, part.text), part.style))
            else:
                for index, text in enumerate(SMALL.split(part.text)):
                    if text:
                        style = _fainter(part.style, self.depth) if index % 2 else part.style
                        row.append(Segment(full_size(text) if index % 2 else text, style))
        return tuple(row)

    def sign(self, fancy: str, plain: str) -> str:
        return plain if self.ascii_only else fancy


@cache
def _style(look: Look, tone: Tone, paper: Paper) -> Style:
    ink = Style.parse(tone.value[look.column])
    if look.depth is Depth.SIXTEEN and paper in (Paper.CHOSEN, Paper.FIELD) and not ink.bgcolor:
        ink += Style(color="black" if look.light else "bright_white")  # no other reads well on a colour
    return Style.parse(paper.value[look.column]) + ink


@lru_cache(maxsize=2048)
def _spelt(text: str, ascii_only: bool, maths: bool) -> str:
    text = printable(text).replace("\t", " ").replace("\r", " ")
    return to_ascii(text) if ascii_only else lowered(text) if maths else text


@cache
def _fainter(style: Style | None, depth: Depth) -> Style:
    if not (style and style.color and style.bgcolor and depth is Depth.FULL):
        return (style or Style()) + Style(dim=True, bold=False)
    shade = blend_rgb(style.color.get_truecolor(), style.bgcolor.get_truecolor(), FAINTER)
    return style + Style(color=Color.from_triplet(shade), bold=False)


def _plain_sign(found: re.Match[str]) -> str:
    spelt = to_ascii(found[0])[:1] or " "
    return spelt if spelt.isascii() else "|" if "\u2580" <= spelt <= "\u259f" else "?"
