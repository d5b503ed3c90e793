"""A run, with the standing of each of its holes."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from siteapp.model.events import Event
from siteapp.model.facts import State
from siteapp.model.notes import Json
from siteapp.workflows.fixing import fingerprint
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.work import RunLog
from siteapp.workflows.standing.decisions import Recalls


@dataclass(slots=True)
class Run:
    id: str
    log: RunLog
    recalls: Recalls
    holes: dict[str, Hole] = field(default_factory=dict)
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
    def first(self) -> Hole:
        return next(iter(self.holes.values()))

    @property
    def specified(self) -> Json:
        """The line in force, with this run's count."""
        return dict(self.first.specified)

    @property
    def active(self) -> list[Hole]:
        return [hole for hole in self.holes.values() if hole.state == State.ACTIVE]

    def revision(self, names: Iterable[str] | None = None) -> str:
        """Names how the design, or some fields of it, has been revised since the run began."""
        return fingerprint(self.log.opened.line.specified, self.first.specified, names)

    def on_plates_of(self, anchors: Iterable[str]) -> list[Hole]:
        plates = {self.holes[anchor].plate.name for anchor in anchors}
        return [hole for hole in self.holes.values() if hole.plate.name in plates]
