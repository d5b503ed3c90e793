"""One sheet, read from its header down."""

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.model.numbers import Quantity
from siteapp.schedule import notes
from siteapp.schedule.body import Body, fill_dittos, sort_lines, spread_merged
from siteapp.schedule.choices import Harmless, Headings
from siteapp.schedule.clues.contents import Contents
from siteapp.schedule.clues.counts import may_be_counts
from siteapp.schedule.clues.titles import given_by, kind_of_elements
from siteapp.schedule.columns import Columns, Source
from siteapp.schedule.figures import decimal_marks
from siteapp.schedule.files.sheet import Line, Sheet, Tick
from siteapp.schedule.headers import Header, find_header, no_header
from siteapp.schedule.result import CHECK, NEEDED, Entry, Problem, Reading, Row
from siteapp.schedule.rows import Rows, misaligned
from siteapp.schedule.texts.bands import Band, Bands
from siteapp.schedule.texts.cells import RowTexts
from siteapp.schedule.texts.claims import Reach
from siteapp.schedule.values import CellReader
from siteapp.schedule.vocabulary import Meaning

_COUNTING = frozenset(("count", "columns", "rows", "positions"))


class NoFixingsError(InputError):
    """A sheet has a header, and nothing under it."""


class Table:
    def __init__(
        self,
        catalog: Catalog,
        headings: Headings,
        harmless: Harmless,
        name: str = "",
        marks: dict[str, tuple[str, int]] | None = None,
    ) -> None:
        """`name` is the sheet's, if several are read, and `marks` are those of the ones before."""
        self._catalog, self._headings, self._harmless = catalog, headings, harmless
        self._name, self._marks = name, {} if marks is None else marks

    def read(self, sheet: Sheet, elsewhere: list[Band], tick: Tick) -> Reading:
        """`elsewhere` is the workbook's text outside this sheet's rows."""
        catalog, headings = self._catalog, self._headings
        if (header := find_header(sheet, headings)) is None:
            raise no_header(sheet.lines, headings)
        under, named = sheet.lines[header.end :], [headings(name) for name in header.names]
        body = sort_lines(under, header, named, catalog, headings)
        width = max((len(line.cells) for line in body.fixings), default=0)
        names = header.names + [""] * (width - len(header.names))
        meanings = Contents(names, body.fixings, catalog).meanings(headings)
        if _needed(meanings) != _needed(named):
            body = sort_lines(under, header, meanings, catalog, headings)
        if not body.fixings:
            raise NoFixingsError(f"There are no fixings under the header in row {header.row}.")
        reading = Reading(problems=body.problems, notes=sheet.notes)
        strays = sort_lines(header.titles, header, meanings, catalog, headings).sure
        for line in strays:
            message = "this fixing stands above the header. Move it below, or delete it."
            reading.problems.append(Problem(line.number, None, message))
        fixings = _aligned(sheet, body.fixings, max(line.width for line in header.lines), reading)
        width = max((len(line.cells) for line in fixings), default=0)
        width = max(width, len(header.names))
        names, meanings = (names + [""] * width)[:width], (meanings + [Meaning()] * width)[:width]
        if dittos := fill_dittos(body.fixings):
            reading.notes.append(f"Ditto marks repeat the row above in {notes.rows_named(dittos)}.")
        bands = _bands(sheet, header, body, strays) + elsewhere
        general = [band.line for band in bands if band.is_general]
        given = given_by(general, catalog, {meaning.field for meaning in meanings})
        reading.notes += given.notes
        columns = Columns(names, meanings, header.row, fixings, reading, headings, given.values)
        sources = columns.sources
        fields = {one.index: "" for one in columns.texts} | {s.index: s.field for s in sources}
        if merged := spread_merged(sheet, fixings, dict(sorted(fields.items()))):
            reading.notes.append(f"Merged cells also hold for {notes.rows_named(merged)}.")

        marks = decimal_marks(_typed_numbers(fixings, sources))
        mark = next(iter(marks)) if len(marks) == 1 else None
        readers = [CellReader(source, catalog, mark) for source in sources]
        usual = kind_of_elements([*map(str, header.titles), *names])
        rows = Rows(
            readers, catalog, reading.problems, self._name, self._marks, given.values, usual
        )
        texts = RowTexts(columns.texts, sheet.comments, self._harmless)
        read = {}
        for done, line in enumerate(fixings):
            if done % 1000 == 0:
                tick(done / len(fixings))
            read[line.number] = row = rows.read(line)
            reading.problems += texts.read(line, row)
        reading.problems += Bands(fixings, read, sources, self._harmless).problems(bands)
        _look_for_counts(fixings, read, columns, header.row, reading)
        for name in given.values.keys() & {"drawing", "revision"}:
            for row in read.values():
                row.setdefault(name, given.values[name])

        reading.problems.sort(key=lambda problem: problem.row or 0)
        out = {number for problem in reading.problems for number in problem.keeps_out}
        reading.rows = [Row(n, row, self._name) for n, row in read.items() if n not in out]
        at = next((source.index for source in sources if source.field == "mark"), None)
        reading.entries = [
            Entry(self._name, line.number, "" if at is None else str(line.at(at)), line.cells, at)
            for line in (*strays, *body.fixings)
        ]
        reading.notes += notes.on_numbers(marks, readers)
        reading.notes += notes.passed_over(sheet.lines[: header.end - len(header.lines)], body)
        reading.notes += notes.on_what_was_read(sheet, body, sources, reading)
        return reading


