"""Which kind of file this is, by its content: a name's ending is often wrong."""

from enum import Enum, auto

from siteapp.model.errors import InputError
from siteapp.schedule.result import LARGEST_FILE

SAVE_AS = "Open it in your spreadsheet program, and save it as .xlsx or CSV."
_ASK = "Ask for the spreadsheet that it was made from, as .xlsx or CSV."
_OLE = b"\xd0\xcf\x11\xe0"
_OTHERS = (
    ((b"%PDF",), f"a PDF. {_ASK}"),
    ((b"\x89PNG", b"\xff\xd8\xff", b"GIF8", b"II*\0", b"MM\0*"), f"a picture. {_ASK}"),
    ((b"{\\rtf",), f"a text document. {_ASK}"),
    ((b"\x1f\x8b", b"7z\xbc\xaf", b"Rar!"), "a compressed archive. Unpack it first."),
)


class Kind(Enum):
    TEXT = auto()
    # XLSX and ODS are ZIP archives.
    ZIP = auto()
    XLS = auto()


def kind_of(raw: bytes) -> Kind:
    """The kind of file. One that is known as no other may be text.

    Raises InputError for a file that is too large, or of a kind that is known not to be read.
    """
    if len(raw) > LARGEST_FILE:
        raise InputError(
            f"The file is larger than {LARGEST_FILE // 1_000_000} MB. "
            "Split it, or save the schedule's sheet alone."
        )
    if raw.startswith(_OLE):
        if "EncryptedPackage".encode("utf-16-le") in raw:
            raise InputError("The workbook is encrypted. Save a copy without its password.")
        return Kind.XLS
    for starts, what in _OTHERS:
        if raw.startswith(starts):
            raise InputError(f"The file is {what}")
    return Kind.ZIP if raw.startswith((b"PK\x03\x04", b"PK\x05\x06")) else Kind.TEXT


def refuse_other_text(text: str) -> None:
    start = text[:2000].lstrip().lower()
    if "\0" in text:
        raise InputError(f"The file is neither text nor a workbook, or it is damaged. {SAVE_AS}")
    if not text.strip():
        raise InputError("The file is empty.")
    if start.startswith(("<?xml", "<!doctype", "<html", "<table", "mime-version:")):
        raise InputError(f"The file is a web page or XML, whatever its name says. {SAVE_AS}")
    if start.startswith(('{"', "[{", "{\n", "[\n")):
        raise InputError("The file is JSON. A schedule is a .xlsx or CSV file.")


def other_zip(names: set[str]) -> InputError:
    """The error for a ZIP archive that holds no workbook, saying what it is instead."""
    if "xl/workbook.bin" in names:
        return InputError(f"The file is a binary workbook (.xlsb). {SAVE_AS}")
    if any(name.endswith(".iwa") for name in names):
        return InputError("The file is from Apple Numbers. Export it to Excel or CSV.")
    if "word/document.xml" in names:
        return InputError("The file is a Word document. Copy its table into a spreadsheet.")
    return InputError("The file is a ZIP archive, not a workbook. Unpack it first.")
