"""Tables as spreadsheets save and open them: CSV, TSV and XLSX."""

import csv
import io
import itertools
import math
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from vlab.errors import InputError
from vlab.files.text import MEGABYTE, decode, past_limit

Cell = str | int | float | None

MAX_TABLE_BYTES = 10 * MEGABYTE
MAX_ROWS = 100_000
MAX_COLUMNS = 2000
LAST_SPREADSHEET_ROW = 2**20
SEPARATORS = "\t;,|:"
SAMPLE_LINES = 40
SEPARATOR_LINE = re.compile(r'\s*"?sep=(.)"?[,;\t]*\n', re.IGNORECASE)
END_MARK = "\x00"
FORMULA = re.compile(r"[\t\n]|\s*[-+=@＝＋－＠]")
HARMLESS = re.compile(r"-|[-+]?\d+([.,]\d+)?")
NOT_FOR_CELLS = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
# How spreadsheets are told to keep a cell as text: ="007" and '-5.
KEPT_AS_TEXT = re.compile(r"""="([^"]*)"|'([-+=@].*)""", re.DOTALL)


@dataclass(frozen=True)
class Row:
    number: int
    """As a spreadsheet shows it, from 1."""
    cells: tuple[str, ...]
    """Trimmed text, without empty cells at the end. Dates of an XLSX file are in ISO form."""

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


@dataclass(frozen=True)
class Spreadsheet:
    source: str
    rows: tuple[Row, ...]
    """The rows that hold anything."""


def csv_text(rows: Iterable[Iterable[Cell]], decimal_comma: bool = False) -> str:
    """CSV in which no text is a formula. With a decimal comma, semicolons separate the cells."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=";" if decimal_comma else ",", lineterminator="\n")
    writer.writerows([_csv_cell(cell, decimal_comma) for cell in row] for row in rows)
    return text.getvalue()


def xlsx_bytes(rows: Iterable[Iterable[Cell]], title: str = "Table") -> bytes:
    """A workbook of one sheet whose first row is its header. No text is a formula."""
    from vlab.files.workbooks import write_workbook

    return write_workbook([[_usable(cell) for cell in row] for row in rows], title)


def read_tables(data: bytes, source: str) -> list[Spreadsheet]:
    """The table in a CSV or TSV file, or one for each visible sheet of an XLSX file."""
    if len(data) > MAX_TABLE_BYTES:
        raise past_limit(source, MAX_TABLE_BYTES)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{source}: an old .xls file, or one with a password; save it as XLSX or CSV")
    if not data.startswith(b"PK\x03\x04"):
        return [_table(source, _csv_rows(decode(data, source), source))]
    from vlab.files.workbooks import read_workbook

    sheets = read_workbook(data, source)
    return [
        _table(f"{source}, sheet '{title}'" if len(sheets) > 1 else source, rows)
        for title, rows in sheets.items()
    ]


def _usable(cell: Cell) -> Cell:
    if isinstance(cell, str):
        return NOT_FOR_CELLS.sub("", re.sub("\r\n?", "\n", cell))
    if isinstance(cell, float):
        return float(cell) + 0.0 if math.isfinite(cell) else None
    return cell


def _csv_cell(cell: Cell, decimal_comma: bool) -> str:
    cell = _usable(cell)
    if isinstance(cell, str):
        return f"'{cell}" if FORMULA.match(cell) and not HARMLESS.fullmatch(cell) else cell
    number = "" if cell is None else str(cell).removesuffix(".0")
    return number.replace(".", ",") if decimal_comma else number


def _table(source: str, rows: Iterable[list[str]]) -> Spreadsheet:
    kept = []
    for number, raw in enumerate(rows, 1):
        cells = [cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MAX_COLUMNS:
            raise InputError(f"{source}: row {number}: has more than the limit of {MAX_COLUMNS} columns")
        if cells:
            kept.append(Row(number, tuple(cells)))
        if len(kept) > MAX_ROWS or number > LAST_SPREADSHEET_ROW:
            raise InputError(f"{source}: has more than the limit of {MAX_ROWS} rows")
    return Spreadsheet(source, tuple(kept))


def _csv_rows(text: str, source: str) -> Iterator[list[str]]:
    if declared := SEPARATOR_LINE.match(text):
        text = text[declared.end() :]
    if declared and declared[1] in SEPARATORS + " ":
        separator = declared[1]
    else:
        lines = (line[:5000] for line in io.StringIO(text) if line.strip(SEPARATORS + " \n"))
        sample = list(itertools.islice(lines, SAMPLE_LINES))
        separator = max(SEPARATORS, key=lambda candidate: _tidiness(sample, candidate))
    # A quote that is never closed swallows the end mark, with every row before it.
    reader = csv.reader(io.StringIO(f"{text}\n{END_MARK}"), delimiter=separator, skipinitialspace=True)
    number = 0
    try:
        for number, row in enumerate(reader, 1):
            if row == [END_MARK]:
                return
            if row and row[-1].endswith(END_MARK):
                raise InputError(f'{source}: row {number}: a quote (") is opened and never closed')
            yield [
                kept[1] or kept[2] or "" if (kept := KEPT_AS_TEXT.fullmatch(cell)) else cell for cell in row
            ]
    except csv.Error:
        raise InputError(f'{source}: row {number + 1}: a cell is too long, or a quote (") is open') from None


def _tidiness(sample: list[str], separator: str) -> float:
    """How well a separator cuts lines into rows of one width, with no other separator left in the cells."""
    try:
        every = list(csv.reader(sample, delimiter=separator, skipinitialspace=True))
    except csv.Error:
        return 0
    if not (rows := [row for row in every if len(row) > 1]):
        return 0
    ((_, regular),) = Counter(map(len, rows)).most_common(1)
    leftovers = re.compile(r'[\t;|"]|(?<!\d),|,(?!\d)')
    clean = sum(not leftovers.search(cell) for row in rows for cell in row) / sum(map(len, rows))
    # Colons are far more often a part of a time than a separator.
    weight = 0.4 if separator == ":" else 2 if regular == len(every) else 1
    return (len(rows) + regular) * (1 + clean) * weight
