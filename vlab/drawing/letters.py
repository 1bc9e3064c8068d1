"""Text in a terminal's cells. The home screen needs this, so it does without NumPy."""

import re
from functools import lru_cache

from rich.cells import cell_len

from vlab.drawing.plain import to_ascii
from vlab.drawing.subscripts import lowered
from vlab.files.text import printable

_ONE_CELL_EACH = re.compile("[ -~\u00a1-\u00ac\u00ae-\u02ff\u0391-\u047f\u2500-\u25fc\u2800-\u28ff]*")


@lru_cache(maxsize=1024)
def shown(text: str, ascii_only: bool = False) -> str:
    """The text as a picture in a terminal shows it."""
    return to_ascii(one_line(text)) if ascii_only else lowered(one_line(text))


def one_line(text: str) -> str:
    """The text on one line, with nothing that a terminal would obey."""
    return printable(re.sub(r"[\t\n\r]", " ", text))


def split_cells(text: str) -> list[str]:
    """One string a cell: an accent stays with its letter, and a wide letter is followed by an empty cell."""
    if _ONE_CELL_EACH.fullmatch(text):
        return list(text)
    cells: list[str] = []
    for letter in text:
        if width := cell_len(letter):
            cells += [letter, ""][:width]
        elif cells and cells[-1] and letter not in "\u200d\ufe0f":  # these two would change the width
            cells[-1] += letter
    return cells


def shortened(text: str, columns: int) -> str:
    """The text, ending in dots if it had to be cut."""
    cells = split_cells(text)
    if len(cells) <= columns:
        return text
    kept = max(columns - 2, 0)
    kept -= not cells[kept]
    return "".join(cells[:kept]) + ".."[: max(columns, 0)]
