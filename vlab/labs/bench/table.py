"""Measured data, as an instrument shows it: to a stated resolution and no finer."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Self, TypeAlias

from vlab.quantities.units import unit

Cell: TypeAlias = float | str | None


@dataclass(frozen=True)
class Column:
    """A table's column, with its cells in `unit`. Code finds it by `name`; students see `label`, if given."""

    name: str
    unit: str
    cells: Sequence[Cell]
    decimals: int = 0
    label: str = ""

    @classmethod
    def measured(
        cls, name: str, symbol: str, values: Iterable[float], decimals: int, label: str = ""
    ) -> Self:
        """SI values read off in the unit `symbol`. One that is not finite leaves its cell empty."""
        factor = unit(symbol).factor
        cells = [round(float(v) / factor, decimals) + 0.0 if math.isfinite(v) else None for v in values]
        return cls(name, symbol, cells, decimals, label)

    @classmethod
    def words(cls, name: str, words: Iterable[str], label: str = "") -> Self:
        """A column of texts."""
        return cls(name, "", list(words), label=label)

    @property
    def heading(self) -> str:
        return (self.label or self.name) + (f", {unit(self.unit).symbol}" if self.unit else "")

    @property
    def texts(self) -> list[str]:
        return [
            "" if cell is None else cell if isinstance(cell, str) else f"{cell:.{self.decimals}f}"
            for cell in self.cells
        ]


@dataclass(frozen=True)
class Table:
    """Readings in columns. A hand method takes a column by its name, in SI units.

    >>> table = Table("Gauge", [Column.measured("s", "mm", [0.01234, 0.02], 1)])
    >>> table.headings, table.rows
    (['s, mm'], [('12.3',), ('20.0',)])
    >>> round(table["s"][0], 9)
    0.0123
    """

    title: str
    columns: Sequence[Column]

    def __getitem__(self, name: str) -> list[float]:
        """A column's readings as the student has them, turned into SI units."""
        column = self._column(name)
        factor = unit(column.unit).factor
        return [math.nan if cell is None else float(cell) * factor for cell in column.cells]

    def words(self, name: str) -> list[str]:
        return self._column(name).texts

    def _column(self, name: str) -> Column:
        return {column.name: column for column in self.columns}[name]

    @property
    def headings(self) -> list[str]:
        return [column.heading for column in self.columns]

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*(column.texts for column in self.columns), strict=True))

    def to_csv(self, *, decimal_comma: bool = False) -> str:
        from vlab.files.tables import csv_text

        headings = [(c.label or c.name) + (f" ({c.unit})" if c.unit else "") for c in self.columns]
        rows = zip(*(column.cells for column in self.columns), strict=True)
        return csv_text([headings, *rows], decimal_comma=decimal_comma)


def interpolate(xs: Sequence[float], ys: Sequence[float], x: float) -> float:
    """The y where straight lines through the points, taken in their order, first reach x; else NaN.

    >>> interpolate([0, 10, 0], [1, 2, 3], 5)
    1.5
    """
    for (x0, y0), (x1, y1) in pairwise(zip(xs, ys, strict=True)):
        if x0 != x1 and min(x0, x1) <= x <= max(x0, x1):
            return y0 + (y1 - y0) * (x - x0) / (x1 - x0)
    return math.nan
