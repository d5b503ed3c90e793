"""The tools that a case needs, each with its source."""

from dataclasses import dataclass

from siteapp.catalog.product import Cited
from siteapp.design.case import Case
from siteapp.model.allowances import Allowances
from siteapp.model.notes import PRACTICE, Citation
from siteapp.workflows.plan.mortar import needs_plug

_DRILLS = {
    "hammer": "Hammer drill with a {} mm carbide bit",
    "hollow": "Hammer drill with a {} mm hollow bit",
    "air": "Compressed-air drill with a {} mm bit",
    "diamond": "Diamond coring rig with a {} mm bit",
}


@dataclass(frozen=True, slots=True)
class Kit:
    # None where only the pack can say.
    plug: bool | None
    extension: bool
    torque: Cited | None
    tools: tuple[tuple[str, Citation], ...]


def cite(case: Case, key: str) -> Citation:
    cited = case.find(key)
    return cited.citation if cited else PRACTICE


def brush_words(case: Case) -> str:
    name = " ".join(filter(None, ["brush", case.value("brush")]))
    if least := case.value("brush_min"):
        return f"{name}, at least {least:g} mm across"
    return f"{name}, wider than the hole so that it drags"


def kit_for(case: Case, cartridges: int | None, allowances: Allowances) -> Kit:
    facts = case.facts
    plug = needs_plug(case)
    extension = plug or case.hole_depth > allowances.nozzle_mm
    if not plug:
        case.assumed["nozzle"] = f"nozzle: reaches {allowances.nozzle_mm:g} mm (a setting)"
    torque = _torque(case)
    drill = _DRILLS[facts["drilling"]]
    if facts["bit"] is None:
        drill = drill.replace("a {} mm", "the") + f" that the pack gives for {case.element}"
    tools = [(drill.format(f"{facts['bit'] or 0:g}"), cite(case, "bits"))]
    if facts.get("drilling_aid") and facts["drilling"] != "diamond":
        tools.append(("Drilling aid", cite(case, "cover_base")))
    tools += _cleaning_tools(case)
    pack = f"Cartridges of {case.product.name}: the pack says how many holes one fills"
    if cartridges:
        pack = f"{cartridges} × {facts['cartridge']:g} ml {case.product.name}"
    tools.append((pack, cite(case, "cartridges")))
    tools.append(
        (f"{facts['dispenser'] or ''} dispenser".strip().capitalize(), cite(case, "reach"))
    )
    mixer = " ".join(filter(None, ["Mixers", case.value("mixer")]))
    tools.append((f"{mixer}: one per cartridge, and spares", cite(case, "mixer")))
    if extension:
        long = case.hole_depth > case.value("extension_long_beyond", case.hole_depth)
        key = "extension_long" if long else "extension"
        tools.append((f"Mixer extension {case.value(key, '')}".strip(), cite(case, key)))
    if plug:
        name = case.value("plug", f"for a {facts['bit']:g} mm hole")
        source = cite(case, "plug" if case.find("plug") else "plug_from_bit")
        tools.append((f"Piston plug {name}", source))
    elif plug is None:
        tools.append(("A piston plug, if the pack asks for one", PRACTICE))
    if facts["direction"] == "overhead":
        tools.append(("Wedges", case.product.steps.get("wedge", PRACTICE)))
    if torque:
        tools.append((f"Calibrated torque wrench for {torque.value:g} Nm", torque.citation))
    tools.append(("Thermometer, tape, marker, gloves and eye protection", PRACTICE))
    return Kit(plug, extension, torque, tuple(tools))


def _cleaning_tools(case: Case) -> list[tuple[str, Citation]]:
    if (regime := case.regime) is None:
        return []
    tools = []
    for action in dict.fromkeys(action for action, _ in regime.passes):
        if action == "brush":
            words = brush_words(case)
            tools.append((words[0].upper() + words[1:], cite(case, "brush_min")))
        elif action == "pump":
            volume = case.value("pump_volume")
            tools.append(("Hand pump" + (f", {volume:g} ml" if volume else ""), regime.citation))
        elif action == "blow":
            words = f"{air_words(case).capitalize()}, and a lance to the bottom"
            tools += [(words, cite(case, "air_pressure")), ("The air must be oil-free", PRACTICE)]
        elif action == "vacuum":
            tools.append((f"Class M vacuum, {vacuum_words(case)}", cite(case, "vacuum_pressure")))
        else:
            tools.append(("Water hose that reaches the bottom", regime.citation))
    return tools


def air_words(case: Case) -> str:
    if case.product.is_card:
        return "compressed air at the pack's pressure"
    return f"compressed air at {case.need('air_pressure').value:g} bar or more"


def vacuum_words(case: Case) -> str:
    pressure, flow = case.need("vacuum_pressure").value, case.need("vacuum_flow").value
    return f"at least {pressure:g} hPa and {flow:g} m³/h"


def _torque(case: Case) -> Cited | None:
    if case.stated.steel:
        return case.find("torque")
    steels = case.product.steels_for(case.element)
    found = [cited for steel in steels if (cited := case.find("torque", steel=steel))]
    lowest = min(found, key=lambda cited: cited.value, default=None)
    if lowest and (highest := max(cited.value for cited in found)) > lowest.value:
        case.assumed["steel"] = (
            f"steel: not stated, so the lowest torque, {lowest.value:g} Nm "
            f"(other grades take {highest:g} Nm)"
        )
    return lowest
