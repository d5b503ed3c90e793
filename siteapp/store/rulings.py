"""Reading everything that bears on some anchors."""

from collections.abc import Iterable

from sqlalchemy import and_, bindparam, select
from sqlmodel import Session

from siteapp.model.errors import UNREADABLE, DamagedError
from siteapp.store import journal, products
from siteapp.store.sql import chunks, table_of
from siteapp.store.tables import LinkRow
from siteapp.workflows import streams
from siteapp.workflows.standing.judge import Evidence, Ruling, judge

LINK = table_of(LinkRow)
_SEED = LINK.alias("seed")
_ON_THE_SAME_PLATES = {
    column: select(LINK.c.anchor, LINK.c.stream, LINK.c.fixing).select_from(
        LINK.join(
            plates := select(_SEED.c.fixing, _SEED.c.plate)
            .where(_SEED.c[column].in_(bindparam("names", expanding=True)))
            .distinct()
            .subquery(),
            and_(LINK.c.fixing == plates.c.fixing, LINK.c.plate == plates.c.plate),
        )
    )
    for column in ("anchor", "stream", "fixing")
}


def rule_on(evidence: Evidence) -> Ruling:
    try:
        return judge(evidence)
    except UNREADABLE as error:
        raise DamagedError from error


def read_ruling(session: Session, names: Iterable[str], by: str = "anchor") -> Ruling:
    return rule_on(evidence(session, names, by))


def evidence(
    session: Session,
    names: Iterable[str],
    by: str = "anchor",
    at_hand: journal.Streams | None = None,
) -> Evidence:
    """All that the judge needs for the named anchors and the others on their plates. With `by` as
    "stream" or "fixing", `names` are streams, and stand for all their anchors."""
    wanted, needed = {}, {streams.RECALLS}
    for some in chunks(names):
        found = session.connection().execute(_ON_THE_SAME_PLATES[by], {"names": some})
        for anchor_id, stream, fixing in found.all():
            wanted[anchor_id] = fixing
            needed.update((stream, fixing, streams.of_anchor(anchor_id)))
    needed.update(map(streams.project_of, set(wanted.values())))
    events = journal.streams(session, needed, at_hand)
    named = products.named_in(event for own in events.values() for event in own)
    return Evidence(events, wanted, products.files(session, named))
