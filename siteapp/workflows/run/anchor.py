"""One anchor: what was done to it, and the standing that the judge gives it."""

from dataclasses import dataclass, field
from datetime import datetime, timedelta

from siteapp.design.result import CheckResult
from siteapp.model.description import LOADS
from siteapp.model.events.event import Event
from siteapp.model.events.facts import Detour, State
from siteapp.model.notes import Note, Values
from siteapp.workflows.fields import stated
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.records.record import PlateStanding, Review
from siteapp.workflows.run.work import Done, RunLog, Work
from siteapp.workflows.schedule.fixing import Fixing
from siteapp.workflows.schedule.project import Project, witnessed_by
from siteapp.workflows.standing.findings import Finding, notes_of
from siteapp.workflows.standing.versions import Design, Version


@dataclass(slots=True, eq=False)
class Anchor:
    work: Work
    number: int
    state: State
    # Its run and its line, where it has them, and its project.
    log: RunLog | None
    fixing: Fixing | None
    project: Project
    # The last is the one that is shown.
    versions: list[Version]
    # Other runs' accounts of this anchor, and other anchors that were given its number.
    others: tuple["Anchor", ...] = ()
    twins: tuple["Anchor", ...] = ()
    # The anchor that was given up, and whose place it takes.
    replaced: "Anchor | None" = None
    # Its own stream and the recalls of its batches, in order.
    said: tuple[Event, ...] = ()
    # Holds on an anchor that was never injected, and that gave way to this one.
    inherited: tuple[Event, ...] = ()
    # The project's rules on witnesses, when its run began and when it was injected.
    witness_rules: frozenset[str] = frozenset()
    # Entries about its whole project, or about some batch, that cannot be read.
    unreadable: tuple[str, ...] = ()
    # The rest is worked out by the judge.
    batches: tuple[str, ...] = ()
    # Whether the schedule has dropped it, or the hole that it was drilled in place of.
    withdrawn: bool = False
    # Each temperature that was read on its plate between its own reading and its cure's end,
    # in °C, with its event.
    colder: tuple[tuple[float, Event], ...] = ()
    # What other holes have shown of the member under its plate, each with the id of its event.
    slab: tuple[tuple[Values, str], ...] = ()
    set_at: datetime | None = None
    # None is "unknown".
    cure_min: float | None = None
    initial_cure_min: float | None = None
    # Its own check, with the tightest distances on its plate, and any anchor there that is worse.
    check: CheckResult | None = None
    worst: "Anchor | None" = None
    # The set anchors on its plate whose checks do not pass. It may be one of them.
    failing: tuple["Anchor", ...] = ()
    # What has gone wrong; what of that the rules on values found; and what nobody has released.
    findings: tuple[Finding, ...] = ()
    on_values: tuple[Finding, ...] = ()
    open: tuple[Finding, ...] = ()
    # What stands against going on with a hole that is still empty.
    objections: tuple[Finding, ...] = ()
    review: Review = field(default_factory=Review)
    plate: PlateStanding = field(default_factory=PlateStanding)
    remarks: tuple[str, ...] = ()
    # Its history, and the further events that its digest covers.
    events: tuple[Event, ...] = ()
    digested: tuple[Event, ...] = ()
    # Of the version that is shown: its values, its plan, and its line.
    facts: Values = field(init=False)
    plan: Plan = field(init=False)
    design: Design = field(init=False)
    specified: Values = field(init=False)
    # The versions that may be what is in the concrete.
    as_built: list[Version] = field(init=False)

    def __post_init__(self) -> None:
        shown = self.versions[-1]
        self.facts, self.plan, self.design = shown.facts, shown.plan, shown.design
        self.specified = shown.design.specified
        self.as_built = [version for version in self.versions if version.only is None]

    @property
    def id(self) -> str:
        return self.work.new.id

    @property
    def run(self) -> str | None:
        return self.work.run

    @property
    def label(self) -> str:
        return f"{self.specified['mark']}/{self.number}"

    @property
    def done(self) -> dict[str, Done]:
        return self.work.done

    @property
    def injected_at(self) -> datetime | None:
        return self.work.injected_at

    @property
    def alive(self) -> bool:
        """Whether it takes up a place on its plate."""
        return self.state != State.ABANDONED and not self.review.rejected

    @property
    def needs_witness(self) -> bool:
        if not self.witness_rules:
            return False
        cases = [one.facts for one in self.as_built]
        # The line's loads count too, so a lower load stated on site does not waive the witness.
        drawn = {name: self.specified.get(name) for name in (*LOADS, "sustained")}
        cases += [stated(facts | drawn) for facts in cases]
        return any(witnessed_by(rule, facts) for rule in self.witness_rules for facts in cases)

    @property
    def gap_open(self) -> bool:
        """Whether the design counts on a filled gap, and nobody has said what became of it."""
        if not self.plan.has_step("gap") or "gap" in self.done:
            return False
        return not any("gap_filled" in change.values for change in self.work.changes)

    @property
    def fill_open(self) -> bool:
        """Whether it is an abandoned hole that is still empty, and nobody has released that."""
        if self.state != State.ABANDONED:
            return False
        skipped = "fill" in self.done and not self.done["fill"].step.done
        unreleased = any(note.code == "not_done" for note in self.holds)
        return self.work.detour == Detour.FILL or (skipped and unreleased)

    @property
    def releasable(self) -> bool:
        """Whether a release would change anything."""
        if self.state != State.ABANDONED:
            return self.review.rejected or bool(self.open)
        # These keep a project open though the anchor is gone: a hold on one that was taken off the
        # schedule, and a hole that was left empty.
        return bool(self.open) and (not self.run or self.fill_open)

    def after(self, minutes: float | None) -> datetime | None:
        """The moment that many minutes after the anchor was set, made later where the clock has
        jumped. None if it is not set, or the minutes are unknown."""
        if self.set_at is None or minutes is None:
            return None
        if not self.work.jumped:
            return self.set_at + timedelta(minutes=minutes)
        # If the clock went back before the setting, it may be the earlier time that was right.
        end, shift = self.set_at + timedelta(minutes=minutes), max(0.0, self.work.set_back)
        # A jump of the clock before the end can make the end later, but never earlier.
        for moment, seconds in self.work.jumps:
            if moment < end + timedelta(seconds=max(0, shift)):
                shift += seconds
        return end + timedelta(seconds=max(0, shift))

    @property
    def cured_at(self) -> datetime | None:
        return self.after(self.cure_min)

    @property
    def holds(self) -> tuple[Note, ...]:
        return notes_of(self.open)

    def status(self, now: datetime) -> str:
        if self.state == State.ABANDONED:
            return "abandoned"
        if self.review.rejected:
            return "rejected"
        if self.open:
            return "on_hold"
        if self.set_at is None:
            return "in_progress" if self.state == State.ACTIVE or self.work.worked else "planned"
        cured_at = self.cured_at
        if cured_at and now < cured_at:
            return "curing"
        return "accepted" if self.review.accepted_at else "cured" if cured_at else "curing"
