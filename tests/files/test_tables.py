import datetime
import io
import zipfile

import openpyxl
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from vlab.errors import InputError
from vlab.files.tables import csv_text, read_tables, xlsx_bytes

CELLS = [("id", "name", "length"), ("s1", "Doe, Jane", "96,4"), ("s2", "Пётр", "1; 2")]


def cells(data):
    (table,) = read_tables(data, "t.csv")
    return [row.cells for row in table.rows]


def with_member(workbook, name, content):
    file = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook)) as old,
        zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new,
    ):
        for each in old.namelist():
            new.writestr(each, content if each == name else old.read(each))
    return file.getvalue()


def test_text_never_becomes_a_formula_and_numbers_stay_numbers():
    row = ["=1+1", " @x", "+a", "-a", "\tb", "-", -2.5, 3.0, None, float("nan")]
    assert csv_text([row]) == "'=1+1,' @x,'+a,'-a,'\tb,-,-2.5,3,,\n"
    assert csv_text([["a.b", 0.5]], decimal_comma=True) == "a.b;0,5\n"
    sheet = openpyxl.load_workbook(io.BytesIO(xlsx_bytes([["=1+1", -2.5, "a\x07", "#N/A"]]))).active
    assert [(cell.value, cell.data_type) for cell in sheet[1]] == [
        ("=1+1", "s"),
        (-2.5, "n"),
        ("a", "s"),
        ("#N/A", "s"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        'id,name,length\ns1,"Doe, Jane","96,4"\ns2,Пётр,1; 2\n',
        'id;name;length\n\n;;\ns1;Doe, Jane;96,4\ns2;Пётр;"1; 2"',
        "id\tname\tlength\t\ns1\tDoe, Jane\t96,4\t\ns2\tПётр\t1; 2\t\n",
        "sep=|\nid|name|length\ns1|Doe, Jane|96,4\ns2|Пётр|1; 2\n",
        'id, name, length\n="s1", "Doe, Jane", "96,4"\ns2, Пётр , 1; 2\n',
        "id:name:length\ns1:Doe, Jane:96,4\ns2:Пётр:1; 2\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1251"])
def test_any_separator_and_encoding(text, encoding):
    assert cells(text.replace("\n", "\r\n").encode(encoding)) == CELLS


@given(
    st.lists(st.tuples(*[st.text('a1,;"\n =-', max_size=6).map(str.strip).filter(bool)] * 3), max_size=4),
    st.booleans(),
)
@example([("1", ";", ","), (";", ",\n1", ",")], True)
def test_what_is_written_reads_back(rows, decimal_comma):
    rows = [("id", "name", "length"), *rows]
    assert cells(csv_text(rows, decimal_comma).encode()) == rows


def test_a_workbook_reads_as_it_is_shown():
    book = openpyxl.Workbook()
    book.active.append([])
    book.active.append([1001.0, 7, 0.125, 0.1 + 0.2, datetime.datetime(2027, 3, 4, 17, 59, 59, 999000)])
    book.active["B2"].number_format, book.active["C2"].number_format = "000", "0.0%"
    book.create_sheet("Hidden").sheet_state = "hidden"
    file = io.BytesIO()
    book.save(file)
    (table,) = read_tables(file.getvalue(), "t.xlsx")
    assert [(row.number, row.cells) for row in table.rows] == [
        (2, ("1001", "007", "12.5%", "0.3", "2027-03-04 18:00:00"))
    ]


@pytest.mark.parametrize(
    ("data", "why"),
    [(b"a," * 2001, "2000 columns"), (b"a\n" * 100_001, "100000 rows"), (b" " * 10_000_001, "10 MB")],
    ids=["wide", "long", "large"],
)
def test_a_table_past_a_limit_is_refused(data, why):
    with pytest.raises(InputError, match=f"limit of {why}"):
        cells(data)


def test_an_open_quote_does_not_swallow_rows_silently():
    with pytest.raises(InputError, match="row 2: a quote"):
        cells(b'id,name\ns1,"Jane\ns2,John\n')


@pytest.mark.parametrize(
    ("content", "why"),
    [
        (b" " * 31_000_000, "limit of 30 MB"),
        (b"<a", "damaged"),
        (b'<!DOCTYPE a [<!ENTITY b "c">]><a/>', "not an ordinary"),
    ],
    ids=["bomb", "damaged", "entities"],
)
def test_a_bad_workbook_is_refused(content, why):
    with pytest.raises(InputError, match=why):
        cells(with_member(xlsx_bytes(CELLS), "xl/worksheets/sheet1.xml", content))
