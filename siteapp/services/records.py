"""Reading the log."""

from collections.abc import Iterable, Iterator
from datetime import datetime

from siteapp.model.errors import NotFoundError
from siteapp.model.ids import read_id
from siteapp.model.names import either
from siteapp.model.search import Search
from siteapp.model.text import quoted
from siteapp.services.site import Site
from siteapp.store import journal, queries
from siteapp.workflows.card import Card
from siteapp.workflows.record import Record
from siteapp.workflows.run.recording import record_of
from siteapp.workflows.run.state import fold

# So many at a time: memory stays flat, and no writer waits for a long read.
_CHUNK = 200


def _records(site: Site, found: list[tuple[str, str]], now: datetime) -> Iterator[Record]:
    for start in range(0, len(found), _CHUNK):
        chunk = found[start : start + _CHUNK]
        with site.database.read() as session:
            events = journal.streams(session, {run for _, run in chunk})
            urls = {project.name: project.url for project in queries.projects(session)}
        runs = {name: fold(stream) for name, stream in events.items()}
        for anchor, name in chunk:
            run = runs[name]
            yield record_of(run, run.holes[anchor], now, urls.get(run.specified["project"]))


def find(site: Site, text: str) -> Record:
    """By id, or by the whole text of a tag."""
    return with_ids(site, [read_id(text)])[0]


def with_ids(site: Site, anchors: Iterable[str]) -> list[Record]:
    now, found = site.now(), []
    with site.database.read() as session:
        for anchor in anchors:
            if (run := queries.run_of(session, anchor)) is None:
                raise NotFoundError(f"This log has no anchor {anchor}. Another device may have it.")
            found.append((anchor, run))
    return list(_records(site, found, now))


def search(
    site: Site, wanted: Search, limit: int | None = None, offset: int = 0
) -> Iterator[Record]:
    now = site.now()
    with site.database.read() as session:
        found = queries.anchors(session, wanted, now, limit, offset)
    return _records(site, found, now)


def cards(site: Site, wanted: Search, limit: int | None = None, offset: int = 0) -> list[Card]:
    now = site.now()
    with site.database.read() as session:
        return queries.cards(session, wanted, now, limit, offset)


def count(site: Site, wanted: Search) -> int:
    now = site.now()
    with site.database.read() as session:
        return queries.count(session, wanted, now)


def require_project(site: Site, name: str) -> None:
    with site.database.read() as session:
        if queries.project(session, name) is None:
            known = either((quoted(p.name) for p in queries.projects(session)), "and") or "none"
            raise NotFoundError(f"The log has no project {quoted(name)}. It has {known}.")
