"""What each kind of event says. These classes are a stored format: docs/log.md lists them."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Annotated, Any, ClassVar

from siteapp.model.allowances import STALE_HOURS, Allowances
from siteapp.model.errors import InputError
from siteapp.model.events.codec import NOT_STORED, MalformedError, reader_of, require
from siteapp.model.events.facts import Fact, Seen, StoredFact, StoredValues
from siteapp.model.fields import read_fields
from siteapp.model.notes import Json, Note
from siteapp.model.project_settings import PROJECT_SETTINGS, WITNESS_RULES

Ids = tuple[str, ...]
_REQUIRED = ("project", "mark", "product", "element", "embedment", "count")
_LONGEST_JUMP = 3e10


def _read_settings(content: Any) -> Any:
    require(type(content) is dict, "an object is expected")
    stated = {name: value for name, value in content.items() if value is not None}
    try:
        require(read_fields(stated, PROJECT_SETTINGS) == stated, "no such setting")
    except InputError as error:
        raise MalformedError(str(error)) from None
    return content


def _read_list(content: Any) -> Any:
    require(type(content) is list, "a list is expected")
    return content


Facts = Annotated[tuple[Fact, ...], reader_of(tuple[StoredFact, ...])]


@dataclass(frozen=True, slots=True)
class Line:
    """What was specified: a line of the schedule, or the values that an unscheduled run began
    with."""

    specified: StoredValues
    # The revision of the product file.
    file: str
    allowances: Allowances = Allowances()  # noqa: RUF009 (it is frozen)
    # "plan", "as_designed" and "product_name", as an earlier release stored them.
    results: Json | None = field(default=None, metadata=NOT_STORED, compare=False)

    def __post_init__(self) -> None:
        whole = all(name in self.specified for name in _REQUIRED)
        require(whole and None not in self.specified.values(), "the line is not whole")


@dataclass(frozen=True, slots=True)
class NewAnchor:
    id: str
    number: int
    # A number that tells the anchor's plate from the other plates of its mark.
    plate: int
    # The anchor whose place on the plate it takes.
    replaces: str | None = None
    # The run that began its plate, where that is an earlier one and there is no schedule.
    joins: str | None = None


@dataclass(slots=True, kw_only=True)
class Body:
    kind: ClassVar[str] = ""
    # The event in one line, for the history.
    says: str = ""
    # Names one press of a button, so that sending it again stores nothing more.
    tap: str | None = None


@dataclass(slots=True)
class Malformed(Body):
    """An event that arrived intact but cannot be read. It is kept, and has no effect of its own."""

    complaint: str = ""


# Events in the streams of projects, schedule lines and product files: what is asked for.


@dataclass(slots=True)
class ProjectChanged(Body):
    kind = "project"
    name: str
    # Only the settings that it changed. None puts one back to its default.
    changes: Annotated[Json, _read_settings]
    # The earlier changes that its author could see.
    saw: Ids = ()


@dataclass(slots=True)
class Planned(Body):
    kind = "planned"
    new: tuple[NewAnchor, ...] = ()


@dataclass(slots=True)
class Scheduled(Body):
    kind = "scheduled"
    line: Line
    # The revisions that were in force for its author.
    replaces: Ids = ()
    new: tuple[NewAnchor, ...] = ()
    withdrawn: Ids = ()
    restored: Ids = ()
    # Whether the whole line is taken off the schedule.
    removed: bool = False
    # The events in which its author could see that the site had stated other design values.
    saw_stated: Ids = ()


@dataclass(slots=True)
class ProductFile(Body):
    kind = "product"
    text: str
    # For a pack card: the ids of the events with that card which its author had.
    replaces: tuple[str, ...] = ()


# Events in the stream of a project's imports.


@dataclass(frozen=True, slots=True)
class ColumnHolds:
    header: str
    # A field's name, or "ignore".
    holds: str


@dataclass(slots=True)
class ColumnsChosen(Body):
    """A supervisor said what these columns of the project's schedule hold."""

    kind = "columns"
    columns: tuple[ColumnHolds, ...]


