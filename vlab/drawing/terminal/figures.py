"""Frames as rows of coloured text."""

from typing import TYPE_CHECKING, NamedTuple, TypeAlias

import numpy as np
from rich.cells import cell_len

from vlab.drawing.geometry.cells import CELL_HEIGHT, CELL_WIDTH, INK_CODES, INKS, Cells
from vlab.drawing.geometry.labels import LabelMemory, place
from vlab.drawing.geometry.layout import arrange, readout_rows
from vlab.drawing.geometry.surface import FAINT_INKS
from vlab.drawing.letters import shortened, shown
from vlab.drawing.palette import Palette, colour
from vlab.drawing.scene import Frame, Ink, Scene
from vlab.drawing.subscripts import full_size
from vlab.drawing.terminal.braille import HEADS, BrailleCanvas
from vlab.drawing.terminal.line_art import LineArtCanvas

if TYPE_CHECKING:
    from rich.text import Text

# What it costs a label to hide a cell of each ink.
_COVER = np.array([0 if ink is None else 0.3 if ink in FAINT_INKS else 1 for ink in INKS])


class Stretch(NamedTuple):
    """Neighbouring cells of one ink. Blank cells have none."""

    text: str
    ink: Ink | None


Row: TypeAlias = tuple[Stretch, ...]
Rows: TypeAlias = tuple[Row, ...]


def render_frame(
    frame: Frame, columns: int, rows: int, ascii_only: bool = False, memory: LabelMemory | None = None
) -> Rows:
    """Draw a frame in exactly `rows` rows of `columns` cells.

    Pass one `memory`, empty at first, with every frame of a film, and labels keep their sides as it plays.
    """
    cells = Cells(max(columns, 0), max(rows, 0))
    if columns <= 0 or rows <= 0:
        return to_rows(cells)
    lines = [shown(line, ascii_only) for line in frame.readout]
    readout = readout_rows(lines, max(columns - 1, 1), rows // 2 if frame.scenes else rows)
    for row, line in enumerate(readout, rows - len(readout)):
        cells.write(columns > 1, row, line, Ink.TEXT)
    panes = arrange(frame, columns, rows - len(readout))
    for index, pane in enumerate(panes):
        scene = frame.scenes[index]
        titled = bool(scene.title) and pane.rows > 3
        if titled:
            title = shortened(shown(scene.title, ascii_only), pane.columns)
            if len(panes) > 1 and cell_len(title) + 4 <= pane.columns:  # a rule shows where the pane begins
                cells.write(pane.column, pane.row, shown("─", ascii_only) * pane.columns, Ink.CONSTRUCTION)
                title = f" {title} "
            cells.write(pane.column + (pane.columns - cell_len(title)) // 2, pane.row, title, Ink.GROUND)
        canvas = (LineArtCanvas if ascii_only else BrailleCanvas)(pane.columns, pane.rows - titled)
        picture = _draw(scene, canvas, {} if memory is None else memory, index)
        cells.paste(pane.column, pane.row + titled, picture)
    return to_rows(cells)


def _draw(scene: Scene, canvas: BrailleCanvas | LineArtCanvas, memory: LabelMemory, index: int) -> Cells:
    canvas.draw(scene)
    cells, ascii_only = canvas.cells(), isinstance(canvas, LineArtCanvas)
    notes = [n._replace(text=shortened(shown(n.text, ascii_only), cells.columns)) for n in canvas.notes]
    notes.sort(key=lambda note: (note.ink is not Ink.HIGHLIGHT, note.ink is not Ink.TEXT))
    widths = [cell_len(note.text) for note in notes]
    cover = _COVER[cells.inks]
    # A pin or an arrow's head must not be hidden, and would read as part of a name that touched it.
    is_sign = (cells.inks == INK_CODES[Ink.TEXT]) | (
        (cells.letters >= min(HEADS)) & (cells.letters <= max(HEADS))
    )
    cover[is_sign], crowding = 4, 0.6 * is_sign
    # Next to the head of another arrow, a name would be taken for that arrow's.
    is_head = is_sign & (cells.inks == INK_CODES[Ink.GIVEN])
    crowding += is_head
    cover[:, 2:] += is_head[:, :-2]
    cover[:, :-2] += is_head[:, 2:]
    cover[:, 1:] += crowding[:, :-1]
    cover[:, :-1] += crowding[:, 1:]
    for spot in place(notes, widths, 1, cover, (CELL_WIDTH, CELL_HEIGHT), memory, index):
        cells.write(spot.left, spot.top, spot.note.text, spot.note.ink)
    return cells


def to_rows(cells: Cells) -> Rows:
    if not cells.inks.size:
        return ((),) * cells.rows
    begins = np.ones(cells.inks.shape, dtype=bool)
    begins[:, 1:] = cells.inks[:, 1:] != cells.inks[:, :-1]
    starts = np.flatnonzero(begins).tolist()
    letters = cells.letters.ravel().tolist()
    runs = [
        Stretch("".join(letters[start:end]), INKS[code])
        for start, end, code in zip(starts, [*starts[1:], None], cells.inks[begins].tolist(), strict=True)
    ]
    ends = begins.sum(axis=1).cumsum().tolist()
    return tuple(tuple(runs[start:end]) for start, end in zip([0, *ends], ends, strict=False))


def rich_text(rows: Rows, palette: Palette = Palette.DARK) -> "Text":
    """A picture as Rich text.

    For the command line, where the background is unknown: text keeps the terminal's own colour.
    """
    from rich.text import Text

    text = Text(no_wrap=True, overflow="crop")
    for index, row in enumerate(rows):
        text.append("\n" if index else "")
        for run in row:
            style = None if run.ink is None or run.ink is Ink.TEXT else colour(run.ink, palette)
            text.append(full_size(run.text), f"bold {style}" if run.ink is Ink.HIGHLIGHT else style)
    return text
