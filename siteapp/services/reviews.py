"""What is decided, noted and corrected about anchors. An act is stored whole or not at all."""

import secrets
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import count

from sqlmodel import Session

from siteapp.model.dates import local
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.fields import FIELDS, is_blank, read_fields
from siteapp.model.notes import Json, Note
from siteapp.model.numbers import spans
from siteapp.model.search import Search
from siteapp.model.text import printable, quoted, read_text, search_key
from siteapp.services.site import Site
from siteapp.services.writing import author_of, context_of, context_with, write
from siteapp.store import books, journal, queries
from siteapp.store.journal import Author, Entry
from siteapp.store.sql import chunks
from siteapp.workflows import amending, review, streams
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.times import longest_cure

LONGEST_TEXT = 500


def read_reason(value: object, name: str = "reason") -> str:
    try:
        return read_text(value or "", LONGEST_TEXT)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def holes_of(session: Session, anchors: Iterable[str]) -> Iterator[Hole]:
    for some in chunks(dict.fromkeys(anchors)):
        holes = books.shelf(session, some).book().holes
        for anchor in some:
            if anchor not in holes:
                raise NotFoundError(f"This log has no anchor {anchor}. Another device may have it.")
            yield holes[anchor]


def tapped(site: Site, payload: Json) -> Json:
    return payload | {"tap": site.tap} if site.tap else payload


def stored_before(site: Site, hole: Hole) -> Json | None:
    """The payload that this very tap has written already."""
    payloads = (event.payload for event in hole.events) if site.tap else ()
    return next((payload for payload in payloads if payload.get("tap") == site.tap), None)


def _each(
    site: Site, anchors: Iterable[str], kind: str, say: Callable[[Hole, Author], Json | None]
) -> int:
    """How many it applied to. `say` gives the payload, or None where there is nothing to do."""
    author, anchors = author_of(site), list(anchors)
    with site.database.write() as session:
        holes = (hole for hole in holes_of(session, anchors) if not stored_before(site, hole))
        said = [(hole, payload) for hole in holes if (payload := say(hole, author))]
        entries = [Entry(streams.of_anchor(h.id), kind, tapped(site, one)) for h, one in said]
        write(session, author, entries)
        if kind == "rejected":
            _plan_replacements(site, session, author, [hole for hole, _ in said])
    return len(entries)


def _plan_replacements(site: Site, session: Session, author: Author, holes: list[Hole]) -> None:
    """As many as the schedule now lacks."""
    marks: dict[str, list[Hole]] = {}
    for hole in holes:
        of = hole.specified["project"], hole.specified["mark"]
        marks.setdefault(streams.of_fixing(*of), []).append(hole)
    entries = []
    for stream in journal.last_orders(session, marks):
        book = books.shelf(session, [stream], by="fixing").book()
        if (fixing := book.fixings.get(stream)) is None:
            continue
        of = fixing.specified["project"], fixing.specified["mark"]
        live = sum(h.state != "abandoned" and not h.review.rejected for h in book.holes.values())
        wanted = [hole for hole in marks[stream] if hole.id not in fixing.withdrawn]
        context = context_of(site, session, author.at, *of)
        for some in chunks(wanted[: max(0, fixing.specified["count"] - live)], 50):
            made = ((hole, *context.new_anchor()) for hole in some)
            new = [{"id": anchor, "number": n, "plate": hole.plate} for hole, anchor, n in made]
            says = f"Planned in place of no. {spans(hole.number for hole in some)}: rejected"
            entries.append(Entry(stream, "planned", {"of": of, "new": new, "says": says}))
    write(session, author, entries)


def accept(site: Site, anchors: Iterable[str], reason: object = None) -> int:
    """With a reason, it releases any hold as well."""
    site.require_supervisor("accept anchors")
    why = None if is_blank(reason) else read_reason(reason)
    longest = {product.id: longest_cure(product) for product in site.catalog}

    def say(hole: Hole, author: Author) -> Json | None:
        minutes = longest.get(hole.facts["product"]) or max(longest.values())
        return review.acceptance(hole, author.at, why, minutes)

    return _each(site, anchors, "accepted", say)


