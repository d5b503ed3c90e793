"""Text between and around the rows: titles, bands and footnotes, and the fixings they bear on."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace

from siteapp.model.description import LOADS
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Values
from siteapp.model.text import printable
from siteapp.schedule.choices import Harmless
from siteapp.schedule.columns import Source
from siteapp.schedule.files.sheet import Line
from siteapp.schedule.result import MOST_NOTES, Problem
from siteapp.schedule.texts.cells import doubt, keep
from siteapp.schedule.texts.claims import Claim, Reach, claims_of, clauses, topics
from siteapp.schedule.vocabulary import pattern, sounds_like, unit_named

_STATED_UNIT = re.compile(r"(?:\bin |[(\[])([A-Za-z]+)(?![\w/²])")
_OTHER_UNITS = {"mm": ("cm", "m", "in", "ft"), "kN": ("N", "daN", "MN", "kg", "lb", "kip")}
_WORD = re.compile(r"\w+(?:[-./]\w+)*")
_SIGN = re.compile(r"[*†‡]+")
_FIGURES = re.compile("[0-9]+")


@dataclass(frozen=True, slots=True)
class Band:
    """A text that is no fixing."""

    line: Line
    reach: Reach = Reach.NOTE
    # Where it stands, if that is not a row of this sheet, as in 'the sheet "Notes"'.
    place: str | None = None
    # Whether it stands between the header and the last fixing.
    among: bool = False


class Bands:
    """Compares each band with the rows that it may be about. `rows` has each fixing's fields."""

    def __init__(
        self,
        fixings: list[Line],
        rows: dict[int, Values],
        sources: list[Source],
        harmless: Harmless,
    ) -> None:
        self._fixings, self._rows, self._sources = fixings, rows, sources
        self._harmless, self._numbers = harmless, list(rows)
        self._marks: dict[str, int] = {}
        self._shapes: set[str] = set()
        self._wide = 0

    def problems(self, bands: list[Band]) -> list[Problem]:
        """A problem for each band that bears on a row. One that is harmless becomes a remark."""
        if not bands or not self._rows:
            return []
        marks = ((row.get("mark", ""), number) for number, row in self._rows.items())
        # A mark that is a bare number cannot be told from any other number in a note.
        self._marks = {m.rstrip("*†‡ "): n for m, n in marks if len(m) > 1 and m[0].isalpha()}
        self._shapes = {_FIGURES.sub("0", mark) for mark in self._marks}
        starts = sorted({self._place(band) for band in bands if band.among})
        ends = dict(zip(starts, [*starts[1:], len(self._numbers)], strict=False))
        found: list[Problem] = []
        for band in bands:
            text = printable(str(band.line))
            own = self._claimed(band, text, ends) + self._overruled(band, text)
            if own and self._harmless(text, band.line.number):
                for number in {number for problem in own for number in problem.blocks}:
                    keep(self._rows[number], "remarks", text)
            elif band.place:
                found += (replace(one, row=None, column=band.place) for one in own)
            else:
                found += own
        return found

    def _place(self, band: Band) -> int:
        return bisect_left(self._numbers, band.line.number)

    def _claimed(self, band: Band, text: str, ends: dict[int, int]) -> list[Problem]:
        named = self._named(text)
        claims = self._claims(band, bool(named))
        if not claims:
            for number in named if not band.place else ():
                keep(self._rows[number], "remarks", text)
            return []
        if named:
            scope = named
        elif band.among and not pattern("footnote").match(text):
            # A band heads the rows under it, and text further right may continue the row above.
            start = self._place(band)
            first = next(index for index, cell in enumerate(band.line.cells) if cell)
            above = first > min(source.index for source in self._sources)
            section = self._numbers[max(0, start - above) : ends[start]]
            if not any(topics(claims, self._rows[number]) for number in section):
                return []
            # Nothing says whether the next band ends this one or only divides it.
            scope = self._widely(self._numbers[max(0, start - above) :])
        else:
            scope = self._widely(self._signed(text) or self._numbers)
        bearing = {n: on for n in scope if (on := topics(claims, self._rows[n]))}
        if not bearing:
            return []
        on = list(dict.fromkeys(topic for own in bearing.values() for topic in own))
        message = doubt(text, on, self._harmless, band.line.number)
        return [Problem(band.line.number, None, message, remark=text, blocks=tuple(bearing))]

    def _widely(self, numbers: list[int]) -> list[int]:
        """Counts a note that is compared with many rows, so that reading stays linear."""
        self._wide += 1
        if self._wide > MOST_NOTES:
            raise InputError(
                f"More than {MOST_NOTES} titles, bands and notes may bear on the fixings of one "
                "sheet. Put what they say in the columns, or split the sheet."
            )
        return numbers

    def _claims(self, band: Band, names_a_mark: bool) -> tuple[Claim, ...]:
        cells = [str(cell) for cell in band.line.cells if cell]
        names: list[str] = []
        others: list[str] = []
        labelled = False
        for cell in cells:
            label = pattern("label").match(cell)
            (names if label or labelled else others).append(cell)
            labelled = bool(label and label.end() == len(cell))
        text = pattern("taken_out").sub(self._unless_gone, " ".join(others))
        claims = claims_of(text, Reach.ROW if names_a_mark and not band.place else band.reach)
        claims += claims_of("; ".join(names), Reach.NAME)
        if band.reach == Reach.ASIDE and not names_a_mark:
            # The history on a cover sheet speaks of much that was deleted or superseded.
            return tuple(claim for claim in claims if claim.rule.reach == Reach.ASIDE)
        return claims

    def _unless_gone(self, said: re.Match[str]) -> str:
        """Drops "A3 deleted" from a note if the schedule indeed no longer has an A3."""
        gone = _FIGURES.sub("0", said[1]) in self._shapes and said[1] not in self._marks
        return "" if gone else said[0]

    def _named(self, text: str) -> list[int]:
        """The rows whose marks the text names, unless it may be about others as well."""
        named = [self._marks[word] for word in _WORD.findall(text) if word in self._marks]
        if not named or pattern("beyond_those").search(text):
            return []
        parts = re.split(r"[;,]|\.\s|\n", text)
        general = (part for part in parts if self._marks.keys().isdisjoint(_WORD.findall(part)))
        return [] if any(claims_of(part, Reach.NOTE) for part in general) else sorted(set(named))

    def _signed(self, text: str) -> list[int]:
        """The rows that carry a footnote's asterisk or dagger, unless a header carries it."""
        sign = _SIGN.match(text)
        if not sign or any(sign[0] in source.header for source in self._sources):
            return []
        return [line.number for line in self._fixings if sign[0] in str(line)]

    def _overruled(self, band: Band, text: str) -> list[Problem]:
        """A problem for each column whose meaning the text would change.

        Examples are "All dimensions in cm", and a note that the loads are characteristic.
        """
        units = [unit_named(word) for word in _STATED_UNIT.findall(text)]
        if band.reach > Reach.ASIDE:
            units += [unit_named(str(cell)) for cell in band.line.cells if cell]
        elif not sounds_like("general", text):
            return []
        unfactored = sounds_like("characteristic", text) and any(
            sounds_like("characteristic", clause) and not sounds_like("not_of_the_loads", clause)
            for clause in clauses(text)
        )
        problems = []
        for source in self._sources if any(units) or unfactored else ():
            own = FIELDS[source.field].unit
            other = next((unit for unit in units if unit in _OTHER_UNITS.get(own, ())), None)
            if other and not source.meaning.unit:
                lines: Iterable[Line] = (
                    line for line in self._fixings if str(line.at(source.index))[-1:].isdigit()
                )
                message = (
                    f"this row speaks of {other}, but the column has no unit and would be read "
                    f"in {own}. Put the unit in its header, such as [{own}]."
                )
            elif unfactored and source.field in LOADS and not sounds_like("design", source.header):
                lines = (line for line in self._fixings if line.at(source.index))
                message = (
                    "this row speaks of characteristic or working values, but design loads are "
                    'needed. If the column holds those, put "design" in its header.'
                )
            else:
                continue
            if blocks := tuple(self._widely([line.number for line in lines])):
                row = band.line.number
                problems.append(Problem(row, source.header, message, remark=text, blocks=blocks))
        return problems
