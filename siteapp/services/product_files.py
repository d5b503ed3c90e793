"""Copying product files from this device's catalogue into the journal, and the other way."""

from collections.abc import Iterable
from contextlib import suppress

from siteapp.catalog.catalog import shipped_files
from siteapp.model.errors import SiteError
from siteapp.model.events.event import Event
from siteapp.services.device import Device
from siteapp.services.files import make_folder, write_whole
from siteapp.store import journal, products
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
    files = sorted((e for e in events if e.stream.startswith(streams.PRODUCT)), key=lambda e: e.at)
    for product in (one for event in files for one in products.held_by([event])):
        if product.revision not in shipped_files():
            with suppress(SiteError):
                make_folder(site.received)
                write_whole(site.received / f"{product.id}.toml", product.text.encode())
                site.catalog.reload()


def receive_all(site: Device) -> None:
    with site.database.read() as session:
        found = journal.streams(session, journal.stream_names(session, streams.PRODUCT))
    receive(site, (event for events in found.values() for event in events))
