"""What is decided, noted and corrected about anchors. An act is stored whole or not at all."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from sqlmodel import Session

from siteapp.model import bodies
from siteapp.model.batches import batch_key, batches_in, read_batch
from siteapp.model.bodies import Body
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.events import Entry, Event
from siteapp.model.fields import FIELDS, is_blank, read_fields
from siteapp.model.search import Search
from siteapp.model.text import quoted, read_text, search_key
from siteapp.services.site import Site
from siteapp.services.writing import author_of, context_of, context_with, write, write_files
from siteapp.store import books, journal, lists, queries
from siteapp.store.journal import Author
from siteapp.store.sql import chunks
from siteapp.workflows import review, scheduling, streams
from siteapp.workflows.fields import CORRECTABLE
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.work import fold_run
from siteapp.workflows.standing.decisions import Recalls, is_for_the_supervisor, recalled_batch
from siteapp.workflows.times import longest_cure

LONGEST_TEXT = 500
# For each anchor, the `seen` of its record or card as it was shown.
Seen = Mapping[str, str] | None


def read_reason(value: object, name: str = "reason") -> str:
    try:
        return read_text(value or "", LONGEST_TEXT)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def holes_of(session: Session, anchors: Iterable[str]) -> Iterator[Hole]:
    for some in chunks(dict.fromkeys(anchors)):
        holes = books.book(session, some).holes
        for anchor in some:
            if anchor not in holes:
                raise NotFoundError(f"This log has no anchor {anchor}. Another device may have it.")
            yield holes[anchor]


def stored_before(site: Site, events: Iterable[Event]) -> Event | None:
    """The event that this very tap has written already."""
    return next((e for e in events if e.body.tap == site.tap), None) if site.tap else None


def _each(site: Site, anchors: Iterable[str], say: Callable[[Hole, Author], Body | None]) -> int:
    """How many it applied to. `say` gives the event, or None where there is nothing to do."""
    author, anchors = author_of(site), list(anchors)
    with site.database.write() as session:
        holes = (h for h in holes_of(session, anchors) if not stored_before(site, h.events))
        said = [(hole, body) for hole in holes if (body := say(hole, author))]
        entries = [Entry(streams.of_anchor(h.id), replace(one, tap=site.tap)) for h, one in said]
        rejected = [hole for hole, body in said if isinstance(body, bodies.Rejected)]
        # The mates of a rejected anchor may have been held only because of it.
        on_plates = [hole.id for hole in rejected if hole.plate.places > 1]
        _write_and_close(session, author, entries, on_plates, "A mate on its plate was rejected.")
        _plan_replacements(site, session, author, rejected)
    return len(entries)


def _plan_replacements(site: Site, session: Session, author: Author, holes: list[Hole]) -> None:
    marks: dict[str, list[str]] = {}
    for hole in (hole for hole in holes if hole.fixing):
        of = hole.specified["project"], hole.specified["mark"]
        marks.setdefault(streams.of_fixing(*of), []).append(hole.id)
    entries = []
    for stream, anchors in marks.items():
        book = books.book(session, [stream], by="fixing")
        fixing, rejected = book.fixings[stream], [book.holes[anchor] for anchor in anchors]
        of = fixing.specified["project"], fixing.specified["mark"]
        context = context_of(site, session, author.at, *of)
        planned = scheduling.replacements(fixing, list(book.holes.values()), rejected, context)
        entries += [Entry(stream, body) for body in planned]
    write(session, author, entries)


def accept(site: Site, anchors: Iterable[str], reason: object = None, seen: Seen = None) -> int:
    """With a reason, it releases any hold as well."""
    site.require_supervisor("accept anchors")
    why = None if is_blank(reason) else read_reason(reason)
    longest = max(map(longest_cure, site.catalog))

    def say(hole: Hole, author: Author) -> Body | None:
        review.require_as_seen(hole, seen)
        return review.acceptance(hole, author.at, why, longest)

    return _each(site, anchors, say)


def reject(site: Site, anchors: Iterable[str], reason: object) -> int:
    """A scheduled anchor gets a planned one in its place."""
    site.require_supervisor("reject anchors")
    why = read_reason(reason)
    return _each(site, anchors, lambda hole, by: review.rejection(hole, by.at, why))


def release(site: Site, anchors: Iterable[str], reason: object, seen: Seen = None) -> int:
    site.require_supervisor("release a hold")
    why = read_reason(reason)

    def say(hole: Hole, author: Author) -> Body | None:
        review.require_as_seen(hole, seen)
        return review.release(hole, author.at, why)

    return _each(site, anchors, say)


def hold(site: Site, anchors: Iterable[str], reason: object) -> int:
    """Anyone may: it is the safe side."""
    why = read_reason(reason)
    return _each(site, anchors, lambda hole, _: review.hold(hole, why))


def _batch(typed: object) -> str:
    try:
        if not any(map(str.isalnum, batch := read_batch(typed))):
            raise InputError("a batch has letters or digits.")
        return batch
    except InputError as error:
        raise InputError(f"batch: {error}") from None


def _recalls(session: Session) -> list[Event]:
    return journal.streams(session, [streams.RECALLS]).get(streams.RECALLS, [])


def hold_batch(site: Site, batch: str, reason: object, project: str | None = None) -> int:
    """Also anchors that are set from it, or synced, later. Gives how many there are now."""
    site.require_supervisor("hold a whole batch")
    why, author, batches = read_reason(reason), author_of(site), batches_in(_batch(batch))
    with site.database.write() as session:
        if project and not queries.project(session, project):
            raise NotFoundError(f"The log has no project {quoted(project)}.")
        if not stored_before(site, _recalls(session)):
            place = search_key(project) if project else None
            recalls = (
                bodies.Recalled(one, place, says=f"Put on hold: batch {one}: {why}", tap=site.tap)
                for one in batches
            )
            write(session, author, [Entry(streams.RECALLS, recall) for recall in recalls])
        found = (queries.anchors(session, Search(project, batch=one), author.at) for one in batches)
        return len({anchor for anchors in found for anchor, _ in anchors})


def is_recalled(site: Site, batch: str, project: str | None = None) -> bool:
    """Whether a recall of it is in force: in that project, or without one in any."""
    with site.database.read() as session:
        return bool(Recalls(_recalls(session)).in_force([batch], project))


def release_batch(site: Site, batch: str, reason: object, project: str | None = None) -> int:
    """Lifts its recall, and no other hold. Gives how many anchors that reaches."""
    site.require_supervisor("release a batch")
    why, author, batch = read_reason(reason), author_of(site), _batch(batch)
    with site.database.write() as session:
        if not stored_before(site, events := _recalls(session)):
            if not (recalls := Recalls(events).in_force([batch], project)):
                return 0
            ids, place = tuple(event.id for event in recalls), project and search_key(project)
            says = f"Recall of batch {batch} lifted: {why}"
            lift = bodies.Cleared(ids, why, place or None, says=says, tap=site.tap)
            write(session, author, [Entry(streams.RECALLS, lift)])
        return queries.count(session, Search(project, batch=batch), author.at)


def note(site: Site, anchors: Iterable[str], text: object, to: str | None = "supervisor") -> int:
    """It waits for the "supervisor" or the "installer". To nobody, it marks the last as read."""
    words, reader = read_reason(text, "note"), bodies.Reader(to) if to else None
    says = f"Note for the {to}: {words}" if to else f"Note: {words}"
    answers_all = site.supervises or reader == bodies.Reader.SUPERVISOR

    def say(hole: Hole, _: Author) -> Body:
        # An installer may add to a note for the supervisor, but not answer it.
        own = (e for e in hole.review.open_notes if answers_all or not is_for_the_supervisor(e))
        return bodies.Noted(reader, tuple(event.id for event in own), says=says)

    return _each(site, anchors, say)


def inspect(site: Site, anchors: Iterable[str], finding: object, sound: bool) -> int:
    """At any time in the structure's life. A defect is a hold."""
    site.require_supervisor("record an inspection")
    words = read_reason(finding, "finding")

    def say(hole: Hole, _: Author) -> Body:
        if hole.set_at is None:
            raise InputError(f"No. {hole.number} is not set, so there is nothing to inspect.")
        says = f"Inspected, {'no defect' if sound else 'DEFECT'}: {words}"
        return bodies.Inspected(sound, words, says=says)

    return _each(site, anchors, say)


