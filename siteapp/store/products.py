"""Product files in the journal. Each is stored once, in a stream named after its content."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace

from sqlmodel import Session

from siteapp.catalog.card import substance_of
from siteapp.catalog.catalog import shipped_files
from siteapp.catalog.product import Product
from siteapp.catalog.reader import read_product
from siteapp.model.errors import InputError
from siteapp.model.events.bodies import Answered, Corrected, ProductFile, RunStarted, Scheduled
from siteapp.model.events.event import Entry, Event, in_order
from siteapp.model.events.facts import Reading
from siteapp.store import journal
from siteapp.workflows import streams


def named_in(events: Iterable[Event]) -> set[str]:
    """The revisions of the files that those events go by."""
    named = set()
    for event in events:
        body = event.body
        if isinstance(body, (Scheduled, RunStarted)):
            named.add(body.line.file)
        if isinstance(body, (Answered, RunStarted, Corrected)):
            for fact in body.facts:
                if type(fact) is Reading and fact.file:
                    named.add(fact.file)
    return named


def files(session: Session, revisions: Iterable[str]) -> dict[str, Product]:
    """The products for those revisions, by revision, as far as the app or the journal has them.
    A pack card that has been corrected gives way to the latest, since the pack was always so."""
    shipped, revisions = shipped_files(), set(revisions)
    found = {one: read_product(shipped[one]) for one in revisions if one in shipped}
    stored = journal.streams(session, map(streams.of_product, revisions - found.keys()))
    found |= {one.revision: one for events in stored.values() for one in held_by(events)}
    if any(one.is_card for one in found.values()):
        cards = {name: one for name, one in latest(session).items() if one.is_card}
        found |= {name: cards.get(one.id, one) for name, one in found.items() if one.is_card}
    return found


def latest(session: Session) -> dict[str, Product]:
    """The file of each product that was stored last, by the product's id. Where different pack
    cards did not see each other, it is the one with the longest cure, and names its rivals."""
    found = {}
    for name, own in in_force(session).items():
        found[name] = last = list(own.values())[-1]
        cards = [one for one in own.values() if one.is_card and last.is_card]
        if len(cards) > 1 and len(set(map(substance_of, cards))) > 1:
            slowest = max(cards, key=lambda one: (max(b.cure for b in one.bands), one.revision))
            rivals = sorted({one.revision for one in cards} - {slowest.revision})
            found[name] = replace(slowest, rivals=tuple(rivals))
    return found


def in_force(session: Session) -> dict[str, dict[str, Product]]:
    """For each product's id, its files that no later one replaced, by their events' ids. The one
    that was stored last comes last."""
    stored = journal.streams(session, journal.stream_names(session, streams.PRODUCT))
    events = sorted((e for own in stored.values() for e in own), key=lambda e: (e.at, e.seq, e.id))
    held = [(event, one) for event in events for one in held_by([event])]
    bodies = (event.body for event, _ in held if isinstance(event.body, ProductFile))
    replaced = {name for body in bodies for name in body.replaces}
    found: dict[str, dict[str, Product]] = {}
    for event, product in held:
        if event.id not in replaced:
            found.setdefault(product.id, {})[event.id] = product
    return found


def held_by(events: Iterable[Event]) -> Iterator[Product]:
    """The products in those events. A file that cannot be read, or that is not the one which its
    stream names, is passed over."""
    for event in in_order(events):
        with suppress(InputError):
            product = read_product(event.body.text) if isinstance(event.body, ProductFile) else None
            if product and event.stream == streams.of_product(product.revision):
                yield product


def entries_for(session: Session, products: Iterable[Product]) -> list[Entry]:
    """The entries that would store the files of those products, where the journal lacks them."""
    named = {streams.of_product(product.revision): product for product in products}
    held = journal.last_orders(session, named)
    return [
        Entry(stream, ProductFile(one.text, says=f"Product file of {one.name}, {one.revision}"))
        for stream, one in named.items()
        if stream not in held
    ]
