"""What a design check gives, whichever method made it. Forces are kN."""

import math
from dataclasses import dataclass, field

from siteapp.catalog.product import Cited
from siteapp.design.case import Case
from siteapp.design.terms import Line
from siteapp.design.working import BARE, Working, lines_of
from siteapp.model.notes import Citation, Json, Note, notes_from_json
from siteapp.model.numbers import at_least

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

# The method of every anchorage and lap, whatever the product's file names.
BAR_METHOD = "en-1992-1-1"
METHOD_NAMES = {
    BAR_METHOD: "EN 1992-1-1",
    "simplified-en-1992-4": "simplified EN 1992-4",
    "en-1992-4": "EN 1992-4",
    "simplified-tr-029": "simplified TR 029",
    "tr-069": "EOTA TR 069",
    "cc": "CC method",
}
USUAL_GAMMA_LOAD = Cited(1.4, Citation("The makers' usual factor on loads", "practice"), {})
# The fields of a CheckResult that its JSON has unchanged.
_AS_THEY_ARE = (
    "ok", "method", "utilisation", "governing", "tension_resistance", "shear_resistance",
    "required_embedment", "development_length", "bars_needed", "displacements",
)  # fmt: skip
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


@dataclass(frozen=True, slots=True)
class CheckResult:
    """A check as the judge, the fronts and the reports read it. See `Outcome` for its figures."""

    ok: bool
    refusals: tuple[Note, ...]
    warnings: tuple[Note, ...]
    assumed: tuple[str, ...]
    method: str
    # None if it was refused before any way of failing was worked out.
    utilisation: float | None
    governing: str | None
    tension_resistance: float | None
    shear_resistance: float | None
    # The partial factor on loads, which turns a design resistance into a recommended load.
    gamma_load: float
    gamma_load_source: str
    required_embedment: float | None
    development_length: float | None
    bars_needed: int | None
    displacements: dict[str, float]
    anchor_tensions: tuple[float, ...]
    modes: dict[str, Mode]
    further: dict[str, tuple[Line, ...]]
    # Sentences that say what would pass. None where nobody has looked for that.
    advice: tuple[str, ...] | None = None

    @classmethod
    def from_json(cls, content: Json) -> "CheckResult":
        """Reads a check that an earlier release stored. Those never hold their working."""
        modes = content["modes"].items()
        return cls(
            **{name: content[name] for name in _AS_THEY_ARE},
            refusals=notes_from_json(content["refusals"]),
            warnings=notes_from_json(content["warnings"]),
            assumed=tuple(content["assumed"]),
            gamma_load=content["gamma_load"]["value"],
            gamma_load_source=content["gamma_load"]["source"],
            anchor_tensions=tuple(content["anchor_tensions"]),
            modes={key: Mode(m["action"], m["resistance"], m["utilisation"]) for key, m in modes},
            further={},
        )

    @property
    def worked_out(self) -> bool:
        return bool(self.modes)

    @property
    def badness(self) -> tuple[bool, bool, float, float]:
        """A sort key that is higher for a worse check. Unloaded, the weaker is the worse."""
        used = self.utilisation
        return not self.ok, used is None, used or 0, -(self.tension_resistance or 0)

    @property
    def resistances(self) -> dict[str, float]:
        """The design resistances in kN that the method gives, by "tension" and "shear"."""
        both = {"tension": self.tension_resistance, "shear": self.shear_resistance}
        return {kind: force for kind, force in both.items() if force is not None}

    @property
    def recommended(self) -> dict[str, float]:
        """The recommended (working) loads in kN, with the keys of `resistances`."""
        return {kind: force / self.gamma_load for kind, force in self.resistances.items()}

    @property
    def lengths(self) -> dict[str, float]:
        """The development length and required embedment in mm, by label, where given."""
        both = {
            "Development length": self.development_length,
            "Required embedment": self.required_embedment,
        }
        return {name: length for name, length in both.items() if length is not None}

    def to_json(self) -> Json:
        return {
            **{name: getattr(self, name) for name in _AS_THEY_ARE},
            "refusals": [note.to_json() for note in self.refusals],
            "warnings": [note.to_json() for note in self.warnings],
            "assumed": list(self.assumed),
            "recommended_tension": self.recommended.get("tension"),
            "recommended_shear": self.recommended.get("shear"),
            "gamma_load": {"value": self.gamma_load, "source": self.gamma_load_source},
            "anchor_tensions": list(self.anchor_tensions),
            "modes": {name: mode.to_json() for name, mode in self.modes.items()},
            "further": {
                heading: [line.to_json() for line in lines]
                for heading, lines in self.further.items()
            },
            **({} if self.advice is None else {"advice": list(self.advice)}),
        }


@dataclass(slots=True)
class Check:
    """A method's outcome, with the case that it was worked out for."""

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
        """The highest utilisation of any mode. None if refused before any was worked out."""
        if self.refusals and not self.modes:
            return None
        return max((mode.utilisation for mode in self.modes.values()), default=0.0)

    @property
    def governing(self) -> str | None:
        """The key of the most used mode. None if unloaded, or if no mode was worked out."""
        if not self.utilisation:
            return None
        return max(self.modes, key=lambda name: self.modes[name].utilisation)

    @property
    def ok(self) -> bool:
        utilisation = self.utilisation
        return not self.refusals and utilisation is not None and utilisation <= _FULL

    def summary(self) -> str:
        return verdict(self.result())

    def result(self) -> CheckResult:
        case, outcome = self.case, self.outcome
        gamma = case.find("gamma_load") or USUAL_GAMMA_LOAD
        return CheckResult(
            ok=self.ok,
            refusals=tuple(self.refusals),
            warnings=tuple(case.warnings),
            assumed=tuple(case.assumed.values()),
            method=self.method,
            utilisation=self.utilisation,
            governing=self.governing,
            tension_resistance=outcome.tension_resistance,
            shear_resistance=outcome.shear_resistance,
            gamma_load=gamma.value,
            gamma_load_source=str(gamma.citation),
            required_embedment=outcome.required_embedment,
            development_length=outcome.development_length,
            bars_needed=outcome.bars_needed,
            displacements=outcome.displacements,
            anchor_tensions=outcome.anchor_tensions,
            modes=self.modes,
            further={heading: lines for heading, lines in outcome.further.items() if lines},
        )

    def to_json(self) -> Json:
        return self.result().to_json()


def percent(utilisation: float) -> str:
    """A utilisation as text, in whole per cent. An overload never reads as 100 %."""
    whole = round(100 * utilisation)
    if whole > 999:
        return "> 999 %"
    return f"{max(whole, 101) if utilisation > _FULL else whole} %"


def resistance_text(force: float) -> str:
    """A resistance in kN, rounded down so that a load of the figure shown passes."""
    return f"{math.floor(10 * float(force) * _FULL) / 10:.1f} kN"


def verdict(check: CheckResult) -> str:
    """The check in one line."""
    if refusals := check.refusals:
        more = f" ({len(refusals) - 1} more)" if len(refusals) > 1 else ""
        return f"Refused: {refusals[0].message}{more}"
    if check.governing is None:
        resistances = " and ".join(
            f"{resistance_text(value)} in {kind}" for kind, value in check.resistances.items()
        )
        return f"No load stated. Design resistance: {resistances}."
    word = "Passes" if check.ok else "Overloaded"
    line = f"{word} at {percent(check.utilisation or 0)}: {MODE_NAMES[check.governing]} governs."
    if check.method == BAR_METHOD and check.required_embedment:
        line += f" It needs {at_least(check.required_embedment)} mm."
    return line
