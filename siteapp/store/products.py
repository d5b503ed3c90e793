"""Product files in the journal. Each is stored once, in a stream named after its content."""

from collections.abc import Iterable, Iterator
from contextlib import suppress

from sqlmodel import Session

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
    """The file of each product that was stored last, by the product's id."""
    found = journal.streams(session, journal.stream_names(session, streams.PRODUCT))
    events = sorted((e for own in found.values() for e in own), key=lambda e: (e.at, e.seq, e.id))
    return {one.id: one for event in events for one in held_by([event])}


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
