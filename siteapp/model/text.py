"""Free text: cleaning it on the way in, and comparing it."""

import codecs
import re
import unicodedata

from siteapp.model.errors import InputError

# Controls, lone surrogates, and the invisible marks that reorder or hide text.
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\ud800-\udfff\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]"
)
# What other code pages, and UTF-8 with a stray byte, look like when read as Windows-1252.
_GARBLED = re.compile("[\xa1-\xff]{4}|[A-Za-z][³¹¿£¥¯][A-Za-z]|[ÃÂÅ][\xa0-\xbf]")


def printable(text: str) -> str:
    """One line that no terminal, database or PDF can take for anything but text."""
    return " ".join(_UNPRINTABLE.sub("", re.sub(r"[\t\n\r]", " ", text)).split())


def quoted(value: object) -> str:
    """The value in quotes for an error message: printable, and cut to 40 characters."""
    text = printable(str(value)[:200])
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'


def read_text(value: object, limit: int = 80) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float):
        raise InputError(f"{quoted(value)} is not text.")
    text = str(value)
    if len(text) <= 4 * limit:
        text = unicodedata.normalize("NFC", printable(text))
    if len(text) > limit:
        raise InputError(f"{quoted(text)} is longer than {limit} characters.")
    if not text:
        raise InputError("it is empty.")
    return text


def search_key(text: str) -> str:
    """A key that is equal for texts that differ only in letter case or spacing."""
    return unicodedata.normalize("NFKC", printable(text)).casefold()


def words_of(text: str) -> list[str]:
    """The words of the text as search keys, without the punctuation around them."""
    return list(filter(None, (word.strip(",.;:()") for word in search_key(text).split())))


def name_key(text: str) -> str:
    """A key that is equal for "Würth WIT-PE 1000" and "wurth witpe1000", but not for "5.8" and
    "58"."""
    plain = unicodedata.normalize("NFKD", text.casefold().replace(",", "."))
    return "".join(c for c in plain if c.isalnum() or c in ".+")


def decode(raw: bytes) -> str:
    """The text of a file as editors save it: UTF-8, UTF-16, UTF-32 with a byte order mark, or else
    Windows-1252."""
    if raw.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        encodings = ["utf-32"]
    elif raw.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        encodings = ["utf-16"]
    elif b"\0" in raw[:2]:
        encodings = ["utf-16-be" if raw[0] == 0 else "utf-16-le"]
    else:
        encodings = ["utf-8-sig", "cp1252"]
    for encoding in encodings:
        try:
            text = re.sub(r"\r+\n?", "\n", raw.decode(encoding)).rstrip("\x1a")
        except UnicodeDecodeError:
            continue
        if encoding == "cp1252" and (garbled := _GARBLED.search(text)):
            line = text.count("\n", 0, garbled.start()) + 1
            raise InputError(f"line {line} is neither UTF-8 nor Windows-1252. Save it as UTF-8.")
        return text
    raise InputError("its encoding is not known. Save it as UTF-8.")
