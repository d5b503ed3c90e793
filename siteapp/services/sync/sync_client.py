"""A device's sync with its office: events down, events up, then photos up.

Each batch is committed alone, so a lost connection loses nothing.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from urllib.parse import urlsplit

from siteapp.model.errors import (
    InputError,
    NewerReleaseError,
    NotAllowedError,
    RefusedError,
    UnreachableError,
)
from siteapp.model.events.event import stamp
from siteapp.model.notes import Json
from siteapp.model.numbers import duration
from siteapp.model.people import INSTALLER, read_role
from siteapp.model.text import printable, read_text
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.services.sync import exchange
from siteapp.services.sync.connection import FORMAT, Line
from siteapp.services.work import photos
from siteapp.store import journal, peers, wire
from siteapp.store.journal import Head
from siteapp.store.sql import chunks
from siteapp.workflows.schedule.project import read_url


@dataclass(slots=True)
class Synced:
    sent: int = 0
    received: int = 0
    photos: int = 0
    warnings: list[str] = field(default_factory=list)

    @property
    def words(self) -> str:
        moved = f"Entries sent: {self.sent}. Received: {self.received}. Photos: {self.photos}."
        return " ".join([moved, *self.warnings])

    def warn(self, words: str) -> None:
        if words not in self.warnings:
            self.warnings.append(words)


@dataclass(slots=True)
class Transfer:
    site: Site
    line: Line
    progress: Progress
    # The most events that one transaction stores. Other writers wait for it.
    at_a_time: int
    result: Synced = field(default_factory=Synced)

    def pull(self, theirs: list[Head]) -> str | None:
        """Fetches the events that this log lacks, first from where its own chain of each device
        ends. If that does not join up, the two have gone separate ways, and the office's chain is
        read from its start. Gives why it stopped early, if some events are from a newer release."""
        result = self.result
        for from_the_start in (False, True):
            with self.site.database.read() as session:
                ours = {head.branch: head.seq for head in journal.heads(session)}
                lacking = exchange.lacking(session, theirs)
            after = {h.branch: 0 if from_the_start else ours.get(h.branch, 0) for h in lacking}
            total = result.received + sum(max(0, h.seq - after[h.branch]) for h in lacking)
            while wanted := [
                [h.branch, after[h.branch]] for h in lacking if after[h.branch] < h.seq
            ]:
                self.progress("Receiving", result.received, total)
                reply = self.line.call("pull", FORMAT | {"wanted": wanted})
                if not any(seq > after[branch] for branch, seq in reply["reached"].items()):
                    raise ValueError
                for some in chunks(reply["events"], self.at_a_time):
                    self.progress("Receiving", result.received, total)
                    taken = exchange.take(self.site, some)
                    result.received += len(taken.new)
                    if taken.unreadable:
                        result.warn(taken.unreadable)
                    if taken.newer:
                        return taken.newer
                after |= reply["reached"]
        return None

    def push(self, theirs: list[Head], installers: bool) -> bool:
        """Sends the events that the office lacks. Gives whether anything was sent."""
        database, result, pushed = self.site.database, self.result, False
        with database.read() as session:
            ours, reached = journal.heads(session), exchange.held_by_them(session, theirs)
        ahead = {head.device for head in theirs} - {h.device for h in ours if h.branch in reached}
        ours = [head for head in ours if head.device not in ahead]  # left unread, being newer
        total = sum(head.seq - reached.get(head.branch, start_of(head)) for head in ours)
        for head in ours:
            after = reached.get(head.branch, 0)
            while after < head.seq:
                self.progress("Sending", min(result.sent, total), total)
                with database.read() as session:
                    items = exchange.batch(session, head.branch, after)
                    if installers and head.device != database.device:
                        # The office would void a decision that came this way.
                        items = exchange.before_any_decision(session, items)
                if not items:
                    result.warn("Another device's decisions must be sent from that device.")
                    break
                reply, pushed = self.line.call("push", FORMAT | {"events": items}), True
                result.sent += reply["new"]
                if voided := reply["voided"]:
                    result.warn(f"As an installer's device, {voided} of its decisions are void.")
                if unreadable := reply.get("unreadable"):
                    result.warn(f"The office says: {printable(str(unreadable))[:300]}")
                if reply["early"]:
                    result.warn("The office lacks entries that others follow. Sync again.")
                    break
                after = items[-1][2]
        return pushed

    def note(self, theirs: list[Head], awaited: list[str]) -> list[str]:
        """Notes what the office holds, and gives the photos that it awaits from here. The two go
        together: a photo must count as unsent from when its entry no longer does."""
        with self.site.database.read() as session:
            names = peers.photos_held(session, map(str, awaited))
        exchange.note_confirmed(self.site, theirs, len(names))
        return names

    def send_photos(self, theirs: list[Head], awaited: list[str]) -> None:
        names = self.note(theirs, awaited)
        for name in names:
            self.progress("Sending photos", self.result.photos, len(names))
            self.line.call("photo", photos.require(self.site, name))
            self.result.photos += 1
        exchange.note_confirmed(self.site, theirs, 0)


def start_of(head: Head) -> int:
    """The number of the entry that a chain branches off from. 0 for a device's first chain."""
    return 0 if head.branch == head.device else int(head.branch.split("~")[1]) - 1


_CLOCK_SECONDS = 120


@dataclass(frozen=True, slots=True)
class Standing:
    url: str | None
    role: str | None
    last_sync: str | None
    # How many entries and photos no other log has yet shown that it holds.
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
    """The office's address, with its host in small letters: the on-screen keys type capitals."""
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
    """Syncs with the office, and gives what was exchanged. The address and the token are remembered
    once the office has taken them. `waiting` is called while the office has not answered, and may
    raise to give up."""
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
