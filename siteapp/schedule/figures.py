"""Numbers in a schedule, where "1,200" is settled by the file's habits and by what is plausible."""

import re
import unicodedata
from collections.abc import Iterable
from contextlib import suppress

from siteapp.model.errors import InputError
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted
from siteapp.schedule.files.sheet import Number
from siteapp.schedule.vocabulary import is_pieces

_PARTS = re.compile(r"([^0-9.,]*)([0-9.,](?:[0-9.,'’ ]*[0-9])?(?:[eE][+-]?[0-9]+)?)(.*)")
_TWO_WAYS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_GROUPS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}(?:\1[0-9]{3})+")
_DECIMAL = re.compile(r"(?:[0-9]*|[0-9]{1,3}(?:[.,'’ ][0-9]{3})+)([.,])[0-9]+")
_OTHER = {",": ".", ".": ","}
# The plausible range for each unit: of a number's two readings, one outside it is dropped.
# The ranges are wide: dropping a load's right reading could make it a thousand times too small.
_PLAUSIBLE = {"mm": (4, 100_000), "kN": (0.05, 5000), "kNm": (0.01, 5000)}


def accepts(quantity: Quantity, unit: str) -> bool:
    with suppress(InputError):
        return bool(type(quantity)(quantity.unit, 0, 1e9)(f"1 {unit}"))
    return False


def _parts(text: str) -> tuple[str, str, str] | None:
    """The sign, the digits and the unit of a typed number, or None if it is no number."""
    match = _PARTS.fullmatch(" ".join(unicodedata.normalize("NFKC", text[:80]).split()))
    return (match[1], match[2], match[3].strip()) if match else None


def decimal_marks(texts: Iterable[str]) -> set[str]:
    """The decimal marks that these numbers prove to be in use."""
    marks = set()
    for text in texts:
        parts = _parts(text)
        if not parts or len(parts[0]) > 1 or _TWO_WAYS.fullmatch(parts[1]):
            continue
        if any(c.isdigit() for c in parts[2]):
            continue
        if groups := _GROUPS.fullmatch(parts[1]):
            marks.add(_OTHER[groups[1]])
        elif decimal := _DECIMAL.fullmatch(parts[1]):
            marks.add(decimal[1])
    return marks


class Figures:
    """Reads the numbers of one column."""

    def __init__(self, quantity: Quantity, unit: str, mark: str | None) -> None:
        self._quantity, self._unit, self._mark = quantity, unit, mark
        # Each text that had two readings, with the one that was taken.
        self.settled: dict[str, float] = {}

    def __call__(self, cell: str | Number) -> float:
        if isinstance(cell, Number):
            # Formulas leave crumbs such as 1e-15 where they mean nothing.
            digits = f"{cell.value:.9f}".rstrip("0").rstrip(".")
            return self._read(digits, cell.unit)
        parts = _parts(cell)
        if not parts or len(cell) > 40:
            return self._quantity(cell)
        sign, digits, unit = parts
        if unit in (".", ",") or (self._quantity.whole and (is_pieces(unit) or unit in ("x", "×"))):
            unit = ""
        if two_ways := _TWO_WAYS.fullmatch(digits):
            self.settled[cell] = self._settle(cell, sign, digits, two_ways[1], unit)
            return self.settled[cell]
        return self._read(sign + digits, unit)

    def _read(self, digits: str, own_unit: str) -> float:
        value = self._quantity(f"{digits} {own_unit or self._unit}".strip())
        if self._unit == "%" and not own_unit and 0 < value <= 0.01:
            raise InputError(
                f"{quoted(digits)} may be a share or a percentage. Write it with its % sign."
            )
        return value

    def _settle(self, cell: str, sign: str, digits: str, mark: str, unit: str) -> float:
        small, large = sign + digits.replace(mark, "."), sign + digits.replace(mark, "")
        spellings = [small, large]
        if self._mark:
            spellings = [small if mark == self._mark else large]
        least, most = _PLAUSIBLE.get(self._quantity.unit, (0, float("inf")))
        readings, errors = [], []
        for spelling in spellings:
            try:
                readings.append(self._read(spelling, unit))
            except InputError as error:
                errors.append(error)
        plausible = [number for number in readings if least <= abs(number) <= most]
        if len(plausible) == 1:
            return plausible[0]
        if not readings and not self._mark:
            raise errors[-1]
        short = small.rstrip("0").rstrip(".")
        if self._mark:
            name = "comma" if self._mark == "," else "point"
            raise InputError(
                f"{quoted(cell)} is {short if mark == self._mark else large} by the decimal {name} "
                "of the file's other numbers, which is not plausible. Write it without a "
                "thousands separator."
            )
        raise InputError(
            f"{quoted(cell)} is ambiguous: it may be {short} or {large}, and the file's other "
            "numbers do not settle it. Write one of those."
        )