def _write_and_close(
    session: Session, author: Author, entries: Sequence[Entry], anchors: Iterable[str], why: str
) -> None:
    """Writes an act on those anchors, and notes on their plates which findings it has closed."""
    before = [books.book(session, some).holes for some in chunks(anchors)]
    write(session, author, entries)
    for holes in before:
        now = books.book(session, holes).holes
        write(session, author, list(review.closings(holes.values(), now, why)))


def correct(site: Site, anchors: Iterable[str], typed: Mapping[str, object], reason: object) -> int:
    """A new event. What was first recorded stays in the history."""
    site.require_supervisor("correct a record")
    why, values = read_reason(reason), read_fields(typed, FIELDS)
    if wrong := [name for name in values if name not in CORRECTABLE]:
        raise InputError(f"{wrong[0]} belongs to the design. Import a revised schedule instead.")
    if not values:
        raise InputError("State the right value of at least one field.")
    if "product" in values:
        values["product"] = site.catalog.find(values["product"]).id
    author, anchors = author_of(site), list(anchors)
    context = context_with(site, author.at, count())
    with site.database.write() as session:
        holes = [h for h in holes_of(session, anchors) if not stored_before(site, h.events)]
        batches, entries = review.sole_batches(holes), []
        for hole in holes:
            body = review.correction(hole, values, why, context, batches)
            entries.append(Entry(hole.run or "", replace(body, tap=site.tap)))
        write_files(session, author, context.files.values())
        _write_and_close(session, author, entries, anchors, f"Corrected by {author.who}: {why}")
    return len(entries)


def withdraw(site: Site, event_id: str, reason: object) -> Event:
    """Takes back what was entered by mistake, and gives that event. Both stay in the history."""
    site.require_supervisor("withdraw an entry")
    why, author = read_reason(reason), author_of(site)
    with site.database.write() as session:
        if (event := journal.event_named(session, read_text(event_id).lower())) is None:
            raise NotFoundError(f"This log has no entry {quoted(event_id)}.")
        stream = journal.streams(session, [event.stream])[event.stream]
        if stored_before(site, stream):
            return event
        anchors = _anchors_of(session, event, stream)
        holes = [one for hole in holes_of(session, anchors) for one in (hole, *hole.others)]
        review.require_withdrawable(event, stream, holes)
        about = tuple(anchors) if streams.is_run(event.stream) else ()
        says = f"Withdrawn: “{event.says}”. Reason: {why}"
        entry = Entry(event.stream, bodies.Withdrawn(event.id, why, about, says=says, tap=site.tap))
        _write_and_close(session, author, [entry], anchors, f"Withdrawn by {author.who}: {why}")
    return event


def _anchors_of(session: Session, event: Event, stream: list[Event]) -> list[str]:
    if batch := recalled_batch(event):
        return lists.holders(session, [f"batch:{batch_key(batch)}"])
    if event.stream.startswith(streams.ANCHOR):
        return [event.stream.removeprefix(streams.ANCHOR)]
    log = fold_run(stream)
    return [one for one in log.anchors_of(event) if one in log.works] if log else []
