"""Installing: one function for each thing that an installer does."""

import secrets
from collections.abc import Iterator
from dataclasses import replace
from datetime import datetime
from itertools import count, takewhile

from sqlmodel import Session

from siteapp.model.description import Description
from siteapp.model.errors import InputError, NotFoundError, RefusedError, StaleAnswerError
from siteapp.model.events.bodies import RunStarted
from siteapp.model.events.facts import State
from siteapp.model.ids import read_id
from siteapp.model.search import Search
from siteapp.model.text import search_key
from siteapp.services.site import Site
from siteapp.services.writer import author_of, context_of
from siteapp.store import journal, products, rulings
from siteapp.store.journal import Author
from siteapp.store.lists import queries
from siteapp.store.sql import chunks
from siteapp.store.writing import in_project, read_run, write_files, write_to_run
from siteapp.workflows import streams
from siteapp.workflows.context import Context
from siteapp.workflows.fields import OF_THE_WORK
from siteapp.workflows.records.builder import record_of
from siteapp.workflows.records.record import Record
from siteapp.workflows.run import offline, opening, paper
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.answers.answer import decide
from siteapp.workflows.run.answers.undo import undo as undone
from siteapp.workflows.run.opening import MOST_IN_A_RUN, Place
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.guide import next_step, with_advice
from siteapp.workflows.run.steps.step import Answer, Step
from siteapp.workflows.schedule.fixing import fold_fixing
from siteapp.workflows.schedule.project import Project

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
    """Where new work on a mark goes, with up to `most` of its planned anchors, from `first` on if a
    tag was scanned. Work that is `done` already may also be that of a planned anchor on hold."""
    name = streams.of_fixing(project.name, mark)
    events = journal.streams(session, [name]).get(name, [])
    if (fixing := fold_fixing(events)) is None:
        lacking = queries.anchors(session, Search(project.name, mark=mark, flag="plate"), now)
        anchors = rulings.read_ruling(session, [anchor_id for anchor_id, _ in lacking]).anchors
        return Place(project.witness, {}, lacking=[anchors[anchor_id] for anchor_id, _ in lacking])
    search = Search(project.name, "planned", mark=mark)
    found = [anchor_id for anchor_id, _ in queries.anchors(session, search, now)]
    if done:
        held = queries.anchors(session, replace(search, status="on_hold"), now)
        found += [anchor_id for anchor_id, run in held if run is None]
    free = [anchor_id for anchor_id in found if anchor_id in fixing.planned]
    if first and first not in free:
        raise InputError("That anchor has been begun already.")
    start = free.index(first) if first else 0
    planned = [fixing.planned[anchor_id][0] for anchor_id in (free[start:] + free[:start])[:most]]
    files = products.files(session, products.named_in(events))
    return Place(project.witness, files, fixing, planned)


def _open(
    session: Session, author: Author, context: Context, body: RunStarted, name: str | None = None
) -> Run:
    write_files(session, author, context.files.values())
    return write_to_run(session, author, name or secrets.token_hex(16), body)


def _opened_by(session: Session, tap: str | None) -> Run | None:
    """The run that this tap has opened already, or None. A run is named after its opening tap."""
    return read_run(session, tap)[0] if tap and journal.last_orders(session, [tap]) else None


def start(site: Site, stated: Description, tap: str | None = None, first: str | None = None) -> Run:
    """Starts a run. A scheduled mark takes its planned anchors: all, unless `count` is stated."""
    stated.require("project", "mark")
    author, mark = author_of(site, stated.installer), stated.mark or ""
    with site.database.write() as session:
        if opened := _opened_by(session, tap):
            return opened
        project = in_project(session, author, stated.project or "")
        place = _place(session, author.at, project, mark, stated.count or MOST_IN_A_RUN, first)
        context = context_of(site, session, author.at, project.name, mark)
        body = opening.start_run(stated.but(project=project.name), context, place)
        return _open(session, author, context, body, tap)


def same_again(site: Site, run: str, who: str | None, tap: str | None = None) -> Run:
    author = author_of(site, who)
    with site.database.write() as session:
        if opened := _opened_by(session, tap):
            return opened
        last = read_run(session, run)[0]
        project = in_project(session, author, last.specified["project"])
        place = _place(session, author.at, project, last.specified["mark"], last.specified["count"])
        context = _context_of(site, session, author.at, last)
        return _open(session, author, context, opening.same_again(last, context, place), tap)


