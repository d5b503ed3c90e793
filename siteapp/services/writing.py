"""Appending to the journal and updating the lists, in the caller's one transaction."""

import secrets
from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import count
from typing import TYPE_CHECKING

from sqlmodel import Session

from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.events import Event
from siteapp.model.ids import ID_BITS, make_id
from siteapp.model.notes import Json
from siteapp.store import books, journal, lists, queries
from siteapp.store.books import Shelf
from siteapp.store.journal import Author, Entry
from siteapp.workflows import streams
from siteapp.workflows.project import Project
from siteapp.workflows.run.assess import Context
from siteapp.workflows.run.state import Run

if TYPE_CHECKING:
    from siteapp.services.site import Site


def author_of(site: "Site", who: str | None = None) -> Author:
    """Whoever is signed in writes under their own name, whatever name is given."""
    site.require_account()
    name = site.user.name if site.user else who or site.name
    if not name:
        raise InputError("Your name must be stated: `siteapp settings installer=NAME`.")
    return Author(site.database.writing_as(), name, site.now(writing=True), site.zone)


def context_of(site: "Site", session: Session, now: datetime, project: str, mark: str) -> Context:
    def numbers() -> Iterator[int]:
        yield from count(queries.last_number(session, project, mark) + 1)

    return context_with(site, now, numbers())


def context_with(site: "Site", now: datetime, numbers: Iterator[int]) -> Context:
    def new_anchor() -> tuple[str, int]:
        return make_id(secrets.randbits(ID_BITS)), next(numbers)

    catalog, allowances = site.catalog, site.settings.allowances
    return Context(now, site.zone, catalog.find, catalog, allowances, new_anchor, bool(site.user))


def write(session: Session, author: Author, entries: Sequence[Entry]) -> list[Event]:
    if not entries:
        return []
    events = journal.append(session, author, entries)
    lists.update(session, events)
    return events


def read_run(session: Session, run: str) -> tuple[Run, Shelf]:
    shelf = books.shelf(session, [run], by="stream")
    if (state := shelf.book().runs.get(run)) is None:
        raise NotFoundError("The log has no such run.")
    state.read_at = journal.length(session)
    return state, shelf


def write_to_run(
    session: Session, author: Author, run: str, kind: str, payload: Json, shelf: Shelf | None = None
) -> Run:
    """`shelf` is what `read_run` gave in this transaction, which spares reading it again."""
    (event,) = journal.append(session, author, [Entry(run, kind, payload)])
    if shelf is None or "new" in payload:
        lists.link(session, [event])
        shelf = books.shelf(session, [run], "stream", {run: [event]})
    else:
        shelf.events[run].append(event)
    lists.write_rows(session, book := shelf.book())
    book.runs[run].read_at = journal.length(session)
    return book.runs[run]


def write_project(session: Session, author: Author, name: str, changes: Json) -> Project:
    payload = {"name": name, "changes": changes}
    write(session, author, [Entry(streams.of_project(name), "project", payload)])
    return queries.project(session, name) or Project(name)


def in_project(session: Session, author: Author, name: str) -> Project:
    """A project is created when first named, and keeps that spelling."""
    return queries.project(session, name) or write_project(session, author, name, {})
