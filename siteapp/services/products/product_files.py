"""Copying product files from this device's catalogue into the journal, and the other way."""

from collections.abc import Iterable
from contextlib import suppress

from siteapp.catalog.catalog import shipped_files
from siteapp.catalog.product import Product
from siteapp.model.errors import SiteError
from siteapp.model.events.event import Event
from siteapp.services.device import Device
from siteapp.services.files import make_folder, write_whole
from siteapp.store import products
from siteapp.store.journal import Author
from siteapp.store.lists import cache
from siteapp.store.writing import write_files
from siteapp.workflows import streams


def supply(site: Device) -> None:
    """Stores those of this device's files that events of format 0001 name but do not hold."""
    with site.database.read() as session:
        wanted = cache.files_wanted(session)
    if wanted and (own := [product for product in site.catalog if product.revision in wanted]):
        author = Author(site.database.writing_as(), "siteapp", site.clock.now(), site.zone)
        with site.database.write() as session:
            write_files(session, author, own)


def receive(site: Device, events: Iterable[Event]) -> None:
    """Adds other devices' own products to the catalogue, for plans and new work.

    Anchors are judged by the journal's copy, so nothing is lost if the folder cannot be written.
    """
    if any(event.stream.startswith(streams.PRODUCT) for event in events):
        receive_all(site)


def receive_all(site: Device) -> None:
    """Puts the latest file of each product in the catalogue, in whatever order they arrived."""
    with site.database.read() as session:
        latest = products.latest(session)
    for product in latest.values():
        if product.revision not in shipped_files():
            with suppress(SiteError):
                offer(site, product)


def offer(site: Device, product: Product) -> None:
    """Adds a product that the journal holds to the catalogue."""
    if (known := site.catalog.get(product.id)) is None or known.revision != product.revision:
        make_folder(site.received)
        write_whole(site.received / f"{product.id}.toml", product.text.encode())
        site.catalog.reload()