def answer(site: Site, run: str, given: Answer, who: str | None) -> Run:
    """Stores the answer to a step, and gives the run as it then stands. The answer is on disk when
    this returns. Raises StaleAnswerError if the step is no longer the next."""
    author = author_of(site, who)
    if given.choice == "witnessed" and site.user:
        site.require_supervisor("witness an injection")
        given = replace(given, values={"witness": author.who})
    with site.database.write() as session:
        state, evidence = read_run(session, run)
        if given.tap and any(event.body.tap == given.tap for event in evidence.events[run]):
            return state
        made_at = min(author.at, given.at or author.at)
        # No answer is older than the one before it, whatever a phone says.
        timed = replace(author, at=min(author.at, max(made_at, state.turns[-1].at)))
        context = _context_of(site, session, timed.at, state)
        try:
            body = decide(state, given, context)
        except StaleAnswerError:
            if not given.waited or offline.confirmed_elsewhere(state, given):
                raise
            missed = offline.missed(state, given, replace(context, now=made_at))
            write_to_run(session, author, run, missed, evidence)
        else:
            write_files(session, timed, context.files.values())
            return write_to_run(session, timed, run, body, evidence)
    raise StaleAnswerError(f"“{given.waited}” no longer fitted the run. The record says so.")


def undo(site: Site, run: str, token: str, who: str | None) -> Run:
    author = author_of(site, who)
    with site.database.write() as session:
        state, evidence = read_run(session, run)
        return write_to_run(session, author, run, undone(state, token, author.at), evidence)


