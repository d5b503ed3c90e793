import random
from contextlib import suppress

import pytest
from schedule.schedule_files import (
    CATALOG,
    FIELDS,
    TABLE,
    edited,
    fields,
    one,
    read,
    text,
    unzipped,
    workbook,
    zipped,
)

from siteapp.model.errors import InputError
from siteapp.schedule.files import archive
from siteapp.schedule.reader import read_schedule
from siteapp.schedule.result import LARGEST_FILE, LONGEST_CELL, MOST_COLUMNS, MOST_ROWS

OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"
WIDE = {f"extra {n}": 1 for n in range(MOST_COLUMNS)}
LONG = {"remarks": "x" * (LONGEST_CELL + 1)}
ENTITY = '<!DOCTYPE worksheet [<!ENTITY a "b">]><worksheet'
ROWS = "<row><c><v>1</v></c></row>" * 2 * MOST_ROWS + "</sheetData>"
REFUSED = {
    "empty": lambda: b" \n",
    r"\.xls\.": lambda: OLE + bytes(600),
    "password": lambda: OLE + "EncryptedPackage".encode("utf-16-le"),
    "PDF": lambda: b"%PDF-1.7\n",
    "picture": lambda: b"\x89PNG\r\n",
    "web page": lambda: b"<html><table>",
    r"\.ods": lambda: zipped({"content.xml": ""}),
    r"\.xlsb": lambda: zipped({"xl/workbook.bin": ""}),
    "Unpack": lambda: zipped({"schedule.csv": text()}),
    "damaged": lambda: workbook()[:-300],
    "No header": lambda: text(TABLE[1:]),
    "no fixings": lambda: text(TABLE[:1]),
    "one cell": lambda: workbook([[line] for line in text().splitlines()]),
    "larger than": lambda: bytes(LARGEST_FILE + 1),
    "Row 1 has more": lambda: one(WIDE),
    "200 columns": lambda: one(WIDE, workbook),
    "Row 2 has a cell": lambda: one(LONG),
    "workbook has a cell": lambda: one(LONG, workbook),
    "entities": lambda: edited(workbook(), "<worksheet", ENTITY),
    "50,000 rows": lambda: edited(workbook(), "</sheetData>", ROWS),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_a_refusal_names_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        read(REFUSED[cause]())


def test_the_unpacked_size_is_bounded(monkeypatch):
    monkeypatch.setattr(archive, "LARGEST_UNPACKED", 1_000_000)
    with pytest.raises(InputError, match="unpacks to more"):
        read(edited(workbook(), "<sheetData>", "<sheetData>" + " " * 1_000_000))


def many(count):
    rows = "".join(f"A{n},UH 300,M12,100\n" for n in range(count))
    return f"Schedule\n\nmark,product,element,embedment\n{rows}Total,,,\n"


def test_the_most_rows_pass_and_one_more_does_not():
    assert len(fields(many(MOST_ROWS))) == MOST_ROWS
    with pytest.raises(InputError, match="50,000 rows"):
        read(many(MOST_ROWS + 1))


def test_empty_rows_do_not_count():
    last = '<row r="1048576"><c r="XFD1048576" s="0"/></row></sheetData>'
    claimed = edited(workbook(), 'ref="A1:H4"', 'ref="A1:XFD1048576"')
    assert fields(edited(claimed, "</sheetData>", last)) == FIELDS
    assert fields(text() + ",,,,,,,\n" * 2 * MOST_ROWS) == FIELDS


@pytest.mark.parametrize("raw", [many(2500).encode(), workbook()], ids=["csv", "xlsx"])
def test_progress_rises_and_can_cancel_at_each_call(raw):
    calls = []
    read_schedule(raw, CATALOG, lambda done, total: calls.append(done / total))
    assert calls == sorted(calls)
    assert calls[-1] == 1
    for count in range(len(calls)):
        left = [None] * count
        with pytest.raises(IndexError):
            read_schedule(raw, CATALOG, lambda *_, left=left: left.pop())


def test_a_damaged_file_gives_a_message_and_never_a_crash():
    chance = random.Random(1)

    def spoiled(content):
        at = chance.randrange(len(content))
        return content[:at] + chance.choice('019AZ",;<-e. ') + content[at + 1 :]

    raw = workbook()
    parts = {name: xml for name, xml in unzipped(raw).items() if "theme" not in name}
    for _ in range(300):
        name = chance.choice([name for name in parts if name.startswith("xl/")])
        for file in (
            spoiled(text()),
            zipped(parts | {name: spoiled(parts[name])}),
            spoiled(raw.decode("latin-1")).encode("latin-1"),
        ):
            with suppress(InputError):
                read(file)
