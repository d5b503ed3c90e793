"""XLSX: a workbook's sheets, as cells.

The reader is our own for two reasons. openpyxl's streaming mode tells neither merged cells nor
hidden rows, nor a formula without a result from an empty cell, and each of those can change what a
schedule means. Its other mode reads a whole file into memory before any limit can be applied.
"""

from siteapp.model.errors import InputError
from siteapp.schedule.files.archive import DAMAGED, Archive, local
from siteapp.schedule.files.formats import other_zip
from siteapp.schedule.files.sheet import (
    MOST_LINES,
    TOO_MANY_ROWS,
    TOP,
    Line,
    Sheet,
    Tick,
    too_many_sheets,
)
from siteapp.schedule.files.styles import Style, is_on, read_styles
from siteapp.schedule.files.worksheet import Cells, Comments, Texts
from siteapp.schedule.result import CHECK, MOST_SHEETS

_BY_HAND = (
    f"{CHECK}The workbook calculates only on request, so its formulas' results may be out of date."
)


class Workbook:
    def __init__(self, archive: Archive, tick: Tick) -> None:
        self._archive, self._tick = archive, tick
        main = dict(archive.links("").values()).get("officeDocument", "xl/workbook.xml")
        if main not in archive.names or not main.endswith(".xml") or main.startswith("word/"):
            raise other_zip(archive.names)
        links = archive.links(main)
        self.parts: dict[str, str] = {}
        self.hidden: set[str] = set()
        self.kind, self._calculated = "XLSX", False
        self.notes: list[str] = []
        for tag, attributes in archive.elements(main):
            if tag == "calcPr":
                by_hand = attributes.get("calcMode") == "manual"
                self._calculated = not by_hand and not is_on(attributes.get("fullCalcOnLoad"))
                self.notes += [_BY_HAND] * by_hand
            elif tag == "sheet":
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
        if len(self.parts) > MOST_SHEETS:
            raise too_many_sheets()
        self.names = list(self.parts)
        by_kind = dict(links.values())
        self._styles: dict[str, Style] = {}
        if "styles" in by_kind:
            self._styles = read_styles(archive.elements(by_kind["styles"]))
        self._texts = texts = Texts()
        if "sharedStrings" in by_kind:
            for done in archive.parse(by_kind["sharedStrings"], texts.start, texts.end, texts.text):
                tick(done)

    def top(self, name: str) -> list[Line]:
        cells = Cells(self._texts.strings, self._styles, self._calculated)
        for _ in self._archive.parse(self.parts[name], cells.start, cells.end, cells.text):
            self._tick(1)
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
        cells = Cells(self._texts.strings, self._styles, self._calculated)
        for done in self._archive.parse(self.parts[name], cells.start, cells.end, cells.text):
            self._tick(done)
        for kind, part in self._archive.links(self.parts[name]).values():
            if kind == "comments" and part in self._archive.names:
                comments = Comments()
                for _ in self._archive.parse(part, comments.start, comments.end, comments.text):
                    self._tick(1)
                cells.sheet.comments = comments.by_row
        return cells.sheet
