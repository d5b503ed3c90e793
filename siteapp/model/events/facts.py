"""What an event of a run can say was done, measured or seen. These classes are a stored format.

A fact holds no verdict. Whether it is a fault is for the judge to say.
"""

from dataclasses import dataclass, replace
from datetime import datetime
from enum import StrEnum
from functools import lru_cache
from typing import Annotated, Any, ClassVar

from siteapp.model.errors import InputError
from siteapp.model.events.codec import MalformedError, require
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json, Note, Values

_LONGEST_WORKING_TIME = 100_000


@lru_cache(maxsize=8192, typed=True)
def _is_canonical(name: str, value: object) -> bool:
    if name == "batch":
        return isinstance(value, str)
    try:
        read = FIELDS[name].reader(value)
    except (KeyError, InputError):
        return False
    # Free text is tidied on reading, and a later release may tidy it differently.
    free = name in ("project", "mark", "location", "installer", "product", "steel", "set_at")
    return isinstance(value, str) if free else read == value


def read_values(content: Any) -> Values:
    """Fields of a description, each as its reader gives it. None is "not known"."""
    require(type(content) is dict, "an object is expected")
    for name, value in content.items():
        try:
            hashable = tuple(map(tuple, value)) if type(value) is list else value
            sound = name in FIELDS if value is None else _is_canonical(name, hashable)
        except TypeError:
            sound = False
        if not sound:
            raise MalformedError(f"{name[:40]} has no such value")
    values: Values = content
    return values


# Values that are checked when they are read from an event.
StoredValues = Annotated[Values, read_values]


class State(StrEnum):
    PLANNED = "planned"
    ACTIVE = "active"
    # Out of its run for now.
    LEFT = "left"
    ABANDONED = "abandoned"
    # Out of this run for good, since another run has taken the anchor over.
    ELSEWHERE = "elsewhere"


class Detour(StrEnum):
    """A step outside the plan."""

    REFILL = "refill"
    FILL = "fill"
    MEASURE = "measure"


class Mishap(StrEnum):
    NOT_DONE = "not_done"
    NOT_MEASURED = "moved"
    NO_NEW_MIXER = "mixer"
    BAD_CARTRIDGE = "cartridge"
    NOT_FULL = "not_full"
    LATE = "late"
    DISTURBED = "disturbed"
    TURNED = "turned"
    REPORTED = "reported"
    MISSED_TAP = "missed_tap"
    INJECT_UNDONE = "inject_undone"
    NOT_SCHEDULED = "not_scheduled"


@dataclass(frozen=True, slots=True)
class Seen:
    """A finding as somebody saw it: its key, and the values that it rested on then."""

    key: str
    # None stands for any values. Only events of format 0001 are read that way.
    values: dict[str, float | str] | None


@dataclass(frozen=True, slots=True)
class Cartridge:
    """The cartridge in the dispenser."""

    product: str
    batch: str | None = None
    expiry: str | None = None
    # `used_ml` estimates the mortar that it has given, and the installer may put that right.
    # `poured_ml` is the plain sum of what the holes filled from it need.
    used_ml: float = 0
    poured_ml: float = 0
    # Whether it was confirmed in this run, and whether the installer went on despite its label.
    confirmed: bool = True
    excused: bool = False

    def __post_init__(self) -> None:
        read_values({"expiry": self.expiry})


@dataclass(slots=True, kw_only=True)
class Fact:
    tagged: ClassVar[bool] = True
    # The anchors that the fact is about. None means every anchor that the event names.
    anchors: tuple[str, ...] | None = None


@dataclass(slots=True)
class Reading(Fact):
    """Values that were measured or stated on site."""

    values: StoredValues
    # The revision of the product file that goes with them, if it is not the run's.
    file: str | None = None
    # The corrected time of setting, where `values` has one as it was typed.
    set_at: datetime | None = None


