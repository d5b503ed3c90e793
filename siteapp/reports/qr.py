"""QR codes as modules for paper and as half blocks for a terminal. Knows nothing of PDF."""

from qrcode.constants import ERROR_CORRECT_L, ERROR_CORRECT_M
from qrcode.exceptions import DataOverflowError
from qrcode.main import QRCode
from qrcode.util import MODE_8BIT_BYTE, QRData

from siteapp.model.errors import InputError

QUIET_ZONE = 4
# Trying all eight masks takes longer than drawing the rest of a record, and any mask is valid.
_MASK = 2
# Indexed by the upper module, then the lower one.
_HALVES = (" ▄", "▀█")


def modules(text: str) -> list[list[bool]]:
    """The code's rows, quiet zone included; True is dark. It reads with about 15 % obscured."""
    return _matrix(_fitted(text, ERROR_CORRECT_M, shortest_run=10))


def blocks(text: str) -> list[str]:
    """Lines of half blocks, quiet zone included, to be drawn black on white.

    A screen gets no dirt but has few cells, so this takes the lowest error correction and
    whichever packing gives the smallest code.
    """
    codes = (_fitted(text, ERROR_CORRECT_L, shortest_run) for shortest_run in (4, 10, 20))
    rows = _matrix(min(codes, key=lambda code: code.version))
    rows.append([False] * len(rows))  # a code has an odd number of rows
    return [
        "".join(_HALVES[upper][lower] for upper, lower in zip(above, below, strict=True))
        for above, below in zip(rows[::2], rows[1::2], strict=True)
    ]


def _fitted(text: str, correction: int, shortest_run: int) -> QRCode:
    """The smallest QR code that holds the text. Raises InputError if none does.

    Stretches of at least `shortest_run` digits or capitals are packed more tightly.
    """
    code = QRCode(error_correction=correction, border=QUIET_ZONE, mask_pattern=_MASK)
    data = text.encode(errors="replace")
    if b"0" * 12 in data:
        # Packed, zeros become zero bytes, and qrcode 8.2 crashes on a whole block of those.
        code.add_data(QRData(data, mode=MODE_8BIT_BYTE))
    else:
        code.add_data(data, optimize=shortest_run)
    try:
        code.best_fit()
    except (DataOverflowError, ValueError):
        raise InputError(f"{len(text)} characters are too many for a QR code.") from None
    return code


def _matrix(code: QRCode) -> list[list[bool]]:
    code.make(fit=False)
    rows: list[list[bool]] = code.get_matrix()
    return rows
