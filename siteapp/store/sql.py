"""Many rows at once, on SQLite and PostgreSQL alike."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from datetime import UTC, datetime
from functools import cache
from itertools import islice
from operator import itemgetter
from typing import Any, TypeVar

from sqlalchemy import ColumnElement, Table, and_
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


def starting(column: Any, prefix: str) -> ColumnElement[bool]:
    """The condition that a column begins with `prefix`. It is written as a range, which an index
    can serve: LIKE and BETWEEN each fail on one database."""
    return and_(column >= prefix, column < prefix + "\U0010ffff")


@cache
def _statement(table: Table, clash: str, mark: str) -> str:
    """The INSERT statement for `upsert`. The databases differ only in the placeholder, `mark`."""
    names = [f'"{column.name}"' for column in table.columns]
    keys = [f'"{column.name}"' for column in table.primary_key]
    text = (
        f"INSERT INTO {table.name} ({', '.join(names)}) VALUES ({', '.join([mark] * len(names))})"
    )
    if clash == "fail":
        return text
    if clash == "keep":
        return f"{text} ON CONFLICT DO NOTHING"
    old = f"{table.name}.{{0}} + " if clash == "add" else ""
    changes = (f"{{0}} = {old}excluded.{{0}}".format(name) for name in names if name not in keys)
    return f"{text} ON CONFLICT ({', '.join(keys)}) DO UPDATE SET {', '.join(changes)}"


def upsert(session: Session, model: Any, rows: Sequence[Mapping[str, Any]], clash: str) -> None:
    """Inserts rows. `clash` says what to do where one is there already: "fail", "keep" it,
    "replace" it, or "add" to its numbers.

    Straight to the driver: SQLAlchemy's work on each row takes as long as the database's.
    """
    if not rows:
        return
    connection, table = session.connection(), table_of(model)
    values = list(map(itemgetter(*table.columns.keys()), rows))
    sqlite = connection.dialect.name == "sqlite"
    if sqlite and datetime in map(type, values[0]):
        columns = [
            map(_as_sqlite_has_it, column) if isinstance(column[0], datetime) else column
            for column in zip(*values, strict=True)
        ]
        values = list(zip(*columns, strict=True))
    connection.exec_driver_sql(_statement(table, clash, "?" if sqlite else "%s"), values)


def _as_sqlite_has_it(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(" ", "microseconds")[:-6]
