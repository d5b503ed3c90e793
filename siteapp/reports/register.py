"""The register as a file: one row for each anchor, or as JSON each record with its history."""

import codecs
import csv
import json
import re
from collections.abc import Iterable, Iterator
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from siteapp.model.errors import InputError
from siteapp.model.search import Search
from siteapp.model.text import printable
from siteapp.reports.register_columns import COLUMNS, Value, values_of
from siteapp.reports.workbook import write_workbook
from siteapp.services import records
from siteapp.services.files import whole_file
from siteapp.services.progress import Progress, silent
from siteapp.services.schedule import projects
from siteapp.services.site import Site
from siteapp.workflows.records.record import Record

SUFFIXES = (".csv", ".xlsx", ".json")
_STAGE, _EVERY = "Writing the register", 50
# Where a spreadsheet may begin a cell with a formula. In much of Europe it parts cells at
# semicolons, whatever the quotes say. A signed number alone is no formula.
_FORMULA = re.compile(r"""(?:^(?![-+]\d+(?:\.\d+)?$)|(?<=;))(?=[\s"]*[-=+@－＝＋＠])""")


def export_register(
    site: Site, project: str | None, path: Path, progress: Progress = silent
) -> int:
    """Writes the register, and gives the number of anchors. The path's suffix picks the format."""
    if (suffix := path.suffix.lower()) not in SUFFIXES:
        name = printable(str(path))
        raise InputError(f"{name}: the file's name must end in .csv, .xlsx or .json.")
    wanted = Search(None if project is None else projects.project_named(site, project).name)
    total, written = records.count(site, wanted), 0

    def each() -> Iterator[Record]:
        nonlocal written
        for record in records.search(site, wanted, steps=suffix == ".json"):
            if written % _EVERY == 0:
                progress(_STAGE, written, total)
            yield record
            written += 1

    with whole_file(path) as file:
        if suffix == ".json":
            _write_json(file, each())
        elif suffix == ".csv":
            _write_csv(file, map(values_of, each()))
        else:
            write_workbook(file, COLUMNS, map(values_of, each()), total)
        # Before the file takes its name, so that even the last call can cancel it.
        progress(_STAGE, written, written)
    return written


def _write_json(file: BinaryIO, anchors: Iterable[Record]) -> None:
    file.write(b"[")
    for number, record in enumerate(anchors):
        text = json.dumps(record.to_json(events=True), allow_nan=False)
        file.write(f"{',' if number else ''}\n{text}".encode())
    file.write(b"\n]\n")


def _write_csv(file: BinaryIO, rows: Iterable[list[Value]]) -> None:
    # Without the byte-order mark, Excel reads the system's code page and garbles Ø and °.
    file.write(codecs.BOM_UTF8)
    writer = csv.writer(codecs.getwriter("utf-8")(file))
    writer.writerow(column.name for column in COLUMNS)
    writer.writerows(map(_for_csv, row) for row in rows)


def _for_csv(value: Value) -> Value:
    if isinstance(value, datetime):
        return value.isoformat()
    return _FORMULA.sub("'", value) if isinstance(value, str) else value
