"""A column that names no field. Its figures are a problem unless something shows them harmless."""

import re
from dataclasses import dataclass
from itertools import pairwise

from siteapp.model.description import LOADS
from siteapp.model.names import either
from siteapp.model.text import quoted
from siteapp.schedule.clues.counts import add_up
from siteapp.schedule.files.sheet import NOT_CALCULATED, Line, Number
from siteapp.schedule.vocabulary import Meaning, blanks, sounds_like

_FORCES = ("kN", "N", "kNm", "Nm", "daN", "MN", "kNcm", "Nmm", "kN/m", "kip")
_LENGTHS = ("mm", "cm", "m", "in", "ft")
# A number, a range or a product of numbers, with a unit if any. Dates and codes do not match.
_FIGURE = re.compile(
    r"(?:[-+−±~<>≤≥=@] ?|min\.? |max\.? |ca\.? )?(?!0[0-9])[0-9]{1,6}(?:[.,' ][0-9]+){0,2}"
    r"(?: ?[-–x×/] ?[0-9]{1,4}(?:[.,][0-9]+)?)? ?"
    r"(?:mm|cm|m|kn|n|knm|nm|kg|t|%|x|nos?\.?|nr\.?|off|pcs|stk?\.?|c/c|crs)?\*?",
    re.IGNORECASE,
)
_NUMBER = re.compile(r"^\W?[0-9]|(?i:min|max|approx|ca|about)\W*[0-9]")
_DATE = re.compile(r"[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{2,4}")
# A whole number below this cannot be a distance in mm.
_LEAST_DISTANCE = 20
_THINNEST_SLAB = 100


@dataclass(frozen=True, slots=True)
class Verdict:
    # Why the column is not read, in a few words.
    how: str = ""
    problem: str = ""
    # The rows that the problem keeps out.
    blocks: tuple[int, ...] = ()
    check: str = ""
    # Whether its words are worth showing to the installer.
    kept: bool = False


def is_running(texts: list[str]) -> bool:
    """Whether the texts are 1, 2, 3 and so on, from any start."""
    numbers = [int(t) for text in texts if (t := text.rstrip(".")).isdecimal() and len(t) < 9]
    return len(numbers) == len(texts) and all(b == a + 1 for a, b in pairwise(numbers))


