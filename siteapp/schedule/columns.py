"""Which field each column holds, and what is said about those that hold none."""

from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from siteapp.model.description import TEXTS
from siteapp.model.fields import FIELDS
from siteapp.model.names import either
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted
from siteapp.schedule.callouts import gives_embedment
from siteapp.schedule.choices import IGNORE, Headings
from siteapp.schedule.clues.contents import BESIDE, BY_CELLS
from siteapp.schedule.figures import accepts
from siteapp.schedule.files.sheet import Line, letters
from siteapp.schedule.result import CHECK, NEEDED, Column, Problem, Reading
from siteapp.schedule.texts.cells import TextColumn
from siteapp.schedule.texts.claims import Reach
from siteapp.schedule.unread import Unread, is_running
from siteapp.schedule.vocabulary import FACTORS, OF_THE_WORK, Meaning, blanks, sounds_like

_UNDIRECTED = {
    "shear_y": "no direction is given: taken to act towards the front edge",
    "edge_front": "no side is given: taken as the front edge",
    "edge_left": "no side is given: taken as the left edge",
    "spacing_x": "no direction is given: taken along x",
    "spacing_y": "no direction is given: taken along y",
}
_REACH = {"mark": Reach.PLACE, "location": Reach.PLACE, "steel": Reach.PLACE, "remarks": Reach.ROW}


@dataclass(frozen=True, slots=True)
class Source:
    """A column that is read."""

    index: int
    header: str
    field: str
    meaning: Meaning
    # False where the column itself has a problem, which its cells need not repeat.
    usable: bool = True

    @property
    def key(self) -> str:
        """The name that its value has in a row. A factor of the count is not the count yet."""
        return self.meaning.kind if self.meaning.kind in FACTORS else self.field


