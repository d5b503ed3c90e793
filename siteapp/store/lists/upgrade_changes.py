"""The anchors whose standing changed when the log was upgraded."""

import json
from collections.abc import Iterable
from dataclasses import asdict

from sqlalchemy import delete, select
from sqlmodel import Session

from siteapp.model.events.event import canonical
from siteapp.model.events.format_0001 import is_old
from siteapp.store import rulings
from siteapp.store.lists.rows import FAR_AHEAD
from siteapp.store.sql import chunks, table_of, upsert
from siteapp.store.tables import UpgradeRow
from siteapp.workflows.records.builder import record_of
from siteapp.workflows.records.upgrade_changes import Standing, decided_since, difference
from siteapp.workflows.run.anchor import Anchor

_UPGRADE = table_of(UpgradeRow)


def compare(session: Session, finally_: bool = False) -> list[str]:
    """Sorts the anchors that a migration put by into those that changed, and those that did not.
    One that lacks its product file waits for a further call, unless this is the last.
    Gives the changed ones, whose rows in the lists are then out of date."""
    connection, changed = session.connection(), []
    waiting = connection.scalars(select(_UPGRADE.c.anchor).where(_UPGRADE.c.after == "")).all()
    for some in chunks(waiting):
        anchors = rulings.read_ruling(session, some).anchors
        query = select(_UPGRADE.c.anchor, _UPGRADE.c.before).where(_UPGRADE.c.anchor.in_(some))
        rows, same = [], []
        for anchor_id, before in connection.execute(query).all():
            anchor = anchors.get(anchor_id)
            if anchor and not finally_ and anchor.versions[-1].product is None:
                continue
            after = anchor and difference(
                json.loads(before), record_of(anchor, FAR_AHEAD, steps=False)
            )
            if after:
                rows.append(
                    {"anchor": anchor_id, "before": before, "after": canonical(asdict(after))}
                )
            else:
                same.append(anchor_id)
        upsert(session, UpgradeRow, rows, "replace")
        connection.execute(delete(_UPGRADE).where(_UPGRADE.c.anchor.in_(same)))
        changed += [row["anchor"] for row in rows]
    return changed


def undecided(session: Session, anchors: Iterable[Anchor]) -> set[str]:
    """The ids of those anchors that the upgrade changed, and that no supervisor has acted on
    since."""
    old = (anchor for anchor in anchors if anchor.events and is_old(anchor.events[0]))
    return set(changes(session, [anchor.id for anchor in old if not decided_since(anchor)]))


def changes(session: Session, anchor_ids: Iterable[str]) -> dict[str, tuple[Standing, Standing]]:
    """By anchor id, the standing before and after the upgrade, for those that changed."""
    query, connection = select(_UPGRADE).where(_UPGRADE.c.after != ""), session.connection()
    found = (connection.execute(query.where(_UPGRADE.c.anchor.in_(s))) for s in chunks(anchor_ids))
    return {a: (_read(old), _read(new)) for rows in found for a, old, new in rows}


def _read(stored: str) -> Standing:
    content = json.loads(stored)
    return Standing(content["status"], content["cured_at"], content.get("reason", ""))
