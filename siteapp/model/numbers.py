"""Numbers as people type them: decimal commas, units and "minus 3"."""

import math
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from siteapp.model.errors import InputError
from siteapp.model.text import quoted, read_text

# For each of the app's units, the units that may be typed, each with its factor to the app's.
_SCALES: dict[str, dict[str, float]] = {
    "mm": {"mm": 1, "cm": 10, "m": 1000},
    "kN": {"kn": 1, "n": 0.001},
    "kNm": {"knm": 1, "nm": 0.001},
    "Nm": {"nm": 1},
    "ml": {"ml": 1, "l": 1000},
    "°C": dict.fromkeys(("°", "°c", "c", "deg", "degc", "degrees", "degreesc", "celsius"), 1),
    "s": {"s": 1, "min": 60},
    "h": {"h": 1, "hour": 1, "hours": 1, "min": 1 / 60},
    "years": {"years": 1, "y": 1},
    "share": {"%": 0.01},
    "": {},
}
_FAHRENHEIT = ("°f", "f", "degf", "degreesf", "fahrenheit")
_NUMBER = re.compile(r"([+-]?) ?([0-9.,](?:[0-9.,' ]*[0-9.,])?)(e[+-]?[0-9]{1,3})? ?([^0-9]*)")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\2[0-9]{3})*)(?:(?!\2)[.,]([0-9]+))?")
_PLAIN = re.compile(r"[0-9]+[.,]?[0-9]*|[.,][0-9]+")


@dataclass(frozen=True, slots=True)
class Quantity:
    """Reads a number in one unit, between limits that only a slip would pass."""

    unit: str
    least: float
    most: float
    whole: bool = False

    def __call__(self, value: object) -> float:
        if isinstance(value, int | float) and not isinstance(value, bool):
            readings = [value]
        else:
            readings = _readings(read_text(value, 40), self.unit)
        fitting = [number for number in readings if self.least <= number <= self.most]
        if not fitting:
            unit = "" if self.unit == "share" else self.unit
            limits = f"{self.least:g} and {self.most:g} {unit}".strip()
            raise InputError(f"{quoted(value)} must be between {limits}.")
        if self.whole:
            fitting = [number for number in fitting if number == int(number)]
            if not fitting:
                raise InputError(f"{quoted(value)} must be a whole number.")
        if len(fitting) > 1:
            raise InputError(
                f"{quoted(value)} may be {fitting[0]:g} or {fitting[1]:g}. Type one of those."
            )
        return int(fitting[0]) if fitting[0] == int(fitting[0]) else fitting[0]


def _readings(text: str, unit: str) -> list[float]:
    """Every number that the text could mean: "1,200" has two."""
    plain = unicodedata.normalize("NFKC", text.replace("º", "°")).lower()
    plain = re.sub(r"^(minus|[−–—‐])", "-", re.sub(r"^plus", "+", plain)).replace("’", "'")
    match = _NUMBER.fullmatch(plain)
    if not match:
        raise InputError(f"{quoted(text)} is not a number.")
    sign, digits, exponent, typed_unit = match.groups("")
    spellings = [digits.replace(",", ".")] if _PLAIN.fullmatch(digits) else []
    grouped = _GROUPED.fullmatch(digits)
    if grouped and not (spellings and "." in digits):
        spellings.append(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
    if not spellings:
        raise InputError(f"{quoted(text)} is not a number.")
    numbers = [float(sign + spelling + exponent) for spelling in spellings]
    typed_unit = typed_unit.replace(" ", "")
    if not typed_unit:
        return numbers
    if unit == "°C" and typed_unit in _FAHRENHEIT:
        return [round((number - 32) / 1.8, 9) for number in numbers]
    if typed_unit not in _SCALES[unit]:
        wanted = f"a number in {unit}" if unit not in ("", "share") else "a plain number"
        raise InputError(f"{quoted(text)} is not {wanted}.")
    return [round(number * _SCALES[unit][typed_unit], 9) for number in numbers]


def figure(number: float, places: int = 1) -> str:
    """A number for people: rounded, without trailing zeros."""
    text = f"{round(number, places) + 0:.{places}f}"
    text = text.rstrip("0").rstrip(".") if places else text
    return "0" if text == "-0" else text


def at_least(number: float) -> str:
    """A least distance in whole millimetres, rounded to the safe side."""
    return str(math.ceil(number - 1e-9))


def spans(numbers: Iterable[int]) -> str:
    """The numbers in order, with consecutive ones joined into ranges, such as "1–3, 7"."""
    runs = groupby(enumerate(sorted(numbers)), lambda pair: pair[1] - pair[0])
    found = [[number for _, number in run] for _, run in runs]
    return ", ".join(f"{run[0]}–{run[-1]}" if run[1:] else str(run[0]) for run in found)


def duration(minutes: float) -> str:
    """Minutes as the sheets give them: "8.5 min", "80 min", "3.5 h"."""
    if minutes < 120:
        return f"{figure(minutes)} min"
    if minutes % 30 == 0:
        return f"{figure(minutes / 60)} h"
    hours, rest = divmod(math.ceil(minutes), 60)
    return f"{hours} h {rest} min"
