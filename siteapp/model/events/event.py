"""One entry of the journal. Its fields and its hash are a stored format."""

import hashlib
import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime
from operator import attrgetter
from typing import NamedTuple

from siteapp.model.events.bodies import Answered, Body, Undone, Voided, Withdrawn
from siteapp.model.notes import Json

VERSION = 2


def canonical(value: object) -> str:
    return json.dumps(
        value, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False
    )


def stamp(moment: datetime | None) -> str | None:
    if moment is None:
        return None
    return (moment if moment.tzinfo is UTC else moment.astimezone(UTC)).isoformat()


@dataclass(slots=True)
class Event:
    id: str
    device: str
    seq: int
    # What the event is about, such as a run, an anchor or a project. `order` counts within the
    # stream, so that its events fall into one order whatever the clocks said.
    stream: str
    order: int
    kind: str
    version: int
    who: str
    at: datetime
    zone: str
    payload: Json
    previous: str
    hash: str
    # The payload, read into the class of its kind. All code but the journal's own uses this.
    body: Body

    @property
    def says(self) -> str:
        return self.body.says

    def to_json(self) -> Json:
        stored = (name for name in self.__slots__ if name != "body")
        return {name: getattr(self, name) for name in stored} | {"at": stamp(self.at)}


class Entry(NamedTuple):
    """An event that is still to be written."""

    stream: str
    body: Body


def hash_of(row: Json) -> str:
    """The SHA-256 of a stored event's canonical JSON, without its hash but with the device's
    previous one. The payload is canonical text already, so it is put in as it stands."""
    text = json.encoder.encode_basestring
    whole = (
        f'{{"at":"{stamp(row["at"])}","device":{text(row["device"])},"id":{text(row["id"])},'
        f'"kind":{text(row["kind"])},"order":{row["stream_order"]},"payload":{row["payload"]},'
        f'"previous":{text(row["previous"])},"seq":{row["seq"]},"stream":{text(row["stream"])},'
        f'"version":{row["version"]},"who":{text(row["who"])},"zone":{text(row["zone"])}}}'
    )
    return hashlib.sha256(whole.encode()).hexdigest()


def in_order(events: Iterable[Event]) -> list[Event]:
    """The one order of a stream's events, on every device that holds them."""
    return sorted(events, key=attrgetter("order", "device", "seq", "id"))


def set_aside(ordered: Sequence[Event]) -> set[str]:
    """The ids of events that stay in the history but have no effect: undone, or voided."""
    aside: set[str] = set()
    for event in reversed(ordered):
        body = event.body
        if isinstance(body, (Undone, Voided)) and event.id not in aside:
            answers = (one.id for one in ordered if isinstance(one.body, Answered))
            if isinstance(body, Voided) or body.undoes in answers:
                aside.add(body.undoes)
    return aside


def withdrawn(ordered: Sequence[Event], aside: set[str]) -> set[str]:
    """The ids of events that a supervisor has taken back. `aside` is from `set_aside`."""
    return {e.body.undoes for e in ordered if isinstance(e.body, Withdrawn) and e.id not in aside}
