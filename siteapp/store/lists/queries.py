"""Finding anchors. Filtering, ordering and paging happen in SQL."""

import json
from collections import Counter
from dataclasses import replace
from datetime import datetime
from typing import Any

from sqlalchemy import func, select, tuple_
from sqlmodel import Session

from siteapp.model.search import Search
from siteapp.model.text import search_key
from siteapp.store.lists.filters import tallied, where
from siteapp.store.sql import table_of
from siteapp.store.tables import AnchorRow, ProjectRow, TallyRow
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.schedule.project import Project

_ANCHOR, _TALLY, _PROJECT = (table_of(model).c for model in (AnchorRow, TallyRow, ProjectRow))
_ORDERS: dict[str, tuple[Any, ...]] = {
    "mark": (_ANCHOR.project, _ANCHOR.mark, _ANCHOR.number, _ANCHOR.id),
    "newest": (_ANCHOR.started_at.desc(), _ANCHOR.number.desc()),
    "cure": (_ANCHOR.cured_at, _ANCHOR.number, _ANCHOR.id),
}


def anchors(
    session: Session, search: Search, now: datetime, limit: int | None = None, offset: int = 0
) -> list[tuple[str, str | None]]:
    """The id and the run of each anchor that matches."""
    query = where(session, select(_ANCHOR.id, _ANCHOR.run), search, now)
    query = query.order_by(*_ORDERS[search.order]).limit(limit).offset(offset or None)
    return [(anchor_id, run) for anchor_id, run in session.connection().execute(query)]


def ids_after(
    session: Session, search: Search, now: datetime, last: tuple[Any, ...] | None, limit: int
) -> list[tuple[Any, ...]]:
    """The next `limit` matches after the row `last`, in order of mark. Each row is the anchor's
    sort key, which ends in its id."""
    query = where(session, select(*_ORDERS["mark"]), search, now)
    if last:
        # With the project fixed, the rest of the place is what the index can start from.
        skip = bool(search.project)
        query = query.where(tuple_(*_ORDERS["mark"][skip:]) > last[skip:])
    rows = session.connection().execute(query.order_by(*_ORDERS["mark"]).limit(limit))
    return [tuple(row) for row in rows]


def summaries(
    session: Session, search: Search, now: datetime, limit: int | None = None, offset: int = 0
) -> list[Summary]:
    query = where(session, select(_ANCHOR.card), search, now).order_by(*_ORDERS[search.order])
    found = session.connection().scalars(query.limit(limit).offset(offset or None))
    return [Summary.from_text(text, now) for text in found]


def count(session: Session, search: Search, now: datetime) -> int:
    if replace(search, project=None, status=None, flag=None, order="mark") == Search():
        if search.flag and not search.status:
            return tallied(session, search.project, "flag", key=search.flag)
        if search.status == "cured" and not search.flag:
            still = count(session, replace(search, status="curing"), now)
            return tallied(session, search.project, "all", state="set") - still
        if search.status != "curing" and not search.flag:
            return tallied(session, search.project, "all", state=search.status)
    query = where(session, select(func.count(_ANCHOR.id)), search, now)
    return int(session.connection().scalar(query) or 0)


def last_number(session: Session, project: str, mark: str) -> int:
    of_the_mark = _ANCHOR.project == search_key(project), _ANCHOR.mark == search_key(mark)
    return session.connection().scalar(select(func.max(_ANCHOR.number)).where(*of_the_mark)) or 0


def planned_marks(
    session: Session, search: Search, now: datetime, limit: int | None
) -> list[tuple[str, str, int]]:
    """Each project and mark with anchors that match, and how many."""
    query = select(_ANCHOR.project, _ANCHOR.mark, func.count())
    query = where(session, query, search, now).group_by(_ANCHOR.project, _ANCHOR.mark)
    rows = session.connection().execute(query.order_by(_ANCHOR.project, _ANCHOR.mark).limit(limit))
    return [(row[0], row[1], row[2]) for row in rows]


def tallies(
    session: Session, project: str, kind: str, limit: int, newest: bool = False
) -> dict[str, Counter[str]]:
    """For up to `limit` locations, days or flags, how many anchors are in each state."""
    query = select(_TALLY.key, _TALLY.state, _TALLY.anchors).where(
        _TALLY.project == search_key(project), _TALLY.kind == kind, _TALLY.anchors > 0
    )
    found: dict[str, Counter[str]] = {}
    query = query.order_by(_TALLY.key.desc() if newest else _TALLY.key).limit(8 * limit)
    for key, state, number in session.connection().execute(query).all():
        if key in found or len(found) < limit:
            found.setdefault(key, Counter())[state] = number
    return found


def curing(session: Session, project: str, now: datetime) -> list[tuple[str, str, int]]:
    """How many are still curing, by location and day."""
    query = select(_ANCHOR.project, _ANCHOR.location, _ANCHOR.day, func.count())
    query = query.where(_ANCHOR.state == "set", _ANCHOR.cured_at > now)
    # The project is picked out here: in SQL it would lure the planner away from the cure's index.
    rows = session.connection().execute(query.group_by(*query.selected_columns[:3]))
    return [(row[1], row[2], row[3]) for row in rows if row[0] == search_key(project)]


def project(session: Session, name: str) -> Project | None:
    query = select(_PROJECT.name, _PROJECT.settings).where(_PROJECT.key == search_key(name))
    row = session.connection().execute(query).first()
    return Project.of(row[0], json.loads(row[1])) if row else None


def projects(session: Session) -> list[Project]:
    query = select(_PROJECT.name, _PROJECT.settings).order_by(_PROJECT.key)
    return [
        Project.of(name, json.loads(text)) for name, text in session.connection().execute(query)
    ]
