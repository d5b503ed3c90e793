"""Anchor ids, and finding one in whatever a tag or a scanner gives.

Printed tags are stored data: every form that was ever printed must stay readable here.
"""

import re
from contextlib import suppress

from siteapp.model.errors import InputError
from siteapp.model.text import quoted, read_text

# Crockford's base 32: no I, L, O or U, so an id can be read out and copied by hand.
_ALPHABET = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
_LOOKALIKES = str.maketrans("OIL", "011", "- ")
_SYMBOLS = 12
ID_BITS = 5 * _SYMBOLS
TAG_PREFIX = "ANCHOR"


def _check_character(body: str) -> str:
    """An id's check character. Horner's rule in GF(32) catches any one wrong symbol, and any two
    symbols swapped."""
    total = 0
    for symbol in body:
        total = (total ^ _ALPHABET.index(symbol)) << 1
        if total & 32:
            total ^= 0b100101
    return _ALPHABET[total]


def _grouped(symbols: str) -> str:
    return f"{symbols[:4]}-{symbols[4:8]}-{symbols[8:]}"


def make_id(bits: int) -> str:
    """The id for ID_BITS random bits, such as 7K2M-9QXD-4HT8C."""
    body = "".join(_ALPHABET[bits >> 5 * place & 31] for place in range(_SYMBOLS))
    return _grouped(body + _check_character(body))


def read_id(value: object) -> str:
    """The anchor id in what was typed or scanned: a bare id, a tag's link or its offline text."""
    text = read_text(value, 1000).upper()
    if match := (
        re.match(rf"{TAG_PREFIX} ([0-9A-Z-]+)", text)
        or re.fullmatch(r"\S*/R/([0-9A-Z-]+)/?(?:[?#]\S*)?", text)
    ):
        text = match[1]
    symbols = text.translate(_LOOKALIKES)
    if len(symbols) != _SYMBOLS + 1 or not set(symbols) <= set(_ALPHABET):
        raise InputError(f"{quoted(value)} is neither an anchor's id nor the text of a tag.")
    if _check_character(symbols[:-1]) != symbols[-1]:
        raise InputError(f"The id {_grouped(symbols)} has a slip in it: its check character fails.")
    return _grouped(symbols)


def looks_like_tag(text: str) -> bool:
    """Whether this is meant as an id or a tag, slips and all, rather than as words to search."""
    with suppress(InputError):
        return bool(read_id(text))
    return bool(
        re.match(rf"{TAG_PREFIX} \w{{4}}-|\S+/R/|\w{{4}}-\w{{4}}-\w{{5}}$", text.strip().upper())
    )
