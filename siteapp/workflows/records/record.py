"""What is known about one anchor, as screens, commands and printed records show it."""

from dataclasses import dataclass, field
from datetime import datetime

from siteapp.design.result import CheckResult
from siteapp.model.dates import local
from siteapp.model.events.event import Event, stamp
from siteapp.model.ids import TAG_PREFIX
from siteapp.model.notes import Citation, Json, Note, Values
from siteapp.model.numbers import figure
from siteapp.workflows.plan.result import Plan

STATUSES = {
    "planned": "Not installed yet",
    "in_progress": "In progress",
    "curing": "Curing",
    "cured": "Minimum curing time passed",
    "on_hold": "On hold",
    "accepted": "Accepted",
    "rejected": "Rejected",
    "abandoned": "Abandoned",
}
# What a planned anchor's record shows of its plan.
PLANNED = (
    "product", "product_name", "maker", "document", "revision", "assumed", "warnings", "drilling",
    "bit", "cleaning", "hole_depth", "cartridge", "counted_ml", "brush", "brush_min", "plug",
    "piston_plug", "mixer_extension", "max_torque",
)  # fmt: skip


def headline(status: str, cured_at: datetime | None, zone: str, caution: str | None = None) -> str:
    """The status in words, with the time that matters. `caution` is about the anchor's plate."""
    if caution and status in ("cured", "accepted"):
        return f"{STATUSES[status]}, but {caution}"
    if status == "curing" and cured_at:
        return f"Curing until {local(cured_at, zone, up=True)}"
    if status == "curing":
        return "Curing, for a time that is not known: do not load"
    return STATUSES[status] + (": do not load" if status in ("on_hold", "rejected") else "")


def plate_caution(
    wants: str | None, ready_at: datetime | None, now: datetime, zone: str
) -> str | None:
    """Why a sound anchor's plate must not be loaded yet."""
    if wants:
        return f"do not load its plate: {wants}"
    if ready_at and now < ready_at:
        return f"do not load its plate before {local(ready_at, zone, up=True)}"
    return None


@dataclass(frozen=True, slots=True)
class PlateStanding:
    """How the plate that an anchor is on stands as a whole."""

    # The same for all the anchors on it.
    name: str = ""
    # How many anchors it needs that are neither set nor planned.
    lacks: int = 0
    # How many anchors it takes.
    places: int = 1
    # What it is waiting for, apart from the cure, and when the last cure on it ends.
    wants: str | None = None
    ready_at: datetime | None = None
    # The ids of the anchors that it has lost, and that nothing replaces.
    vacated: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Photo:
    hash: str
    # The step that it shows.
    title: str
    at: datetime
    who: str

    def to_json(self) -> Json:
        return {"hash": self.hash, "title": self.title, "at": stamp(self.at), "who": self.who}


@dataclass(frozen=True, slots=True)
class StepLine:
    """One step as it was done. Without a time, nobody confirmed it."""

    title: str
    citation: Citation
    detail: str = ""
    at: datetime | None = None
    who: str = ""
    # The instruction that was shown, word for word.
    told: str = ""

    def to_json(self) -> Json:
        return {
            **({"told": self.told} if self.told else {}),
            "title": self.title,
            "detail": self.detail,
            "confirmed": self.at is not None,
            "at": stamp(self.at),
            "who": self.who or None,
            "basis": self.citation.basis,
            "source": self.citation.source,
        }


@dataclass(frozen=True, slots=True)
class ProofTest:
    """A test, as it stands by the load, the cure and the criteria now in force."""

    # The load is in kN, the time that it was held in seconds, and the movement in mm.
    load: float
    hold: float
    movement: float
    gauge: str
    failed: bool
    # The load in kN that the test had to reach, if the design gives one.
    required: float | None
    # Why a pass does not count. A failure always does.
    why_not: str | None
    warnings: tuple[Note, ...]
    at: datetime
    who: str

    @property
    def counts(self) -> bool:
        return self.why_not is None

    def to_json(self) -> Json:
        return {
            **{name: getattr(self, name) for name in ("load", "hold", "movement", "gauge")},
            "result": "fail" if self.failed else "pass",
            "required": self.required,
            "counts": self.counts,
            **({"why_not": self.why_not} if self.why_not else {}),
            "warnings": [note.to_json() for note in self.warnings],
            "at": stamp(self.at),
            "who": self.who,
        }


@dataclass(slots=True)
class Review:
    """What was decided, noted, inspected and tested after, or beside, the work."""

    # Each deviation that is released, with who did so and why.
    released: dict[Note, str] = field(default_factory=dict)
    rejected: bool = False
    # None unless an acceptance stands.
    accepted_at: datetime | None = None
    # Whether the anchor was drawn for a proof test, and its tests.
    sampled: bool = False
    tests: tuple[ProofTest, ...] = ()
    # The notes that nobody has answered, and whom they wait for: "supervisor" or "installer".
    open_notes: tuple[Event, ...] = ()
    note_for: str | None = None
    # The events of the review that stand: neither void nor withdrawn.
    events: tuple[Event, ...] = ()
    # The events that a supervisor can withdraw, including those in the anchor's run.
    withdrawable: tuple[Event, ...] = ()
    # Each finding whose cause was taken away, with how.
    closed: tuple[tuple[Note, str], ...] = ()

    @property
    def passed(self) -> bool:
        return any(not test.failed and test.counts for test in self.tests)

    @property
    def proof(self) -> str | None:
        if any(test.failed for test in self.tests):
            return "failed"
        if self.sampled:
            return "passed" if self.passed else None if self.rejected else "due"
        return "extra" if self.passed else None


