"""Schedule files, built as offices save them."""

import csv
import io
import zipfile

from openpyxl import Workbook

from siteapp.catalog.catalog import Catalog
from siteapp.schedule.choices import Choices
from siteapp.schedule.reader import read_schedule
from siteapp.schedule.result import CHECK

CATALOG = Catalog()
TABLE = [
    ["mark", "location", "product", "element", "steel", "embedment", "count", "tension"],
    ["S1", "Tür, Süd; 2", "wit-pe-1000", "Ø20", "B500B", 1200, 12, 40.5],
    ["S2", 'Rail "B"', "wit-uh-300", "M12", 8.8, 110, 1500, 7],
    ["S3", "Roof", "wit-uh-300", "M16", "A4-70", 125, 2, None],
]
FIELDS = [
    {
        name: str(cell) if name == "steel" else cell
        for name, cell in zip(TABLE[0], row, strict=True)
        if cell is not None
    }
    for row in TABLE[1:]
]


def text(rows=TABLE, decimal=".", **dialect):
    file = io.StringIO()
    csv.writer(file, **dialect).writerows(
        [str(c).replace(".", decimal) if isinstance(c, float) else c for c in row] for row in rows
    )
    return file.getvalue()


def workbook(rows=TABLE, change=None):
    book = Workbook()
    for row in rows:
        book.active.append(row)
    if change:
        change(book.active)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def zipped(parts):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return file.getvalue()


def unzipped(raw):
    with zipfile.ZipFile(io.BytesIO(raw)) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def edited(raw, old, new, part="xl/worksheets/sheet1.xml"):
    parts = unzipped(raw)
    assert old in parts[part]
    return zipped(parts | {part: parts[part].replace(old, new)})


def read(file, **choices):
    raw = file.encode() if isinstance(file, str) else file
    return read_schedule(raw, CATALOG, choices=Choices(**choices))


def fields(file, **choices):
    reading = read(file, **choices)
    assert reading.problems == []
    return [row.fields for row in reading.rows]


def places(file):
    return [(problem.row, problem.column) for problem in read(file).problems]


def checks(file):
    return " ".join(note for note in read(file).notes if note.startswith(CHECK))


def one(columns, save=text):
    """A file of one fixing, with these columns as well as the needed ones."""
    row = {"mark": "A1", "product": "UH 300", "element": "M12", "embedment": 100} | columns
    row = {header: cell for header, cell in row.items() if cell is not None}
    return save([list(row), list(row.values())])