class Unread:
    """Judges the columns of one table that name no field."""

    def __init__(self, headers: list[str], meanings: list[Meaning], body: list[Line]) -> None:
        self._headers, self._meanings, self._body = headers, meanings, body
        self._present = {meaning.field for meaning in meanings}
        totals = [index for index, meaning in enumerate(meanings) if meaning.field == "count"]
        self._parts = add_up(headers, totals, body)

    def __call__(self, index: int, header: str) -> Verdict:
        unit = self._meanings[index].unit
        if index in self._parts:
            return Verdict("a part of the count")
        lone = not self._present.intersection(LOADS)
        if sounds_like("no_action", header) and not (lone and sounds_like("asked_for", header)):
            check = f"{quoted(header)} is not a design load, and no other column is."
            return Verdict("not a design load", check=check * lone)
        if sounds_like("characteristic", header) and not sounds_like("weighty", header):
            if self._has_design_value(header):
                check = f"{quoted(header)} was ignored, as it is not a design load."
                return Verdict("not a design load", check=check)
            if self._has_digits(index):
                problem = (
                    "this is a characteristic or working load. Give the design load, with its "
                    'partial factors, in a column headed "NEd", "VEd,x" or "VEd,y".'
                )
                return Verdict("not a design load", problem, self._filled(index))
        if sounds_like("money", header) or re.search("[£€$]", header):
            return Verdict()
        loadlike = sounds_like("load", header) and not sounds_like("about_loads", header)
        loadlike = loadlike or sounds_like("asked_for", header)
        forces = unit in _FORCES and not sounds_like("running", header)
        if forces or (loadlike and self._has_digits(index)):
            problem = (
                "this looks like a load, but not which one. Head a design load "
                f"{either(LOADS)}, or say what it holds ({_flag(header)})."
            )
            return Verdict("looks like a load", problem, self._filled(index))
        weighty = unit in _LENGTHS or sounds_like("weighty", header)
        check = f"{quoted(header)} may bear on the design, but is not understood: ignored."
        fixture = sounds_like("of_the_fixture", header) and not self._is_a_slab(index, header)
        if fixture or self._is_a_bend(header):
            return Verdict("not understood" * weighty, check=check * weighty)
        member = unit in ("mm", "cm") and sounds_like("a_member", header)
        if sounds_like("clerical", header) and not sounds_like("amount", header) and not member:
            return Verdict()
        # Under the name of an amount, any number counts, as in "60 (min)".
        loosely = sounds_like("amount", header)
        figures = {
            line.number: str(cell)
            for line in self._body
            if (cell := line.at(index))
            and (_is_figure(cell) or (loosely and _NUMBER.search(str(cell))))
        }
        if not figures:
            return Verdict(kept=True)
        texts = list(figures.values())
        if self._is_running(index, header, texts):
            return Verdict("a running number")
        if could_be := self._could_be(index, header, texts):
            problem = (
                f"its figures may be {could_be}, and are not read. Say what it holds "
                f"({_flag(header)}), or that it does not matter (=ignore)."
            )
            return Verdict("but may matter", problem, tuple(figures))
        return Verdict("not understood" * weighty, check=check * weighty)

    def _could_be(self, index: int, header: str, texts: list[str]) -> str:
        """What the figures could be that the lines lack. Empty if nothing."""
        present, altered = self._present, sounds_like("altered", header)
        if sounds_like("like_a_thickness", header):
            return "the member's thickness" * ("thickness" not in present or altered)
        if sounds_like("like_a_distance", header):
            return "an edge distance or a spacing"
        if sounds_like("like_a_depth", header):
            return "a depth" * ("embedment" not in present or altered)
        if sounds_like("like_a_strength", header):
            return "the concrete's strength" * ("concrete" not in present or altered)
        if sounds_like("like_a_count", header):
            priced = any(sounds_like("money", other) for other in self._headers)
            summed = priced and sounds_like("only_total", header)
            return "a count" * (not summed and not self._repeats_the_count(index))
        small = all(text.isdecimal() and int(text[:9]) < _LEAST_DISTANCE for text in texts)
        worded = self._headers[index] and re.search(r"[^\W\d_]{5}", header)
        stated = "count" in present and present.intersection(LOADS)
        if small and worded and stated and not sounds_like("amount", header):
            return ""
        return "a count, a load or a distance"

    def _is_running(self, index: int, header: str, texts: list[str]) -> bool:
        if sounds_like("amount", header) or len(texts) < len(self._body) or not is_running(texts):
            return False
        first = all(meaning.field is None for meaning in self._meanings[:index])
        from_one = texts[0].rstrip(".") in ("0", "1")
        return (first and (from_one or len(texts) > 2)) or (from_one and len(texts) > 3)

    def _repeats_the_count(self, index: int) -> bool:
        counts = [i for i, meaning in enumerate(self._meanings) if meaning.field == "count"]
        return any(all(str(one.at(i)) == str(one.at(index)) for one in self._body) for i in counts)

    def _is_a_slab(self, index: int, header: str) -> bool:
        """Whether a plate is too thick to be of steel. In German, a slab is a Platte too."""
        if not sounds_like("like_a_thickness", header):
            return False
        least = _THINNEST_SLAB / (10 if self._meanings[index].unit == "cm" else 1)
        texts = {str(line.at(index)) for line in self._body}
        return any(text.isdecimal() and int(text[:9]) >= least for text in texts)

    def _is_a_bend(self, header: str) -> bool:
        """Whether it is one of the dimensions A to R that follow a bar schedule's shape code."""
        shaped = any(sounds_like("shape_code", other) for other in self._headers)
        return shaped and sounds_like("bend", header)

    def _has_design_value(self, header: str) -> bool:
        if sounds_like("shear", header):
            return bool(self._present & {"shear_x", "shear_y"})
        if sounds_like("tension", header):
            return "tension" in self._present
        return bool(self._present.intersection(LOADS))

    def _has_digits(self, index: int) -> bool:
        return any(c.isdigit() for line in self._body for c in str(line.at(index))[:40])

    def _filled(self, index: int) -> tuple[int, ...]:
        cells = ((line.number, str(line.at(index))) for line in self._body)
        return tuple(number for number, text in cells if text and text.lower() not in blanks())


def _is_figure(cell: object) -> bool:
    if isinstance(cell, Number):
        return not re.search("[£€$]", cell.shown)
    text = str(cell)
    return cell is NOT_CALCULATED or bool(_FIGURE.fullmatch(text) and not _DATE.fullmatch(text))


def _flag(header: str) -> str:
    return f'--column "{header[:60]}=FIELD"'