@dataclass(frozen=True, slots=True)
class LeftLine:
    # Its mark, if it has one, its sheet and row, its other cells, and its first problem.
    mark: str
    place: str
    text: str
    why: str
    # Whether it stands for the rest of a long import, whose last line has that mark. The text is
    # then its count of lines.
    unfinished: bool = False


@dataclass(slots=True)
class LeftOut(Body):
    """Lines of a schedule file that were not imported with the others."""

    kind = "left_out"
    lines: tuple[LeftLine, ...]


@dataclass(slots=True)
class Settled(Body):
    """Takes lines off the list of those left out: by a later import, or for the reason given."""

    kind = "settled"
    lines: Ids
    reason: str | None = None


# Events in the streams of runs: what was done.


@dataclass(slots=True, kw_only=True)
class OfARun(Body):
    # The anchors that the event is about. Empty means all those that the run began with.
    anchors: Ids = ()
    facts: Facts = ()


@dataclass(slots=True)
class RunStarted(OfARun):
    kind = "run_started"
    line: Line
    new: tuple[NewAnchor, ...]
    # The project's rule on witnesses, and the device's setting, when the run began.
    witness: str = "none"
    stale_hours: float = STALE_HOURS
    # Whether it was entered from paper, and the run that it repeats.
    afterwards: bool = False
    follows: str | None = None

    def __post_init__(self) -> None:
        require(self.new, "a run has at least one anchor")
        require(self.witness in WITNESS_RULES, "no such rule on witnesses")
        require(0 < self.stale_hours < 1e6, "no such stale_hours")


@dataclass(slots=True, kw_only=True)
class Turn(OfARun):
    """An event that moves a run on."""

    # How many turns its author could see, with the run's start.
    turn: int = 0


@dataclass(slots=True)
class Answered(Turn):
    kind = "answered"
    step: str
    choice: str
    # Anchors added in place of abandoned ones. `of` is their project and mark.
    new: tuple[NewAnchor, ...] = ()
    of: Ids = ()
    # Names the line that was in force, if it had been revised since the run began.
    revision: str = ""

    def __post_init__(self) -> None:
        require(not self.new or len(self.of) == 2, "new anchors need their project and mark")


@dataclass(slots=True)
class Undone(Turn):
    kind = "undone"
    undoes: str


@dataclass(slots=True)
class Missed(OfARun):
    """A tap that waited for a connection, and no longer fitted the run when it arrived."""

    kind = "missed"


@dataclass(slots=True)
class Photographed(OfARun):
    kind = "photo"
    # The SHA-256 of the JPEG, and the step that it shows.
    photo: str
    title: str


@dataclass(slots=True)
class ClockJumped(Body):
    """The device's clock jumped. The event is written to the device's own stream, and to each run
    that the jump could mislead."""

    kind = "clock"
    # `shift` is the jump in seconds, positive forward. `timed` is whether the app was open, and so
    # knows the jump exactly.
    shift: float
    timed: bool
    anchors: Ids = ()
    # How many seconds the clock is behind, and the latest time that it has shown.
    behind: float = 0
    reached: datetime | None = None

    def __post_init__(self) -> None:
        require(abs(self.shift) < _LONGEST_JUMP, "no such jump")


@dataclass(slots=True)
class Corrected(OfARun):
    """A supervisor puts a fact right."""

    kind = "amended"
    # The readings and corrections since injection that it replaces.
    saw: Ids = ()


# Events in the streams of anchors and of recalls: decisions, holds, notes and tests.


