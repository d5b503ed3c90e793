"""A schedule file, read into rows of fields and every problem that it has."""

from collections.abc import Callable
from dataclasses import replace

from siteapp.catalog.catalog import Catalog
from siteapp.model.errors import InputError
from siteapp.model.text import printable, quoted, search_key
from siteapp.schedule.choices import Choices, Harmless, Headings
from siteapp.schedule.files.archive import Archive
from siteapp.schedule.files.delimited import read_delimited
from siteapp.schedule.files.formats import Kind, kind_of
from siteapp.schedule.files.sheet import MOST_LINES, TOO_MANY_ROWS, Line, Tick
from siteapp.schedule.files.workbook import Workbook
from siteapp.schedule.result import CHECK, MOST_ROWS, Entry, Problem, Reading, whole_sheet
from siteapp.schedule.sheets import Book, select
from siteapp.schedule.table import NoFixingsError, Table
from siteapp.schedule.texts.bands import Band

# Progress is in thousandths, as the number of rows is not known until the file is unpacked.
_WHOLE = 1000


class _Meter:
    """Tells the progress of one stage after another, and never goes back."""

    def __init__(self, progress: Callable[[int, int], None] | None) -> None:
        self._progress, self._start, self._end, self._done = progress, 0.0, 0.0, 0

    def stage(self, end: float) -> None:
        self._start, self._end = self._end, end
        self(0)

    def __call__(self, share: float) -> None:
        self._done = max(self._done, int(self._start + share * (self._end - self._start)))
        if self._progress:
            self._progress(self._done, _WHOLE)


def read_schedule(
    raw: bytes,
    catalog: Catalog,
    progress: Callable[[int, int], None] | None = None,
    choices: Choices | None = None,
) -> Reading:
    """The rows, problems and notes of a schedule in CSV, XLSX, XLS or ODS.

    Raises InputError for a file that cannot be read at all, and whatever `progress` raises.
    """
    choices, meter, kind = choices or Choices(), _Meter(progress), kind_of(raw)
    if kind == Kind.TEXT:
        if choices.sheets:
            raise InputError("The file is CSV, which has no sheets to choose from.")
        headings = Headings(choices.columns)
        meter.stage(300)
        sheet = read_delimited(raw, meter, headings)
        meter.stage(_WHOLE)
        reading = Table(catalog, headings, Harmless(choices.harmless, "")).read(sheet, [], meter)
    else:
        meter.stage(100)
        reading = _read_book(_opened(raw, kind, meter), catalog, choices, meter)
    reading.notes.sort(key=lambda note: not note.startswith(CHECK))
    meter.stage(_WHOLE)
    meter(1)
    return reading


def _opened(raw: bytes, kind: Kind, tick: Tick) -> Book:
    archive = Archive(raw) if kind == Kind.ZIP else None
    if archive and "content.xml" not in archive.names:
        return Workbook(archive, tick)
    # Imported here, as most schedules do not need it.
    from siteapp.schedule.files.other_workbooks import OtherWorkbook

    return OtherWorkbook(raw, archive, tick)


def _read_book(book: Book, catalog: Catalog, choices: Choices, meter: _Meter) -> Reading:
    headings = Headings(choices.columns)
    selection = select(book, choices.sheets, headings)
    whole = Reading(notes=selection.notes)
    whole.sheets = {printable(name): name in selection.read for name in selection.offered}
    several, share, lines = len(selection.read) > 1, 900 / len(selection.read), 0
    # The sheet and the row where each mark is first used.
    marks: dict[str, tuple[str, int]] = {}
    for done, name in enumerate(selection.read):
        meter.stage(100 + share * (done + 0.8))
        sheet, label = book.whole(name), printable(name) if several else ""
        if (lines := lines + len(sheet.lines)) > MOST_LINES:
            raise InputError(TOO_MANY_ROWS)
        meter.stage(100 + share * (done + 1))
        bands = [Band(Line(0, [name]), place="the sheet's name"), *selection.bands]
        table = Table(catalog, headings, Harmless(choices.harmless, label), label, marks)
        try:
            part = table.read(sheet, bands, meter)
        except InputError as error:
            if not several:
                raise
            if not isinstance(error, NoFixingsError):
                raise InputError(f"Sheet {quoted(name)}: {error}") from None
            part = Reading(notes=[str(error)])
        _add(whole, part, label)
    if len(whole.entries) > MOST_ROWS:
        raise InputError(TOO_MANY_ROWS)
    if not whole.entries:
        raise InputError("There are no fixings under the header of any sheet.")
    for name, own in selection.partial.items():
        if own.isdisjoint(marks) and own:
            message = (
                "it has other marks, but not all the needed columns, and was not read. Say what "
                "its columns hold, or choose the sheets (--sheet NAME)."
            )
            whole.problems.append(Problem(None, None, message, printable(name), blocks=(0,)))
            whole.entries.append(Entry(printable(name), 0, "", [whole_sheet(name)]))
    return whole


def _add(whole: Reading, part: Reading, sheet: str) -> None:
    whole.rows += part.rows
    whole.entries += part.entries
    whole.problems += (replace(problem, sheet=sheet) for problem in part.problems)
    known = {(search_key(column.header), column.field) for column in whole.columns}
    whole.columns += (c for c in part.columns if (search_key(c.header), c.field) not in known)
    for note in part.notes:
        start = CHECK * note.startswith(CHECK)
        whole.notes.append(f"{start}{sheet}: {note.removeprefix(CHECK)}" if sheet else note)