def _needed(meanings: list[Meaning]) -> dict[int, str | None]:
    return {index: one.field for index, one in enumerate(meanings) if one.field in NEEDED}


def _look_for_counts(
    fixings: list[Line], read: dict[int, Values], columns: Columns, row: int, reading: Reading
) -> None:
    """A line without a count is one anchor, unless a column that was passed over may have it."""
    # A layout, or the anchors in each member, leaves open how many members there are.
    counted = {source.key for source in columns.sources if source.field == "count"}
    unsure = [line for line in fixings if counted == {"each"} or "count" not in read[line.number]]
    lacking = [line for line in unsure if _COUNTING.isdisjoint(read[line.number])]
    for index, header in columns.passed.items() if unsure else ():
        if blocks := may_be_counts(header, index, unsure):
            message = (
                "its figures may give the count of lines that have none. Give the count a column, "
                f'or say what this one holds (--column "{header[:60]}=count", or =ignore).'
            )
            reading.problems.append(Problem(row, header, message, blocks=blocks))
    if lacking and len(lacking) < len(fixings):
        numbers = notes.rows_named(line.number for line in lacking)
        reading.notes.append(f"{CHECK}No count is read, so one anchor is taken: {numbers}.")


def _bands(sheet: Sheet, header: Header, body: Body, strays: list[Line]) -> list[Band]:
    last, numbers = body.fixings[-1].number, {line.number for line in (*strays, *body.fixings)}
    bands = [Band(line) for line in header.titles if line.number not in numbers]
    bands += (Band(line, among=line.number < last) for line in body.remarks)
    bands += (Band(line, Reach.ASIDE) for line in body.totals)
    for number, comments in sheet.comments.items():
        bands += (Band(Line(number, [text])) for text in comments if number not in numbers)
    return bands


def _aligned(sheet: Sheet, fixings: list[Line], width: int, reading: Reading) -> list[Line]:
    """The rows whose cells can be trusted to stand under their headers."""
    short = [line.number for line in fixings if line.width < width]
    cut = sheet.ends_mid_line and short == [sheet.lines[-1].number]
    if short and not cut:
        reading.notes.append(
            f"{CHECK}Fewer cells than the header, so the last columns were taken as empty: "
            f"{notes.rows_named(short)}."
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
    rows = [line.cells for line in fixings]
    cells = {row[index] for index in numeric for row in rows if index < len(row)}
    return {cell for cell in cells if isinstance(cell, str)}
