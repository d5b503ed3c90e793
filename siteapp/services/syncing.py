"""A device's sync with its office. Each batch is committed alone, so a cut loses nothing."""

import json
from dataclasses import dataclass, field

from siteapp.model.errors import InputError, NewerReleaseError, NotAllowedError, UnreachableError
from siteapp.model.events import stamp
from siteapp.model.notes import Json
from siteapp.model.numbers import duration
from siteapp.model.people import INSTALLER, read_role
from siteapp.model.text import read_text
from siteapp.services import exchange, photos
from siteapp.services.calling import Line
from siteapp.services.progress import Progress, silent
from siteapp.services.site import Site
from siteapp.store import journal, peers, wire
from siteapp.store.journal import Head
from siteapp.workflows.project import read_url

_FORMAT = {"format": wire.FORMAT}
_CLOCK_SECONDS = 120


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


@dataclass(frozen=True, slots=True)
class Standing:
    url: str | None
    role: str | None
    last_sync: str | None
    # What no other log has yet shown that it holds.
    unsent: int
    photos_unsent: int

    @property
    def words(self) -> str:
        office = f"The office is {self.url}." if self.url else "No office is set."
        photos = f", and {self.photos_unsent} photos" if self.photos_unsent else ""
        return f"{office} Not yet confirmed by another log: {self.unsent} entries{photos}."


def standing(site: Site) -> Standing:
    with site.database.read() as session:
        office, confirmed = (peers.get(session, name) for name in (peers.OFFICE, peers.CONFIRMED))
        reached = confirmed.get("branches", {})
        unsent = sum(
            h.seq - min(h.seq, reached.get(h.branch, _start(h))) for h in journal.heads(session)
        )
    url, role, last = (office.get(name) for name in ("url", "role", "last_sync"))
    return Standing(url, role, last, unsent, confirmed.get("photos", 0))


def _start(head: Head) -> int:
    """The last entry before a chain's own."""
    return 0 if head.branch == head.device else int(head.branch.split("~")[1]) - 1


def sync(
    site: Site, url: str | None = None, token: str | None = None, progress: Progress = silent
) -> Synced:
    """The address and the token are remembered once the office has taken them."""
    if site.user:
        raise NotAllowedError("This server's own sync is set up on the server itself.")
    with site.database.read() as session:
        office = peers.get(session, peers.OFFICE)
    url = read_url(url) if url else office.get("url")
    # A remembered token is never shown to another address.
    token = (
        read_text(token, 100)
        if token
        else office["token"]
        if office and office["url"] == url
        else ""
    )
    if not url or not token or not token.isascii():
        raise InputError(
            "Give the office's address and a token, which `siteapp device enrol NAME` prints there."
        )
    line, result = Line(url, token), Synced()
    hello = line.call("hello", _FORMAT | {"now": stamp(site.now())})
    if hello.get("format") != wire.FORMAT:
        raise NewerReleaseError("The office has a newer siteapp. Update this one; nothing is lost.")
    try:
        role, offset = str(read_role(hello["role"])), float(hello["clock_offset"])
        _remember(site, office, {"url": url, "token": token, "role": role})
        theirs = exchange.read_heads(hello["heads"])
        newer = _pull(site, line, theirs, result, progress)
        _push(site, line, theirs, role, result, progress)
        after = line.call("state", _FORMAT) if result.sent else hello
        theirs = exchange.read_heads(after["heads"])
        newer = newer or _pull(site, line, theirs, result, progress)
        _send_photos(site, line, theirs, [str(name) for name in after["photos"]], result, progress)
    except (KeyError, TypeError, ValueError):
        raise UnreachableError(f"{url} did not answer as an office does.") from None
    if newer:
        raise NewerReleaseError(f"Not all of the office's log could be read. {newer}")
    _remember(site, office, {"last_sync": stamp(site.clock.now())})
    if abs(offset) > _CLOCK_SECONDS:
        way = "ahead of" if offset > 0 else "behind"
        span = duration(round(abs(offset) / 60))
        result.warnings.append(f"This device's clock is {span} {way} the office's. Put it right.")
    return result


def _remember(site: Site, before: Json, changes: Json) -> None:
    if before | changes != before:
        with site.database.write() as session:
            peers.put(session, peers.OFFICE, changes)


def _pull(
    site: Site, line: Line, theirs: list[Head], result: Synced, progress: Progress
) -> str | None:
    """First from where our own chain of each device ends. If that does not join up, the two have
    gone separate ways, and the office's is read from its start."""
    for from_the_start in (False, True):
        with site.database.read() as session:
            ours = {head.branch: head.seq for head in journal.heads(session)}
            lacking = exchange.lacking(session, theirs)
        after = {h.branch: 0 if from_the_start else ours.get(h.branch, 0) for h in lacking}
        total = result.received + sum(max(0, head.seq - after[head.branch]) for head in lacking)
        while wanted := [[h.branch, after[h.branch]] for h in lacking if after[h.branch] < h.seq]:
            progress("Receiving", result.received, total)
            reply = line.call("pull", _FORMAT | {"wanted": wanted})
            if not any(seq > after[branch] for branch, seq in reply["reached"].items()):
                raise ValueError
            taken = exchange.take(site, reply["events"])
            result.received += len(taken.new)
            after |= reply["reached"]
            if taken.newer:
                return taken.newer
        exchange.note_confirmed(site, theirs)
    return None


def _push(
    site: Site, line: Line, theirs: list[Head], role: str, result: Synced, progress: Progress
) -> None:
    with site.database.read() as session:
        ours, reached = journal.heads(session), exchange.held_by_them(session, theirs)
    ahead = {head.device for head in theirs} - {h.device for h in ours if h.branch in reached}
    ours = [head for head in ours if head.device not in ahead]  # left unread, being newer
    total = sum(head.seq - reached.get(head.branch, 0) for head in ours)
    for head in ours:
        after, relayed = reached.get(head.branch, 0), head.device != site.database.device
        while after < head.seq:
            progress("Sending", result.sent, total)
            with site.database.read() as session:
                items = exchange.batch(session, head.branch, after)
            if role == INSTALLER and relayed:
                # The office would void a decision that came this way, so it goes from its owner.
                cut = (
                    n for n, i in enumerate(items) if exchange.is_decision(i[5], json.loads(i[10]))
                )
                items = items[: next(cut, len(items))]
            if not items:
                result.warnings.append("Another device's decisions must be sent from that device.")
                break
            reply = line.call("push", _FORMAT | {"events": items})
            result.sent += reply["new"]
            if reply["voided"]:
                result.warnings.append(
                    f"As an installer's device, {reply['voided']} of its decisions are void."
                )
            after = items[-1][2]


def _send_photos(
    site: Site,
    line: Line,
    theirs: list[Head],
    awaited: list[str],
    result: Synced,
    progress: Progress,
) -> None:
    with site.database.read() as session:
        names = peers.photos_held(session, awaited)
    exchange.note_confirmed(site, theirs, len(names))
    for name in names:
        progress("Sending photos", result.photos, len(names))
        line.call("photo", photos.require(site, name))
        result.photos += 1
    exchange.note_confirmed(site, theirs, 0)
