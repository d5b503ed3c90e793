"""A run, with the standing of each of its holes."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from siteapp.model.events.event import Event
from siteapp.model.events.facts import State
from siteapp.model.notes import Values
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.work import RunLog
from siteapp.workflows.schedule.fixing import fingerprint
from siteapp.workflows.standing.decisions import Recalls


@dataclass(slots=True)
class Run:
    id: str
    log: RunLog
    recalls: Recalls
    anchors: dict[str, Anchor] = field(default_factory=dict)
    # How much the whole journal held when this was read.
    read_at: int = 0

    @property
    def start(self) -> Event:
        return self.log.start

    @property
    def turns(self) -> list[Event]:
        return self.log.turns

    @property
    def order(self) -> int:
        return self.log.order

    @property
    def first(self) -> Anchor:
        return next(iter(self.anchors.values()))

    @property
    def specified(self) -> Values:
        """The line in force, with this run's count."""
        return dict(self.first.specified)

    @property
    def active(self) -> list[Anchor]:
        return [anchor for anchor in self.anchors.values() if anchor.state == State.ACTIVE]

    def revision(self, names: Iterable[str] | None = None) -> str:
        """A fingerprint of how the design, or the named fields of it, has been revised since the
        run began. Empty if it has not."""
        return fingerprint(self.log.opened.line.specified, self.first.specified, names)

    def on_plates_of(self, anchor_ids: Iterable[str]) -> list[Anchor]:
        plates = {self.anchors[anchor_id].plate.name for anchor_id in anchor_ids}
        return [anchor for anchor in self.anchors.values() if anchor.plate.name in plates]
