import csv

import pytest
from schedule.schedule_files import FIELDS, TABLE, checks, fields, places, read, text

from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.schedule.template import template

HEAD = "mark,product,element,embedment,tension,remarks\n"


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings_and_separators(encoding, separator):
    assert fields(text(delimiter=separator).encode(encoding)) == FIELDS


@pytest.mark.parametrize(
    "file",
    [
        text(lineterminator="\n"),
        text(lineterminator="\r"),
        text(lineterminator="\r\r\n"),
        text().rstrip(),
        text(quoting=csv.QUOTE_ALL),
        text(decimal=","),
        text(decimal=",", delimiter=";"),
        "sep=;\n" + text(delimiter=";"),
        "sep=~\n" + text(delimiter="~"),
        text([[*row, "", ""] for row in TABLE]),
        text([["", *row] for row in TABLE]),
        text([row[::-1] for row in TABLE]),
        text([[f" {c}\xa0" if c else c for c in row] for row in TABLE]),
        text([[f'="{row[0]}"', *row[1:]] for row in TABLE]),
    ],
)
def test_ways_of_saving(file):
    assert fields(file) == FIELDS


def test_commas_in_a_title_are_not_the_separator():
    file = "Anchors, rev. C, level 1, east, west\n" + text(delimiter=";")
    assert fields(file) == [line | {"revision": "C"} for line in FIELDS]


def test_a_remark_over_two_lines_is_kept_as_one():
    file = text([[*TABLE[0], "Remarks"], *([*row, "see\ndrawing"] for row in TABLE[1:])])
    assert fields(file) == [line | {"remarks": "see drawing"} for line in FIELDS]


def test_rows_that_are_no_fixings_are_passed_over_and_named():
    rows = [
        ["Anchor schedule"],
        ["Project", "Depot", "Ref", "4711"],
        [],
        TABLE[0],
        ["", "", "", "", "", "[mm]", "Stk", "kN"],
        ["Level 2"],
        TABLE[1],
        ["Zwischensumme", "", "", "", "", "", 12],
        TABLE[0],
        *TABLE[2:],
        ["Total", "-", "-", "-", "", "-", 1514, 47.5],
        ["Note: clean every hole"],
    ]
    reading = read(text(rows))
    assert fields(text(rows)) == [line | {"remarks": "Note: clean every hole"} for line in FIELDS]
    assert [row.number for row in reading.rows] == [7, 10, 11]
    for said in ("title: rows 1–2", "total: rows 8, 12", "again: row 9", 'row 6, "Level 2"'):
        assert said in " ".join(reading.notes)


@pytest.mark.parametrize("row", ["A2,,,,,", ",,,120,,", "Wall,glue,big,deep,,", "Total,,M12,,,"])
def test_half_a_fixing_is_never_passed_over(row):
    assert {row for row, _ in places(f"{HEAD}A1,UH 300,M12,100,5,\n{row}\n")} == {3}


def test_every_problem_comes_in_one_pass():
    file = (
        f"{HEAD}K1,UH 300,M10x130,,,\nK2,glue,#4,deep,-1,\n"
        "K3,PE 510,T12,,,\nK 4,PE 510,T12,900,,\nk  4,PE 510,T12,120,,\n"
    )
    assert places(file) == [
        (2, "element"),
        *((3, name) for name in ("product", "element", "embedment", "tension")),
        (4, "embedment"),
        (6, "mark"),
    ]
    assert [row.number for row in read(file).rows] == [5]


def test_rows_are_numbered_as_a_spreadsheet_shows_them():
    file = f'sep=,\n{HEAD}A1,UH 300,M12,100,5,"two\nlines"\n\nA2,UH 300,M12,,5,\n'
    assert places(file) == [(4, "embedment")]


@pytest.mark.parametrize("end", ["26,5,", "26,5,urgent"])
def test_an_unquoted_decimal_comma_is_not_read_as_two_cells(end):
    assert places(f"{HEAD}A1,UH 300,M12,100,{end}\n") == [(2, None)]


def test_a_file_cut_short_is_a_problem_and_short_rows_are_pointed_out():
    assert places(f"{HEAD}A1,UH 300,M12,100,5,\nA2,UH 300,M12,10") == [(3, None)]
    assert "Fewer cells" in checks(f"{HEAD}A1,UH 300,M12,100\n")


@pytest.mark.parametrize("end", ["", '6"'])
def test_a_stray_quotation_mark_swallows_no_rows(end):
    with pytest.raises(InputError, match="Row 2 has a quotation mark"):
        read(f'{HEAD}A1,UH 300,M12,100,5,"see\nA2,UH 300,M12,100,5,{end}\n')


def test_a_second_table_with_other_units_is_a_problem():
    file = f"{HEAD}A1,UH 300,M12,100,5,\n{HEAD.replace('embedment', 'hef [cm]')}A2,G5,M12,12,5,\n"
    assert places(file) == [(3, None)]


def test_a_fixing_above_the_header_is_a_problem():
    assert places(text([TABLE[1], TABLE[0], TABLE[2]])) == [(1, None)]


@pytest.mark.parametrize("encoding", ["mac-roman", "cp850"])
def test_other_code_pages_are_named(encoding):
    with pytest.raises(InputError, match="UTF-8"):
        read(text().encode(encoding))


@pytest.mark.parametrize("kind", ["csv", "xlsx"])
def test_the_template_reads_back_clean(kind):
    rows = fields(template(kind))
    assert rows == fields(template("csv"))
    assert len(rows) == 2
    assert all(Description.read(row).to_json() == row for row in rows)
    assert all(column.field for column in read(template(kind)).columns)
    assert not checks(template(kind))
