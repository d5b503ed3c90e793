"""Giving and taking events and photos, whether they come over the network or in a file."""

import hashlib
import io
import json
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

from sqlmodel import Session

from siteapp.model.errors import InputError, NewerReleaseError
from siteapp.model.events import bodies
from siteapp.model.events.event import Entry, Event
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.services.files import make_folder, write_whole
from siteapp.services.products import product_files
from siteapp.services.site import Site
from siteapp.store import intake, journal, peers, rulings, wire
from siteapp.store.collector import collector_paused
from siteapp.store.journal import Author, Head
from siteapp.store.tables import PhotoRow
from siteapp.store.writing import write
from siteapp.workflows.schedule.fixing import alike, differences
from siteapp.workflows.standing.decisions import is_for_the_supervisor

BATCH_EVENTS, _BATCH_BYTES = 1000, 3_000_000
LARGEST_BATCH = 16_000_000
LARGEST_STORED_PHOTO = 5_000_000


@dataclass(slots=True)
class Taken:
    new: list[Event]
    early: int
    voided: int
    vouched: bool
    # Why some events were refused, if they come from a newer release.
    newer: str | None
    # A message that says which events could not be read, and where they are kept.
    unreadable: str | None = None


def batch(session: Session, branch: str, after: int) -> list[list[Any]]:
    items, size = [], 0
    for row in journal.chain(session, branch, after, BATCH_EVENTS):
        items.append(wire.packed(row))
        if (size := size + len(row["payload"])) > _BATCH_BYTES:
            break
    return items


def read_heads(value: object) -> list[Head]:
    rows = value if isinstance(value, list) else [None]
    if not all(isinstance(r, list) and list(map(type, r)) == [str, str, int, str] for r in rows):
        raise InputError("The other side's list of devices is damaged.")
    return [Head(*row) for row in rows if row and 0 < row[2] < 2**31]


def _found(session: Session, theirs: Iterable[Head]) -> Iterator[tuple[Head, str | None]]:
    """Each of another log's heads, with the chain of ours that holds it."""
    ours: dict[str, list[Head]] = {}
    for head in journal.heads(session):
        ours.setdefault(head.device, []).append(head)
    for head in theirs:
        own = [one for one in ours.get(head.device, ()) if one.seq >= head.seq]
        branch = next((one.branch for one in own if one.hash == head.hash), None)
        if own and not branch:
            branch = journal.branch_holding(session, own, head.seq, head.hash)
        yield head, branch


def lacking(session: Session, theirs: Iterable[Head]) -> list[Head]:
    return [head for head, branch in _found(session, theirs) if branch is None]


def held_by_them(session: Session, theirs: Iterable[Head]) -> dict[str, int]:
    """How far each of our chains is known to reach in a log with those heads."""
    reached: dict[str, int] = {}
    for head, branch in _found(session, theirs):
        if branch:
            reached[branch] = max(head.seq, reached.get(branch, 0))
    return reached


@collector_paused()
def take(
    site: Site, items: Sequence[object], installers: str | None = None, vouching: Json | None = None
) -> Taken:
    """Takes in another log's events, which are on disk when this returns. `installers` names the
    sending device, if it is an installer's. `vouching` describes the file, if they come from
    one."""
    arriving, later, newer = [], [], None
    for item in items:
        try:
            arriving.append(wire.unpacked(item))
        except NewerReleaseError as error:
            later.append(item)
            newer = str(error)
    if later:
        newer = f"{newer} They are kept in {keep(site, json.dumps(later).encode(), '.json')}."
    database = site.database
    author = Author(database.writing_as(), "siteapp", site.now(writing=True), site.zone)
    with database.write() as session:
        taken = intake.take_in(session, arriving)
        if copied := any(event.device == author.device for event in taken.new):
            # Another log writes under this one's name, so one of them is a copy.
            author = replace(author, device=database.rename(session))
        voids = _voids(session, taken.new, installers) if installers else []
        write(session, author, voids)
        # Vouching for nothing but others' vouching would never end.
        vouched = bool(vouching) and any(event.kind != "vouched" for event in taken.new)
        if vouching and vouched:
            says = f"Vouched for the file {vouching['file']}"
            entry = Entry(f"files:{author.device}", bodies.Vouched(**vouching, says=says))
            write(session, replace(author, who=site.name or author.who), [entry])
    if copied:
        database.device = author.device
    if taken.new:
        product_files.supply(site)
    if not installers:  # An installer's device has no say in the office's catalogue.
        product_files.receive(site, taken.new)
    unreadable = _keep_unreadable(site, taken.new, arriving)
    return Taken(taken.new, taken.early, len(voids), vouched, newer, unreadable)


