"""One answer, while the facts that it states are being gathered."""

from dataclasses import dataclass, field

from siteapp.model.events.bodies import NewAnchor
from siteapp.model.events.facts import Confirmed, Fact, Mishap, Trouble
from siteapp.model.notes import PRACTICE, Values
from siteapp.workflows.context import Context
from siteapp.workflows.plan.instructions import Instruction
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.state import Run
from siteapp.workflows.run.steps.step import Choice, Step


def confirmed(told: Instruction, detail: str = "", done: bool = True) -> Confirmed:
    source, basis = told.citation.source, told.citation.basis
    return Confirmed(told.key, told.title, detail, done, source, basis, told.text)


@dataclass(slots=True)
class Act:
    run: Run
    step: Step
    choice: Choice
    anchors: list[Anchor]
    values: Values
    context: Context
    # The facts about each hole, those about the run as a whole, and the holes that it adds.
    facts: dict[str, list[Fact]] = field(default_factory=dict)
    shared: list[Fact] = field(default_factory=list)
    new: list[NewAnchor] = field(default_factory=list)

    @property
    def variant(self) -> str:
        return self.choice.id.partition(":")[2]

    def add(self, anchor_id: str, *facts: Fact) -> None:
        if facts:
            self.facts.setdefault(anchor_id, []).extend(facts)

    def each(self, *facts: Fact) -> None:
        for anchor in self.anchors:
            self.add(anchor.id, *facts)

    def confirmed(self, detail: str = "", done: bool = True) -> Confirmed:
        """The fact that confirms this step, in the words that were shown. The kit list is in the
        plan, and is not stored again."""
        step = self.step
        text = "" if step.key == "kit" else step.text
        told = Instruction(step.key, step.key, step.title, text, step.citation or PRACTICE)
        return confirmed(told, detail, done)

    def trouble(self, what: Mishap, words: str = "") -> Trouble:
        """Something that went against this step's instruction."""
        return Trouble(what, words, str(self.step.citation or PRACTICE))
