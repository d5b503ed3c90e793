"""Events as they travel between logs. The form is a stored format: files on sticks hold it."""

import re
from datetime import datetime
from functools import lru_cache
from typing import Any

from siteapp.model.dates import read_zone
from siteapp.model.errors import DamagedError, InputError, NewerReleaseError
from siteapp.model.events.bodies import BODIES
from siteapp.model.events.event import VERSION, Event, hash_of, stamp
from siteapp.model.events.payloads import body_of
from siteapp.model.notes import Json
from siteapp.model.text import quoted
from siteapp.store.journal import COLUMNS, payload_of

FORMAT = 2
_AT, _VERSION, _PAYLOAD = map(COLUMNS.index, ("at", "version", "payload"))
_TYPES = [int if name in ("seq", "stream_order", "version") else str for name in COLUMNS]
_DEVICE = re.compile("[0-9a-f]{16}")
_CONTROL = re.compile("[\x00-\x08\x0a-\x1f\x7f-\x9f]")
# No release writes this escape: it stands for a control character or half a surrogate pair.
_ESCAPE = re.compile(r"(?<!\\)(?:\\\\)*\\u")
_LONGEST_PAYLOAD = 2_000_000


def packed(row: Json) -> list[Any]:
    return [stamp(row[name]) if name == "at" else row[name] for name in COLUMNS]


@lru_cache(4096)
def _sound(device: str, stream: str, who: str, zone: str) -> bool:
    plain = len(stream) < 2000 and len(who) < 500 and not _CONTROL.search(stream + who)
    return bool(plain and _DEVICE.fullmatch(device) and read_zone(zone) == zone)


def unpacked(item: object) -> tuple[Json, Event]:
    """The row and its event, once its form and its hash are checked. The body may be Malformed."""
    if isinstance(item, list) and len(item) > _VERSION:
        version = item[_VERSION]
        if isinstance(version, int) and version > VERSION:
            raise NewerReleaseError("It holds entries from a newer siteapp. Update this one.")
    try:
        if not isinstance(item, list) or list(map(type, item)) != _TYPES:
            raise ValueError
        values = item.copy()
        at = values[_AT] = datetime.fromisoformat(item[_AT])
        row, text = dict(zip(COLUMNS, values, strict=True)), item[_PAYLOAD]
        if (
            at.utcoffset()
            or not at.tzinfo
            or len(text) > _LONGEST_PAYLOAD
            or not 1900 < at.year < 2900
        ):
            raise ValueError
        payload = payload_of(text)
        values[_PAYLOAD] = payload or {}
        event = Event(*values, body_of(row["kind"], row["version"], payload))  # type: ignore[call-arg]
        if (
            hash_of(row) != event.hash
            or not _sound(event.device, event.stream, event.who, event.zone)
            or not (0 < event.seq < 2**31 and 0 < event.order < 2**30 and event.version > 0)
            or not (len(event.id) == 32 and event.id.isalnum())
            or ("\\u" in text and _ESCAPE.search(text))
        ):
            raise ValueError
    except (ValueError, RecursionError, InputError):
        named = item[1:3] if isinstance(item, list) and len(item) > 2 else ["?", "?"]
        which = f"Entry {quoted(named[1])} of device {quoted(named[0])}"
        raise DamagedError(f"{which} is damaged, or was changed on its way.") from None
    if event.kind not in BODIES:
        raise NewerReleaseError("It holds entries from a newer siteapp. Update this one.")
    return row, event
