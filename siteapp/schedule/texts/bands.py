"""Text between and around the rows: titles, bands and footnotes, and the fixings they bear on."""

import re
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace

from siteapp.model.description import LOADS
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, LONGEST_REMARKS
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
_SIGN = re.compile(r"[*†‡]+|\(?[0-9a-h]\)|\[[0-9]\]|[¹²³]")
# The start of a band that is one of a series, as in "Zone B".
_SERIES = re.compile(r"([^\W\d_]+) (?:[0-9]+|[A-Z])\b")
_STARRED = re.compile(r"\b[NV]\*")
_VOID = "whether the line still stands"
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

    @property
    def is_general(self) -> bool:
        """Whether it stands where a title or a note for the whole table does."""
        first = str(next(filter(None, self.line.cells), ""))
        return self.reach == Reach.NOTE and not self.among and first[:1] not in "*†‡¹²³"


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
        self._carriers: dict[str, list[int]] = {}
        self._general: list[str] = []
        # The first band at each place among the rows.
        self._heads: dict[int, str] = {}

    def problems(self, bands: list[Band]) -> list[Problem]:
        """A problem for each band that bears on a row. One that is harmless becomes a remark."""
        if not bands or not self._rows:
            return []
        marks = ((row.get("mark", ""), number) for number, row in self._rows.items())
        # A mark that is a bare number cannot be told from any other number in a note.
        self._marks = {m.rstrip("*†‡ "): n for m, n in marks if len(m) > 1 and m[0].isalpha()}
        self._shapes = {_FIGURES.sub("0", mark) for mark in self._marks}
        numbered = ((row.get("mark", ""), number) for number, row in self._rows.items())
        self._marks |= {f"Pos_{mark}": n for mark, n in numbered if mark[:1].isdigit()}
        self._heads = {self._place(b): str(b.line) for b in reversed(bands) if b.among}
        starts = sorted(self._heads)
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
            if not own and self._is_a_general_note(band, text):
                self._general.append(text)
        if general := "; ".join(dict.fromkeys(self._general))[: LONGEST_REMARKS + 1]:
            for row in self._rows.values():
                keep(row, "remarks", general)
        return found

    def _is_a_general_note(self, band: Band, text: str) -> bool:
        """Whether it is a sentence for all rows. Titles, names and signatures are not."""
        if not band.is_general or len(self._general) >= MOST_NOTES or text.count(" ") < 2:
            return False
        below = not band.place and band.line.number > self._numbers[-1]
        noted = pattern("footnote").match(text) or (below and not pattern("label").match(text))
        return bool(noted) and not self._named(text) and not self._signed(text)

    def _place(self, band: Band) -> int:
        return bisect_left(self._numbers, band.line.number)

    def _claimed(self, band: Band, text: str, ends: dict[int, int]) -> list[Problem]:
        named = self._named(text)
        claims = self._claims(band, bool(named))
        if not claims:
            for number in (named or self._signed(text)) if not band.place else ():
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
            # The next band may end this one or only divide it. "Zone B" does end "Zone A".
            own, following = (_SERIES.match(t) for t in (text, self._heads.get(ends[start], "")))
            ended = own and following and own[1] == following[1] and own[0] != following[0]
            scope = section if ended else self._widely(self._numbers[max(0, start - above) :])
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
        text = pattern("numbered").sub(_as_marks, text)
        named = [self._marks[word] for word in _WORD.findall(text) if word in self._marks]
        if not named or pattern("beyond_those").search(text):
            return []
        parts = re.split(r"[;,]|\.\s|\n", text)
        after_a_mark = False
        for part in parts:
            if not self._marks.keys().isdisjoint(_WORD.findall(part)):
                after_a_mark = True
                continue
            # In "B5 is on hold. Do not drill." the second sentence is still about B5.
            claims = claims_of(part, Reach.NOTE)
            if sounds_like("characteristic", part) or any(_units_in(part)):
                return []
            if any(claim.rule.on != _VOID or not after_a_mark for claim in claims):
                return []
        return sorted(set(named))

    def _signed(self, text: str) -> list[int]:
        """The rows that carry a footnote's sign, such as * or 1), unless a header carries it."""
        if not (found := _SIGN.match(text)):
            return []
        if (sign := found[0]) not in self._carriers:
            # A cell such as "(grid 1)" does not carry the sign 1).
            bare = re.escape(sign.strip("()[]"))
            letters = "a-z" * bare.isalpha()
            numbered = rf"(?i)^[^(]*(?<![0-9{letters}])[(\[]?{bare}[)\]]|note {bare}\b"
            carried = re.compile(bare if sign[0] in "*†‡¹²³" else numbered)
            headed = any(carried.search(_STARRED.sub("", s.header)) for s in self._sources)
            self._carriers[sign] = [
                line.number
                for line in (() if headed else self._fixings)
                if any(carried.search(cell) for cell in line.cells if isinstance(cell, str))
            ]
        for_all = sign[0] not in "*†‡" and re.search(r"(?i)\balle?\b", text)
        return [] if for_all else self._carriers[sign]

    def _overruled(self, band: Band, text: str) -> list[Problem]:
        """A problem for each column whose meaning the text would change.

        Examples are "All dimensions in cm", and a note that the loads are characteristic.
        """
        units = _units_in(text)
        if band.reach > Reach.ASIDE:
            units += [unit_named(str(cell)) for cell in band.line.cells if cell]
        elif not sounds_like("general", text):
            return []
        unfactored = sounds_like("characteristic", text) and any(
            sounds_like("characteristic", clause) and not sounds_like("not_of_the_loads", clause)
            for clause in clauses(text)
        )
        if not any(units) and not unfactored:
            return []
        problems = []
        # A note that changes the meaning of only some lines says nothing of the others.
        only = set(self._signed(text) or (self._named(text) if self._claims(band, True) else ()))
        fixings = [line for line in self._fixings if line.number in only] if only else self._fixings
        for source in self._sources:
            own = FIELDS[source.field].unit
            designed = sounds_like("design", source.header) and not only
            other = next((unit for unit in units if unit in _OTHER_UNITS.get(own, ())), None)
            if other and not source.meaning.unit:
                lines: Iterable[Line] = (
                    line for line in fixings if str(line.at(source.index))[-1:].isdigit()
                )
                message = (
                    f"this row speaks of {other}, but the column has no unit and would be read "
                    f"in {own}. Put the unit in its header, such as [{own}]."
                )
            elif unfactored and source.field in LOADS and not designed:
                lines = (line for line in fixings if line.at(source.index))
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


def _units_in(text: str) -> list[str | None]:
    return [unit_named(word) for word in _STATED_UNIT.findall(text)]


def _as_marks(said: re.Match[str]) -> str:
    """Writes "Pos. 3 and 5" as "Pos_3 Pos_5", so that each mark is one word."""
    return " ".join(f"Pos_{mark}" for mark in re.findall(r"[0-9]+(?:\.[0-9]+)*", said[1]))
