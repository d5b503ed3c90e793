"""Turns a search into SQL. Few matches are found by an index, and many by reading rows in order.

SQLite keeps no statistics here, so the choice between the two is made for it.
"""

import re
from datetime import datetime
from typing import Any

from sqlalchemy import ColumnElement, func, select
from sqlmodel import Session

from siteapp.model.batches import batch_key
from siteapp.model.search import Search
from siteapp.model.text import search_key, words_of
from siteapp.store.lists.rows import FAR_AHEAD
from siteapp.store.sql import starting, table_of
from siteapp.store.tables import AnchorRow, KeyRow, TallyRow, WordRow

_ANCHOR, _KEY, _WORD, _TALLY = (table_of(one).c for one in (AnchorRow, KeyRow, WordRow, TallyRow))
_MOST_WORDS = 12
_FEW_PHRASES, _FEW_ANCHORS = 150, 2000
# SQL conditions, each with whether it narrows the search to a few anchors by an index of its own.
Conditions = list[tuple[ColumnElement[bool], bool]]


def tallied(
    session: Session, project: str | None, kind: str, key: str = "", state: str | None = None
) -> int:
    query = select(func.sum(_TALLY.anchors)).where(_TALLY.kind == kind, _TALLY.key == key)
    query = query.where(_TALLY.project == search_key(project)) if project else query
    query = query.where(_TALLY.state == state) if state else query
    return int(session.connection().scalar(query) or 0)


def _word(session: Session, word: str) -> Conditions:
    """The conditions for one word of a search. It matches whole words if any anchor has it whole,
    so that B14 does not find B140, and otherwise the beginnings of words."""
    for found, text in (
        (_WORD.word == word, f" {word} "),
        (starting(_WORD.word, word), f" {word}"),
    ):
        query = select(_WORD.phrase).where(found).limit(_FEW_PHRASES)
        if len(phrases := session.connection().scalars(query).all()) == _FEW_PHRASES:
            return [((_ANCHOR.words + " ").contains(text, autoescape=True), False)]
        if phrases:
            return [(_ANCHOR.phrase.in_(phrases), True)]
    if label := re.fullmatch(r"(.+)/([0-9]{1,8})", word):
        return [*_word(session, label[1]), (_ANCHOR.number == int(label[2]), False)]
    return [(starting(_ANCHOR.id, word.upper() if len(word) >= 4 else "-"), True)]


def _keys(session: Session, search: Search) -> Conditions:
    keys, found = [f"batch:{batch_key(search.batch)}"] if search.batch else [], []
    if search.flag and tallied(session, search.project, "flag", search.flag) > _FEW_ANCHORS:
        found.append(((_ANCHOR["keys"] + "\t").contains(f"flag:{search.flag}\t"), False))
    elif search.flag:
        keys.append(f"flag:{search.flag}")
    for key in keys:
        holders = select(_KEY.anchor).where(_KEY.key == key)
        if search.project:
            holders = holders.where(_KEY.project == search_key(search.project))
        found.append((_ANCHOR.id.in_(holders), True))
    return found


def _places(session: Session, search: Search) -> Conditions:
    found: Conditions = []
    names = [search.location or ""]
    if search.mark:
        found.append((_ANCHOR.mark == search_key(search.mark), False))
        names += [] if search.project else [search.mark]
    if search.location is not None:
        spelt = session.connection().scalars(select(_TALLY.key).where(_TALLY.kind == "location"))
        wanted = search_key(search.location)
        found.append((_ANCHOR.location.in_({x for x in spelt if search_key(x) == wanted}), False))
    words = words_of(" ".join(names))[:_MOST_WORDS]
    return found + [pair for word in words for pair in _word(session, word) if pair[1]]


def where(session: Session, query: Any, search: Search, now: datetime) -> Any:
    words = words_of(search.words)[:_MOST_WORDS]
    found = [pair for word in words for pair in _word(session, word)]
    found += _keys(session, search) + _places(session, search)
    few = any(narrow for _, narrow in found)
    conditions = [condition for condition, _ in found]
    # Adding "" to a column keeps SQLite off that column's index, so that it uses a narrower one.
    state = _ANCHOR.state + "" if few else _ANCHOR.state
    by_state = search.status == "curing" or (search.status and search.order != "mark")
    if search.project:
        project = _ANCHOR.project + "" if few or by_state else _ANCHOR.project
        conditions.append(project == search_key(search.project))
    if search.status == "curing":
        conditions += [state == "set", _ANCHOR.cured_at > now]
    elif search.status == "cured":
        state = state + "" if search.due else state
        conditions += [state == "set", func.coalesce(_ANCHOR.cured_at, now) <= now]
    elif search.status:
        conditions.append(state == search.status)
    if search.due:
        conditions.append(_ANCHOR.due == search.due)
    if search.cured_after:
        conditions += [_ANCHOR.cured_at > search.cured_after, _ANCHOR.cured_at < FAR_AHEAD]
    return query.where(*conditions)
