"""Finding anchors. Filtering, ordering and paging happen in SQL."""

import json
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, func, or_, select

from siteapp.model.search import Search
from siteapp.model.text import search_key
from siteapp.store.tables import AnchorRow, BatchRow, ProjectRow
from siteapp.workflows.card import Card
from siteapp.workflows.project import Project

_CURED_AT = col(AnchorRow.cured_at)
_ORDERS: dict[str, tuple[Any, ...]] = {
    "mark": (AnchorRow.project, AnchorRow.mark, AnchorRow.number, AnchorRow.id),
    "newest": (col(AnchorRow.started_at).desc(), col(AnchorRow.number).desc()),
    "cure": (AnchorRow.cured_at, AnchorRow.number, AnchorRow.id),
}


def _conditions(search: Search, now: datetime) -> list[ColumnElement[bool]]:
    found = [
        col(AnchorRow.words).contains(word, autoescape=True)
        for word in search_key(search.words).split()
    ]
    if search.project:
        found.append(col(AnchorRow.project) == search_key(search.project))
    if search.batch:
        holders = select(BatchRow.anchor).where(BatchRow.batch == search_key(search.batch))
        found.append(col(AnchorRow.id).in_(holders))
    if search.status == "curing":
        found += [col(AnchorRow.state) == "set", or_(now < _CURED_AT, _CURED_AT.is_(None))]
    elif search.status == "cured":
        found += [col(AnchorRow.state) == "set", now >= _CURED_AT]
    elif search.status:
        found.append(col(AnchorRow.state) == search.status)
    if search.due:
        found.append(col(AnchorRow.due) == search.due)
    if search.cured_after:
        found.append(search.cured_after < _CURED_AT)
    return found


def anchors(
    session: Session, search: Search, now: datetime, limit: int | None = None, offset: int = 0
) -> list[tuple[str, str]]:
    """The id and the run of each."""
    query = select(AnchorRow.id, AnchorRow.run).where(*_conditions(search, now))
    return list(session.exec(query.order_by(*_ORDERS[search.order]).limit(limit).offset(offset)))


def cards(
    session: Session, search: Search, now: datetime, limit: int | None = None, offset: int = 0
) -> list[Card]:
    query = select(AnchorRow.card).where(*_conditions(search, now))
    found = session.exec(query.order_by(*_ORDERS[search.order]).limit(limit).offset(offset))
    return [Card.from_text(text, now) for text in found]


def count(session: Session, search: Search, now: datetime) -> int:
    query = select(func.count()).select_from(AnchorRow).where(*_conditions(search, now))
    return session.exec(query).one()


def run_of(session: Session, anchor: str) -> str | None:
    return session.exec(select(AnchorRow.run).where(AnchorRow.id == anchor)).first()


def last_number(session: Session, project: str, mark: str) -> int:
    query = select(func.max(AnchorRow.number)).where(
        AnchorRow.project == search_key(project), AnchorRow.mark == search_key(mark)
    )
    return session.exec(query).one() or 0


def project(session: Session, name: str) -> Project | None:
    row = session.get(ProjectRow, search_key(name))
    return Project.of(row.name, json.loads(row.settings)) if row else None


def projects(session: Session) -> list[Project]:
    rows = session.exec(select(ProjectRow).order_by(ProjectRow.key))
    return [Project.of(row.name, json.loads(row.settings)) for row in rows]