def _keep_unreadable(site: Site, new: list[Event], arrived: list[tuple[Json, Event]]) -> str | None:
    """Saves new malformed events to a file, and gives a message about them, or None. They are not
    applied, but stay in their chain, so that the work behind them arrives."""
    if not (broken := {e.id: e.body for e in new if isinstance(e.body, bodies.Malformed)}):
        return None
    rows = [row for row, event in arrived if event.id in broken]
    path = keep(site, json.dumps([wire.packed(row) for row in rows]).encode(), ".json")
    first, more = rows[0], f", and {len(rows) - 1} more" * (len(rows) > 1)
    return (
        f"Entry {first['seq']} of device {first['device']} is malformed "
        f"({printable(broken[first['id']].complaint)[:100]}){more}: refused, and kept in {path}."
    )


def _decisions(session: Session, events: list[Event]) -> Iterator[Event]:
    """Those of the events that only a supervisor may write. All must be in the log already."""
    arrived = {event.id for event in events}
    asked = {e.stream for e in events if isinstance(e.body, bodies.Scheduled | bodies.Noted)}
    known = journal.streams(session, asked)
    for event in events:
        body, stream = event.body, known.get(event.stream, [])
        if isinstance(body, bodies.Scheduled):
            earlier = [one for one in stream if one.id not in arrived]
            if _changes_the_design(session, event, body, earlier):
                yield event
        elif isinstance(body, bodies.Noted):
            answered = (one for one in stream if one.id in body.saw)
            if not is_for_the_supervisor(event) and any(map(is_for_the_supervisor, answered)):
                yield event
        elif isinstance(body, bodies.SUPERVISORS) or getattr(body, "changes", None):
            yield event


def _changes_the_design(
    session: Session, event: Event, body: bodies.Scheduled, earlier: list[Event]
) -> bool:
    """Whether the event changes what others have scheduled or built to. An installer's device may
    bring a line of its own, but may not do that."""
    ours = [one.body for one in earlier if isinstance(one.body, bodies.Scheduled)]
    if body.withdrawn or body.restored or not all(alike(one, body) for one in ours):
        return True
    anchors = (
        () if ours else rulings.read_ruling(session, [event.stream], by="fixing").anchors.values()
    )
    works = (a.work for a in anchors if a.run and a.fixing and a.id not in a.fixing.planned)
    others = (work for work in works if work.opening.device != event.device)
    return any(differences(work.line.specified, body.line.specified) for work in others)


def before_any_decision(session: Session, items: list[list[Any]]) -> list[list[Any]]:
    events = [wire.unpacked(item)[1] for item in items]
    first = next(_decisions(session, events), None)
    return items[: events.index(first)] if first else items


def _voids(session: Session, events: list[Event], sender: str) -> list[Entry]:
    """Entries that void the decisions sent by an installer's device. Refusing an event would block
    the work behind it in its chain, so it is kept but void."""
    voids = []
    for event in _decisions(session, events):
        says = f"Void, since it came from an installer's device, {sender}: {event.kind}"
        anchor_ids = getattr(event.body, "anchors", ())
        voids.append(Entry(event.stream, bodies.Voided(event.id, anchor_ids, says=says)))
    return voids


def keep(site: Site, content: bytes, suffix: str) -> str:
    """Saves what could not be read, once for the same content. Gives its path in the data
    folder."""
    path = site.folder / "kept" / f"{hashlib.sha256(content).hexdigest()[:16]}{suffix}"
    make_folder(path.parent)
    write_whole(path, content)
    return str(path.relative_to(site.folder))


def take_photo(site: Site, content: bytes) -> bool:
    """Stores a photo that an event names and the log still lacks. Gives False for any other."""
    from PIL import Image

    name = hashlib.sha256(content).hexdigest()
    with site.database.write() as session:
        if (row := session.get(PhotoRow, name)) is None or row.content:
            return False
        try:
            with Image.open(io.BytesIO(content), formats=("JPEG",)) as image:
                if max(image.size) > 4000:
                    raise ValueError
        except (OSError, ValueError, Image.DecompressionBombError):
            raise InputError("A photo is not a JPEG as the app makes them.") from None
        row.content = content
    return True


def note_confirmed(site: Site, theirs: Iterable[Head], photos: int | None = None) -> None:
    """Remembers that another log holds every event up to those heads. `photos` is how many photos
    are still to be sent."""
    with site.database.read() as session:
        before = peers.get(session, peers.CONFIRMED)
        known, reached = before.get("branches", {}), held_by_them(session, theirs)
    further = {branch: seq for branch, seq in reached.items() if seq > known.get(branch, 0)}
    changes: Json = {"branches": known | further} | ({} if photos is None else {"photos": photos})
    if before | changes != before:
        with site.database.write() as session:
            peers.put(session, peers.CONFIRMED, changes)
