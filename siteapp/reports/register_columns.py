"""The register's columns, and one anchor's value in each."""

import math
from collections.abc import Callable, Iterable
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

from siteapp.design.result import CheckResult
from siteapp.model.events.event import set_aside
from siteapp.reports.record.sections import acceptance, said
from siteapp.reports.wording import check_outcome
from siteapp.workflows.records.record import Record

# A time is in the site's zone.
Value = str | float | datetime | None


class Column(NamedTuple):
    name: str
    # In characters, for a spreadsheet.
    width: int
    value: Callable[[Record], Any]


def _stated(name: str, record: Record) -> object:
    return record.built.get(name)


def _or_planned(name: str, record: Record) -> object:
    """The field as built or, where nobody stated it, what the plan told the installer."""
    return record.built.get(name) or record.plan.went_by(name)


def _fact(name: str, width: int = 0, planned: bool = False) -> Column:
    return Column(name, width, partial(_or_planned if planned else _stated, name))


def _time(moment: datetime | None, record: Record, up: bool = False) -> datetime | None:
    """The time in the record's zone, to the second. `up` rounds up, for a time to wait for."""
    if moment is None:
        return None
    seconds = (math.ceil if up else math.floor)(moment.timestamp())
    return datetime.fromtimestamp(seconds, ZoneInfo(record.zone))


def _utilisation(check: CheckResult | None) -> float | None:
    """The check's utilisation. None if it is refused or has no load, as it verifies nothing."""
    return check.utilisation if check and check.governing and not check.refusals else None


def _joined(texts: Iterable[str]) -> str:
    return " | ".join(texts)


def _decisions(record: Record) -> str:
    """The decision on each deviation, in the order of the deviations column."""
    undecided = "Rejected" if record.review.rejected else "Not released"
    return _joined(record.review.released.get(note, undecided) for note in record.deviations)


def _test(name: str, record: Record) -> object:
    """An attribute of the deciding proof test: the first failure, or the last pass that counts."""
    tests = record.review.tests
    failed = [test for test in tests if test.failed]
    deciding = failed[:1] or [test for test in tests if test.counts][-1:]
    return getattr(deciding[0], name) if deciding else None


def _review(record: Record) -> str:
    void = set_aside(record.review.events)
    return _joined(said(event) for event in record.review.events if event.id not in void)


COLUMNS = (
    Column("id", 18, lambda r: r.id),
    Column("project", 18, lambda r: r.project),
    Column("mark", 10, lambda r: r.mark),
    Column("number", 0, lambda r: r.number),
    Column("location", 22, lambda r: r.location),
    Column("status", 12, lambda r: r.status),
    _fact("product", 13),
    _fact("element"),
    _fact("steel", 10, planned=True),
    _fact("embedment"),
    *(_fact(name, planned=True) for name in ("hole_depth", "bit", "drilling", "cleaning")),
    *(_fact(name) for name in ("hole", "direction", "concrete", "temperature")),
    Column("batch", 12, lambda r: _joined(r.batches)),
    _fact("expiry", 11),
    Column("installer", 16, lambda r: r.installer),
    Column("entered_afterwards", 0, lambda r: r.run and ("yes" if r.entered_afterwards else "no")),
    Column("set_at", 20, lambda r: _time(r.set_at, r)),
    Column("cure_min", 0, lambda r: r.cure_min),
    Column("cured_at", 20, lambda r: _time(r.cured_at, r, up=True)),
    Column("zone", 16, lambda r: r.zone),
    Column("as_designed", 0, lambda r: check_outcome(r.as_designed)),
    Column("utilisation_as_designed", 0, lambda r: _utilisation(r.as_designed)),
    Column("as_built", 0, lambda r: check_outcome(r.as_built)),
    Column("utilisation_as_built", 0, lambda r: _utilisation(r.as_built)),
    Column("deviations", 40, lambda r: _joined(note.message for note in r.deviations)),
    Column("decisions", 40, _decisions),
    Column("accepted_by", 16, lambda r: (event := acceptance(r)) and event.who),
    Column("accepted_at", 20, lambda r: (event := acceptance(r)) and _time(event.at, r)),
    Column("proof_test", 0, lambda r: r.review.proof),
    *(Column(f"proof_{n}", 0, partial(_test, n)) for n in ("load", "hold", "movement", "gauge")),
    Column("review", 40, _review),
    Column("remarks", 40, lambda r: _joined(r.remarks)),
    Column("hints", 40, lambda r: _joined(note.message for note in r.hints)),
    Column("photos", 0, lambda r: len(r.photos)),
    Column("digest", 20, lambda r: r.digest),
    Column("tag", 40, lambda r: r.tag),
)


def values_of(record: Record) -> list[Value]:
    values = (column.value(record) for column in COLUMNS)
    return [_plain(value) for value in values]


def _plain(value: Value) -> Value:
    if isinstance(value, float) and value.is_integer():
        return int(value)
    return None if value == "" else value
