"""One entry of the journal. Its fields and its hash are a stored format."""

import hashlib
import json
from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from siteapp.model.notes import Json

VERSION = 1


def canonical(value: object) -> str:
    return json.dumps(
        value, sort_keys=True, separators=(",", ":"), ensure_ascii=False, allow_nan=False
    )


def stamp(moment: datetime | None) -> str | None:
    return moment.astimezone(UTC).isoformat() if moment else None


@dataclass(frozen=True, slots=True)
class Event:
    id: str
    device: str
    seq: int
    # What it is about: a run, a project or a device. `order` counts within that, so that the
    # events of a stream fall into one order whatever the clocks said.
    stream: str
    order: int
    kind: str
    version: int
    who: str
    at: datetime
    zone: str
    payload: Json
    previous: str
    hash: str = ""

    def to_json(self) -> Json:
        return {name: getattr(self, name) for name in self.__slots__} | {"at": stamp(self.at)}

    def sealed(self) -> "Event":
        """With the hash of everything else in it, the device's previous hash included."""
        content = self.to_json()
        del content["hash"]
        return replace(self, hash=hashlib.sha256(canonical(content).encode()).hexdigest())


def in_order(events: Iterable[Event]) -> list[Event]:
    """The one order of a stream's events, on every device that holds them."""
    return sorted(events, key=lambda event: (event.order, event.device, event.seq))
