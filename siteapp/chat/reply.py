"""What the chat says, as data. The fronts only draw it."""

from dataclasses import dataclass, field
from datetime import datetime

from siteapp.model.events.event import stamp
from siteapp.model.notes import Json

ANSWERED, NEEDS_MORE, REFUSED, UNKNOWN = "answered", "needs_more", "refused", "unknown"


@dataclass(frozen=True, slots=True)
class Option:
    """An answer to tap. Tapping it is the same as typing `text`."""

    label: str
    text: str


def options_of(*labels: str) -> list[Option]:
    return [Option(label, label) for label in labels]


@dataclass(slots=True)
class Reply:
    status: str = ANSWERED
    lines: list[str] = field(default_factory=list)
    sources: list[str] = field(default_factory=list)
    missing: list[str] = field(default_factory=list)
    values: Json = field(default_factory=dict)
    assumed: list[str] = field(default_factory=list)
    options: list[Option] = field(default_factory=list)
    # The open run's working time, while it runs.
    deadline: datetime | None = None
    rings_at: datetime | None = None

    def say(self, line: str, *sources: object, **values: object) -> "Reply":
        self.lines.append(line)
        self.sources += [str(source) for source in sources if source]
        self.values |= values
        return self

    def add(self, other: "Reply") -> None:
        self.lines += other.lines
        self.sources += other.sources
        self.assumed += other.assumed
        self.options += other.options
        self.missing += other.missing
        self.values |= other.values

    @property
    def answer(self) -> str:
        assumed = "; ".join(dict.fromkeys(self.assumed))
        return "\n".join([*self.lines, *[f"Assumed: {assumed}."] * bool(assumed)])

    def to_json(self) -> Json:
        return {
            "ok": self.status == ANSWERED,
            "status": self.status,
            "answer": self.answer,
            "sources": list(dict.fromkeys(self.sources)),
            "missing": list(dict.fromkeys(self.missing)),
            "values": self.values,
            "assumed": list(dict.fromkeys(self.assumed)),
            "options": [{"label": o.label, "text": o.text} for o in dict.fromkeys(self.options)],
            "deadline": stamp(self.deadline),
        }


class MissingError(Exception):
    """An answer depends on fields that were not stated. The first is asked for."""

    def __init__(self, *fields: str, why: str = "") -> None:
        super().__init__(why)
        self.fields, self.why = fields, why
