"""A grid of character cells. A cell is 2 dots wide and 4 high, and dots are square."""

import math

import numpy as np

from vlab.drawing.letters import split_cells
from vlab.drawing.scene import Ink

CELL_WIDTH, CELL_HEIGHT = 2, 4
INKS: tuple[Ink | None, ...] = (None, *Ink)
INK_CODES = {ink: code for code, ink in enumerate(INKS)}


def cell_of(dot: complex) -> tuple[int, int]:
    """The column and row of a place."""
    return math.floor((dot.real + 0.5) / CELL_WIDTH), math.floor((dot.imag + 0.5) / CELL_HEIGHT)


def middle_of_cell(dot: complex) -> complex:
    column, row = cell_of(dot)
    return complex((column + 0.5) * CELL_WIDTH - 0.5, (row + 0.5) * CELL_HEIGHT - 0.5)


class Cells:
    def __init__(self, columns: int, rows: int) -> None:
        self.columns, self.rows = columns, rows
        self.letters = np.full((rows, columns), " ", dtype="U3")
        self.inks = np.zeros((rows, columns), dtype=np.uint8)

    def write(self, column: int, row: int, text: str, ink: Ink | None) -> None:
        """Write as much of the text as lies on the grid."""
        if not 0 <= row < self.rows:
            return
        cells, first = split_cells(text), max(column, 0)
        cells = cells[first - column : max(self.columns - column, 0)]
        self.letters[row, first : first + len(cells)] = cells
        self.inks[row, first : first + len(cells)] = INK_CODES[ink]

    def paste(self, column: int, row: int, part: "Cells") -> None:
        area = np.s_[row : row + part.rows, column : column + part.columns]
        self.letters[area], self.inks[area] = part.letters, part.inks
