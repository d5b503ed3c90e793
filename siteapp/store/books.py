"""Reading everything that bears on some anchors."""

from collections.abc import Iterable
from dataclasses import dataclass

from sqlalchemy import and_, bindparam, select
from sqlmodel import Session

from siteapp.model.errors import UNREADABLE, DamagedError
from siteapp.model.events import Event
from siteapp.store import journal
from siteapp.store.sql import chunks, table_of
from siteapp.store.tables import LinkRow
from siteapp.workflows import streams
from siteapp.workflows.book import Book, assemble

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


@dataclass(slots=True)
class Shelf:
    """The events of whole plates. `wanted` gives each anchor's fixing stream."""

    events: dict[str, list[Event]]
    wanted: dict[str, str]

    def book(self) -> Book:
        try:
            return assemble(self.events, self.wanted)
        except UNREADABLE:
            raise DamagedError from None


def shelf(
    session: Session,
    names: Iterable[str],
    by: str = "anchor",
    at_hand: journal.Streams | None = None,
) -> Shelf:
    """For those anchors, or with by="stream" or "fixing" for every anchor of those."""
    wanted, needed = {}, {streams.RECALLS}
    for some in chunks(names):
        found = session.connection().execute(_ON_THE_SAME_PLATES[by], {"names": some})
        for anchor, stream, fixing in found.all():
            wanted[anchor] = fixing
            needed |= {stream, fixing, streams.of_anchor(anchor)}
    return Shelf(journal.streams(session, needed, at_hand), wanted)
