"""A plan in words, for every front to lay out in its own way."""

from dataclasses import dataclass

from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.model.numbers import at_least, duration, figure


@dataclass(frozen=True, slots=True)
class Line:
    label: str
    text: str
    source: str = ""


Section = tuple[str, list[Line]]
_LIMITS = {
    "edge_min": "Edge, to the axis",
    "spacing_min": "Spacing, axis to axis",
    "thickness_min": "Member thickness",
    "cover_min": "Cover",
}


def heading(plan: Json) -> str:
    return f"{plan['product_name']}, {plan['element']}, {figure(plan['embedment'])} mm deep"


def note_lines(notes: list[Json]) -> list[Line]:
    return [Line("", note["message"], note["source"]) for note in notes]


def cited(item: Json) -> str:
    return f"{item['source']} ({item['basis']})"


def plan_sections(plan: Json) -> list[Section]:
    sections = [
        ("REFUSED", note_lines(plan["refusals"])),
        ("Warnings", note_lines(plan["warnings"])),
    ]
    if plan["ok"]:
        sources = plan["sources"]
        limits = [
            Line(label, f"{at_least(plan[key])} mm", sources[key])
            for key, label in _LIMITS.items()
            if plan[key] is not None
        ]
        sections += [
            ("Hole", _hole(plan)),
            ("Mortar", _mortar(plan)),
            ("Times and torque", _times(plan)),
            ("Least distances", limits),
            ("Kit", [Line("", tool["text"], cited(tool)) for tool in plan["kit"]]),
            ("Steps", [Line(step["title"], step["text"], cited(step)) for step in plan["steps"]]),
        ]
    sections.append(("Assumed", [Line("", text) for text in plan["assumed"]]))
    return [section for section in sections if section[1]]


def _chosen(plan: Json, name: str, unit: str = "") -> str:
    others = [option for option in plan[f"{name}_allowed"] if option != plan[name]]
    also = f" (also allowed: {either(others)}{unit})" if others else ""
    return f"{either([plan[name]])}{unit}{also}"


def _hole(plan: Json) -> list[Line]:
    sources = plan["sources"]
    depths = f"{figure(plan['hole_depth'])} mm, for an embedment of {figure(plan['embedment'])} mm"
    lines = [
        Line("Drilling", _chosen(plan, "drilling"), sources["drilling"]),
        Line("Bit", _chosen(plan, "bit", " mm"), sources["bit"]),
        Line("Hole depth", depths),
        Line("Cleaning", _chosen(plan, "cleaning"), sources["cleaning"]),
        *(Line("", why, sources["cleaning"]) for why in plan["cleaning_ruled_out"].values()),
    ]
    if plan["brush_min"]:
        brush = f"{plan['brush'] or ''} at least {plan['brush_min']:g} mm across".strip()
        lines.append(Line("Brush", brush, sources["brush"]))
    return lines


def _mortar(plan: Json) -> list[Line]:
    sources = plan["sources"]
    plug = (plan["plug"] or "yes") if plan["piston_plug"] else "no"
    cartridges = f"{plan['cartridges']} × {plan['cartridge']:g} ml for {plan['facts']['count']}"
    if plan["counted_ml"] > plan["mortar_ml"] * 1.001:
        cartridges += f", counted on {figure(plan['counted_ml'])} ml a hole, as the steps fill it"
    lines = [
        Line("Piston plug", plug, sources["piston_plug"]),
        Line("Mixer extension", "yes" if plan["mixer_extension"] else "no"),
        Line("Dispenser", plan["dispenser"], sources["dispenser"]),
        Line("Per hole", f"{figure(plan['mortar_ml'])} ml", sources["mortar_ml"]),
        Line("Cartridges", cartridges, sources["cartridges"]),
    ]
    if plan["fill_mark"] is not None:
        mark = f"{figure(plan['fill_mark'], 0)} mm"
        lines.insert(3, Line("Fill mark", mark, sources["mortar_ml"]))
    return lines


def _times(plan: Json) -> list[Line]:
    labels = {
        "working_min": "Working time",
        "initial_cure_min": "Initial curing time",
        "cure_min": "Curing time",
    }
    source = plan["sources"]["times"]
    lines = [Line(label, duration(plan[k]), source) for k, label in labels.items() if plan[k]]
    if not lines:
        lines.append(Line("Times", "state the concrete's temperature to get them"))
    if covered := plan["cartridge_temperatures"]:
        lines.append(Line("Cartridge temperature", covered["text"], cited(covered)))
    if plan["max_torque"]:
        torque = f"at most {plan['max_torque']:g} Nm"
        lines.append(Line("Torque", torque, plan["sources"]["max_torque"]))
    return lines
