"""Proof tests: the lots, how many of each are tested, and entering a test."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from siteapp.model.errors import RefusedError
from siteapp.model.events.bodies import Result, Tested
from siteapp.model.events.facts import State
from siteapp.model.fields import Field
from siteapp.model.names import OneOf
from siteapp.model.notes import Json, Values
from siteapp.model.numbers import Quantity
from siteapp.model.text import read_text, search_key
from siteapp.workflows.records.summary import Summary
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.schedule.project import Project
from siteapp.workflows.standing.cure import hard_at
from siteapp.workflows.standing.proof import SOURCE, ProofLoad

__all__ = ["TEST_FIELDS", "Lot", "ProofLoad", "lots_of", "rule_in_words"]

TEST_FIELDS = {
    "load": Field("Load applied", Quantity("kN", 0.01, 10_000)),
    "hold": Field("Hold time", Quantity("s", 0, 86_400)),
    "movement": Field("Movement", Quantity("mm", 0, 1000)),
    "gauge": Field("Gauge", partial(read_text, limit=60)),
    "result": Field("Result", OneOf({"pass": "passed, ok", "fail": "failed"})),
}
# While a finding with one of these codes is open, nobody knows whether the mortar has cured.
_OF_THE_CURE = (
    "cure_unknown", "cure_too_cold", "temperature", "air_temperature", "stale", "clock",
    "unchecked",
)  # fmt: skip


def rule_in_words(project: Project) -> str:
    percent, least = project.proof_percent, project.proof_least
    words = (
        f"Per location, product and size: {percent:g} % and at least {least}, at "
        f"{project.proof_factor:g} × the characteristic action. After one failure {2 * percent:g} "
        f"% and at least {2 * least}; after two, all."
    )
    usual = Project("")

    def source(usual_source: str, *names: str) -> str:
        own = any(getattr(project, name) != getattr(usual, name) for name in names)
        return "This is the project's own rule." if own else usual_source

    return (
        f"{words} {source(f'{SOURCE}.', 'proof_percent', 'proof_least', 'proof_factor')} A pass "
        f"holds the load for {project.proof_hold:g} s and moves {project.proof_movement:g} mm at "
        f"most. {source('This is general practice.', 'proof_hold', 'proof_movement')}"
    )


@dataclass(slots=True)
class Lot:
    """The anchors of one location, product and size, of which `required` must be proof tested."""

    location: str
    product_name: str
    element: str
    # Every anchor that is set. A rejected one counts only if it failed its test.
    summaries: list[Summary] = field(default_factory=list)
    required: int = 0

    def with_proof(self, *states: str | None) -> list[Summary]:
        return [summary for summary in self.summaries if summary.proof in states]

    @property
    def name(self) -> str:
        return f"{self.location or 'No location'}: {self.product_name} {self.element}"

    @property
    def to_draw(self) -> int:
        return max(0, self.required - len(self.with_proof("due", "passed", "failed")))

    @property
    def standing(self) -> str:
        counts = {state: len(self.with_proof(state)) for state in ("passed", "failed", "due")}
        found = [f"{n} {state}" for state, n in (counts | {"to draw": self.to_draw}).items() if n]
        return f"{self.required} of {len(self.summaries)} to test: {', '.join(found) or 'none'}"

    def to_json(self) -> Json:
        return {
            "location": self.location,
            "product": self.product_name,
            "element": self.element,
            "anchors": len(self.summaries),
            "required": self.required,
            "to_draw": self.to_draw,
            **{
                s: [summary.id for summary in self.with_proof(s)]
                for s in ("due", "passed", "failed")
            },
        }


def lot_key(summary: Summary) -> tuple[str, str, str]:
    return search_key(summary.location or ""), summary.product_name, summary.element


def lots_of(summaries: Iterable[Summary], project: Project) -> list[Lot]:
    lots: dict[tuple[str, str, str], Lot] = {}
    for summary in summaries:
        if summary.set_at and (
            summary.status not in ("abandoned", "rejected") or summary.proof == "failed"
        ):
            fresh = Lot(summary.location or "", summary.product_name, summary.element)
            lots.setdefault(lot_key(summary), fresh).summaries.append(summary)
    for lot in lots.values():
        size, failures = len(lot.summaries), len(lot.with_proof("failed"))
        share = math.ceil(size * project.proof_percent * (1 + failures) / 100 - 1e-9)
        wanted = max(share, project.proof_least * (1 + failures))
        lot.required = size if failures > 1 else min(size, wanted)
    return [lots[key] for key in sorted(lots)]


def require_cured(anchor: Anchor, now: datetime) -> None:
    """Raises RefusedError unless the anchor is set and has cured, so that it may be proof tested.

    If its curing time is unknown, a supervisor must have released the findings about the cure, and
    the product's longest curing time must have passed.
    """
    if anchor.set_at is None or anchor.state == State.ABANDONED:
        raise RefusedError(f"{anchor.label} is not set, so it cannot be tested.")
    undecided = not anchor.cured_at and any(note.code in _OF_THE_CURE for note in anchor.holds)
    if undecided or (hard := hard_at(anchor)) is None or now < hard:
        why = "is unknown" if anchor.cured_at is None else "has not passed"
        raise RefusedError(f"{anchor.label} must not be tested: its minimum curing time {why}.")


def entered_test(values: Values) -> Tested:
    load, hold, movement = (values[name] for name in ("load", "hold", "movement"))
    test = Tested(load, hold, movement, values["gauge"], Result(values["result"]))
    test.says = (
        f"Proof test {'FAILED' if test.result == Result.FAIL else 'passed'}: {test.load:g} kN for "
        f"{test.hold:g} s, movement {test.movement:g} mm, gauge {test.gauge}"
    )
    return test
