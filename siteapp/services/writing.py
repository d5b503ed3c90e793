"""Appending to the journal and updating the lists, in the caller's one transaction."""

from sqlmodel import Session

from siteapp.model.errors import NotFoundError
from siteapp.model.events import Event
from siteapp.model.notes import Json
from siteapp.model.text import search_key
from siteapp.store import journal, lists
from siteapp.store.journal import Author
from siteapp.workflows.run.state import Run, fold


def events_of(session: Session, run: str) -> list[Event]:
    if events := journal.streams(session, [run]).get(run):
        return events
    raise NotFoundError("The log has no such run.")


def write_to_run(
    session: Session,
    author: Author,
    run: str,
    kind: str,
    payload: Json,
    earlier: list[Event] | None = None,
) -> Run:
    earlier = events_of(session, run) if earlier is None else earlier
    state = fold([*earlier, journal.append(session, author, run, kind, payload)])
    lists.list_run(session, state, payload["anchors"])
    return state


def write_project(session: Session, author: Author, name: str, url: str | None) -> None:
    payload = {"name": name, "url": url}
    event = journal.append(session, author, f"project:{search_key(name)}", "project", payload)
    lists.list_project(session, event)
