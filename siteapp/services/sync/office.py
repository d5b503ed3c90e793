"""The office's side of a sync, and the devices that may ask for one."""

import base64
import secrets
from dataclasses import dataclass
from datetime import datetime, timedelta

from siteapp.model.errors import InputError, NewerReleaseError, NotFoundError
from siteapp.model.events.bodies import Upgraded
from siteapp.model.events.event import Entry, stamp
from siteapp.model.fields import FIELDS
from siteapp.model.notes import Json
from siteapp.model.people import INSTALLER, read_role
from siteapp.model.text import printable, quoted, search_key
from siteapp.services.site import Site
from siteapp.services.sync import exchange
from siteapp.store import accounts, journal, peers, wire
from siteapp.store.journal import Author
from siteapp.store.writing import write

_LIFE = timedelta(days=36_500)
_MOST_ASKED = 200
_UPGRADED = f"format:{wire.FORMAT}"


@dataclass(frozen=True, slots=True)
class Device:
    name: str
    role: str
    revoked: bool = False
    last_seen: str | None = None
    # Seconds by which its clock was ahead of the office's, at its last sync.
    clock_offset: float | None = None
    # The sync format that it used at its last sync.
    format: int | None = None

    @property
    def standing(self) -> str:
        if self.revoked or self.last_seen is None:
            return "revoked" if self.revoked else "has not synced yet"
        seen = f"last synced {self.last_seen[:16].replace('T', ' ')} UTC"
        old = ", needs updating" * ((self.format or wire.FORMAT) < wire.FORMAT)
        return f"{seen}, clock off by {self.clock_offset:+.0f} s{old}"


def _key(name: str) -> str:
    return peers.DEVICE + search_key(name)


def _plain(token: str) -> str:
    """The token in capitals, without dashes or spaces. No token holds 0, 1 or 8, so those are read
    as O, I and B."""
    return "".join(token.upper().translate(str.maketrans("018", "OIB", "-")).split())


def enrol(site: Site, name: object, role: object = None) -> str:
    """Enrols a device, and gives its token in groups that can be typed in gloves. The token
    replaces any that the device had."""
    site.require_supervisor("enrol a device")
    device = Device(FIELDS["installer"].reader(name), str(read_role(role or INSTALLER)))
    token = base64.b32encode(secrets.token_bytes(15)).decode()
    with site.database.write() as session:
        accounts.revoke(session, key := _key(device.name), "device")
        accounts.issue(session, "device", key, site.clock.now(), _LIFE, token)
        peers.put(session, key, {"name": device.name, "role": device.role, "revoked": False})
    return "-".join(token[start : start + 4] for start in range(0, len(token), 4))


def revoke(site: Site, name: str) -> None:
    site.require_supervisor("revoke a device")
    with site.database.write() as session:
        if not peers.get(session, _key(name)):
            raise NotFoundError(f"No device {quoted(name)} is enrolled.")
        accounts.revoke(session, _key(name), "device")
        peers.put(session, _key(name), {"revoked": True})


def devices(site: Site) -> list[Device]:
    site.require_supervisor("see the devices")
    with site.database.read() as session:
        return [Device(**content) for content in peers.devices(session)]


def device_of(site: Site, token: str) -> Device | None:
    with site.database.read() as session:
        row = accounts.token_row(session, "device", _plain(token), site.clock.now())
        return Device(**peers.get(session, row.account)) if row and row.account else None


def _require_format(asked: Json) -> None:
    if not isinstance(version := asked.get("format"), int):
        raise InputError("format must be stated.")
    if version > wire.FORMAT:
        raise NewerReleaseError(
            "The device has a newer siteapp than the office. Update the office."
        )


def hello(site: Site, device: Device, asked: Json) -> Json:
    _require_format(asked)
    own = site.database.writing_as()  # A log that was copied here takes a name of its own first.
    now = site.clock.now()
    try:
        offset = round((datetime.fromisoformat(asked["now"]) - now).total_seconds(), 1)
    except (KeyError, TypeError, ValueError):
        raise InputError("now must be the device's time, with its offset from UTC.") from None
    with site.database.write() as session:
        seen = {"last_seen": stamp(now), "clock_offset": offset, "format": asked["format"]}
        peers.put(session, _key(device.name), seen)
        # An earlier release tells its user to update once it meets an event that it cannot read.
        if asked["format"] < wire.FORMAT and not journal.last_orders(session, [_UPGRADED]):
            body = Upgraded(says=f"The office has been upgraded to format {wire.FORMAT}")
            write(session, Author(own, "siteapp", now, site.zone), [Entry(_UPGRADED, body)])
        log = peers.own_name(session)
    you = {"name": device.name, "role": device.role, "clock_offset": offset}
    # An earlier release would send nothing to an office that named a later format.
    return state(site) | you | {"log": log, "format": asked["format"]}


def state(site: Site) -> Json:
    with site.database.read() as session:
        heads, photos = journal.heads(session), peers.photos_awaited(session)
    return {"format": wire.FORMAT, "heads": heads, "photos": photos}


def pull(site: Site, asked: Json) -> Json:
    """One batch, from the first of the chains asked for. `wanted` is [[branch, after], …]."""
    _require_format(asked)
    wanted = asked.get("wanted")
    if not isinstance(wanted, list) or not all(
        isinstance(one, list) and list(map(type, one)) == [str, int] and 0 <= one[1] < 2**31
        for one in wanted
    ):
        raise InputError("wanted must be a list of [branch, after].")
    items: list[object] = []
    reached, size = {}, 0
    with site.database.read() as session:
        for branch, after in wanted[:_MOST_ASKED]:
            if some := exchange.batch(session, printable(branch), after):
                items += some
                reached[branch] = some[-1][2]
                size += sum(len(item[10]) for item in some)
            if len(items) >= exchange.BATCH_EVENTS or size > exchange.LARGEST_BATCH // 8:
                break
    return {"events": items, "reached": reached}


def push(site: Site, device: Device, asked: Json) -> Json:
    """Takes in a device's events. The reply confirms that they are on the office's disk."""
    _require_format(asked)
    if not isinstance(items := asked.get("events"), list):
        raise InputError("events must be a list.")
    taken = exchange.take(site, items, device.name if device.role == INSTALLER else None)
    if taken.newer:
        raise NewerReleaseError(f"The office could not read all of it. {taken.newer}")
    counts = {"new": len(taken.new), "early": taken.early, "voided": taken.voided}
    return counts | ({"unreadable": taken.unreadable} if taken.unreadable else {})
