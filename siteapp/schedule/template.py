"""An empty schedule to fill in, with two made-up fixings that show the form."""

import csv
import io
from typing import Literal

from siteapp.schedule.files.sheet import letters

_COLUMNS: dict[str, tuple[object, object]] = {
    "Mark": ("EXAMPLE-1", "EXAMPLE-2"),
    "Location": ("Stair wall starters", "Column base plate"),
    "Product": ("WIT-PE 1000", "WIT-UH 300"),
    "Element": ("Ø12", "M12"),
    "Steel": ("B500B", "A4-70"),
    "Embedment [mm]": (300, 120),
    "Qty": (10, 4),
    "Drilling": ("hammer", "hammer"),
    "Direction": ("horizontal", "down"),
    "Concrete": ("C30/37", "C25/30"),
    "Cracked": ("yes", "yes"),
    "Thickness [mm]": (500, 250),
    "Columns": (1, 2),
    "Rows": (1, 2),
    "Spacing x [mm]": (None, 180),
    "Spacing y [mm]": (None, 180),
    "Edge left [mm]": (None, None),
    "Edge right [mm]": (None, None),
    "Edge front [mm]": (None, 200),
    "Edge back [mm]": (None, None),
    "Design tension [kN]": (15, 20),
    "Design shear x [kN]": (None, None),
    "Design shear y [kN]": (None, -5),
    "Sustained [%]": (100, 50),
}
_ROWS = [tuple(_COLUMNS), *zip(*_COLUMNS.values(), strict=True)]


def template(kind: Literal["csv", "xlsx"]) -> bytes:
    return _workbook() if kind == "xlsx" else _csv()


def _csv() -> bytes:
    text = io.StringIO()
    csv.writer(text).writerows(_ROWS)
    # Without the byte-order mark, Excel garbles Ø.
    return text.getvalue().encode("utf-8-sig")


def _workbook() -> bytes:
    # Imported here, as it is slow to load and reading does not need it.
    from openpyxl import Workbook
    from openpyxl.styles import Font

    book = Workbook()
    sheet = book.active
    sheet.title = "Schedule"
    sheet.freeze_panes = "B2"
    for row in _ROWS:
        sheet.append(row)
    for index, (header, examples) in enumerate(_COLUMNS.items()):
        letter = letters(index)
        column = sheet.column_dimensions[letter]
        column.width = max(len(str(text)) for text in (header, *examples)) + 3
        # As text, so that the steel 8.8 and the mark 1-2 do not become dates.
        if isinstance(examples[0], str):
            column.number_format = "@"
            for cell in sheet[letter]:
                cell.number_format = "@"
        sheet[f"{letter}1"].font = Font(bold=True)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()
