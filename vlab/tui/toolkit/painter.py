"""Bringing the terminal up to date in as few bytes as will do."""

import re
from collections.abc import Callable, Iterable
from functools import lru_cache
from typing import NamedTuple

from rich.color import ColorSystem
from rich.style import Style

from vlab.drawing.letters import split_cells
from vlab.tui.toolkit.look import Row

PLACE = re.compile(r"\x1b\[(\d+);(\d+)H")
STYLE = re.compile(r"\x1b\[([\d;]*)m")
CODE = re.compile(r"[34]8;5;\d+|[34]8;2;\d+;\d+;\d+|\d+")
PHRASE = re.compile("[^ ─-╿⠀-⣿]+(?: {1,2}[^ ─-╿⠀-⣿]+)*")
NEW_SCREEN = "\x1b[?1049"
NOT_WORTH_A_JUMP = 4
"""So many unchanged blanks are quicker to write again than to jump over."""
SHOWN_ON_BLANKS = frozenset(("4", "7", "9"))


class Pen(NamedTuple):
    """The parts of a style, as the terminal's codes. A blank shows only its paper, and has no `ink`."""

    paper: str = "49"
    ink: str | None = "39"
    effects: tuple[str, ...] = ()


class Painter:
    """Knows what each cell of the terminal shows, and sends only those that change.

    Textual paints a whole screen two or three times as it opens, and every style in full. A phrase is sent
    whole if any of it has changed, so that a screen reader or a script never gets half a word.
    """

    def __init__(self) -> None:
        self.write: Callable[[str], object] | None = None
        """Sends text to the terminal. The driver sets it, if there is a terminal."""
        self._rows: dict[int, tuple[list[str], list[Pen | None]]] = {}
        self._standing: dict[int, dict[int, object]] = {}
        """By row and column, pieces that the terminal is known to show."""
        self._pen: Pen | None = None

    def forget(self) -> None:
        self._rows, self._standing = {}, {}

    def show(self, rows: Iterable[tuple[int, int, Row]], colours: ColorSystem) -> None:
        """Paint each row from its column and line."""
        self._send((x, y, [(part.text, _codes(part.style, colours)) for part in row]) for x, y, row in rows)

    def pass_on(self, text: str) -> None:
        """Take what Textual would write to the terminal."""
        before, *placed = PLACE.split(text)
        if before or text.count("\x1b") != len(placed) // 3 + len(STYLE.findall(text)):
            if placed or NEW_SCREEN in text:
                self.forget()
            if self.write:
                self.write(text)
            return
        pieces = []
        for y, x, painted in zip(placed[::3], placed[1::3], placed[2::3], strict=True):
            parts = ["", *STYLE.split(painted.rstrip("\n"))]
            pieces.append((int(x) - 1, int(y) - 1, list(zip(parts[1::2], parts[::2], strict=True))))
        self._send(pieces)

    def _send(self, pieces: Iterable[tuple[int, int, list[tuple[str, str]]]]) -> None:
        self._pen = None
        if (text := "".join([self._piece(*piece) for piece in pieces])) and self.write:
            self.write(text + "\x1b[0m")

    def _piece(self, x: int, y: int, runs: list[tuple[str, str]]) -> str:
        if (standing := self._standing.setdefault(y, {})).get(x) == runs:
            return ""
        letters: list[str] = []
        pens: list[Pen] = []
        for text, codes in runs:
            if text:
                cells, (pen, blank) = split_cells(text), _pens(codes)
                letters += cells
                pens += [blank if cell == " " else pen for cell in cells]
        shown, shown_pens = self._rows.setdefault(y, ([], []))
        if (missing := x + len(letters) - len(shown)) > 0:
            shown += [" "] * missing
            shown_pens += [None] * missing
        span = slice(x, x + len(letters))
        stale = [
            new != old or pen != old_pen
            for new, old, pen, old_pen in zip(letters, shown[span], pens, shown_pens[span], strict=True)
        ]
        if not any(stale):
            standing[x] = runs
            return ""
        self._standing[y] = {x: runs}
        # Writing over half of a wide letter rubs out its other half.
        if x and shown[x] == "":
            shown_pens[x - 1] = None
        if shown[span.stop : span.stop + 1] == [""]:
            shown_pens[span.stop] = None
        shown[span], shown_pens[span] = letters, pens
        for phrase in PHRASE.finditer("".join([cell[:1] or "x" for cell in letters])):
            if any(stale[(start := phrase.start()) : (end := phrase.end())]):
                stale[start:end] = [True] * (end - start)
        return self._written(x, y, letters, pens, [index for index, is_stale in enumerate(stale) if is_stale])

    def _written(self, x: int, y: int, letters: list[str], pens: list[Pen], stale: list[int]) -> str:
        sent, cursor = [f"\x1b[{y + 1};{x + stale[0] + 1}H"], stale[0]
        for index in stale:
            if gap := index - cursor:
                blanks = [Pen(self._pen.paper, None)] * gap if self._pen and not self._pen.effects else []
                is_short = gap <= NOT_WORTH_A_JUMP and pens[cursor:index] == blanks
                sent.append(" " * gap if is_short else f"\x1b[{x + index + 1}G")
            if pens[index] != self._pen:
                change, self._pen = _change(self._pen, pens[index])
                sent.append(change)
            sent.append(letters[index])
            cursor = index + 1
        return "".join(sent)


@lru_cache(maxsize=512)
def _codes(style: Style | None, colours: ColorSystem) -> str:
    found = STYLE.match(style.render("x", color_system=colours)) if style else None
    return found[1] if found else ""


@lru_cache(maxsize=512)
def _pens(codes: str) -> tuple[Pen, Pen]:
    """The pen for a style's letters, and that for its blanks."""
    pen = Pen()
    for code in CODE.findall(codes):
        number = int(code.partition(";")[0])
        if 30 <= number <= 39 or 90 <= number <= 97:
            pen = pen._replace(ink=code)
        elif 40 <= number <= 49 or 100 <= number <= 107:
            pen = pen._replace(paper=code)
        elif number:
            pen = pen._replace(effects=(*pen.effects, code))
    return pen, Pen(pen.paper, None) if SHOWN_ON_BLANKS.isdisjoint(pen.effects) else pen


@lru_cache(maxsize=1024)
def _change(held: Pen | None, wanted: Pen) -> tuple[str, Pen]:
    """The shortest codes that make the pen fit a cell, and the pen that they leave."""
    if wanted.ink is None:
        kept = held if held and SHOWN_ON_BLANKS.isdisjoint(held.effects) else Pen()
        wanted = kept._replace(paper=wanted.paper)
    codes = []
    if held and held.effects == ("1",) and "1" not in wanted.effects:
        codes, held = ["22"], held._replace(effects=())
    elif held is None or not set(held.effects) <= set(wanted.effects):
        codes, held = ["0"], Pen()
    codes += [effect for effect in wanted.effects if effect not in held.effects]
    codes += [new for new, old in ((wanted.ink, held.ink), (wanted.paper, held.paper)) if new and new != old]
    return f"\x1b[{';'.join(codes)}m" if codes else "", wanted
