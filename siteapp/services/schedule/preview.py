"""What an import would do, or did."""

from dataclasses import asdict, dataclass, field

from siteapp.model.events.bodies import LeftLine
from siteapp.model.notes import Json
from siteapp.schedule.choices import Choices
from siteapp.schedule.result import Entry, Problem, Reading
from siteapp.workflows.schedule.revisions import Change


@dataclass(slots=True)
class Preview:
    project: str
    reading: Reading
    # What was said about the file, with the columns that the project remembers.
    choices: Choices = field(default_factory=Choices)
    skip_problems: bool = False
    changes: list[Change] = field(default_factory=list)
    # Marks of the project's schedule that the file does not have, and that were left as they are.
    absent: list[str] = field(default_factory=list)
    stored: bool = False
    # Why a long import ended early, with only `changes` stored. Empty if it did not.
    stopped: str = ""

    @property
    def ok(self) -> bool:
        """Whether the import can be done, or was, as it was asked for."""
        partly = self.skip_problems and bool(self.reading.rows)
        return not self.stopped and (partly or not self.reading.problems)

    def troubles(self) -> dict[tuple[str, int], list[Problem]]:
        """The problems that keep each row out, by its sheet and its number."""
        found: dict[tuple[str, int], list[Problem]] = {}
        for problem in self.reading.problems:
            for number in problem.keeps_out:
                found.setdefault((problem.sheet, number), []).append(problem)
        return found

    def left_out(self) -> list[LeftLine]:
        troubles = self.troubles()
        return [
            LeftLine(entry.name, place_of(entry), entry.text, _why(own[0]))
            for entry in self.reading.entries
            if (own := troubles.get((entry.sheet, entry.number)))
        ]

    def to_json(self) -> Json:
        return {
            "ok": self.ok,
            "stored": self.stored,
            "stopped": self.stopped or None,
            "fixings": [row.fields for row in self.reading.rows],
            "problems": [problem.to_json() for problem in self.reading.problems],
            "left_out": [
                {"mark": line.mark, "place": line.place, "text": line.text, "why": line.why}
                for line in self.left_out()
            ],
            "columns": [asdict(column) for column in self.reading.columns],
            "sheets": self.reading.sheets,
            "notes": self.reading.notes,
            "changes": [change.to_json() for change in self.changes],
            "absent": self.absent,
        }


def _why(problem: Problem) -> str:
    return ": ".join(filter(None, [problem.column, problem.message]))[:500]


def place_of(entry: Entry) -> str:
    row = f"{'row' if entry.sheet else 'Row'} {entry.number}" if entry.number else ""
    return ", ".join(filter(None, [entry.sheet, row]))
