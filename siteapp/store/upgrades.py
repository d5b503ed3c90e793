"""The anchors whose standing changed when the log was upgraded."""

import json
from collections.abc import Iterable

from sqlalchemy import delete, select
from sqlmodel import Session

from siteapp.model.events import canonical
from siteapp.model.format_0001 import is_old
from siteapp.model.notes import Json
from siteapp.store import books
from siteapp.store.rows import FAR_AHEAD
from siteapp.store.sql import chunks, table_of, upsert
from siteapp.store.tables import UpgradeRow
from siteapp.workflows.recording import record_of
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.upgrading import decided_since, difference

_UPGRADE = table_of(UpgradeRow)


def compare(session: Session, finally_: bool = False) -> list[str]:
    """Sorts the anchors that a migration put by into those that changed, and those that did not.
    One that lacks its product file waits for a further call, unless this is the last.
    Gives the changed ones, whose rows in the lists are then out of date."""
    connection, changed = session.connection(), []
    waiting = connection.scalars(select(_UPGRADE.c.anchor).where(_UPGRADE.c.after == "")).all()
    for some in chunks(waiting):
        holes = books.book(session, some).holes
        query = select(_UPGRADE.c.anchor, _UPGRADE.c.before).where(_UPGRADE.c.anchor.in_(some))
        rows, same = [], []
        for anchor, before in connection.execute(query).all():
            hole = holes.get(anchor)
            if hole and not finally_ and hole.versions[-1].product is None:
                continue
            after = hole and difference(json.loads(before), record_of(hole, FAR_AHEAD, steps=False))
            if after:
                rows.append({"anchor": anchor, "before": before, "after": canonical(after)})
            else:
                same.append(anchor)
        upsert(session, UpgradeRow, rows, "replace")
        connection.execute(delete(_UPGRADE).where(_UPGRADE.c.anchor.in_(same)))
        changed += [row["anchor"] for row in rows]
    return changed


def undecided(session: Session, holes: Iterable[Hole]) -> set[str]:
    """Those of them that changed, and on which no supervisor has acted since."""
    old = (hole for hole in holes if hole.events and is_old(hole.events[0]))
    return set(changes(session, [hole.id for hole in old if not decided_since(hole)]))


def changes(session: Session, anchors: Iterable[str]) -> dict[str, tuple[Json, Json]]:
    """How each stood before and after."""
    query, connection = select(_UPGRADE).where(_UPGRADE.c.after != ""), session.connection()
    found = (connection.execute(query.where(_UPGRADE.c.anchor.in_(s))) for s in chunks(anchors))
    return {a: (json.loads(old), json.loads(new)) for rows in found for a, old, new in rows}
