"""A schedule file, read into rows of fields and every problem that it has."""

from collections.abc import Callable

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.numbers import Quantity
from siteapp.schedule import remarks
from siteapp.schedule.body import sort_lines, spread_merged
from siteapp.schedule.columns import Columns, Source
from siteapp.schedule.figures import decimal_marks
from siteapp.schedule.files.delimited import read_delimited
from siteapp.schedule.files.formats import is_zip
from siteapp.schedule.files.sheet import Line, Sheet, Tick
from siteapp.schedule.files.workbook import read_workbook
from siteapp.schedule.headers import find_header, join_header, no_header
from siteapp.schedule.result import CHECK, Problem, Reading
from siteapp.schedule.rows import Rows, misaligned
from siteapp.schedule.values import CellReader

# Progress is in thousandths, as the number of rows is not known until the file is unpacked.
_WHOLE = 1000


def read_schedule(
    raw: bytes, catalog: Catalog, progress: Callable[[int, int], None] | None = None
) -> Reading:
    """The rows, problems and notes of a CSV or XLSX schedule.

    Raises InputError for a file that cannot be read at all, and whatever `progress` raises.
    """

    def stage(start: int, end: int) -> Tick:
        def tick(share: float) -> None:
            if progress:
                progress(start + int(share * (end - start)), _WHOLE)

        tick(0)
        return tick

    if is_zip(raw):
        sheet, half = read_workbook(raw, stage(0, 800)), 800
    else:
        sheet, half = read_delimited(raw, stage(0, 300)), 300
    reading = _read_sheet(sheet, catalog, stage(half, _WHOLE))
    reading.problems.sort(key=lambda problem: problem.row or 0)
    reading.notes.sort(key=lambda note: not note.startswith(CHECK))
    stage(_WHOLE, _WHOLE)
    return reading


def _read_sheet(sheet: Sheet, catalog: Catalog, tick: Tick) -> Reading:
    at = find_header(sheet.lines)
    if at is None:
        raise no_header(sheet.lines)
    headers, end = join_header(sheet, at)
    titles, heading = sheet.lines[:at], sheet.lines[at:end]
    body = sort_lines(sheet.lines[end:], heading, headers, catalog)
    if not body.fixings:
        raise InputError(f"There are no fixings under the header in row {heading[0].number}.")
    reading = Reading(problems=body.problems, notes=sheet.notes)
    for line in sort_lines(titles, heading, headers, catalog).sure:
        message = "this fixing stands above the header. Move it below, or delete it."
        reading.problems.append(Problem(line.number, None, message))
    fixings = _aligned(sheet, body.fixings, max(line.width for line in heading), reading)
    headers += [""] * (max((len(line.cells) for line in fixings), default=0) - len(headers))
    sources = Columns(headers, heading[0].number, fixings, reading).sources
    if merged := spread_merged(sheet, fixings, {source.index: source.field for source in sources}):
        reading.notes.append(f"Merged cells also hold for {remarks.rows_named(merged)}.")
    reading.problems += remarks.overruled(titles + body.remarks, sources, fixings)

    marks = decimal_marks(_typed_numbers(fixings, sources))
    mark = next(iter(marks)) if len(marks) == 1 else None
    columns = [CellReader(source, catalog, mark) for source in sources]
    rows = Rows(columns, catalog, reading)
    for done, line in enumerate(fixings):
        if done % 1000 == 0:
            tick(done / len(fixings))
        rows.read(line)

    reading.notes += remarks.on_numbers(marks, columns)
    reading.notes += remarks.passed_over(titles, body)
    reading.notes += remarks.on_what_was_read(sheet, body, sources, reading)
    return reading


def _aligned(sheet: Sheet, fixings: list[Line], width: int, reading: Reading) -> list[Line]:
    """The rows whose cells can be trusted to stand under their headers."""
    short = [line.number for line in fixings if line.width < width]
    cut = sheet.ends_mid_line and short == [sheet.lines[-1].number]
    if short and not cut:
        reading.notes.append(
            f"{CHECK}Fewer cells than the header, so the last columns were taken as empty: "
            f"{remarks.rows_named(short)}."
        )
    aligned = []
    for line in fixings:
        why = misaligned(line, width, sheet.separator)
        if cut and line.number == short[0]:
            why = (
                f"the file ends after {line.width} of this row's {width} cells, so it may be cut "
                "short. Save it again, or complete the row."
            )
        if why:
            reading.problems.append(Problem(line.number, None, why))
        else:
            aligned.append(line)
    return aligned


def _typed_numbers(fixings: list[Line], sources: list[Source]) -> set[str]:
    """The texts in the columns of quantities, from which the decimal mark is told.

    Other columns prove nothing: a steel is 8.8 in every language.
    """
    numeric = [s.index for s in sources if isinstance(FIELDS[s.field].reader, Quantity)]
    return {cell for i in numeric for line in fixings if isinstance(cell := line.at(i), str)}
