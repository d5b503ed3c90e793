"""Appending to the journal and updating the lists, in the caller's one transaction."""

from collections.abc import Iterable, Sequence

from sqlmodel import Session

from siteapp.catalog.product import Product
from siteapp.model.errors import NotFoundError
from siteapp.model.events.bodies import Body, ProjectChanged
from siteapp.model.events.event import Entry, Event
from siteapp.model.notes import Json
from siteapp.store import journal, products, rulings
from siteapp.store.journal import Author
from siteapp.store.lists import cache, queries
from siteapp.workflows import streams
from siteapp.workflows.run.state import Run
from siteapp.workflows.schedule.project import Project
from siteapp.workflows.standing.judge import Evidence


def write(session: Session, author: Author, entries: Sequence[Entry]) -> list[Event]:
    if not entries:
        return []
    events = journal.append(session, author, entries)
    cache.update(session, events)
    return events


def write_files(session: Session, author: Author, files: Iterable[Product]) -> None:
    """Stores the product files that the journal lacks. Call it before writing events that name
    them."""
    write(session, author, products.entries_for(session, files))


def read_run(session: Session, run: str) -> tuple[Run, Evidence]:
    evidence = rulings.evidence(session, [run], by="stream")
    if (state := rulings.rule_on(evidence).runs.get(run)) is None or not state.anchors:
        raise NotFoundError("The log has no such run.")
    state.read_at = journal.length(session)
    return state, evidence


def write_to_run(
    session: Session, author: Author, run: str, body: Body, evidence: Evidence | None = None
) -> Run:
    """Appends an event to a run, updates the lists, and gives the run as it then stands. `evidence`
    is what `read_run` gave in this transaction, which spares reading it again."""
    (event,) = journal.append(session, author, [Entry(run, body)])
    if evidence is None or getattr(body, "new", None) or products.named_in([event]):
        cache.link(session, [event])
        evidence = rulings.evidence(session, [run], "stream", {run: [event]})
    else:
        evidence.events[run].append(event)
    cache.write_rows(session, ruling := rulings.rule_on(evidence))
    ruling.runs[run].read_at = journal.length(session)
    return ruling.runs[run]


def write_project(session: Session, author: Author, name: str, changes: Json) -> Project:
    stream = streams.of_project(name)
    earlier = journal.streams(session, [stream]).get(stream, ()) if changes else ()
    saw = tuple(e.id for e in earlier if changes.keys() & getattr(e.body, "changes", ()))
    write(session, author, [Entry(stream, ProjectChanged(name, changes, saw))])
    return queries.project(session, name) or Project(name)


def in_project(session: Session, author: Author, name: str) -> Project:
    """The project of that name. It is created when first named, and keeps that spelling."""
    return queries.project(session, name) or write_project(session, author, name, {})
