"""What the chat says, as data. The fronts only draw it."""

from dataclasses import dataclass, field
from datetime import datetime

from siteapp.model.events.event import stamp
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json

ANSWERED, NEEDS_MORE, REFUSED, UNKNOWN = "answered", "needs_more", "refused", "unknown"
GUIDANCE = "guidance"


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
    # Those of the lines that only say which conditions were understood.
    understood: list[str] = field(default_factory=list)
    # Titles that a screen shows as options, and that the answer as text must therefore name.
    listed: list[str] = field(default_factory=list)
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
        self.understood += other.understood
        self.missing += other.missing
        self.values |= other.values

    @property
    def answer(self) -> str:
        assumed = "; ".join(dict.fromkeys(self.assumed))
        also = ["See also:"] * bool(self.listed and self.lines[1:])
        titles = [*also, *(f"• {title}" for title in self.listed)]
        return "\n".join([*self.lines, *titles, *[f"Assumed: {assumed}."] * bool(assumed)])

    @property
    def lead(self) -> str:
        """The answer without the conditions, for a screen to show first. Where several cases are
        answered, each keeps its own."""
        apart = self.understood if len(self.understood) == 1 else ()
        return "\n".join(line for line in self.lines if line not in apart)

    @property
    def small_print(self) -> list[str]:
        """What was understood and assumed, in plain words, to go under the answer."""
        lines = [f"Understood as: {one.rstrip(':')}." for one in self.understood]
        assumed = "; ".join(dict.fromkeys(map(_in_plain_words, self.assumed)))
        return [*lines * (len(lines) == 1), *[f"Assumed: {assumed}."] * bool(assumed)]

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


def _in_plain_words(assumed: str) -> str:
    """Turns "cracked: true" into "cracked concrete: yes"."""
    name, colon, value = assumed.partition(": ")
    if not colon or name not in FIELDS:
        return assumed
    label, (first, space, rest) = FIELDS[name].label, value.partition(" ")
    first = {"true": "yes", "false": "no"}.get(first, first)
    unit = f" {FIELDS[name].unit}" if first[-1:].isdigit() and rest[:1] in "(" else ""
    return f"{label[0].lower()}{label[1:]}: {first}{unit.rstrip()}{space}{rest}"


class MissingError(Exception):
    """An answer depends on fields that were not stated. The first is asked for."""

    def __init__(self, *fields: str, why: str = "") -> None:
        super().__init__(why)
        self.fields, self.why = fields, why
