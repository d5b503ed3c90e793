"""An XLSX file of one sheet, written a row at a time.

Text goes into its cell as an inline string. That is never a formula or a number, and needs no
table of shared strings, which would grow with the rows.
"""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime, timedelta
from html import escape
from itertools import product
from string import ascii_uppercase
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

from siteapp.model.errors import InputError
from siteapp.reports.register_columns import Column, Value

MOST_ROWS = 1_048_575
_LONGEST_TEXT = 32_767
_DAY_ZERO = datetime.fromisoformat("1899-12-30")
_LETTERS = [*ascii_uppercase, *map("".join, product(ascii_uppercase, repeat=2))]
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
# Excel reads _x0041_ as "A", unless its first underscore is written in the same way.
_LIKE_AN_ESCAPE = re.compile("_(?=x[0-9A-Fa-f]{4}_)")
# Places in cellXfs. The text format keeps a cell text even after someone edits it.
_TEXT, _TIME, _HEADING = 1, 2, 3

_HEAD = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_SCHEMAS}/spreadsheetml/2006/main"'
_RELATION = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"


def _relations(**targets: str) -> str:
    listed = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATION}/{kind}" Target="{target}"/>'
        for number, (kind, target) in enumerate(targets.items(), 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{listed}</Relationships>'


def _style(number_format: int, font: int = 0) -> str:
    return (
        f'<xf numFmtId="{number_format}" fontId="{font}" fillId="0" borderId="0" xfId="0" '
        'applyNumberFormat="1" applyFont="1"/>'
    )


_PARTS = {
    "[Content_Types].xml": (
        f'<Types xmlns="{_SCHEMAS}/package/2006/content-types"><Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
        f'<Override PartName="/xl/worksheets/sheet1.xml" ContentType="{_TYPE}.worksheet+xml"/>'
        f'<Override PartName="/xl/styles.xml" ContentType="{_TYPE}.styles+xml"/></Types>'
    ),
    "_rels/.rels": _relations(officeDocument="xl/workbook.xml"),
    "xl/workbook.xml": (
        f'<workbook {_MAIN} xmlns:r="{_RELATION}"><bookViews><workbookView/></bookViews><sheets>'
        '<sheet name="Register" sheetId="1" r:id="rId1"/></sheets></workbook>'
    ),
    "xl/_rels/workbook.xml.rels": _relations(
        worksheet="worksheets/sheet1.xml", styles="styles.xml"
    ),
    "xl/styles.xml": (
        f'<styleSheet {_MAIN}><numFmts count="1">'
        '<numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>'
        '<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>'
        '<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>'
        '<fills count="2"><fill><patternFill patternType="none"/></fill>'
        '<fill><patternFill patternType="gray125"/></fill></fills>'
        '<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>'
        '<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'
        f'</cellStyleXfs><cellXfs count="4">{_style(0)}{_style(49)}{_style(164)}{_style(49, 1)}'
        '</cellXfs><cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/>'
        "</cellStyles></styleSheet>"
    ),
}


def write_workbook(
    file: BinaryIO, columns: Sequence[Column], rows: Iterable[Sequence[Value]], count: int
) -> None:
    """`count` is how many rows to expect."""
    if count > MOST_ROWS:
        raise InputError(f"A sheet holds at most {MOST_ROWS} anchors. Export them as .csv.")
    widths = "".join(
        f'<col min="{n}" max="{n}" width="{max(c.width, len(c.name) + 4)}" customWidth="1"/>'
        for n, c in enumerate(columns, 1)
    )
    opening = (
        f'{_HEAD}<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0"><pane ySplit="1" '
        'topLeftCell="A2" activePane="bottomLeft" state="frozen"/></sheetView></sheetViews>'
        f"<cols>{widths}</cols><sheetData>{_row(1, [c.name for c in columns], _HEADING)}"
    )
    with ZipFile(file, "w", ZIP_DEFLATED) as archive:
        for name, content in _PARTS.items():
            archive.writestr(name, _HEAD + content)
        # Not every spreadsheet reads ZIP64, so it is kept for a sheet that may pass 2 GB.
        with archive.open("xl/worksheets/sheet1.xml", "w", force_zip64=count > 300_000) as sheet:
            sheet.write(opening.encode())
            number = 1
            for number, row in enumerate(rows, 2):
                sheet.write(_row(number, row, _TEXT).encode())
            corner = f"{_LETTERS[len(columns) - 1]}{number}"
            sheet.write(f'</sheetData><autoFilter ref="A1:{corner}"/></worksheet>'.encode())


def _row(number: int, values: Sequence[Value], text_style: int) -> str:
    cells = [
        f'<c r="{letter}{number}"{_content(value, text_style)}</c>'
        for letter, value in zip(_LETTERS, values, strict=False)
        if value is not None
    ]
    return f'<row r="{number}">{"".join(cells)}</row>'


def _content(value: str | float | datetime, text_style: int) -> str:
    if isinstance(value, datetime):
        days = (value.replace(tzinfo=None) - _DAY_ZERO) / timedelta(days=1)
        return f' s="{_TIME}"><v>{days!r}</v>'
    if not isinstance(value, str):
        return f"><v>{value!r}</v>"
    if len(value) > _LONGEST_TEXT // 2:  # Excel counts some characters twice
        value = value[: _LONGEST_TEXT // 2 - 20] + "… [cut short]"
    text = _LIKE_AN_ESCAPE.sub("_x005F_", escape(_NOT_IN_XML.sub("\ufffd", value), quote=False))
    return f' s="{text_style}" t="inlineStr"><is><t>{text}</t></is>'
