"""The load that an anchor's proof test must reach, and whether a test counts."""

import math
from dataclasses import dataclass
from functools import partial

from siteapp.design.factors import USUAL_GAMMA_C
from siteapp.design.result import BAR_METHOD, USUAL_GAMMA_LOAD, CheckResult
from siteapp.model.description import BAR_USES
from siteapp.model.events.bodies import Result, Tested
from siteapp.model.events.event import Event
from siteapp.model.notes import Note, Values
from siteapp.model.numbers import figure
from siteapp.model.steels import nominal_yield
from siteapp.workflows.fields import on_a_plate
from siteapp.workflows.records.record import ProofTest
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.standing.assessment import yield_force_for
from siteapp.workflows.standing.cure import hard_at
from siteapp.workflows.standing.versions import Version

SOURCE = "A secondary account of BS 8539; the standard itself was not at hand"
_MOST_OF_RESISTANCE = 0.67
_OF_THE_CONCRETE = {"bond": "bond", "bond_splitting": "bond", "cone": "cone", "splitting": "cone"}
# A gauge is read to a tenth of a kN.
_ROUNDING = 0.05


@dataclass(frozen=True, slots=True)
class ProofLoad:
    """The load to test one anchor with, its characteristic resistance and the load at which its
    steel yields, all in kN. Each is None where the record does not give it."""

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


def _most_tension(check: CheckResult) -> float:
    return round(max(check.anchor_tensions, default=0.0), 9)


def _value(version: Version, key: str) -> float | None:
    cited = version.product.find(key, version.plan.facts) if version.product else None
    return cited.value if cited else None


def _area(version: Version) -> float:
    return _value(version, "area") or math.pi / 4 * (_value(version, "diameter") or 0) ** 2


def _yield_load(version: Version) -> float:
    f_yk = _value(version, "f_yk")
    if f_yk is None and version.product and version.facts.get("use") in BAR_USES:
        from siteapp.design.laps.steel import GAMMA_S

        # A pack card has no steels, so the check of the bar's length goes by the grade's name.
        force = yield_force_for(version.facts, version.product) or 0
        return GAMMA_S * force / on_a_plate(version.facts)
    if f_yk is None and version.product and version.product.method is None:
        return nominal_yield(version.facts["element"], version.facts.get("steel") or "")
    return _area(version) * (f_yk or 0) / 1000


def _stated_tension(line: Values) -> float:
    """A line's tension on one anchor in kN. The load on a bar in compression is none."""
    pushed = line.get("compression") and line.get("use") in BAR_USES
    return 0 if pushed else line.get("tension", 0) / on_a_plate(line)


def proof_load(anchor: Anchor) -> ProofLoad:
    project, value = anchor.project, partial(_value, anchor.versions[-1])
    area = _area(anchor.versions[-1])
    yields_at = min(filter(None, map(_yield_load, anchor.as_built)), default=None)
    # The most that any check puts on one anchor: as built, or under any line in force.
    own = (check for one in anchor.as_built for check in (one.check, one.design.check))
    checks = [check for check in ((anchor.worst or anchor).check, *own) if check]
    checked = max(checks, key=_most_tension, default=None)
    design = _most_tension(checked) if checked else 0
    # Where a check is refused, or there is none, a stated tension is still known.
    lines = (values for one in anchor.as_built for values in (one.design.specified, one.facts))
    shared = max(map(_stated_tension, lines), default=0)
    if shared > design + _ROUNDING:
        gamma = checked.gamma_load if checked else USUAL_GAMMA_LOAD.value
        load = project.proof_factor * shared / gamma
        words = (
            f"Test load at least {_rounded_up(load)} kN: {project.proof_factor:g} × an even share "
            f"of the design tension over {gamma:g}. No check covers it, so ask the engineer."
        )
        return ProofLoad(load, words, None, yields_at)
    if not checked or not design:
        words = "The design states no tension, so the engineer must give the test load."
        return ProofLoad(None, words, None, yields_at)
    # Where a sheet gives no partial factor, γ_c × γ_inst is taken. The factor is at least that, so
    # the resistance comes out on the safe side.
    usual = anchor.facts.get("gamma_c", USUAL_GAMMA_C) * (value("gamma_inst") or 1)
    resistances = [
        design / mode.utilisation * (value(f"gamma_m_{_OF_THE_CONCRETE[name]}") or usual)
        for name, mode in checked.modes.items()
        if name in _OF_THE_CONCRETE and mode.utilisation
    ]
    steel = value("n_rk_s") or area * (value("f_uk") or value("f_yk") or 0) / 1000
    if checked.method == BAR_METHOD and "bond" in checked.modes:
        # f_bd holds the concrete's partial factor, and none of the mortar's factors as an anchor.
        resistances = [design / checked.modes["bond"].utilisation * USUAL_GAMMA_C]
        steel = steel or yields_at or 0
    gamma = checked.gamma_load
    load = project.proof_factor * design / gamma
    words = (
        f"Test load {_rounded_up(load)} kN: {project.proof_factor:g} × the "
        f"characteristic action, taken as the design tension of {figure(design, 2)} kN "
        f"over {gamma:g}."
    )
    return ProofLoad(load, words, min([*resistances, steel or math.inf]), yields_at)


def _why_not(anchor: Anchor, test: Tested, event: Event, wanted: ProofLoad) -> str | None:
    """Why a passed test does not count, by the load, the cure and the criteria that are in force
    now. None if it counts."""
    project, hard = anchor.project, hard_at(anchor)
    if wanted.load is not None and test.load < wanted.load - _ROUNDING:
        return f"the test load is {_rounded_up(wanted.load)} kN"
    if test.hold < project.proof_hold:
        return f"the load must be held for {project.proof_hold:g} s"
    if test.movement > project.proof_movement:
        return f"the anchor may move {project.proof_movement:g} mm at most"
    if hard is None or event.at < hard:
        return "the minimum curing time had not passed"
    return None


def judged_test(anchor: Anchor, test: Tested, event: Event) -> ProofTest:
    wanted = proof_load(anchor)
    why_not = _why_not(anchor, test, event, wanted) if test.result == Result.PASS else None
    return ProofTest(
        load=test.load,
        hold=test.hold,
        movement=test.movement,
        gauge=test.gauge,
        failed=test.result == Result.FAIL,
        required=wanted.load,
        why_not=why_not,
        warnings=tuple(wanted.warnings(test.load)),
        at=event.at,
        who=event.who,
    )
