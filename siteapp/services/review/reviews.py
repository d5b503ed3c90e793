"""What is decided, noted and corrected about anchors. An act is stored whole or not at all."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count

from sqlmodel import Session

from siteapp.model.batches import batch_key, batches_in, read_batch
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.events import bodies
from siteapp.model.events.bodies import Body
from siteapp.model.events.event import Entry, Event
from siteapp.model.fields import FIELDS, is_blank, read_fields
from siteapp.model.search import Search
from siteapp.model.text import quoted, read_text, search_key
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.services.writer import author_of, context_of, context_with
from siteapp.store import journal, rulings
from siteapp.store.journal import Author
from siteapp.store.lists import cache, queries
from siteapp.store.sql import chunks
from siteapp.store.writing import write, write_files
from siteapp.workflows import streams
from siteapp.workflows.fields import CORRECTABLE, ENGINEERS
from siteapp.workflows.plan.times import longest_cure
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.review import acts
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.work import fold_run
from siteapp.workflows.schedule import revisions
from siteapp.workflows.standing.decisions import Recalls, is_for_the_supervisor, recalled_batch

LONGEST_TEXT = 500
# For each anchor, the `seen` of its record or summary as it was shown.
Seen = Mapping[str, str] | None


def read_reason(value: object, name: str = "reason") -> str:
    try:
        return read_text(value or "", LONGEST_TEXT)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def anchors_with_ids(session: Session, anchor_ids: Iterable[str]) -> Iterator[Anchor]:
    for some in chunks(dict.fromkeys(anchor_ids)):
        anchors = rulings.read_ruling(session, some).anchors
        for anchor_id in some:
            if anchor_id not in anchors:
                raise NotFoundError(
                    f"This log has no anchor {anchor_id}. Another device may have it."
                )
            yield anchors[anchor_id]


def stored_before(site: Site, events: Iterable[Event]) -> Event | None:
    """The event that this very tap has written already."""
    return next((e for e in events if e.body.tap == site.tap), None) if site.tap else None


def _each(
    site: Site, anchor_ids: Iterable[str], say: Callable[[Anchor, Author], Body | None]
) -> int:
    """Writes one event for each anchor, and gives how many it wrote. `say` gives an anchor's event,
    or None where there is nothing to do."""
    author, anchor_ids = author_of(site), list(anchor_ids)
    with site.database.write() as session:
        anchors = (
            a for a in anchors_with_ids(session, anchor_ids) if not stored_before(site, a.events)
        )
        said = [(anchor, body) for anchor in anchors if (body := say(anchor, author))]
        entries = [Entry(streams.of_anchor(a.id), replace(one, tap=site.tap)) for a, one in said]
        rejected = [anchor for anchor, body in said if isinstance(body, bodies.Rejected)]
        # The mates of a rejected anchor may have been held only because of it.
        on_plates = [anchor.id for anchor in rejected if anchor.plate.places > 1]
        _write_and_close(session, author, entries, on_plates, "A mate on its plate was rejected.")
        _plan_replacements(site, session, author, rejected)
    return len(entries)


def _plan_replacements(site: Site, session: Session, author: Author, anchors: list[Anchor]) -> None:
    marks: dict[str, list[str]] = {}
    for anchor in (anchor for anchor in anchors if anchor.fixing):
        of = anchor.specified["project"], anchor.specified["mark"]
        marks.setdefault(streams.of_fixing(*of), []).append(anchor.id)
    entries = []
    for stream, anchor_ids in marks.items():
        ruling = rulings.read_ruling(session, [stream], by="fixing")
        fixing, rejected = (
            ruling.fixings[stream],
            [ruling.anchors[anchor_id] for anchor_id in anchor_ids],
        )
        of = fixing.specified["project"], fixing.specified["mark"]
        context = context_of(site, session, author.at, *of)
        planned = revisions.replacements(fixing, list(ruling.anchors.values()), rejected, context)
        entries += [Entry(stream, body) for body in planned]
    write(session, author, entries)


def accept(site: Site, anchor_ids: Iterable[str], reason: object = None, seen: Seen = None) -> int:
    """Accepts the anchors, and gives how many. With a reason, it releases any hold as well."""
    site.require_supervisor("accept anchors")
    why = None if is_blank(reason) else read_reason(reason)
    longest = max(map(longest_cure, site.catalog))

    def say(anchor: Anchor, author: Author) -> Body | None:
        acts.require_as_seen(anchor, seen)
        return acts.acceptance(anchor, author.at, why, longest)

    return _each(site, anchor_ids, say)


def reject(site: Site, anchor_ids: Iterable[str], reason: object) -> int:
    """Rejects the anchors, and gives how many. A scheduled one gets a planned one in its place."""
    site.require_supervisor("reject anchors")
    why = read_reason(reason)
    return _each(site, anchor_ids, lambda anchor, by: acts.rejection(anchor, by.at, why))


def release(site: Site, anchor_ids: Iterable[str], reason: object, seen: Seen = None) -> int:
    site.require_supervisor("release a hold")
    why = read_reason(reason)

    def say(anchor: Anchor, _: Author) -> Body | None:
        acts.require_as_seen(anchor, seen)
        return acts.release(anchor, why)

    return _each(site, anchor_ids, say)


def hold(site: Site, anchor_ids: Iterable[str], reason: object) -> int:
    """Puts the anchors on hold, and gives how many. Anyone may do so, since a hold is safe."""
    why = read_reason(reason)
    return _each(site, anchor_ids, lambda anchor, _: acts.hold(anchor, why))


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
    """Recalls a batch, which holds its anchors, even those that are set or synced later. Gives how
    many anchors it has now."""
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
        return len({anchor_id for anchor_ids in found for anchor_id, _ in anchor_ids})


def is_recalled(site: Site, batch: str, project: str | None = None) -> bool:
    """Whether a recall of the batch is in force in `project`, or in any project if that is None."""
    with site.database.read() as session:
        return bool(Recalls(_recalls(session)).in_force([batch], project))


def release_batch(site: Site, batch: str, reason: object, project: str | None = None) -> int:
    """Lifts a batch's recall, and no other hold. Gives how many anchors that reaches."""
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


