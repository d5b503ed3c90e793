"""Keeps the tables for lists and search in step with the journal."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from sqlalchemy import bindparam, delete, select
from sqlmodel import Session

from siteapp.model.batches import batch_key
from siteapp.model.events.bodies import Answered, Planned, RunStarted, Scheduled
from siteapp.model.events.event import Event, canonical
from siteapp.model.notes import Json
from siteapp.model.text import search_key
from siteapp.store import journal, products, rulings
from siteapp.store.lists import upgrade_changes
from siteapp.store.lists.rows import CARD, TESTED, WANTS_FILE, keys_of, row_of, tallies_of
from siteapp.store.rulings import LINK
from siteapp.store.sql import chunks, table_of, upsert
from siteapp.store.tables import AnchorRow, KeyRow, LinkRow, ProjectRow, TallyRow, WordRow
from siteapp.workflows import streams
from siteapp.workflows.schedule.project import project_settings
from siteapp.workflows.standing.decisions import recalled_batch
from siteapp.workflows.standing.judge import Ruling

LISTS = (ProjectRow, LinkRow, AnchorRow, KeyRow, WordRow, TallyRow)
ANCHOR, _KEY, _TALLY = table_of(AnchorRow), table_of(KeyRow), table_of(TallyRow)
_NAMES: Any = bindparam("names", expanding=True)
_ROWS = select(ANCHOR).where(ANCHOR.c.id.in_(_NAMES))
_LINKED = {
    column: select(LINK.c.fixing, LINK.c.plate, LINK.c.anchor).where(LINK.c[column].in_(_NAMES))
    for column in ("stream", "fixing", "anchor")
}
_KEY_COLUMNS, _TALLY_COLUMNS = ("key", "project", "anchor"), ("project", "kind", "key", "state")
_DROP_KEY = delete(_KEY).where(*(_KEY.c[n] == bindparam(f"old_{n}") for n in _KEY_COLUMNS))


def update(session: Session, events: Sequence[Event]) -> None:
    """Updates the lists for events just added to the journal, in any order and from any device."""
    link(session, events)
    at_hand: journal.Streams = {}
    for event in events:
        at_hand.setdefault(event.stream, []).append(event)
    relist(session, at_hand, at_hand)


def links_of(events: Iterable[Event]) -> Iterator[Json]:
    """A row of the link table for each anchor that those events bring into being."""
    for event in events:
        body, fixing = event.body, event.stream
        if not isinstance(body, (Answered, RunStarted, Scheduled, Planned)) or not body.new:
            continue
        if isinstance(body, RunStarted):
            fixing = streams.of_fixing(body.line.specified["project"], body.line.specified["mark"])
        elif isinstance(body, Answered):
            fixing = streams.of_fixing(*body.of)
        for new in body.new:
            yield {"anchor": new.id, "plate": new.plate, "stream": event.stream, "fixing": fixing}


def link(session: Session, events: Iterable[Event]) -> None:
    upsert(session, LinkRow, list(links_of(events)), "keep")


def relist(session: Session, names: Iterable[str], at_hand: journal.Streams | None = None) -> None:
    """Judges again every anchor that those streams bear on."""
    by: dict[str, list[str]] = {"stream": [], "fixing": [], "anchor": [], "project": []}
    for name in names:
        kind, _, rest = name.partition(":")
        if streams.is_run(name):
            by["stream"].append(name)
        elif kind in by:
            by[kind].append(rest if kind == "anchor" else name)
            by["anchor"] += _under_the_settings(session, name) if kind == "project" else ()
        elif name.startswith(streams.PRODUCT):
            cards = (CARD + one.id for one in products.files(session, [rest]).values())
            by["anchor"] += holders(session, [WANTS_FILE + rest, *cards])
        elif name == streams.RECALLS:
            batches = map(recalled_batch, journal.streams(session, [name])[name])
            by["anchor"] += holders(session, {f"batch:{batch_key(b)}" for b in batches if b})
    projects = map(project_settings, journal.streams(session, by.pop("project")).values())
    rows = [
        {"key": search_key(name), "name": name, "settings": canonical(settings)}
        for name, settings in filter(None, projects)
    ]
    upsert(session, ProjectRow, list({row["key"]: row for row in rows}.values()), "replace")
    connection = session.connection()
    places = {
        tuple(row)
        for column, found in by.items()
        for some in chunks(found)
        for row in connection.execute(_LINKED[column], {"names": some}).all()
    }
    for some in chunks(anchor_id for _, _, anchor_id in sorted(places)):
        write_rows(session, rulings.rule_on(rulings.evidence(session, some, at_hand=at_hand)))


def _under_the_settings(session: Session, stream: str) -> list[str]:
    """The anchors that a project's settings bear on: tested ones, and those that may have been
    begun or injected since it first had a rule on witnesses."""
    project, events = (
        stream.removeprefix(streams.PROJECT),
        journal.streams(session, [stream])[stream],
    )
    found = holders(session, [TESTED], project)
    if ruled := [event.at for event in events if "witness" in getattr(event.body, "changes", ())]:
        since = (ANCHOR.c.started_at > min(ruled)) | (ANCHOR.c.cured_at > min(ruled))
        begun = ANCHOR.c.project == project, since | (ANCHOR.c.due == "work")
        found += session.connection().scalars(select(ANCHOR.c.id).where(*begun))
    return found


def holders(session: Session, keys: Iterable[str], project: str | None = None) -> list[str]:
    """The anchors that are listed under those keys. `project` is a search key."""
    query = select(_KEY.c.anchor).where(_KEY.c.key.in_(_NAMES))
    query = query if project is None else query.where(_KEY.c.project == project)
    connection = session.connection()
    return [one for some in chunks(keys) for one in connection.scalars(query, {"names": some})]


def files_wanted(session: Session) -> set[str]:
    """The revisions of product files that anchors go by, and that this log lacks."""
    # A revision is hexadecimal. As a range, the index can serve it under any collation.
    query = select(_KEY.c.key).where(_KEY.c.key.between(WANTS_FILE + "0", WANTS_FILE + "g"))
    keys = session.connection().scalars(query.distinct())
    return {key.removeprefix(WANTS_FILE) for key in keys if key.startswith(WANTS_FILE)}


def write_rows(session: Session, ruling: Ruling) -> None:
    connection = session.connection()
    found = (connection.execute(_ROWS, {"names": some}).all() for some in chunks(ruling.anchors))
    before = {row[0]: row._asdict() for rows in found for row in rows}
    upgraded = upgrade_changes.undecided(session, ruling.anchors.values())
    rows = [row_of(anchor, anchor.id in upgraded) for anchor in ruling.anchors.values()]
    rows = [row for row in rows if row != before.get(row["id"])]
    old = [before[row["id"]] for row in rows if row["id"] in before]
    upsert(session, AnchorRow, rows, "replace")

    had, has = (set().union(*map(keys_of, some)) for some in (old, rows))
    if gone := [{f"old_{n}": v for n, v in zip(_KEY_COLUMNS, k, strict=True)} for k in had - has]:
        connection.execute(_DROP_KEY, gone)
    upsert(session, KeyRow, [dict(zip(_KEY_COLUMNS, k, strict=True)) for k in has - had], "keep")

    known = {row["phrase"] for row in before.values()}
    phrases = {row["phrase"]: row["words"] for row in rows if row["phrase"] not in known}
    words = [
        {"word": w, "phrase": phrase} for phrase, text in phrases.items() for w in text.split()
    ]
    upsert(session, WordRow, words, "keep")

    tally = Counter(key for row in rows for key in tallies_of(row))
    tally.subtract(key for row in old for key in tallies_of(row))
    changes = [dict(zip(_TALLY_COLUMNS, k, strict=True), anchors=n) for k, n in tally.items() if n]
    upsert(session, TallyRow, changes, "add")


def rebuild(session: Session) -> None:
    """Throws the lists away, and makes them again from the journal alone."""
    for model in LISTS:
        session.connection().execute(delete(table_of(model)))
    names = journal.stream_names(session, "")
    for some in chunks(names):
        link(session, (e for events in journal.streams(session, some).values() for e in events))
    relist(session, (name for name in names if not name.startswith(streams.ANCHOR)))
