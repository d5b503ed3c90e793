"""Installing: one function for each thing that an installer does."""

import secrets
from dataclasses import replace
from datetime import datetime

from sqlmodel import Session

from siteapp.model.description import Description
from siteapp.model.errors import InputError, StaleAnswerError
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.services.site import Site
from siteapp.services.writing import author_of, context_of, in_project, read_run, write_to_run
from siteapp.store import books, journal, queries
from siteapp.store.journal import Author
from siteapp.store.sql import chunks
from siteapp.workflows import streams
from siteapp.workflows.fixing import fold_fixing
from siteapp.workflows.project import Project
from siteapp.workflows.record import Record
from siteapp.workflows.run import offline, opening
from siteapp.workflows.run.answers import decide
from siteapp.workflows.run.assess import Context
from siteapp.workflows.run.guide import next_step
from siteapp.workflows.run.opening import MOST_IN_A_RUN, Place
from siteapp.workflows.run.recording import record_of
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import Answer, Step
from siteapp.workflows.run.undo import undo as undone

MOST_LOGGED_AT_ONCE = 10_000
# Every record carries its run's first event, so a long entry is stored as several runs.
_LOGGED_PER_RUN = 50
_RECENT = 500


def _context_of(site: Site, session: Session, now: datetime, run: Run) -> Context:
    return context_of(site, session, now, run.specified["project"], run.specified["mark"])


def _place(
    session: Session,
    now: datetime,
    project: Project,
    mark: str,
    most: int,
    first: str | None = None,
    done: bool = False,
) -> Place:
    """With the mark's next planned anchors, from `first` on if a tag was scanned. Work that is
    `done` already may be that of a planned anchor on hold."""
    name = streams.of_fixing(project.name, mark)
    if (fixing := fold_fixing(journal.streams(session, [name]).get(name, ()))) is None:
        return Place(project.witness)
    search = Search(project.name, "planned", mark=mark)
    found = [anchor for anchor, _ in queries.anchors(session, search, now)]
    if done:
        held = queries.anchors(session, replace(search, status="on_hold"), now)
        found += [anchor for anchor, run in held if run is None]
    free = [anchor for anchor in found if anchor in fixing.slots]
    if first and first not in free:
        raise InputError("That anchor has been begun already.")
    start = free.index(first) if first else 0
    planned = [fixing.slots[anchor][0] for anchor in (free[start:] + free[:start])[:most]]
    grouped = done and any(name in fixing.specified for name in ("columns", "rows", "positions"))
    holes = books.shelf(session, [one["id"] for one in planned]).book().holes if grouped else {}
    fellows = {hole.plate: hole.fellows for hole in holes.values() if hole.fellows}
    return Place(project.witness, fixing.specified, planned, fellows)


def _open(session: Session, author: Author, payload: Json, name: str | None = None) -> Run:
    return write_to_run(session, author, name or secrets.token_hex(16), "run_started", payload)


def _opened_by(session: Session, tap: str | None) -> Run | None:
    """A run takes the name of the tap that opens it, so a second tap finds the first one's."""
    return read_run(session, tap)[0] if tap and journal.last_orders(session, [tap]) else None


def start(site: Site, stated: Description, tap: str | None = None, first: str | None = None) -> Run:
    """A mark that is in the schedule takes its planned anchors: all, unless `count` is stated."""
    stated.require("project", "mark")
    author, mark = author_of(site, stated.installer), stated.mark or ""
    with site.database.write() as session:
        if opened := _opened_by(session, tap):
            return opened
        project = in_project(session, author, stated.project or "")
        place = _place(session, author.at, project, mark, stated.count or MOST_IN_A_RUN, first)
        context = context_of(site, session, author.at, project.name, mark)
        payload = opening.start_run(stated.but(project=project.name), context, place)
        return _open(session, author, payload, tap)


def same_again(site: Site, run: str, who: str | None, tap: str | None = None) -> Run:
    author = author_of(site, who)
    with site.database.write() as session:
        if opened := _opened_by(session, tap):
            return opened
        last = read_run(session, run)[0]
        project = in_project(session, author, last.specified["project"])
        place = _place(session, author.at, project, last.specified["mark"], last.specified["count"])
        context = _context_of(site, session, author.at, last)
        return _open(session, author, opening.same_again(last, context, place), tap)