@dataclass(frozen=True, slots=True)
class Record:
    id: str
    # None while it is only planned.
    run: str | None
    project: str
    mark: str
    number: int
    location: str | None
    # The status holds at `as_of`. Times are UTC, and are shown in the site's `zone`.
    status: str
    as_of: datetime
    zone: str
    installer: str
    entered_afterwards: bool
    # Description fields: as now specified, and as built. Defaults are in `plan.assumed`.
    specified: Values
    built: Values
    # The plan for the anchor as built. Of a planned one, only the fields in PLANNED.
    plan: Plan
    batches: tuple[str, ...]
    set_at: datetime | None
    # None while unknown, and for an anchor on hold: no time is given at which to load it.
    cure_min: float | None
    initial_cure_at: datetime | None
    cured_at: datetime | None
    steps: tuple[StepLine, ...]
    deviations: tuple[Note, ...]
    # Worth knowing, but no reason for a hold: a replaced hole, a clock jump, an undone tap.
    remarks: tuple[str, ...]
    # The design checks, without their working. None where no check was made.
    as_designed: CheckResult | None
    as_built: CheckResult | None
    digest: str
    events: tuple[Event, ...]
    # The project's web address, if it has one.
    url: str | None = None
    torque_due: bool = False
    photos: tuple[Photo, ...] = ()
    hints: tuple[Note, ...] = ()
    review: Review = field(default_factory=Review)
    plate: PlateStanding = field(default_factory=PlateStanding)
    # How many anchors the schedule asks for under its mark. None without a schedule.
    scheduled: int | None = None
    # Whether rival revisions of its line are in force, and whether its gap is still to be filled.
    disputed: bool = False
    gap_open: bool = False
    # Whether it is set overhead, and nobody has said whether it was wedged.
    wedge_open: bool = False
    # Whether it is an abandoned hole that is still empty, and no supervisor has released that.
    fill_open: bool = False
    # Whether a supervisor is to be offered Release.
    releasable: bool = False
    # The ids of entries about its whole project, or about some batch, that cannot be read.
    unreadable: tuple[str, ...] = ()
    # A fingerprint of the anchor's standing. It changes with anything that a supervisor should see
    # before deciding.
    seen: str = ""

    @property
    def label(self) -> str:
        return f"{self.mark}/{self.number}"

    @property
    def what(self) -> str:
        return f"{self.plan.product_name} {self.built['element']}x{figure(self.built['embedment'])}"

    @property
    def headline(self) -> str:
        caution = plate_caution(self.plate.wants, self.plate.ready_at, self.as_of, self.zone)
        return headline(self.status, self.cured_at, self.zone, caution)

    @property
    def holds(self) -> tuple[Note, ...]:
        """The deviations that nobody has released."""
        return tuple(note for note in self.deviations if note not in self.review.released)

    @property
    def takes_paper(self) -> bool:
        """Whether it is planned or unfinished, so that work from paper can be put on it."""
        return self.set_at is None and self.status != "abandoned"

    @property
    def tag(self) -> str:
        """What the QR code holds. One line, since a scanner that types ends at a line break."""
        if self.url:
            return f"{self.url}/r/{self.id}"
        when = f"SET {local(self.set_at, self.zone)}" if self.set_at else "NOT SET WHEN PRINTED"
        return f"{TAG_PREFIX} {self.id} {self.label} {self.what} {when}"

    def to_json(self, events: bool = True) -> Json:
        content: Json = {
            "id": self.id,
            "project": self.project,
            "mark": self.mark,
            "number": self.number,
            "location": self.location,
            "status": self.status,
            "installer": self.installer,
            "entered_afterwards": self.entered_afterwards,
            **{name: self.built.get(name) for name in ("product", "element", "embedment")},
            "batch": self.batches[-1] if self.batches else None,
            "batches": list(self.batches),
            "expiry": self.built.get("expiry"),
            "set_at": stamp(self.set_at),
            "cure_min": self.cure_min,
            "initial_cure_at": stamp(self.initial_cure_at),
            "cured_at": stamp(self.cured_at),
            "zone": self.zone,
            "deviations": [note.to_json() for note in self.deviations],
            "released": [
                note.to_json() | {"decision": why} for note, why in self.review.released.items()
            ],
            "closed": [note.to_json() | {"why": why} for note, why in self.review.closed],
            "remarks": list(self.remarks),
            "hints": [note.to_json() for note in self.hints],
            "sampled": self.review.sampled,
            "proof_tests": [test.to_json() for test in self.review.tests],
            "review": [
                {"kind": e.kind, "at": stamp(e.at), "who": e.who, "says": e.says}
                for e in self.review.events
            ],
            "specified": self.specified,
            "built": self.built,
            "assumed": list(self.plan.assumed),
            "warnings": [note.to_json() for note in self.plan.warnings],
            "product_revision": self.plan.revision,
            "as_designed": self.as_designed and self.as_designed.to_json(),
            "as_built": self.as_built and self.as_built.to_json(),
            "photos": [photo.to_json() for photo in self.photos],
            "digest": self.digest,
            "tag": self.tag,
        }
        if events:
            plan = self.plan.to_json()
            content["plan"] = plan if self.run else {key: plan[key] for key in (*PLANNED, "steps")}
            content["steps"] = [line.to_json() for line in self.steps]
            content["events"] = [event.to_json() for event in self.events]
        return content
