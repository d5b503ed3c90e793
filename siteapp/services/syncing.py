"""A device's sync with its office. Each batch is committed alone, so a cut loses nothing."""

from collections.abc import Callable
from dataclasses import dataclass
from urllib.parse import urlsplit

from siteapp.model.errors import (
    InputError,
    NewerReleaseError,
    NotAllowedError,
    RefusedError,
    UnreachableError,
)
from siteapp.model.events import stamp
from siteapp.model.notes import Json
from siteapp.model.numbers import duration
from siteapp.model.people import INSTALLER, read_role
from siteapp.model.text import read_text
from siteapp.services import exchange
from siteapp.services.calling import FORMAT, Line
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.services.transfer import Synced, Transfer, start_of
from siteapp.store import journal, peers, wire
from siteapp.workflows.project import read_url

_CLOCK_SECONDS = 120


@dataclass(frozen=True, slots=True)
class Standing:
    url: str | None
    role: str | None
    last_sync: str | None
    # What no other log has yet shown that it holds.
    unsent: int
    photos_unsent: int

    @property
    def waiting(self) -> str:
        entries = f"{self.unsent} {'entry' if self.unsent == 1 else 'entries'}"
        photos = f" and {self.photos_unsent} photo{'s' * (self.photos_unsent != 1)}"
        return entries + (photos if self.photos_unsent else "")

    @property
    def words(self) -> str:
        office = f"The office is {self.url}." if self.url else "No office is set."
        return f"{office} Not yet confirmed by another log: {self.waiting}."


def standing(site: Site) -> Standing:
    with site.database.read() as session:
        office, confirmed = (peers.get(session, name) for name in (peers.OFFICE, peers.CONFIRMED))
        reached = confirmed.get("branches", {})
        unsent = sum(
            h.seq - min(h.seq, reached.get(h.branch, start_of(h))) for h in journal.heads(session)
        )
    url, role, last = (office.get(name) for name in ("url", "role", "last_sync"))
    return Standing(url, role, last, unsent, confirmed.get("photos", 0))


def read_address(value: object) -> str:
    """The on-screen keys type capitals."""
    parts = urlsplit(read_url(value))
    return f"{parts.scheme}://{parts.netloc.lower()}{parts.path}"


def read_token(value: object) -> str:
    if not (token := read_text(value, 100)) or not token.isascii():
        raise InputError("A token is six groups of four plain letters and digits.")
    return token


def _where(site: Site, url: str | None, token: str | None) -> tuple[str, str]:
    with site.database.read() as session:
        office = peers.get(session, peers.OFFICE)
    if not (address := read_address(url) if url else office.get("url")):
        raise InputError(
            "No office is set. Give its address and a token: `siteapp sync URL --token TOKEN`. "
            "Without an office, `siteapp sync --to FILE` writes a file."
        )
    if token:
        return address, read_token(token)
    # A remembered token is never shown to another address.
    if address != office.get("url"):
        raise InputError(
            f"This device has no token for {address} yet. At the office, run `siteapp device "
            f"enrol NAME` or open /devices. Then here: `siteapp sync {address} --token TOKEN`."
        )
    return address, office["token"]


def sync(
    site: Site,
    url: str | None = None,
    token: str | None = None,
    progress: Progress = silent,
    waiting: Callable[[], None] | None = None,
    at_a_time: int = exchange.BATCH_EVENTS,
) -> Synced:
    """The address and the token are remembered once the office has taken them. `waiting` is
    called while the office has not answered, and may raise to give up."""
    if site.user:
        raise NotAllowedError("This server's own sync is set up on the server itself.")
    line = Line(*_where(site, url, token), waiting)
    transfer = Transfer(site, line, progress, at_a_time)
    try:
        hello = line.call("hello", FORMAT | {"now": stamp(site.now())})
        if hello["format"] > wire.FORMAT:
            raise NewerReleaseError(
                "The office has a newer siteapp. Update this one; nothing is lost."
            )
        if hello["log"] == _own_name(site):
            # It would make the office an installer's device, on which nobody could undo that.
            raise RefusedError(f"{line.url} serves this very log. Sync from another device.")
        role, offset = str(read_role(hello["role"])), float(hello["clock_offset"])
        theirs = exchange.read_heads(hello["heads"])
        _remember(site, {"url": line.url, "token": line.token, "role": role})
        try:
            newer = transfer.pull(theirs)
        finally:
            transfer.note(theirs, hello["photos"])
        after = line.call("state", FORMAT) if transfer.push(theirs, role == INSTALLER) else hello
        theirs = exchange.read_heads(after["heads"])
        newer = newer or transfer.pull(theirs)
        transfer.send_photos(theirs, after["photos"])
    except (LookupError, TypeError, ValueError, AttributeError):
        raise UnreachableError(f"{line.url} did not answer as an office does.") from None
    if newer:
        raise NewerReleaseError(f"Not all of the office's log could be read. {newer}")
    _remember(site, {"last_sync": stamp(site.clock.now())})
    if abs(offset) > _CLOCK_SECONDS:
        way = "ahead of" if offset > 0 else "behind"
        span = duration(round(abs(offset) / 60))
        transfer.result.warn(f"This device's clock is {span} {way} the office's. Put it right.")
    return transfer.result


def _own_name(site: Site) -> str:
    site.database.writing_as()  # A copy of the office's log takes a name of its own first.
    with site.database.read() as session:
        return peers.own_name(session)


def _remember(site: Site, changes: Json) -> None:
    with site.database.read() as session:
        before = peers.get(session, peers.OFFICE)
    if before | changes != before:
        with site.database.write() as session:
            peers.put(session, peers.OFFICE, changes)