def answer(site: Site, run: str, given: Answer, who: str | None) -> Run:
    """On disk when this returns. Raises StaleAnswerError if the step is no longer the next."""
    author = author_of(site, who)
    tap = {"tap": given.tap} if given.tap else {}
    if given.choice == "witnessed" and site.user:
        site.require_supervisor("witness an injection")
        given = replace(given, values={"witness": author.who})
    with site.database.write() as session:
        state, shelf = read_run(session, run)
        if tap and any(event.payload.get("tap") == given.tap for event in shelf.events[run]):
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
            write_to_run(session, author, run, "missed", payload | tap, shelf)
        else:
            return write_to_run(session, timed, run, "answered", payload | tap, shelf)
    raise StaleAnswerError(f"“{given.waited}” no longer fitted the run. The record says so.")


def undo(site: Site, run: str, token: str, who: str | None) -> Run:
    author = author_of(site, who)
    with site.database.write() as session:
        state, shelf = read_run(session, run)
        return write_to_run(session, author, run, "undone", undone(state, token, author.at), shelf)


def log_work(site: Site, stated: Description) -> list[Record]:
    """Finished work from paper. All of it is stored, or none."""
    stated.require("project", "mark", *opening.OF_THE_WORK)
    if (stated.count or 0) > MOST_LOGGED_AT_ONCE:
        raise InputError(f"count: one entry takes at most {MOST_LOGGED_AT_ONCE} anchors.")
    author, mark = author_of(site, stated.installer), stated.mark or ""
    with site.database.write() as session:
        project = in_project(session, author, stated.project or "")
        stated = stated.but(project=project.name)
        place = _place(session, author.at, project, mark, stated.count or 1, done=True)
        context = context_of(site, session, author.at, project.name, mark)
        on_a_plate = 1 if place.specified else len(stated.layout)
        each = max(1, _LOGGED_PER_RUN // on_a_plate) * on_a_plate
        beyond = range((stated.count or on_a_plate) - len(place.planned))
        parts = [(len(some), replace(place, planned=some)) for some in chunks(place.planned, each)]
        parts += [(len(some), replace(place, planned=())) for some in chunks(beyond, each)]
        opened = [
            _open(session, author, opening.from_paper(stated, count, context, part))
            for count, part in parts
        ]
    return [
        record_of(hole, author.at, project.url) for run in opened for hole in run.holes.values()
    ]


def load(site: Site, run: str) -> Run:
    site.now()
    with site.database.read() as session:
        return read_run(session, run)[0]


def refreshed(site: Site, run: Run) -> Run:
    """The same run, unless the clock or another program has added to the log."""
    site.now()
    with site.database.read() as session:
        return run if journal.length(session) == run.read_at else read_run(session, run.id)[0]


def step_of(site: Site, run: Run) -> Step:
    return next_step(run, site.now(), site.zone)


def steps_ahead(site: Site, run: str) -> tuple[Run, list[Step]]:
    """The next step, and the usual ones after it, for a phone to go on with if it is cut off."""
    now = site.now()
    with site.database.read() as session:
        state = read_run(session, run)[0]
        return state, list(offline.steps_ahead(state, _context_of(site, session, now, state)))


def _runs(site: Site, search: Search, limit: int, own_only: bool) -> list[Run]:
    """One's own come first: a log may hold those of many crews."""
    now = site.now()
    with site.database.read() as session:
        found = queries.cards(session, search, now, _RECENT)
        own = [card for card in found if card.installer == site.name]
        others = [] if own_only and (site.user or len(journal.heads(session)) > 1) else found
        names = list(dict.fromkeys(card.run for card in (*own, *others) if card.run))[:limit]
        book = books.shelf(session, names, by="stream").book()
    return [book.runs[name] for name in names]


def unfinished(site: Site) -> list[Run]:
    """Runs to resume, the newest first."""
    return _runs(site, Search(due="work", order="newest"), 20, own_only=False)


def latest(site: Site) -> Run | None:
    return next(iter(_runs(site, Search(order="newest"), 1, own_only=True)), None)
