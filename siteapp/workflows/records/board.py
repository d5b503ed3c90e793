"""The curing board, which shows the anchors of a run that have the same standing on one line."""

from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.model.dates import local
from siteapp.model.numbers import duration, spans
from siteapp.workflows.records.record import Record


@dataclass(frozen=True, slots=True)
class BoardLine:
    run: str
    anchor_ids: tuple[str, ...]
    status: str
    where: str
    standing: str


def board_lines(records: Iterable[Record]) -> list[BoardLine]:
    groups: dict[tuple[str, str], list[Record]] = {}
    for record in records:
        groups.setdefault((record.run or "", _standing(record)), []).append(record)
    lines = []
    for (run, standing), group in groups.items():
        first = group[0]
        place = ", ".join(filter(None, [first.location, first.project]))
        where = f"{first.mark} no. {spans(record.number for record in group)} ({place})"
        lines.append(BoardLine(run, tuple(r.id for r in group), first.status, where, standing))
    return lines


def _standing(record: Record) -> str:
    if record.status == "curing" and record.cured_at:
        minutes = -((record.as_of - record.cured_at).total_seconds() // 60)
        words = f"Load from {local(record.cured_at, record.zone, up=True)}, in {duration(minutes)}"
        if record.initial_cure_at and record.initial_cure_at > record.as_of:
            words += f". Formwork from {local(record.initial_cure_at, record.zone, up=True)}"
        return words
    return record.headline + (". Torque is due" if record.torque_due else "")
