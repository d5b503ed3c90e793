"""The cells of an .xls file whose formula failed or never ran. python-calamine shows them as empty,
and an empty load would pass every check."""

import io
import struct
from collections.abc import Iterator

from olefile import OleFileIO

from siteapp.schedule.files.sheet import FAILED, NOT_CALCULATED, Cell

# The kinds of record, as [MS-XLS] numbers them.
_FORMULA, _END, _SHEET, _BOOLEAN_OR_ERROR = 0x06, 0x0A, 0x85, 0x205
# A formula's saved result is no number if it ends so. Its first byte then says what it is.
_NO_NUMBER, _AN_ERROR, _NOTHING = b"\xff\xff", 2, 3
# The token for "" in a formula, with which one can give an empty result on purpose.
_EMPTY_TEXT = b"\x17\x00"


def failed_cells(raw: bytes) -> list[dict[tuple[int, int], Cell]]:
    """For each sheet in order, those cells by their row, from 1, and their column, from 0."""
    with OleFileIO(io.BytesIO(raw)) as file:
        stream: bytes = file.openstream("Workbook" if file.exists("Workbook") else "Book").read()
    starts = [int.from_bytes(one[:4], "little") for kind, one in _records(stream) if kind == _SHEET]
    ends = dict(zip(sorted(starts), [*sorted(starts)[1:], len(stream)], strict=False))
    found = {start: dict(_failed(stream[start:end])) for start, end in ends.items()}
    return [found[start] for start in starts]


def _records(stream: bytes, whole: bool = False) -> Iterator[tuple[int, bytes]]:
    """The records up to the first that ends a part, or with `whole` all: a chart has an end too."""
    at = 0
    while at + 4 <= len(stream):
        kind, size = struct.unpack_from("<HH", stream, at)
        if not kind or (kind == _END and not whole):
            return
        yield kind, stream[at + 4 : at + 4 + size]
        at += 4 + size


def _failed(sheet: bytes) -> Iterator[tuple[tuple[int, int], Cell]]:
    for kind, record in _records(sheet, whole=True):
        cell = None
        if kind == _BOOLEAN_OR_ERROR and record[7]:
            cell = FAILED
        elif kind == _FORMULA and record[12:14] == _NO_NUMBER:
            # A formula of five bytes only points to one that several cells share.
            blank = _EMPTY_TEXT in record[22:] or (len(record) == 27 and record[22] == 1)
            cell = {_AN_ERROR: FAILED, _NOTHING: None if blank else NOT_CALCULATED}.get(record[6])
        if cell:
            row, column = struct.unpack_from("<HH", record)
            yield (row + 1, column), cell
