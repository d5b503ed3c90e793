import struct
from html import escape

import pytest
from schedule.schedule_files import FIELDS, TABLE, checks, fields, places, read, zipped

from siteapp.model.errors import InputError


def ods(rows=TABLE, old="", new=""):
    def cell(value):
        if isinstance(value, str):
            words = f"<text:p>{escape(value, quote=False)}</text:p>"
            return f'<table:table-cell office:value-type="string">{words}</table:table-cell>'
        number = f' office:value-type="float" office:value="{value}"' if value else ""
        return f"<table:table-cell{number}/>"

    body = "".join(f"<table:table-row>{''.join(map(cell, row))}</table:table-row>" for row in rows)
    table = f'<table:table table:name="One">{body.replace(old, new, 1)}</table:table>'
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest/>",
            "content.xml": f"<office:spreadsheet>{table}</office:spreadsheet>",
        }
    )


def xls(result=None):
    """The table as BIFF8 records, in a compound file of one stream. With `result`, the load of 7 is
    a formula whose saved result is of that kind."""

    def record(kind, content=b""):
        return struct.pack("<HH", kind, len(content)) + content

    def begin(kind):
        return record(0x809, struct.pack("<HH12x", 0x600, kind))

    def book(offset):
        sheet = record(0x85, struct.pack("<IHBB", offset, 0, 3, 0) + b"One")
        return begin(5) + sheet + record(0xA)

    stream = book(len(book(0))) + begin(0x10)
    for row, values in enumerate(TABLE):
        for column, value in enumerate(values):
            place = struct.pack("<HHH", row, column, 0)
            if isinstance(value, str):
                words = struct.pack("<HB", len(value), 1) + value.encode("utf-16-le")
                stream += record(0x204, place + words)
            elif value == 7 and result:
                formula = struct.pack("<B5xH6xHBH", result, 0xFFFF, 3, 0x1E, 7)
                stream += record(0x06, place + formula)
            elif value:
                stream += record(0x203, place + struct.pack("<d", value))
    stream = (stream + record(0xA)).ljust(4096, b"\0")

    def entry(name, kind, child, start, size):
        name = f"{name}\0".encode("utf-16-le")
        return struct.pack("<64sHBBiii36xiQ", name, len(name), kind, 1, -1, -1, child, start, size)

    header = bytes.fromhex("d0cf11e0a1b11ae1") + struct.pack(
        "<16x5H6x9i109i", 0x3E, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, -2, 0, -2, 0, 0, *[-1] * 108
    )
    sectors = struct.pack("<128i", -3, -2, *range(3, 10), -2, *[-1] * 118)
    folder = entry("Root Entry", 5, 1, -2, 0) + entry("Workbook", 2, -1, 2, 4096)
    return header + sectors + folder.ljust(512, b"\0") + stream


@pytest.mark.parametrize("save", [xls, ods])
def test_the_rows_are_read_and_what_cannot_be_seen_is_said(save):
    assert fields(save()) == FIELDS
    assert "struck through" in checks(save())


@pytest.mark.parametrize(("result", "said"), [(2, "gives an error"), (3, "no saved result")])
def test_a_formula_that_failed_or_never_ran_is_no_empty_cell(result, said):
    (problem,) = read(xls(result)).problems
    assert (problem.place, said in problem.message) == ("Row 3, tension", True)


SEVEN = 'office:value-type="float" office:value="7"'


@pytest.mark.parametrize(
    ("new", "rows"),
    [('table:formula="of:=3+4"', [3]), (f'{SEVEN} table:number-rows-spanned="2"', [3, 4])],
)
def test_a_load_that_is_not_calculated_or_is_merged_is_a_problem(new, rows):
    assert places(ods(old=SEVEN, new=new)) == [(row, "tension") for row in rows]


def test_a_small_file_that_repeats_a_row_without_end_is_refused():
    repeated = '<table:table-row table:number-rows-repeated="99000000">'
    with pytest.raises(InputError, match="50,000 rows"):
        read(ods(old="<table:table-row>", new=repeated))
