"""Proof tests: how many of a lot, at what load, and what a result means."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial

from siteapp.catalog.product import Product
from siteapp.model.errors import RefusedError
from siteapp.model.fields import Field
from siteapp.model.names import OneOf
from siteapp.model.notes import Json, Note
from siteapp.model.numbers import Quantity, figure
from siteapp.model.text import read_text, search_key
from siteapp.workflows.card import Card
from siteapp.workflows.project import Project
from siteapp.workflows.review import label_of
from siteapp.workflows.run.hole import Hole

SOURCE = "A secondary account of BS 8539; the standard itself was not at hand"
TEST_FIELDS = {
    "load": Field("Load applied", Quantity("kN", 0.01, 10_000)),
    "hold": Field("Hold time", Quantity("s", 0, 86_400)),
    "movement": Field("Movement", Quantity("mm", 0, 1000)),
    "gauge": Field("Gauge", partial(read_text, limit=60)),
    "result": Field("Result", OneOf({"pass": "passed, ok", "fail": "failed"})),
}
_MOST_OF_RESISTANCE = 0.67
_OF_THE_CONCRETE = {"bond": "bond", "bond_splitting": "bond", "cone": "cone", "splitting": "cone"}


def rule_in_words(project: Project) -> str:
    percent, least = project.proof_percent, project.proof_least
    words = (
        f"Per location, product and size: {percent:g} % and at least {least}, at "
        f"{project.proof_factor:g} × the characteristic action. After one failure {2 * percent:g} "
        f"% and at least {2 * least}; after two, all."
    )
    usual = Project("")
    own = any(getattr(project, n) != getattr(usual, n) for n in usual.__slots__ if "proof" in n)
    return f"{words} " + ("This is the project's own rule." if own else f"{SOURCE}.")


@dataclass(slots=True)
class Lot:
    location: str
    product_name: str
    element: str
    # Every anchor that is set. A rejected one counts only if it failed its test.
    cards: list[Card] = field(default_factory=list)
    required: int = 0

    def with_proof(self, *states: str | None) -> list[Card]:
        return [card for card in self.cards if card.proof in states]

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
        return f"{self.required} of {len(self.cards)} to test: {', '.join(found) or 'none'}"

    def to_json(self) -> Json:
        return {
            "location": self.location,
            "product": self.product_name,
            "element": self.element,
            "anchors": len(self.cards),
            "required": self.required,
            "to_draw": self.to_draw,
            **{s: [card.id for card in self.with_proof(s)] for s in ("due", "passed", "failed")},
        }


def lot_key(card: Card) -> tuple[str, str, str]:
    return search_key(card.location or ""), card.product_name, card.element


def lots_of(cards: Iterable[Card], project: Project) -> list[Lot]:
    lots: dict[tuple[str, str, str], Lot] = {}
    for card in cards:
        if card.set_at and (card.status not in ("abandoned", "rejected") or card.proof == "failed"):
            fresh = Lot(card.location or "", card.product_name, card.element)
            lots.setdefault(lot_key(card), fresh).cards.append(card)
    for lot in lots.values():
        size, failures = len(lot.cards), len(lot.with_proof("failed"))
        share = math.ceil(size * project.proof_percent * (1 + failures) / 100 - 1e-9)
        wanted = max(share, project.proof_least * (1 + failures))
        lot.required = size if failures > 1 else min(size, wanted)
    return [lots[key] for key in sorted(lots)]


@dataclass(frozen=True, slots=True)
class ProofLoad:
    """In kN on one anchor. Each is None where the record does not give it."""

    load: float | None
    words: str
    resistance: float | None
    yields_at: float | None

    def warnings(self, load: float | None = None) -> list[Note]:
        load, notes = load or self.load or 0, []
        if self.resistance and load > _MOST_OF_RESISTANCE * self.resistance:
            message = (
                f"{figure(load)} kN is past {_MOST_OF_RESISTANCE} × the characteristic resistance "
                f"of {figure(self.resistance)} kN, and may damage the anchor. Ask the engineer."
            )
            notes.append(Note("proof_resistance", message, SOURCE))
        if self.yields_at and load > self.yields_at:
            message = f"{figure(load)} kN yields the steel, at {figure(self.yields_at)} kN."
            notes.append(Note("proof_yield", f"{message} Ask the engineer.", "A_s × f_yk"))
        return notes


def _rounded_up(kn: float) -> str:
    return figure(math.ceil(10 * kn - 1e-9) / 10)


def proof_load(hole: Hole, product: Product | None, project: Project) -> ProofLoad:
    facts = hole.plan.get("facts", {})

    def value(key: str) -> float | None:
        return cited.value if product and (cited := product.find(key, facts)) else None

    area = value("area") or math.pi / 4 * (value("diameter") or 0) ** 2
    yields_at = area * (value("f_yk") or 0) / 1000 or None
    checked = (hole.worst or hole).check
    if not checked or not (design := max(checked["anchor_tensions"], default=0)):
        words = "The design states no tension, so the engineer must give the test load."
        return ProofLoad(None, words, None, yields_at)
    # Where a sheet gives no partial factor, γ_c is the least that it can hold: the safe side.
    usual = hole.facts.get("gamma_c", 1.5) * (value("gamma_inst") or 1)
    resistances = [
        design / mode["utilisation"] * (value(f"gamma_m_{_OF_THE_CONCRETE[name]}") or usual)
        for name, mode in checked["modes"].items()
        if name in _OF_THE_CONCRETE and mode["utilisation"]
    ]
    steel = value("n_rk_s") or area * (value("f_uk") or value("f_yk") or 0) / 1000
    gamma = checked["gamma_load"]["value"]
    load = project.proof_factor * design / gamma
    words = (
        f"Test load {_rounded_up(load)} kN: {project.proof_factor:g} × the "
        f"characteristic action, taken as the design tension of {figure(design, 2)} kN "
        f"over {gamma:g}."
    )
    return ProofLoad(load, words, min([*resistances, steel or math.inf]), yields_at)


def require_cured(hole: Hole, now: datetime) -> None:
    if hole.set_at is None or hole.state == "abandoned":
        raise RefusedError(f"{label_of(hole)} is not set, so it cannot be tested.")
    if hole.cured_at is None or now < hole.cured_at:
        why = "is unknown" if hole.cured_at is None else "has not passed"
        raise RefusedError(f"{label_of(hole)} must not be tested: its minimum curing time {why}.")


def payload_of(values: Json, wanted: ProofLoad, source: str) -> Json:
    load, failed = values["load"], values["result"] == "fail"
    counts = failed or wanted.load is None or load >= wanted.load - 0.05
    says = (
        f"Proof test {'FAILED' if failed else 'passed'}: {load:g} kN for {values['hold']:g} s, "
        f"movement {values['movement']:g} mm, gauge {values['gauge']}"
    )
    if not counts:
        says += f". It does not count: the test load is {_rounded_up(wanted.load or 0)} kN"
    warnings = wanted.warnings(load)
    holds = [Note("proof_failed", f"{says}. Ask the engineer.", source)] if failed else []
    holds += [Note(n.code, n.message, source) for n in warnings if n.code == "proof_yield"]
    test = values | {"required": wanted.load, "counts": counts}
    test["warnings"] = [note.to_json() for note in warnings]
    return {"says": says, "test": test, "deviations": [note.to_json() for note in holds]}
