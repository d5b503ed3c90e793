"""What every write starts from: its author, and the context that the rules need."""

import secrets
from collections.abc import Iterator
from datetime import datetime
from itertools import count

from sqlmodel import Session

from siteapp.model.errors import InputError
from siteapp.model.ids import ID_BITS, make_id
from siteapp.services.site import Site
from siteapp.store.journal import Author
from siteapp.store.lists import queries
from siteapp.workflows.context import Context


def author_of(site: Site, who: str | None = None) -> Author:
    """The author of a write. Whoever is signed in writes under their own name, whatever `who`
    is."""
    site.require_account()
    name = site.user.name if site.user else who or site.name
    if not name:
        raise InputError("Your name must be stated: `siteapp settings installer=NAME`.")
    return Author(site.database.writing_as(), name, site.now(writing=True), site.zone)


def context_of(site: Site, session: Session, now: datetime, project: str, mark: str) -> Context:
    def numbers() -> Iterator[int]:
        yield from count(queries.last_number(session, project, mark) + 1)

    return context_with(site, now, numbers())


def context_with(site: Site, now: datetime, numbers: Iterator[int]) -> Context:
    def new_anchor() -> tuple[str, int]:
        return make_id(secrets.randbits(ID_BITS)), next(numbers)

    catalog, settings = site.catalog, site.settings
    return Context(
        now, site.zone, catalog.find, catalog, settings.allowances, new_anchor, bool(site.user),
        settings.stale_hours,
    )  # fmt: skip