@dataclass(slots=True)
class Decision(Body):
    reason: str | None = None
    # The rejections, releases and open notes that its author could see.
    saw: Ids = ()
    # The findings that it covers.
    covers: tuple[Seen, ...] = ()
    # The findings that a decision of format 0001 covers, which it named by their wording.
    named: tuple[Note, ...] | None = field(default=None, metadata=NOT_STORED)


@dataclass(slots=True)
class Accepted(Decision):
    kind = "accepted"
    set_at: datetime | None = None


@dataclass(slots=True)
class Rejected(Decision):
    kind = "rejected"


@dataclass(slots=True)
class Released(Decision):
    kind = "released"


@dataclass(slots=True, kw_only=True)
class Holding(Body):
    """An event that can hold an anchor."""

    # How format 0001 worded its deviations.
    worded: tuple[Note, ...] = field(default=(), metadata=NOT_STORED)


@dataclass(slots=True)
class Held(Holding):
    kind = "held"


@dataclass(slots=True)
class Inspected(Holding):
    kind = "inspected"
    sound: bool
    finding: str


class Result(StrEnum):
    PASS = "pass"
    FAIL = "fail"


@dataclass(slots=True)
class Tested(Holding):
    kind = "tested"
    # The load is in kN, the time that it was held in seconds, and the movement in mm.
    load: float
    hold: float
    movement: float
    gauge: str
    result: Result


@dataclass(slots=True)
class Recalled(Holding):
    kind = "recalled"
    batch: str
    # A project's search key. None is every project.
    project: str | None = None


@dataclass(slots=True)
class Cleared(Body):
    """Lifts the recalls named in `recalls`: in one project, or in all if `project` is None."""

    kind = "cleared"
    recalls: Ids
    reason: str
    project: str | None = None


class Reader(StrEnum):
    SUPERVISOR = "supervisor"
    INSTALLER = "installer"


@dataclass(slots=True)
class Noted(Body):
    kind = "note"
    to: Reader | None = None
    # The open notes that it answers.
    saw: Ids = ()


@dataclass(slots=True)
class Sampled(Body):
    """The anchor was drawn for a proof test."""

    kind = "sampled"


@dataclass(slots=True)
class Closed(Body):
    """A supervisor's act took away the cause of these findings. If one comes back, the releases
    in `saw` do not cover it again, nor do those that crossed with this event."""

    kind = "closed"
    keys: Ids
    notes: tuple[Note, ...]
    why: str
    saw: Ids = ()


# Events that are not tied to one kind of stream.


@dataclass(slots=True)
class Withdrawn(Body):
    """A supervisor takes back an event that was entered by mistake."""

    kind = "withdrawn"
    undoes: str
    reason: str
    anchors: Ids = ()


@dataclass(slots=True)
class Voided(Body):
    """The office sets aside a decision that came from an installer's device."""

    kind = "voided"
    undoes: str
    anchors: Ids = ()


@dataclass(slots=True)
class Vouched(Body):
    """Someone took in a sync file and vouched for it. `heads` are the ends of its chains."""

    kind = "vouched"
    file: str
    heads: Annotated[list[Any], _read_list]


@dataclass(slots=True)
class Upgraded(Body):
    """Marks that the office was upgraded. A device of an earlier release cannot read this event,
    and so tells its user to update."""

    kind = "upgraded"


BODIES: dict[str, type[Body]] = {
    body.kind: body
    for body in (
        ProjectChanged, Planned, Scheduled, ProductFile, RunStarted, Answered, Undone, Missed,
        Photographed, ClockJumped, Corrected, Accepted, Rejected, Released, Held, Inspected,
        Tested, Recalled, Cleared, Noted, Sampled, Closed, Withdrawn, Voided, Vouched, Upgraded,
        ColumnsChosen, LeftOut, Settled,
    )
}  # fmt: skip
# Only a supervisor may write these.
SUPERVISORS = (
    Decision, Corrected, Inspected, Sampled, Cleared, Closed, Withdrawn, Voided, ColumnsChosen,
    Settled,
)  # fmt: skip