def note(site: Site, anchor_ids: Iterable[str], text: object, to: str | None = "supervisor") -> int:
    """Leaves a note on the anchors, and gives how many. The note waits for `to`, the "supervisor"
    or the "installer". With None it waits for nobody, and marks the open notes as read."""
    words, reader = read_reason(text, "note"), bodies.Reader(to) if to else None
    says = f"Note for the {to}: {words}" if to else f"Note: {words}"
    answers_all = site.supervises or reader == bodies.Reader.SUPERVISOR

    def say(anchor: Anchor, _: Author) -> Body:
        # An installer may add to a note for the supervisor, but not answer it.
        own = (e for e in anchor.review.open_notes if answers_all or not is_for_the_supervisor(e))
        return bodies.Noted(reader, tuple(event.id for event in own), says=says)

    return _each(site, anchor_ids, say)


def inspect(site: Site, anchor_ids: Iterable[str], finding: object, sound: bool) -> int:
    """Records an inspection of set anchors, however old, and gives how many. A defect is a hold."""
    site.require_supervisor("record an inspection")
    words = read_reason(finding, "finding")

    def say(anchor: Anchor, _: Author) -> Body:
        if anchor.set_at is None:
            raise InputError(f"No. {anchor.number} is not set, so there is nothing to inspect.")
        says = f"Inspected, {'no defect' if sound else 'DEFECT'}: {words}"
        return bodies.Inspected(sound, words, says=says)

    return _each(site, anchor_ids, say)


def _write_and_close(
    session: Session, author: Author, entries: Sequence[Entry], anchor_ids: Iterable[str], why: str
) -> None:
    """Writes an act on those anchors, and notes on their plates which findings it has closed."""
    before = [rulings.read_ruling(session, some).anchors for some in chunks(anchor_ids)]
    write(session, author, entries)
    for anchors in before:
        now = rulings.read_ruling(session, anchors).anchors
        write(session, author, list(acts.closings(anchors.values(), now, why)))


def correct(
    site: Site, anchor_ids: Iterable[str], typed: Mapping[str, object], reason: object
) -> int:
    """Corrects fields of the anchors' records, and gives how many anchors. Each correction is a new
    event, so what was first recorded stays in the history."""
    site.require_supervisor("correct a record")
    why, values = read_reason(reason), read_fields(typed, FIELDS)
    if wrong := [name for name in values if name not in (*CORRECTABLE, *ENGINEERS)]:
        raise InputError(f"{wrong[0]} belongs to the design. Import a revised schedule instead.")
    if not values:
        raise InputError("State the right value of at least one field.")
    if "product" in values:
        known = site.catalog.get(values["product"])
        values["product"] = known.id if known else values["product"]
    author, anchor_ids = author_of(site), list(anchor_ids)
    context = context_with(site, author.at, count())
    with site.database.write() as session:
        anchors = [
            a for a in anchors_with_ids(session, anchor_ids) if not stored_before(site, a.events)
        ]
        batches, entries = acts.sole_batches(anchors), []
        for anchor in anchors:
            body = acts.correction(anchor, values, why, context, batches)
            entries.append(Entry(anchor.run or "", replace(body, tap=site.tap)))
        write_files(session, author, context.files.values())
        _write_and_close(session, author, entries, anchor_ids, f"Corrected by {author.who}: {why}")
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
        anchor_ids = _anchors_of(session, event, stream)
        anchors = [
            one
            for anchor in anchors_with_ids(session, anchor_ids)
            for one in (anchor, *anchor.others)
        ]
        acts.require_withdrawable(event, stream, anchors)
        about = tuple(anchor_ids) if streams.is_run(event.stream) else ()
        says = f"Withdrawn: “{event.says}”. Reason: {why}"
        entry = Entry(event.stream, bodies.Withdrawn(event.id, why, about, says=says, tap=site.tap))
        _write_and_close(session, author, [entry], anchor_ids, f"Withdrawn by {author.who}: {why}")
    return event


def _anchors_of(session: Session, event: Event, stream: list[Event]) -> list[str]:
    if batch := recalled_batch(event):
        return cache.holders(session, [f"batch:{batch_key(batch)}"])
    if event.stream.startswith(streams.ANCHOR):
        return [event.stream.removeprefix(streams.ANCHOR)]
    log = fold_run(stream)
    return [one for one in log.anchors_of(event) if one in log.works] if log else []


def all_that_match(site: Site, wanted: Search) -> list[Summary]:
    """The anchors of a search, without rejected ones unless it asks for that status.

    Accepting or releasing a rejected anchor brings it back into use. That must never be a side
    effect of a decision on its mark, its location or its batch.
    """
    found = records.summaries(site, wanted)
    return [
        summary for summary in found if summary.status != "rejected" or wanted.status == "rejected"
    ]