def reject(site: Site, anchors: Iterable[str], reason: object) -> int:
    """A scheduled anchor gets a planned one in its place."""
    site.require_supervisor("reject anchors")
    why = read_reason(reason)
    return _each(site, anchors, "rejected", lambda hole, by: review.rejection(hole, by.at, why))


def release(site: Site, anchors: Iterable[str], reason: object) -> int:
    site.require_supervisor("release a hold")
    why = read_reason(reason)
    return _each(site, anchors, "released", lambda hole, by: review.release(hole, by.at, why))


def source_of(author: Author) -> str:
    """It makes a deviation unlike any earlier one, which may have been released."""
    return f"{author.who}, {local(author.at, author.zone)}, entry {secrets.token_hex(3)}"


def hold(site: Site, anchors: Iterable[str], reason: object) -> int:
    """Anyone may: it is the safe side."""
    why = read_reason(reason)
    return _each(site, anchors, "held", lambda hole, by: review.hold(hole, why, source_of(by)))


def hold_batch(site: Site, batch: str, reason: object, project: str | None = None) -> int:
    """Also anchors that are set from it, or synced, later. Gives how many there are now."""
    site.require_supervisor("hold a whole batch")
    why, author, key = read_reason(reason), author_of(site), search_key(batch)
    with site.database.write() as session:
        if not (found := key and queries.count(session, Search(project, batch=batch), author.at)):
            raise NotFoundError(f"No anchor has batch {quoted(batch)}.")
        says = f"Put on hold: batch {printable(batch)}: {why}"
        about = {"batch": key, "project": search_key(project) if project else None, "says": says}
        earlier = journal.streams(session, [streams.RECALLS]).get(streams.RECALLS, ())
        if not (site.tap and any(event.payload.get("tap") == site.tap for event in earlier)):
            held = {"deviations": [Note("recalled", says, source_of(author)).to_json()]}
            write(session, author, [Entry(streams.RECALLS, "recalled", tapped(site, about | held))])
    return found


def note(site: Site, anchors: Iterable[str], text: object, to: str | None = "supervisor") -> int:
    """It waits for the "supervisor" or the "installer". To nobody, it marks the last as read."""
    words = read_reason(text, "note")
    payload = {"to": to, "says": f"Note for the {to}: {words}" if to else f"Note: {words}"}
    return _each(site, anchors, "note", lambda _hole, _by: payload)


def inspect(site: Site, anchors: Iterable[str], finding: object, sound: bool) -> int:
    """At any time in the structure's life. A defect is a hold."""
    site.require_supervisor("record an inspection")
    words = read_reason(finding, "finding")

    def say(hole: Hole, author: Author) -> Json:
        if hole.set_at is None:
            raise InputError(f"No. {hole.number} is not set, so there is nothing to inspect.")
        held = {} if sound else review.hold(hole, f"inspection: {words}", source_of(author)) or {}
        says = f"Inspected, {'no defect' if sound else 'DEFECT'}: {words}"
        return held | {"sound": sound, "finding": words, "says": says}

    return _each(site, anchors, "inspected", say)


def correct(site: Site, anchors: Iterable[str], typed: Mapping[str, object], reason: object) -> int:
    """A new event. What was first recorded stays in the history."""
    site.require_supervisor("correct a record")
    why, values = read_reason(reason), read_fields(typed, FIELDS)
    if wrong := [name for name in values if name not in amending.CORRECTABLE]:
        raise InputError(f"{wrong[0]} belongs to the design. Import a revised schedule instead.")
    if not values:
        raise InputError("State the right value of at least one field.")
    if "product" in values:
        values["product"] = site.catalog.find(values["product"]).id
    author, anchors = author_of(site), list(anchors)
    context = context_with(site, author.at, count())
    with site.database.write() as session:
        entries = []
        for hole in holes_of(session, anchors):
            if stored_before(site, hole):
                continue
            effect = amending.correction(hole, values, why, context) | {"anchors": [hole.id]}
            payload = {"says": effect["remarks"][0], "anchors": [hole.id], "effects": [effect]}
            entries.append(Entry(hole.run or "", "amended", tapped(site, payload)))
        write(session, author, entries)
    return len(entries)