class Columns:
    """Decides which field each column holds, and adds columns, notes and problems to `reading`."""

    def __init__(
        self,
        headers: list[str],
        meanings: list[Meaning],
        row: int,
        body: list[Line],
        reading: Reading,
        headings: Headings,
        given: Collection[str],
    ) -> None:
        """`given` names the fields that the titles give, and that so need no column."""
        # The columns that are passed over without a problem, with their headers.
        self.passed: dict[int, str] = {}
        self.sources: list[Source] = []
        # The columns whose words are searched for anything that bears on the fixing.
        self.texts: list[TextColumn] = []
        self._row, self._body, self._reading, self._headings = row, body, reading, headings
        names = [header or f"column {letters(index)}" for index, header in enumerate(headers)]
        self._meanings = meanings
        self._plain = {m.field for m in self._meanings if m.kind in ("columns", BY_CELLS)}
        self._unread = Unread(headers, self._meanings, body)
        for index, name in enumerate(names):
            if headers[index] or self._filled(index):
                reading.columns.append(self._decide(index, name))
        read = [source.key for source in self.sources]
        sizes = [at for at, meaning in enumerate(meanings) if meaning.field == "element"]
        called_out = any(gives_embedment(str(line.at(at))) for at in sizes for line in body[:20])
        for name in NEEDED:
            if name not in read and name not in given and not (called_out and name == "embedment"):
                self._problem(
                    name,
                    f'there is no column for the {name}. Head one "{name}", or say which it is '
                    f'(--column "HEADER={name}").',
                )
        for name in dict.fromkeys(read):
            if read.count(name) > 1:
                both = either((quoted(s.header) for s in self.sources if s.key == name), "and")
                reading.notes.append(f"{both} each give the {name}, and must agree.")

    def _decide(self, index: int, header: str) -> Column:
        meaning, chosen = self._meanings[index], self._headings.chosen(header)
        name = meaning.field
        if chosen == IGNORE:
            return Column(header, None, "as chosen")
        if meaning.kind == BESIDE:
            self.texts.append(TextColumn(index, header, "remarks", Reach.NAME, labelled=True))
            return Column(header, "remarks", "kept with its header")
        if name is None:
            return self._unknown(index, header) if self._filled(index) else Column(header, None)
        if name in OF_THE_WORK:
            self._reading.notes.append(f"{quoted(header)} is no part of a schedule: ignored.")
            return Column(header, None, "no part of a schedule")
        how = ["as chosen"] if chosen else []
        if meaning.kind == "loose":
            if reason := self._against_loose(index, header, name):
                if name in ("mark", "element") and sounds_like("amount", header):
                    return self._unknown(index, header)
                if not self._is_running(index):
                    self.passed[index] = header
                reach = Reach.PLACE if name == "location" else Reach.ROW
                self.texts.append(TextColumn(index, header, None, reach, labelled=True))
                return Column(header, None, reason)
            if name == "embedment":
                self._check(f"{quoted(header)} was read as the embedment, not the hole's depth.")
        elif meaning.kind == BY_CELLS:
            how.append("told by its cells")
            self._reading.notes.append(f"{quoted(header)} was read as the {name}, by its cells.")
        elif meaning.kind == "undirected" and self._filled(index):
            how.append(_UNDIRECTED[name])
            self._check(f"{quoted(header)}: {_UNDIRECTED[name]}.")
        elif meaning.kind in FACTORS:
            how.append("multiplied")
        if name in TEXTS:
            labelled = bool(chosen) and name == "remarks"
            reach = _REACH.get(name, Reach.NAME)
            self.texts.append(TextColumn(index, header, name, reach, labelled))
            return Column(header, name, "; ".join(how))
        if name == "concrete" and self._has(index, "tells_cracked"):
            # "C30/37 cracked" has to agree with a column that says whether it is.
            self.texts.append(TextColumn(index, header, None, Reach.NOTE))
        if name in _REACH:
            self.texts.append(TextColumn(index, header, None, _REACH[name]))
        reader, usable = FIELDS[name].reader, True
        if isinstance(reader, Quantity) and meaning.unit:
            own = FIELDS[name].unit
            if not accepts(reader, meaning.unit):
                usable = False
                wanted = f"in {own}" if own else "as a plain number"
                self._problem(header, f"{name} is not read in {meaning.unit}. Give it {wanted}.")
            elif meaning.unit != own:
                how.append(f"{meaning.unit}, converted to {own or 'a share'}")
        self.sources.append(Source(index, header, name, meaning, usable))
        return Column(header, name, "; ".join(how))

    def _against_loose(self, index: int, header: str, name: str) -> str:
        """Why a column whose header only loosely names a field is not read. Empty if it is."""
        if name in self._plain or any(source.key == name for source in self.sources):
            if name == "embedment":
                self._check(f"{quoted(header)} was ignored, as another column is the embedment.")
            return f"another column gives the {name}"
        if name not in ("count", "revision"):
            return ""
        texts = [str(line.at(index)).rstrip(".") for line in self._body]
        first = all(meaning.field is None for meaning in self._meanings[:index])
        if name == "revision":
            return "a running number" * (is_running(texts) and (first or len(texts) > 2))
        numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
        running = all(later == earlier + 1 for earlier, later in pairwise(numbers))
        if first and running and numbers[:1] == [1]:
            self._check(f"{quoted(header)} was taken for a running number, not for the count.")
        elif first or (running and len(numbers) > 2):
            self._problem(header, 'it may be a count or a running number. Head it "Qty" or "Line".')
        else:
            return ""
        return "may be a running number"

    def _is_running(self, index: int) -> bool:
        """Whether the column stands before all that are read, or counts up line by line."""
        texts = [str(line.at(index)) for line in self._body]
        first = all(meaning.field is None for meaning in self._meanings[:index])
        return first or (len(texts) > 2 and is_running(texts))

    def _unknown(self, index: int, header: str) -> Column:
        verdict = self._unread(index, header)
        if not verdict.problem and not self._is_running(index):
            self.passed[index] = header
        if verdict.check:
            self._check(verdict.check)
        if verdict.problem:
            self._problem(header, verdict.problem, verdict.blocks)
        elif verdict.kept:
            self.texts.append(TextColumn(index, header, "remarks", labelled=True))
            return Column(header, "remarks", "kept with its header")
        elif not sounds_like("history", header):
            self.texts.append(TextColumn(index, header, None, Reach.NAME, labelled=True))
        return Column(header, None, verdict.how)

    def _has(self, index: int, kind: str) -> bool:
        cells = {line.at(index) for line in self._body}
        return any(sounds_like(kind, str(cell)[:80]) for cell in cells)

    def _filled(self, index: int) -> bool:
        cells = (line.at(index) for line in self._body)
        return any(cell and str(cell).lower() not in blanks() for cell in cells)

    def _problem(self, header: str, message: str, blocks: tuple[int, ...] = ()) -> None:
        """Reports a problem of a column. It keeps out the rows in `blocks`, or else all."""
        blocks = blocks or tuple(line.number for line in self._body)
        self._reading.problems.append(Problem(self._row, header, message, blocks=blocks))

    def _check(self, note: str) -> None:
        self._reading.notes.append(CHECK + note)
