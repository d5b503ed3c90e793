"""Which field each column holds, and what is said about those that hold none."""

from dataclasses import dataclass
from itertools import pairwise

from siteapp.model.description import LOADS
from siteapp.model.fields import FIELDS
from siteapp.model.names import either
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted
from siteapp.schedule.figures import accepts
from siteapp.schedule.files.sheet import Line, letters
from siteapp.schedule.result import CHECK, NEEDED, Column, Problem, Reading
from siteapp.schedule.vocabulary import Meaning, blanks, read_header, sounds_like

OF_THE_WORK = (
    "project", "installer", "batch", "expiry", "set_at",
    "temperature", "air_temperature", "cartridge_temperature",
)  # fmt: skip
_FORCES = ("kN", "N", "kNm", "Nm", "daN", "MN", "kNcm", "Nmm", "kN/m", "kip")
_UNDIRECTED = {
    "shear_y": "no direction is given: taken to act towards the front edge",
    "edge_front": "no side is given: taken as the front edge",
    "spacing_x": "no direction is given: taken along x",
}


@dataclass(frozen=True, slots=True)
class Source:
    """A column that is read."""

    index: int
    header: str
    field: str
    meaning: Meaning
    # False where the column itself has a problem, which its cells need not repeat.
    usable: bool = True


class Columns:
    """Decides which field each column holds, and adds columns, notes and problems to `reading`."""

    def __init__(self, headers: list[str], row: int, body: list[Line], reading: Reading) -> None:
        self.sources: list[Source] = []
        self._row, self._body, self._reading = row, body, reading
        self._meanings = [read_header(header) for header in headers]
        self._plain = {m.field for m in self._meanings if m.kind == "columns"}
        self._present = {m.field for m in self._meanings}
        for index, header in enumerate(headers):
            if header or self._filled(index):
                reading.columns.append(self._decide(index, header or f"column {letters(index)}"))
        read = [source.field for source in self.sources]
        for name in NEEDED:
            if name not in read:
                self._problem(name, f'there is no column for the {name}. Head one "{name}".')
        for name in dict.fromkeys(read):
            if read.count(name) > 1:
                both = either((quoted(s.header) for s in self.sources if s.field == name), "and")
                reading.notes.append(f"{both} each give the {name}, and must agree.")

    def _decide(self, index: int, header: str) -> Column:
        meaning = self._meanings[index]
        name = meaning.field
        if name is None:
            return Column(header, None, self._unknown(index, header) if self._filled(index) else "")
        if name in OF_THE_WORK:
            self._reading.notes.append(f"{quoted(header)} is no part of a schedule: ignored.")
            return Column(header, None, "no part of a schedule")
        how = []
        if meaning.kind == "loose":
            if reason := self._against_loose(index, header, name):
                return Column(header, None, reason)
            if name == "embedment":
                self._check(f"{quoted(header)} was read as the embedment, not the hole's depth.")
        elif meaning.kind == "undirected" and self._filled(index):
            how.append(_UNDIRECTED[name])
            self._check(f"{quoted(header)}: {_UNDIRECTED[name]}.")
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
        if name in self._plain or any(source.field == name for source in self.sources):
            if name == "embedment":
                self._check(f"{quoted(header)} was ignored, as another column is the embedment.")
            return f"another column gives the {name}"
        if name != "count":
            return ""
        texts = [str(line.at(index)).rstrip(".") for line in self._body]
        numbers = [int(text) for text in texts if text.isdecimal() and len(text) < 9]
        running = all(later == earlier + 1 for earlier, later in pairwise(numbers))
        first = all(meaning.field is None for meaning in self._meanings[:index])
        if first and running and numbers[:1] == [1]:
            self._check(f"{quoted(header)} was taken for a running number, not for the count.")
        elif first or (running and len(numbers) > 2):
            self._problem(header, 'it may be a count or a running number. Head it "Qty" or "Line".')
        else:
            return ""
        return "may be a running number"

    def _unknown(self, index: int, header: str) -> str:
        """Reports a column that names no field if it may matter, and gives why it is ignored."""
        unit = self._meanings[index].unit
        if sounds_like("no_action", header):
            if not self._present.intersection(LOADS):
                self._check(f"{quoted(header)} is not a design load, and no other column is.")
            return "not a design load"
        if sounds_like("characteristic", header) and not sounds_like("weighty", header):
            if self._has_design_value(header):
                self._check(f"{quoted(header)} was ignored, as it is not a design load.")
            else:
                self._problem(
                    header,
                    "this is a characteristic or working load. Give the design load, with its "
                    'partial factors, in a column headed "NEd", "VEd,x" or "VEd,y".',
                )
            return "not a design load"
        if unit in _FORCES or (sounds_like("load", header) and self._has_numbers(index)):
            self._problem(
                header,
                "this looks like a load, but not which one. Head a design load "
                f'{either(LOADS)}; head anything else "Remarks".',
            )
            return "looks like a load"
        if header.startswith("column ") and header[7:] == letters(index):
            self._check(f"Column {letters(index)} has values but no header, and was ignored.")
            return "no header"
        if unit in ("mm", "cm", "m") or any(sounds_like(p, header) for p in ("weighty", "load")):
            self._check(f"{quoted(header)} may bear on the design, but is not understood: ignored.")
            return "not understood"
        return ""

    def _has_design_value(self, header: str) -> bool:
        if sounds_like("shear", header):
            return bool(self._present & {"shear_x", "shear_y"})
        if sounds_like("tension", header):
            return "tension" in self._present
        return bool(self._present.intersection(LOADS))

    def _filled(self, index: int) -> bool:
        cells = (line.at(index) for line in self._body)
        return any(cell and str(cell).lower() not in blanks() for cell in cells)

    def _has_numbers(self, index: int) -> bool:
        return any(c.isdigit() for line in self._body for c in str(line.at(index))[:40])

    def _problem(self, header: str, message: str) -> None:
        self._reading.problems.append(Problem(self._row, header, message))

    def _check(self, note: str) -> None:
        self._reading.notes.append(CHECK + note)
