"""Reading the log."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from siteapp.model.errors import NotFoundError
from siteapp.model.ids import read_id
from siteapp.model.search import Search
from siteapp.services.site import Site
from siteapp.store import rulings
from siteapp.store.lists import queries
from siteapp.store.sql import chunks
from siteapp.workflows.records.builder import record_of
from siteapp.workflows.records.record import Record
from siteapp.workflows.records.summary import Summary

# Anchors are read this many at a time: memory stays flat, and no writer waits for a long read.
_CHUNK = 200

# The most records that a page or a screen prints at once. `siteapp print` has no limit.
MOST_PRINTED = 2000


def _records(site: Site, anchor_ids: Iterable[str], now: datetime, steps: bool) -> Iterator[Record]:
    for some in chunks(anchor_ids, _CHUNK):
        with site.database.read() as session:
            evidence = rulings.evidence(session, some)
        anchors = rulings.rule_on(evidence).anchors
        for anchor_id in some:
            if (anchor := anchors.get(anchor_id)) is None:
                raise NotFoundError(
                    f"This log has no anchor {anchor_id}. Another device may have it."
                )
            yield record_of(anchor, now, anchor.project.url, steps)


def find(site: Site, text: str) -> Record:
    """The record of the anchor that `text` names: an id, or the whole text of a tag."""
    return with_ids(site, [read_id(text)])[0]


def with_ids(site: Site, anchor_ids: Iterable[str]) -> list[Record]:
    return list(_records(site, anchor_ids, site.now(), steps=True))


def search(
    site: Site, wanted: Search, limit: int | None = None, offset: int = 0, steps: bool = True
) -> Iterator[Record]:
    return _records(site, ids(site, wanted, limit, offset), site.now(), steps)


def ids(site: Site, wanted: Search, limit: int | None = None, offset: int = 0) -> Iterator[str]:
    now, last = site.now(), None
    if limit or offset or wanted.order != "mark":
        with site.database.read() as session:
            found = queries.anchors(session, wanted, now, limit, offset)
        yield from (anchor_id for anchor_id, _ in found)
        return
    while True:
        with site.database.read() as session:
            places = queries.ids_after(session, wanted, now, last, 10 * _CHUNK)
        if not places:
            return
        yield from (place[-1] for place in places)
        last = places[-1]


def summaries(
    site: Site, wanted: Search, limit: int | None = None, offset: int = 0
) -> list[Summary]:
    now = site.now()
    with site.database.read() as session:
        return queries.summaries(session, wanted, now, limit, offset)


def count(site: Site, wanted: Search) -> int:
    now = site.now()
    with site.database.read() as session:
        return queries.count(session, wanted, now)