@dataclass(slots=True)
class Confirmed(Fact):
    """A step was answered. Without a title, it was worded as when the run last stored it, or else
    it is one of the questions about the conditions."""

    key: str
    title: str = ""
    detail: str = ""
    done: bool = True
    source: str = ""
    basis: str = ""
    # The instruction, word for word. It is kept for the record, and no rule reads it.
    told: str = ""
    # When and by whom, if that was not this event's time and author.
    at: datetime | None = None
    who: str = ""

    @property
    def wording(self) -> tuple[str, str, str, str]:
        return self.title, self.source, self.basis, self.told

    def worded(self, wording: tuple[str, str, str, str]) -> "Confirmed":
        title, source, basis, told = wording
        return replace(self, title=title, source=source, basis=basis, told=told)


@dataclass(slots=True)
class Fixed(Fact):
    """The work was done to these values, so a revised line no longer changes them."""

    values: StoredValues
    # What the plan had assumed for fields that nobody stated.
    assumed: StoredValues
    # Drilling fixes only the hole. Injecting fixes the whole anchor.
    whole: bool = False


@dataclass(slots=True)
class Marked(Fact):
    """The rod or bar that the crew marked, where the line was revised after the run began."""

    values: StoredValues


@dataclass(slots=True)
class Redo(Fact):
    """These steps have to be done again."""

    keys: tuple[str, ...]


@dataclass(slots=True)
class Injected(Fact):
    # The working time that the countdown showed.
    working_min: float | None = None
    # The mortar needed by all the holes filled from this cartridge so far, these included.
    poured_ml: float = 0

    def __post_init__(self) -> None:
        require(0 <= (self.working_min or 0) <= _LONGEST_WORKING_TIME, "no such working time")


@dataclass(slots=True)
class Inserted(Fact):
    """The rod or bar went in: at the time of the event, or else at the time on a paper form."""

    paper_time: datetime | None = None


@dataclass(slots=True)
class Trouble(Fact):
    """Something went wrong. `words` are the installer's own, or the title of a step."""

    what: Mishap
    words: str = ""
    source: str = ""


@dataclass(slots=True)
class Colder(Fact):
    """A temperature that was read during the cure, in °C."""

    temperature: float


@dataclass(slots=True)
class Torqued(Fact):
    applied: float


@dataclass(slots=True)
class Witnessed(Fact):
    name: str
    signed_in: bool


@dataclass(slots=True)
class Remark(Fact):
    words: str


@dataclass(slots=True)
class Moved(Fact):
    """The anchor was left out of its run, taken up again or abandoned."""

    state: State


@dataclass(slots=True)
class Diverted(Fact):
    """The next step is this detour. If `detour` is None, the detour is over."""

    detour: Detour | None = None


@dataclass(slots=True)
class Insisted(Fact):
    """The run stopped for these findings, and the installer said that the work was already done."""

    findings: tuple[Seen, ...]


@dataclass(slots=True)
class Loaded(Fact):
    cartridge: Cartridge


@dataclass(slots=True)
class Fitted(Fact):
    """The step that confirmed the cartridge or mixer now in use. No step means it was taken off."""

    part: str
    step: Confirmed | None = None


@dataclass(slots=True)
class Flowed(Fact):
    """Mortar moved through the mixer: at the time of the event, or else at `at`."""

    at: datetime | None = None


StoredFact = (
    Reading | Confirmed | Fixed | Marked | Redo | Injected | Inserted | Trouble | Colder
    | Torqued | Witnessed | Remark | Moved | Diverted | Insisted | Loaded | Fitted | Flowed
)  # fmt: skip


# The three below are never written. They are what is left of the verdicts in format 0001.


@dataclass(slots=True)
class Carried(Fact):
    """A deviation that an earlier release recorded. It holds until it is released."""

    note: Note


@dataclass(slots=True)
class Stored(Fact):
    """Changes to the results that an earlier release stored: "facts", "plan", "check" and the
    cure. They are used only while the product file is not at hand, and for a record's digest."""

    results: Json


@dataclass(slots=True)
class Revised(Fact):
    """An earlier release compared the anchor with this revision of its line."""

    specified: Json
    # The hint that it gave, if the hole had been drilled by then.
    hint: Note | None = None
