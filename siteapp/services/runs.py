"""Installing: one function for each thing that an installer does."""

import secrets
from dataclasses import replace
from datetime import datetime
from itertools import count

from sqlmodel import Session

from siteapp.model.description import Description
from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.model.ids import ID_BITS, make_id
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.services.site import Site
from siteapp.services.writing import author_of, events_of, write_project, write_to_run
from siteapp.store import journal, queries
from siteapp.store.journal import Author
from siteapp.workflows.record import Record
from siteapp.workflows.run import offline, opening
from siteapp.workflows.run.answers import decide
from siteapp.workflows.run.assess import Context
from siteapp.workflows.run.guide import next_step
from siteapp.workflows.run.recording import record_of
from siteapp.workflows.run.state import Run, fold
from siteapp.workflows.run.step import Answer, Step
from siteapp.workflows.run.undo import undo as undone

MOST_LOGGED_AT_ONCE = 10_000
# Every record carries its run's first event, so a long entry is stored as several runs.
_LOGGED_PER_RUN = 50
_RECENT = 500


def _context(site: Site, session: Session, now: datetime, project: str, mark: str) -> Context:
    numbers = count(queries.last_number(session, project, mark) + 1)

    def new_anchor() -> tuple[str, int]:
        return make_id(secrets.randbits(ID_BITS)), next(numbers)

    catalog = site.catalog
    return Context(now, site.zone, catalog.find, catalog, site.settings.allowances, new_anchor)


def _in_project(session: Session, author: Author, stated: Description) -> Description:
    """A project is created when first named, and keeps that spelling."""
    stated.require("project", "mark")
    if known := queries.project(session, stated.project or ""):
        return stated.but(project=known.name)
    write_project(session, author, stated.project or "", {})
    return stated


def _context_of(site: Site, session: Session, now: datetime, run: Run) -> Context:
    return _context(site, session, now, run.specified["project"], run.specified["mark"])


def _open(session: Session, author: Author, payload: Json, name: str | None = None) -> Run:
    return write_to_run(session, author, name or secrets.token_hex(16), "run_started", payload, [])


def _opened_by(session: Session, tap: str | None) -> Run | None:
    """A run takes the name of the tap that opens it, so a second tap finds the first one's."""
    return fold(events_of(session, tap)) if tap and journal.last_order(session, tap) else None


def start(site: Site, stated: Description, tap: str | None = None) -> Run:
    author = author_of(site, stated.installer)
    with site.database.write() as session:
        if opened := _opened_by(session, tap):
            return opened
        stated = _in_project(session, author, stated.but(installer=author.who))
        context = _context(site, session, author.at, stated.project or "", stated.mark or "")
        return _open(session, author, opening.start_run(stated, context), tap)


def same_again(site: Site, run: str, who: str | None, tap: str | None = None) -> Run:
    author = author_of(site, who)
    with site.database.write() as session:
        if opened := _opened_by(session, tap):
            return opened
        last = fold(events_of(session, run))
        context = _context_of(site, session, author.at, last)
        return _open(session, author, opening.same_again(last, context), tap)


def answer(site: Site, run: str, given: Answer, who: str | None) -> Run:
    """On disk when this returns. Raises StaleAnswerError if the step is no longer the next."""
    author = author_of(site, who)
    tap = {"tap": given.tap} if given.tap else {}
    with site.database.write() as session:
        events = events_of(session, run)
        state = fold(events)
        if tap and any(event.payload.get("tap") == given.tap for event in events):
            return state
        made_at = min(author.at, given.at or author.at)
        # No answer is older than the one before it, whatever a phone says.
        timed = replace(author, at=min(author.at, max(made_at, state.turns[-1].at)))
        try:
            payload = decide(state, given, _context_of(site, session, timed.at, state))
        except StaleAnswerError:
            if not given.waited or offline.confirmed_elsewhere(state, given):
                raise
            payload = offline.missed(state, given, _context_of(site, session, made_at, state))
            write_to_run(session, author, run, "missed", payload | tap, events)
        else:
            return write_to_run(session, timed, run, "answered", payload | tap, events)
    raise StaleAnswerError(f"“{given.waited}” no longer fitted the run. The record says so.")


def undo(site: Site, run: str, token: str, who: str | None) -> Run:
    author = author_of(site, who)
    with site.database.write() as session:
        events = events_of(session, run)
        payload = undone(fold(events), token, author.at)
        return write_to_run(session, author, run, "undone", payload, events)


def log_work(site: Site, stated: Description) -> list[Record]:
    """Finished work from paper. All of it is stored, or none."""
    stated.require("product", "element", "embedment", "project", "mark", *opening.OF_THE_WORK)
    total = stated.count or len(stated.layout)
    if total > MOST_LOGGED_AT_ONCE:
        raise InputError(f"count: one entry takes at most {MOST_LOGGED_AT_ONCE} anchors.")
    author = author_of(site, stated.installer)
    with site.database.write() as session:
        stated = _in_project(session, author, stated)
        context = _context(site, session, author.at, stated.project or "", stated.mark or "")
        each = max(1, _LOGGED_PER_RUN // len(stated.layout)) * len(stated.layout)
        sizes = [min(each, total - n) for n in range(0, total, each)]
        runs = [_open(session, author, opening.from_paper(stated, n, context)) for n in sizes]
        project = queries.project(session, stated.project or "")
        url = project.url if project else None
    return [record_of(run, hole, author.at, url) for run in runs for hole in run.holes.values()]


def load(site: Site, run: str) -> Run:
    site.now()
    with site.database.read() as session:
        return fold(events_of(session, run))


def refreshed(site: Site, run: Run) -> Run:
    """The same run, unless the clock or another program has added to it."""
    site.now()
    with site.database.read() as session:
        if journal.last_order(session, run.id) == run.order:
            return run
    return load(site, run.id)


def step_of(site: Site, run: Run) -> Step:
    return next_step(run, site.now(), site.zone)


def steps_ahead(site: Site, run: str) -> tuple[Run, list[Step]]:
    """The next step, and the usual ones after it, for a phone to go on with if it is cut off."""
    now = site.now()
    with site.database.read() as session:
        events = events_of(session, run)
        context = _context_of(site, session, now, state := fold(events))
    return state, list(offline.steps_ahead(events, context))


def _runs(site: Site, search: Search, limit: int) -> list[Run]:
    now = site.now()
    with site.database.read() as session:
        found = queries.anchors(session, search, now, _RECENT)
        names = list(dict.fromkeys(run for _, run in found))[:limit]
        events = journal.streams(session, names)
    return [fold(events[name]) for name in names]


def unfinished(site: Site) -> list[Run]:
    """Runs to resume, the newest first."""
    return _runs(site, Search(due="work", order="newest"), 20)


def latest(site: Site) -> Run | None:
    """On a server, the last that this user began."""
    found = _runs(site, Search(order="newest"), 20 if site.user else 1)
    return next((run for run in found if not site.user or run.start.who == site.user.name), None)
