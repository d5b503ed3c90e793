"""The lines that imports left out: listing them, and dismissing them."""

from collections.abc import Sequence

from sqlmodel import Session

from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.events.event import Entry
from siteapp.model.fields import is_blank
from siteapp.model.text import quoted, read_text, search_key
from siteapp.services.schedule.projects import project_named
from siteapp.services.site import Site
from siteapp.services.writer import author_of
from siteapp.store import journal
from siteapp.store.writing import write
from siteapp.workflows import streams
from siteapp.workflows.schedule.imports import Imports, Omission, fold_imports, settling

_LONGEST_REASON = 500


def read_imports(session: Session, project: str) -> Imports:
    name = streams.of_imports(project)
    return fold_imports(journal.streams(session, [name]).get(name, ()))


def imports_of(site: Site, project: str) -> Imports:
    with site.database.read() as session:
        return read_imports(session, project)


def dismiss(site: Site, project: str, names: Sequence[str], reason: object) -> list[Omission]:
    """Takes lines off the list of those left out, and gives them. A name is a mark or an id."""
    site.require_supervisor("dismiss a line that was left out")
    if is_blank(reason):
        raise InputError("A reason must be stated.")
    if not names:
        raise InputError("Choose at least one line.")
    why, project = read_text(reason, _LONGEST_REASON), project_named(site, project).name
    author = author_of(site, site.name or "unnamed")
    with site.database.write() as session:
        named: dict[str, list[Omission]] = {}
        for one in read_imports(session, project).open:
            for name in (one.id, search_key(one.name)):
                named.setdefault(name, []).append(one)
        if unknown := [name for name in names if search_key(name) not in named]:
            raise NotFoundError(f"{quoted(unknown[0])} is not among the lines that are left out.")
        chosen = list({one.id: one for name in names for one in named[search_key(name)]}.values())
        bodies = settling(chosen, f"Dismissed: {why}", why)
        write(session, author, [Entry(streams.of_imports(project), body) for body in bodies])
    return chosen
