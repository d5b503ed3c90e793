"""The register as an XLSX file of one sheet. It is written a row at a time, in constant memory."""

import re
from collections.abc import Iterable, Sequence
from datetime import datetime
from tempfile import TemporaryDirectory
from typing import BinaryIO

from siteapp.model.errors import InputError
from siteapp.reports.register_columns import Column, Value

MOST_ROWS = 1_048_575
# A cell takes 32,767 characters, and Excel counts some twice.
_LONGEST_TEXT = 32_767 // 2
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def write_workbook(
    file: BinaryIO, columns: Sequence[Column], rows: Iterable[Sequence[Value]], count: int
) -> None:
    """Writes the sheet. Raises InputError first if `count`, the rows to expect, is too many."""
    from xlsxwriter import Workbook
    from xlsxwriter.exceptions import FileCreateError

    if count > MOST_ROWS:
        raise InputError(f"A sheet holds at most {MOST_ROWS} anchors. Export them as .csv.")
    with TemporaryDirectory(prefix="siteapp-", ignore_cleanup_errors=True) as scratch:
        # ZIP64 is used only for a sheet that needs it. Not every spreadsheet reads it.
        options = {"constant_memory": True, "tmpdir": scratch, "use_zip64": True}
        book = Workbook(file, options | {"remove_timezone": True})
        sheet = book.add_worksheet("Register")
        # The format "@" keeps a cell text even after someone edits it.
        text = book.add_format({"num_format": "@"})
        heading = book.add_format({"num_format": "@", "bold": True})
        time = book.add_format({"num_format": "yyyy-mm-dd hh:mm:ss"})
        for place, column in enumerate(columns):
            sheet.set_column(place, place, max(column.width, len(column.name) + 4))
            sheet.write_string(0, place, column.name, heading)
        number = 0
        try:
            for number, row in enumerate(rows, 1):
                # Never by `write`, which would take users' text for a formula or a link.
                for place, value in enumerate(row):
                    if isinstance(value, str):
                        sheet.write_string(number, place, _for_a_cell(value), text)
                    elif isinstance(value, datetime):
                        sheet.write_datetime(number, place, value, time)
                    elif value is not None:
                        sheet.write_number(number, place, value)
        except BaseException:
            sheet.row_data_fh.close()  # Windows cannot remove the scratch file while it is open.
            raise
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, number, len(columns) - 1)
        try:
            book.close()
        except FileCreateError as error:
            raise error.args[0] from None  # The OSError behind it, such as a full disk.


def _for_a_cell(text: str) -> str:
    if len(text) > _LONGEST_TEXT:
        text = text[: _LONGEST_TEXT - 20] + "… [cut short]"
    return _NOT_IN_XML.sub("\ufffd", text)
