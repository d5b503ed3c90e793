"""What a cell's format says about its value: a date, a percentage, a unit, struck out."""

import math
import re
from dataclasses import dataclass, replace

from siteapp.schedule.files.archive import Attributes
from siteapp.schedule.files.sheet import Cell, Number, Unreadable
from siteapp.schedule.vocabulary import unit_named

MADE_A_DATE = "the spreadsheet has made a date of it. Format the column as text, and type it again."
_BUILT_IN = {"2": "0.00", "9": "0%", "10": "0.00%"} | {
    str(number): "d" for number in (*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59))
}
_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[[^\]]*\]|[_*].')


@dataclass(frozen=True, slots=True)
class Style:
    # The first section of the number format, without its literal text.
    code: str = ""
    before: str = ""
    after: str = ""
    struck: bool = False

    def number(self, stored: str) -> Cell:
        # Spreadsheets show 15 digits. The rest is the noise of binary fractions.
        value = float(f"{float(stored):.15g}")
        if not math.isfinite(value):
            return Unreadable(stored, "it is not a number.")
        if re.search("[dmyhs]", self.code):
            return Unreadable("a date", MADE_A_DATE)
        if re.search(r"[0#],+(?![0#?,])", self.code):
            return Unreadable(stored, "its format shows it in thousands. Format it as a number.")
        if "%" in self.code:
            return Number(round(value * 100, 9), f"{value * 100:.12g}%", "%")
        shown = f"{value:.15g}"
        # The marks 007 and 1.10 keep their zeros only in the format.
        if padded := re.fullmatch(r"(0{1,20})(?:\.(0{1,20}))?", self.code):
            places = len(padded[2] or "")
            if round(value, places) == value:
                shown = f"{value:0{len(self.code)}.{places}f}"
        return Number(value, f"{self.before}{shown}{self.after}", unit_named(self.after) or "")


def read_styles(elements: list[tuple[str, Attributes]]) -> dict[str, Style]:
    """The workbook's cell styles, keyed by the number that cells refer to them with."""
    codes = dict(_BUILT_IN)
    struck: list[bool] = []
    styles: dict[str, Style] = {}
    within = ""
    for tag, attributes in elements:
        if tag in ("numFmts", "fonts", "fills", "cellStyleXfs", "cellXfs", "cellStyles", "dxfs"):
            within = tag
        elif (within, tag) == ("numFmts", "numFmt"):
            codes[attributes.get("numFmtId", "")] = attributes.get("formatCode", "")[:255]
        elif (within, tag) == ("fonts", "font"):
            struck.append(False)
        elif (within, tag) == ("fonts", "strike") and struck:
            struck[-1] = is_on(attributes.get("val", "1"))
        elif (within, tag) == ("cellXfs", "xf"):
            style = _style(codes.get(attributes.get("numFmtId", ""), ""))
            font = attributes.get("fontId", "")[:9]
            if font.isdecimal() and int(font) < len(struck) and struck[int(font)]:
                style = replace(style, struck=True)
            styles[str(len(styles))] = style
    return styles


def is_on(flag: str | None) -> bool:
    return flag in ("1", "true")


def _style(whole: str) -> Style:
    code = before = after = ""
    for token in re.finditer(rf"{_LITERAL.pattern}|(?i:general)|.", whole):
        if token[0] == ";":
            break
        if not _LITERAL.fullmatch(token[0]):
            code += token[0].lower().strip()
        elif code:
            after += token[1] or token[2] or ""
        else:
            before += token[1] or token[2] or ""
    return Style(code, before.lstrip(), after.rstrip())
