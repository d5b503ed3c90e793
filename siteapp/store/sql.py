"""Many rows at once, on SQLite and PostgreSQL alike."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import islice
from typing import Any, TypeVar

from sqlalchemy import Insert, Table
from sqlmodel import Session

Item = TypeVar("Item")
# Well below the number of variables that either database allows in one statement.
_CHUNK = 400


def chunks(items: Iterable[Item], size: int = _CHUNK) -> Iterator[list[Item]]:
    rest = iter(items)
    while chunk := list(islice(rest, size)):
        yield chunk


def table_of(model: Any) -> Table:
    table: Table = model.__table__
    return table


@cache
def _upsert(dialect: str, table: Table, clash: str) -> Insert:
    statement: Any
    if dialect == "sqlite":
        from sqlalchemy.dialects import sqlite

        statement = sqlite.insert(table)
    else:
        from sqlalchemy.dialects import postgresql

        statement = postgresql.insert(table)
    if clash == "keep":
        return statement.on_conflict_do_nothing()  # type: ignore[no-any-return]
    others = [column for column in table.columns if not column.primary_key]
    new = statement.excluded
    values = {c.name: c + new[c.name] if clash == "add" else new[c.name] for c in others}
    return statement.on_conflict_do_update(  # type: ignore[no-any-return]
        index_elements=list(table.primary_key), set_=values
    )


def upsert(session: Session, model: Any, rows: Sequence[Mapping[str, Any]], clash: str) -> None:
    """Where a row is there already: "keep" it, "replace" it, or "add" to its numbers."""
    if rows:
        connection = session.connection()
        connection.execute(_upsert(connection.dialect.name, table_of(model), clash), rows)