def log_work(
    site: Site, stated: Description, anchor_id: str | None = None, number: int | None = None
) -> list[Record]:
    """Stores finished work from paper, all or none, and gives its records. It fills the mark's next
    planned anchors, unless one anchor is named: by its id or tag, or by its number within the
    mark."""
    if anchor_id is not None or number is not None:
        return [_log_one(site, stated, anchor_id, number)]
    stated.require("project", "mark", *OF_THE_WORK)
    if (stated.count or 0) > MOST_LOGGED_AT_ONCE:
        raise InputError(f"count: one entry takes at most {MOST_LOGGED_AT_ONCE} anchors.")
    author, mark = author_of(site, stated.installer), stated.mark or ""
    with site.database.write() as session:
        project = in_project(session, author, stated.project or "")
        stated = stated.but(project=project.name)
        place = _place(session, author.at, project, mark, stated.count or 1, done=True)
        context = context_of(site, session, author.at, project.name, mark).for_finished_work()
        on_a_plate = 1 if place.fixing else len(stated.layout)
        each = max(1, _LOGGED_PER_RUN // on_a_plate) * on_a_plate
        beyond = range((stated.count or on_a_plate) - len(place.planned))
        parts = [(len(some), replace(place, planned=some)) for some in chunks(place.planned, each)]
        parts += [(len(some), replace(place, planned=())) for some in chunks(beyond, each)]
        # The runs take their names from the tap, so a form that is sent twice finds them again.
        found = takewhile(bool, (_opened_by(session, name) for name in _names(site.tap)))
        opened = [run for run in found if run] or [
            _open(session, author, context, paper.from_paper(stated, size, context, part), name)
            for (size, part), name in zip(parts, _names(site.tap), strict=False)
        ]
    return [
        record_of(anchor, author.at, project.url)
        for run in opened
        for anchor in run.anchors.values()
    ]


def _names(tap: str | None) -> Iterator[str | None]:
    return (tap and f"{tap}{number or ''}" for number in count())


def _named(
    session: Session, now: datetime, stated: Description, anchor_id: str | None, number: int | None
) -> Anchor:
    if anchor_id is None:
        stated.require("project", "mark")
        summaries = queries.summaries(session, Search(stated.project, mark=stated.mark), now)
        found = [summary for summary in summaries if summary.number == number]
        found = [summary for summary in found if summary.status != "abandoned"] or found
        if not found:
            raise NotFoundError(f"{stated.mark} has no anchor with number {number}.")
        if len(found) > 1:
            raise InputError(f"Several anchors are {found[0].label}. Name one by its id.")
        anchor_id = found[0].id
    if (
        anchor := rulings.read_ruling(session, [anchor_id := read_id(anchor_id)]).anchors.get(
            anchor_id
        )
    ) is None:
        raise NotFoundError(f"This log has no anchor {anchor_id}. Another device may have it.")
    for name in ("project", "mark"):
        if (typed := getattr(stated, name)) and search_key(typed) != search_key(
            anchor.specified[name]
        ):
            raise InputError(
                f"{name}: {anchor_id} is {anchor.label} of {anchor.specified['project']}."
            )
    if number not in (None, anchor.number):
        raise InputError(f"number: {anchor_id} is {anchor.label}.")
    return anchor


def _log_one(site: Site, stated: Description, anchor_id: str | None, number: int | None) -> Record:
    stated.require(*OF_THE_WORK)
    if stated.count not in (None, 1):
        raise InputError("count: a form for a named anchor is for that one alone.")
    author = author_of(site, stated.installer)
    with site.database.write() as session:
        anchor = _named(session, author.at, stated, anchor_id, number)
        set_by = anchor.work.set_by
        if site.tap and set_by and site.tap in (set_by.stream, set_by.body.tap):
            return record_of(anchor, author.at, anchor.project.url)
        if anchor.set_at:
            raise RefusedError(
                f"{anchor.label} is set already. A supervisor can correct its record."
            )
        if anchor.run and anchor.state == State.ABANDONED:
            raise RefusedError(f"{anchor.label} was abandoned. Log the hole that replaced it.")
        project, mark = anchor.specified["project"], anchor.specified["mark"]
        place = _place(session, author.at, in_project(session, author, project), mark, 0)
        place = replace(place, planned=[anchor.work.new])
        context = context_of(site, session, author.at, project, mark).for_finished_work()
        if anchor.run:
            finished = replace(paper.finishing(stated, anchor, context, place), tap=site.tap)
            write_files(session, author, context.files.values())
            run = write_to_run(session, author, anchor.run, finished)
        else:
            body = paper.from_paper(stated, 1, context, place)
            run = _open(session, author, context, body, site.tap)
    return record_of(run.anchors[anchor.id], author.at, anchor.project.url)


def load(site: Site, run: str) -> Run:
    site.now()
    with site.database.read() as session:
        return read_run(session, run)[0]


def refreshed(site: Site, run: Run) -> Run:
    """The run as it now stands. It is read again only if the journal has grown since."""
    site.now()
    with site.database.read() as session:
        return run if journal.length(session) == run.read_at else read_run(session, run.id)[0]


def step_of(site: Site, run: Run) -> Step:
    step = next_step(run, site.now(), site.zone)
    return with_advice(step, site.catalog) if step.key == "objection" else step


def steps_ahead(site: Site, run: str) -> tuple[Run, list[Step]]:
    """The next step, and the usual ones after it, for a phone to go on with if it is cut off."""
    now = site.now()
    with site.database.read() as session:
        state, evidence = read_run(session, run)
        steps = offline.steps_ahead(state, evidence, _context_of(site, session, now, state))
        return state, [with_advice(step, site.catalog) for step in steps]


def _runs(site: Site, search: Search, limit: int, own_only: bool) -> list[Run]:
    """Up to `limit` runs with anchors that match. The user's own come first, since a log may hold
    those of many crews."""
    now = site.now()
    with site.database.read() as session:
        found = queries.summaries(session, search, now, _RECENT)
        own = [summary for summary in found if summary.installer == site.name]
        others = [] if own_only and (site.user or len(journal.heads(session)) > 1) else found
        names = list(dict.fromkeys(summary.run for summary in (*own, *others) if summary.run))[
            :limit
        ]
        ruling = rulings.read_ruling(session, names, by="stream")
    return [ruling.runs[name] for name in names]


def unfinished(site: Site) -> list[Run]:
    """Runs to resume, the newest first."""
    return _runs(site, Search(due="work", order="newest"), 20, own_only=False)


def latest(site: Site) -> Run | None:
    return next(iter(_runs(site, Search(order="newest"), 1, own_only=True)), None)
