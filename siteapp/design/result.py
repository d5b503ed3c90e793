"""What a design check gives, whichever method made it. Forces are kN."""

import math
from dataclasses import dataclass, field

from siteapp.catalog.product import Cited
from siteapp.design.case import Case
from siteapp.design.terms import Line
from siteapp.design.working import BARE, Working, lines_of
from siteapp.model.notes import Citation, Json, Note

MODE_NAMES = {
    "steel_tension": "steel in tension",
    "bond": "bond (pull-out)",
    "cone": "concrete cone",
    "splitting": "splitting",
    "steel_shear": "steel in shear",
    "pryout": "pry-out",
    "edge": "concrete edge",
    "yield": "yield of the bar",
    "bond_splitting": "bond-splitting",
    "steel_interaction": "steel in tension and shear",
    "concrete_interaction": "concrete in tension and shear",
}

METHOD_NAMES = {
    "simplified-en-1992-4": "simplified EN 1992-4",
    "en-1992-4": "EN 1992-4",
    "simplified-tr-029": "simplified TR 029",
    "tr-069": "EOTA TR 069",
    "cc": "CC method",
}
USUAL_GAMMA_LOAD = Cited(1.4, Citation("The makers' usual factor on loads", "practice"), {})
_FULL = 1 + 1e-9  # so that a load typed as exactly the resistance passes


@dataclass(slots=True)
class Mode:
    """One way of failing. An interaction's action and resistance are its sum and its limit."""

    action: float
    resistance: float
    utilisation: float
    working: tuple[Line, ...] = ()

    def to_json(self) -> Json:
        return {
            "action": self.action,
            "resistance": self.resistance,
            "utilisation": self.utilisation,
            "working": [line.to_json() for line in self.working],
        }


def verify(w: Working, symbol: str, action: float, resistance: float, source: Citation) -> Mode:
    """Set an action against a resistance, and gather the working of both."""
    ratio = action / resistance
    if w is BARE:
        return Mode(float(action), float(resistance), ratio)
    ratio = w.put(symbol, ratio, source)
    return Mode(float(action), float(resistance), float(ratio), lines_of(ratio))


@dataclass(slots=True)
class Outcome:
    """What a method works out. The two resistances are those of the whole group."""

    modes: dict[str, Mode] = field(default_factory=dict)
    tension_resistance: float | None = None
    shear_resistance: float | None = None
    anchor_tensions: tuple[float, ...] = ()
    required_embedment: float | None = None
    development_length: float | None = None
    bars_needed: int | None = None
    # Working that belongs to no one mode, by heading: anchor forces, displacements, lengths.
    further: dict[str, tuple[Line, ...]] = field(default_factory=dict)
    # In mm, by symbol. Empty where the document gives none.
    displacements: dict[str, float] = field(default_factory=dict)


@dataclass(slots=True)
class Check:
    method: str
    case: Case
    outcome: Outcome

    @property
    def refusals(self) -> list[Note]:
        return self.case.refusals

    @property
    def modes(self) -> dict[str, Mode]:
        return self.outcome.modes

    @property
    def utilisation(self) -> float | None:
        """The highest of all modes; None when refused before any was worked out."""
        if self.refusals and not self.modes:
            return None
        return max((mode.utilisation for mode in self.modes.values()), default=0.0)

    @property
    def governing(self) -> str | None:
        """The key of the most used mode; None when refused or unloaded."""
        if not self.utilisation:
            return None
        return max(self.modes, key=lambda name: self.modes[name].utilisation)

    @property
    def ok(self) -> bool:
        utilisation = self.utilisation
        return not self.refusals and utilisation is not None and utilisation <= _FULL

    def summary(self) -> str:
        return verdict(self.to_json())

    def to_json(self) -> Json:
        case, outcome = self.case, self.outcome
        gamma = case.find("gamma_load") or USUAL_GAMMA_LOAD
        tension, shear = outcome.tension_resistance, outcome.shear_resistance
        return {
            "ok": self.ok,
            "refusals": [note.to_json() for note in self.refusals],
            "warnings": [note.to_json() for note in case.warnings],
            "assumed": list(case.assumed.values()),
            "method": self.method,
            "utilisation": self.utilisation,
            "governing": self.governing,
            "tension_resistance": tension,
            "shear_resistance": shear,
            "recommended_tension": tension and tension / gamma.value,
            "recommended_shear": shear and shear / gamma.value,
            "gamma_load": {"value": gamma.value, "source": str(gamma.citation)},
            "required_embedment": outcome.required_embedment,
            "development_length": outcome.development_length,
            "bars_needed": outcome.bars_needed,
            "displacements": outcome.displacements,
            "anchor_tensions": list(outcome.anchor_tensions),
            "modes": {name: mode.to_json() for name, mode in self.modes.items()},
            "further": {
                heading: [line.to_json() for line in lines]
                for heading, lines in outcome.further.items()
                if lines
            },
        }


def percent(utilisation: float) -> str:
    """In whole per cent, but an overload never reads as 100 %."""
    whole = round(100 * utilisation)
    if whole > 999:
        return "> 999 %"
    return f"{max(whole, 101) if utilisation > _FULL else whole} %"


def verdict(check: Json) -> str:
    """One line for a check's JSON, which is the form in which a record keeps it."""
    if refusals := check["refusals"]:
        more = f" ({len(refusals) - 1} more)" if len(refusals) > 1 else ""
        return f"Refused: {refusals[0]['message']}{more}"
    if check["governing"] is None:
        # Rounded down, so that a load of the figure shown passes.
        resistances = " and ".join(
            f"{math.floor(10 * value * _FULL) / 10:.1f} kN in {kind}"
            for kind in ("tension", "shear")
            if (value := check[f"{kind}_resistance"]) is not None
        )
        return f"No load stated. Design resistance: {resistances}."
    word = "Passes" if check["ok"] else "Overloaded"
    return f"{word} at {percent(check['utilisation'])}: {MODE_NAMES[check['governing']]} governs."
