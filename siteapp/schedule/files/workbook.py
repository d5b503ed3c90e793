"""XLSX: finding the one sheet that holds the schedule.

The reader is our own for two reasons. openpyxl's streaming mode tells neither merged cells nor
hidden rows, nor a formula without a result from an empty cell, and each of those can change what a
schedule means. Its other mode reads a whole file into memory before any limit can be applied.
"""

from siteapp.model.errors import InputError
from siteapp.model.names import either
from siteapp.model.text import quoted
from siteapp.schedule.files.archive import DAMAGED, Archive, local
from siteapp.schedule.files.formats import other_zip
from siteapp.schedule.files.sheet import MOST_LINES, TOO_MANY_ROWS, TOP, Line, Sheet, Tick
from siteapp.schedule.files.styles import Style, read_styles
from siteapp.schedule.files.worksheet import Cells, Texts
from siteapp.schedule.headers import find_header, no_header
from siteapp.schedule.result import CHECK, NEEDED
from siteapp.schedule.vocabulary import read_header

_MOST_SHEETS = 200


def read_workbook(raw: bytes, tick: Tick) -> Sheet:
    book = _Workbook(Archive(raw), tick)
    tops = {name: book.top(name) for name in book.parts}
    needed = {name: _needed_in(top) for name, top in tops.items()}
    name = _choose(needed, book.hidden, tops)
    sheet = book.whole(name)
    sheet.notes.append(f"XLSX, sheet {quoted(name)}.")
    for other in book.parts:
        if other != name and tops[other]:
            kind = "Hidden sheet" if other in book.hidden else "Sheet"
            sheet.notes.append(
                f"{CHECK}{kind} {quoted(other)} looks like a schedule too, and was not read."
                if needed[other]
                else f"{kind} {quoted(other)} has no schedule, and was passed over."
            )
    return sheet


def _needed_in(top: list[Line]) -> int:
    """How many of the needed columns a sheet has, if there are rows under them."""
    at = find_header(top)
    if at is None or at == len(top) - 1:
        return 0
    return len({read_header(str(cell)).field for cell in top[at].cells} & set(NEEDED))


def _choose(needed: dict[str, int], hidden: set[str], tops: dict[str, list[Line]]) -> str:
    shown = [name for name in needed if name not in hidden]
    best = max((needed[name] for name in shown), default=0)
    found = [name for name in shown if needed[name] == best]
    if best and len(found) > 1:
        raise InputError(
            f"The sheets {either(map(quoted, found), 'and')} each hold a schedule. "
            "Hide all but one, or put their rows on one sheet."
        )
    if best:
        return found[0]
    if unseen := [name for name in needed if needed[name]]:
        raise InputError(f"The schedule is on the hidden sheet {quoted(unseen[0])}. Unhide it.")
    for name in shown:
        if find_header(tops[name]) is not None:
            return name
    raise no_header(next((tops[name] for name in shown if tops[name]), []))


class _Workbook:
    def __init__(self, archive: Archive, tick: Tick) -> None:
        self._archive, self._tick = archive, tick
        main = dict(archive.links("").values()).get("officeDocument", "xl/workbook.xml")
        if main not in archive.names or not main.endswith(".xml") or main.startswith("word/"):
            raise other_zip(archive.names)
        links = archive.links(main)
        self.parts: dict[str, str] = {}
        self.hidden: set[str] = set()
        for tag, attributes in archive.elements(main):
            if tag == "sheet":
                sheet = {local(key): value for key, value in attributes.items()}
                if sheet.get("id") not in links or "name" not in sheet:
                    raise InputError(DAMAGED)
                kind, part = links[sheet["id"]]
                if kind == "worksheet":
                    self.parts[sheet["name"]] = part
                if sheet.get("state", "visible") != "visible":
                    self.hidden.add(sheet["name"])
        if len(set(self.parts.values())) < len(self.parts):
            raise InputError(DAMAGED)
        if len(self.parts) > _MOST_SHEETS:
            raise InputError(
                f"The workbook has more than {_MOST_SHEETS} sheets. Save the schedule's alone."
            )
        by_kind = dict(links.values())
        self._styles: dict[str, Style] = {}
        if "styles" in by_kind:
            self._styles = read_styles(archive.elements(by_kind["styles"]))
        self._texts = texts = Texts()
        if "sharedStrings" in by_kind:
            for done in archive.parse(by_kind["sharedStrings"], texts.start, texts.end, texts.text):
                tick(done / 10)

    def top(self, name: str) -> list[Line]:
        cells = Cells(self._texts.strings, self._styles)
        for _ in self._archive.parse(self.parts[name], cells.start, cells.end, cells.text):
            self._tick(0.1)
            if len(cells.sheet.lines) > TOP:
                break
        return cells.sheet.lines[: TOP + 1]

    def whole(self, name: str) -> Sheet:
        # Counting the rows that end in a value is far quicker than parsing up to the limit.
        filled = sum(
            chunk.count(b"</v></c></row>") + chunk.count(b"</is></c></row>")
            for chunk in self._archive.chunks(self.parts[name])
        )
        if filled > MOST_LINES:
            raise InputError(TOO_MANY_ROWS)
        cells = Cells(self._texts.strings, self._styles)
        for done in self._archive.parse(self.parts[name], cells.start, cells.end, cells.text):
            self._tick(0.1 + 0.9 * done)
        return cells.sheet
