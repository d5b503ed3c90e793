"""Keeps the tables for lists and search in step with the journal."""

from collections.abc import Collection

from sqlmodel import Session, col, delete, select

from siteapp.model.events import Event, canonical
from siteapp.model.text import search_key
from siteapp.store import journal
from siteapp.store.tables import AnchorRow, BatchRow, EventRow, ProjectRow
from siteapp.workflows.card import card_of
from siteapp.workflows.project import Project, project_settings
from siteapp.workflows.run.guide import due
from siteapp.workflows.run.recording import installer_of, record_of
from siteapp.workflows.run.state import Hole, Run, fold


def list_project(session: Session, events: list[Event]) -> Project:
    name, settings = project_settings(events)
    session.merge(ProjectRow(key=search_key(name), name=name, settings=canonical(settings)))
    session.flush()
    return Project.of(name, settings)


def list_run(session: Session, run: Run, touched: Collection[str]) -> None:
    anchors = [hole.id for hole in run.on_plates_of(touched)]
    rows = session.exec(select(AnchorRow).where(AnchorRow.run == run.id)).all()
    known = {row.id: row for row in rows}
    for anchor in anchors:
        row = _row(run, run.holes[anchor])
        session.add(known[anchor].sqlmodel_update(row) if anchor in known else row)
    session.exec(delete(BatchRow).where(col(BatchRow.anchor).in_(anchors)))
    session.flush()
    session.add_all(
        BatchRow(batch=batch, anchor=anchor)
        for anchor in anchors
        for batch in set(map(search_key, run.holes[anchor].batches))
    )
    session.flush()


def _row(run: Run, hole: Hole) -> AnchorRow:
    specified, status = run.specified, hole.status(run.start.at)
    words = [
        hole.id,
        f"{specified['mark']}/{hole.number}",
        specified["project"],
        specified.get("location", ""),
        hole.plan["product_name"],
        hole.facts["element"],
        installer_of(hole),
        *hole.batches,
    ]
    return AnchorRow(
        id=hole.id,
        run=run.id,
        project=search_key(specified["project"]),
        mark=search_key(specified["mark"]),
        number=hole.number,
        state="set" if status in ("curing", "cured") else status,
        due=due(hole),
        started_at=run.start.at,
        cured_at=hole.cured_at,
        words=" | ".join(map(search_key, words)),
        card=card_of(record_of(run, hole, run.start.at)).to_text(),
    )


def rebuild(session: Session) -> None:
    """Throw the lists away, and make them again from the journal alone."""
    for table in (BatchRow, AnchorRow, ProjectRow):
        session.exec(delete(table))
    for kind in ("project", "run_started"):
        names = session.exec(select(EventRow.stream).where(EventRow.kind == kind).distinct())
        for name in names.all():
            events = journal.streams(session, [name])[name]
            if kind == "project":
                list_project(session, events)
            else:
                run = fold(events)
                list_run(session, run, list(run.holes))
