"""Appending to the journal and updating the lists, in the caller's one transaction."""

from typing import TYPE_CHECKING

from sqlmodel import Session

from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.events import Event
from siteapp.model.notes import Json
from siteapp.model.text import search_key
from siteapp.store import journal, lists
from siteapp.store.journal import Author
from siteapp.workflows.project import Project
from siteapp.workflows.run.state import Run, fold

if TYPE_CHECKING:
    from siteapp.services.site import Site


def author_of(site: "Site", who: str | None = None) -> Author:
    """Whoever is signed in writes under their own name, whatever name is given."""
    site.require_account()
    name = site.user.name if site.user else who or site.name
    if not name:
        raise InputError("Your name must be stated: `siteapp settings installer=NAME`.")
    return Author(site.database.device, name, site.now(writing=True), site.zone)


def events_of(session: Session, run: str) -> list[Event]:
    events = journal.streams(session, [run]).get(run)
    if events and events[0].kind == "run_started":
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


def write_project(session: Session, author: Author, name: str, changes: Json) -> Project:
    stream = f"project:{search_key(name)}"
    journal.append(session, author, stream, "project", {"name": name, "changes": changes})
    return lists.list_project(session, journal.streams(session, [stream])[stream])
