"""An anchor's summary: the part of its record that lists and the tag's page show. It is stored
ready to read."""

import json
from dataclasses import dataclass
from datetime import datetime

from siteapp.design.result import verdict
from siteapp.model.events.event import stamp
from siteapp.model.numbers import figure
from siteapp.workflows.records.record import Record, headline, plate_caution

_ENCODER = json.JSONEncoder(default=stamp, ensure_ascii=False, separators=(",", ":"))


@dataclass(slots=True)
class Summary:
    id: str
    run: str | None
    project: str
    mark: str
    number: int
    location: str | None
    status: str
    zone: str
    installer: str
    product_name: str
    element: str
    steel: str | None
    embedment: float
    batches: list[str]
    expiry: str | None
    set_at: datetime | None
    cured_at: datetime | None
    # Each check in one line, or None where none was made.
    as_designed: str | None
    as_built: str | None
    digest: str
    # Why it needs a supervisor, in a line.
    concern: str | None
    # "due", "passed" or "failed" in a proof test; "extra" for a pass outside the sample.
    proof: str | None
    # These three are the record's `seen`, `plate.wants` and `plate.ready_at`.
    seen: str = ""
    plate_wants: str | None = None
    plate_ready_at: datetime | None = None
    # Why its plate must not be loaded, at the time of reading.
    caution: str | None = None

    @property
    def label(self) -> str:
        return f"{self.mark}/{self.number}"

    @property
    def what(self) -> str:
        return f"{self.product_name} {self.element}x{figure(self.embedment)}"

    @property
    def headline(self) -> str:
        return headline(self.status, self.cured_at, self.zone, self.caution)

    def to_text(self) -> str:
        values = [getattr(self, name) for name in self.__slots__ if name != "caution"]
        return _ENCODER.encode(values)

    @classmethod
    def from_text(cls, text: str, now: datetime) -> "Summary":
        summary = cls(*json.loads(text))
        for name in ("set_at", "cured_at", "plate_ready_at"):
            if stamped := getattr(summary, name):
                setattr(summary, name, datetime.fromisoformat(stamped))
        if summary.status in ("curing", "cured"):
            summary.status = "cured" if summary.cured_at and summary.cured_at <= now else "curing"
        elif summary.status == "accepted" and summary.cured_at and now < summary.cured_at:
            summary.status = "curing"
        summary.caution = plate_caution(
            summary.plate_wants, summary.plate_ready_at, now, summary.zone
        )
        return summary


def _concern(record: Record) -> str | None:
    review = record.review
    found = []
    if review.open_notes:
        found.append(review.open_notes[-1].says)
    if holds := record.holds:
        found.append(holds[0].message + (f" ({len(holds) - 1} more)" if holds[1:] else ""))
    return " · ".join(found) or (record.hints[0].message if record.hints else None)


def summary_of(record: Record) -> Summary:
    plate = record.plate
    return Summary(
        id=record.id,
        run=record.run,
        project=record.project,
        mark=record.mark,
        number=record.number,
        location=record.location,
        status=record.status,
        zone=record.zone,
        installer=record.installer,
        product_name=record.plan.product_name,
        element=record.built["element"],
        steel=record.built.get("steel"),
        embedment=record.built["embedment"],
        batches=list(record.batches),
        expiry=record.built.get("expiry"),
        set_at=record.set_at,
        cured_at=record.cured_at,
        as_designed=verdict(record.as_designed) if record.as_designed else None,
        as_built=verdict(record.as_built) if record.as_built else None,
        digest=record.digest,
        concern=_concern(record),
        proof=record.review.proof,
        seen=record.seen,
        plate_wants=plate.wants,
        plate_ready_at=plate.ready_at,
        caution=plate_caution(plate.wants, plate.ready_at, record.as_of, record.zone),
    )
