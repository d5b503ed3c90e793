"""A step is data: an instruction, its source, and the answers it accepts. Fronts only draw it."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from siteapp.model.fields import FIELDS, Field
from siteapp.model.notes import Citation, Note, Values
from siteapp.model.numbers import Quantity, spans
from siteapp.model.text import read_text
from siteapp.workflows.run.anchor import Anchor

ANSWER_FIELDS = FIELDS | {
    "note": Field("What happened?", partial(read_text, limit=200)),
    "witness": Field("The supervisor's name", FIELDS["installer"].reader),
    "coldest": Field("Lowest temperature during the cure", FIELDS["temperature"].reader),
    "torque": Field("Torque applied", Quantity("Nm", 0, 100_000)),
}


@dataclass(frozen=True, slots=True)
class Choice:
    """One way to answer. Its id up to any colon names the action."""

    id: str
    label: str
    # The holes that it covers. With `pick`, the installer says which of them.
    anchor_ids: tuple[str, ...]
    pick: bool = False
    asks: tuple[str, ...] = ()
    values: Values = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Step:
    key: str
    title: str
    text: str
    anchors: tuple[Anchor, ...]
    citation: Citation | None = None
    # Shown on the step itself: a value to type, and the usual answers.
    entry: Choice | None = None
    choices: tuple[Choice, ...] = ()
    # A tap further away: what can go wrong, and what can differ from the description.
    problems: tuple[Choice, ...] = ()
    changes: tuple[Choice, ...] = ()
    notes: tuple[Note, ...] = ()
    # The end of the working time, while it runs, and when to ring before it.
    deadline: datetime | None = None
    rings_at: datetime | None = None
    # When the mortar in the mixer will have gelled, and this step no longer holds.
    lapses_at: datetime | None = None
    # What "undo" would take back.
    undo: str | None = None
    # Whether nothing is left to do for now.
    idle: bool = False
    # An answer must bring this back, so that a repeated or late one is never recorded.
    token: str = ""

    @property
    def anchor_ids(self) -> tuple[str, ...]:
        return ids(self.anchors)

    @property
    def drawn(self) -> bool:
        """Whether the step is shown with a drawing of a section through the hole."""
        return self.key in ("drill", "marks", "inject", "set", "refill")

    @property
    def first_is_usual(self) -> bool:
        """Whether a front may suggest the first choice. It may not where a value is to be typed, or
        where the choices are of one kind, such as dry, wet or flooded."""
        kinds = {choice.id.partition(":")[0] for choice in self.choices}
        return not self.entry and len(kinds) == len(self.choices)

    @property
    def offered(self) -> tuple[Choice, ...]:
        entry = (self.entry,) if self.entry else ()
        return (*entry, *self.choices, *self.problems, *self.changes)


@dataclass(frozen=True, slots=True)
class Answer:
    token: str
    choice: str
    # As typed. They are read by the same reader as everything else.
    values: Mapping[str, object] = field(default_factory=dict)
    # None is every hole that the choice covers.
    anchor_ids: tuple[str, ...] | None = None
    # When it was given, if it is saved later: a countdown must not start late.
    at: datetime | None = None
    # Names this one tap, so that sending it again records nothing more.
    tap: str | None = None
    # The button's words, if the tap had to wait for a connection. Such a tap is never dropped.
    waited: str | None = None


def ids(anchors: Iterable[Anchor]) -> tuple[str, ...]:
    return tuple(anchor.id for anchor in anchors)


def numbers(anchors: Iterable[Anchor]) -> str:
    return spans(anchor.number for anchor in anchors)
