"""Pack cards: any mortar, from what its pack says."""

import hashlib
from collections.abc import Mapping

from siteapp.catalog.card import card_text, read_card
from siteapp.catalog.product import Product
from siteapp.catalog.reader import read_product
from siteapp.model.errors import InputError
from siteapp.model.events.bodies import Photographed, ProductFile
from siteapp.model.events.event import Entry
from siteapp.model.text import name_key
from siteapp.services.products import product_files
from siteapp.services.site import Site
from siteapp.services.work.photos import prepared
from siteapp.services.writer import author_of
from siteapp.store import journal, products
from siteapp.store.tables import PhotoRow
from siteapp.store.writing import write
from siteapp.workflows import streams


def draft(site: Site, typed: Mapping[str, object]) -> Product:
    """The card as it would be stored, so that it can be read back first. Raises InputError."""
    site.require_supervisor("add a pack card")
    card = read_card({**typed, "entered_by": author_of(site).who})
    for other in filter(None, map(site.catalog.get, (card.name, card.id))):
        if not other.is_card:
            raise InputError(f"name: {other.name} has a product file, so it needs no card.")
        if (name_key(other.maker), other.id) != (name_key(card.maker), card.id):
            raise InputError(
                f"name: {card.name} already means {other.maker} {other.name}. To correct that "
                "card, give its name and maker as they stand. Otherwise choose another name."
            )
    return read_product(card_text(card))


def add(site: Site, typed: Mapping[str, object], photo: bytes | None = None) -> Product:
    """Stores a card, and a photo of the label if there is one. It corrects a card of the same name,
    for the work that is done too."""
    product, author = draft(site, typed), author_of(site)
    stream = streams.of_product(product.revision)
    content = None if photo is None else prepared(photo)
    with site.database.write() as session:
        # Stored even if the journal has this text already, since it replaces the cards in force.
        earlier = tuple(products.in_force(session).get(product.id, ()))
        body = ProductFile(product.text, earlier, says=f"Pack card of {product.name}")
        entries = [Entry(stream, body)]
        if content:
            digest = hashlib.sha256(content).hexdigest()
            session.merge(PhotoRow(hash=digest, content=content))
            says = f"Photo of the label of {product.name}"
            entries.append(Entry(stream, Photographed(digest, "Label", says=says)))
        write(session, author, entries)
    product_files.offer(site, product)
    return product


def label_photo(site: Site, product: Product) -> str | None:
    """The hash of the latest photo that was stored with this card."""
    stream = streams.of_product(product.revision)
    with site.database.read() as session:
        events = journal.streams(session, [stream]).get(stream, [])
    photos = [(e.at, e.body.photo) for e in events if isinstance(e.body, Photographed)]
    return max(photos)[1] if photos else None
