"""One answer, while its effects are being worked out."""

from dataclasses import asdict, dataclass, field

from siteapp.model.notes import PRACTICE, Citation, Json, Note
from siteapp.workflows.run.assess import Context, assess
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.step import Choice, Step


def done(key: str, title: str, citation: Citation, detail: str = "", ok: bool = True) -> Json:
    return {"key": key, "title": title, "detail": detail, "confirmed": ok, **asdict(citation)}


@dataclass(slots=True)
class Act:
    run: Run
    step: Step
    choice: Choice
    holes: list[Hole]
    values: Json
    context: Context
    # At most one effect for each hole; and what goes for the run as a whole.
    effects: list[tuple[str, Json]] = field(default_factory=list)
    shared: Json = field(default_factory=dict)

    @property
    def variant(self) -> str:
        return self.choice.id.partition(":")[2]

    def each(self, **effect: object) -> None:
        self.effects += [(hole.id, effect) for hole in self.holes]

    def done(self, detail: str = "", ok: bool = True) -> Json:
        """This step's line for the record."""
        step = self.step
        return done(step.key, step.title, step.citation or PRACTICE, detail, ok)

    def fault(self, code: str, message: str) -> list[Json]:
        """A deviation from this step's instruction."""
        return [Note(code, message, str(self.step.citation or PRACTICE)).to_json()]

    def assess(self, hole: Hole, changes: Json) -> Json:
        asked = self.step.key == "temperature" and "temperature" in changes
        return assess(hole, changes, self.context, asked)
