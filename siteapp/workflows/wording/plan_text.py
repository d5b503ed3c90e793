"""A plan in words, for every front to lay out in its own way."""

from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.model.names import either
from siteapp.model.notes import Note
from siteapp.model.numbers import at_least, duration, figure
from siteapp.workflows.plan.result import Plan


@dataclass(frozen=True, slots=True)
class Line:
    label: str
    text: str
    source: str = ""


Section = tuple[str, list[Line]]
_READ = "not known: read the pack"
_LIMITS = {
    "edge_min": "Edge, to the axis",
    "spacing_min": "Spacing, axis to axis",
    "thickness_min": "Member thickness",
    "cover_min": "Cover",
}


def heading(plan: Plan) -> str:
    return f"{plan.product_name}, {plan.element}, {figure(plan.embedment)} mm deep"


def note_lines(notes: Iterable[Note]) -> list[Line]:
    return [Line("", note.message, note.source) for note in notes]


def plan_sections(plan: Plan) -> list[Section]:
    sections = [
        ("REFUSED", note_lines(plan.refusals)),
        ("Warnings", note_lines(plan.warnings)),
    ]
    if plan.ok:
        sources = plan.sources
        limits = [
            Line(label, f"{at_least(least)} mm", sources[key])
            for key, label in _LIMITS.items()
            if (least := getattr(plan, key)) is not None
        ]
        sections += [
            ("Hole", _hole(plan)),
            ("Mortar", _mortar(plan)),
            ("Times and torque", _times(plan)),
            ("Least distances", limits),
            ("Kit", [Line("", tool.text, str(tool.citation)) for tool in plan.kit]),
            ("Steps", [Line(step.title, step.text, str(step.citation)) for step in plan.steps]),
        ]
    sections.append(("Assumed", [Line("", text) for text in plan.assumed]))
    return [section for section in sections if section[1]]


def _chosen(chosen: object, allowed: Iterable[object], unit: str = "") -> str:
    others = [option for option in allowed if option != chosen]
    also = f" (also allowed: {either(others)}{unit})" if others else ""
    return f"{either([chosen])}{unit}{also}"


def _hole(plan: Plan) -> list[Line]:
    sources = plan.sources
    depths = f"{figure(plan.hole_depth or 0)} mm, for an embedment of {figure(plan.embedment)} mm"
    lines = [
        Line("Drilling", _chosen(plan.drilling, plan.drilling_allowed), sources["drilling"]),
        Line(
            "Bit", _chosen(plan.bit, plan.bit_allowed, " mm") if plan.bit else _READ, sources["bit"]
        ),
        Line("Hole depth", depths),
        Line("Cleaning", _chosen(plan.cleaning, plan.cleaning_allowed), sources["cleaning"]),
        *(Line("", why, sources["cleaning"]) for why in plan.cleaning_ruled_out.values()),
    ]
    if plan.brush_min:
        brush = f"{plan.brush or ''} at least {plan.brush_min:g} mm across".strip()
        lines.append(Line("Brush", brush, sources["brush"]))
    return lines


def _mortar(plan: Plan) -> list[Line]:
    sources = plan.sources
    plug = (plan.plug or "yes") if plan.piston_plug else "no"
    cartridges = _READ
    if plan.cartridges:
        cartridges = f"{plan.cartridges} × {plan.cartridge:g} ml for {plan.facts['count']}"
    needed, counted = plan.mortar_ml or 0, plan.counted_ml or 0
    if counted > needed * 1.001:
        cartridges += f", counted on {figure(counted)} ml a hole, as the steps fill it"
    lines = [
        Line("Piston plug", _READ if plan.piston_plug is None else plug, sources["piston_plug"]),
        Line("Mixer extension", "yes" if plan.mixer_extension else "no"),
        Line("Dispenser", plan.dispenser or _READ, sources["dispenser"]),
        Line("Per hole", f"{figure(needed)} ml" if needed else _READ, sources["mortar_ml"]),
        Line("Cartridges", cartridges, sources["cartridges"]),
    ]
    if plan.fill_mark is not None:
        mark = f"{figure(plan.fill_mark, 0)} mm"
        lines.insert(3, Line("Fill mark", mark, sources["mortar_ml"]))
    return lines


def _times(plan: Plan) -> list[Line]:
    times = {
        "Working time": plan.working_min,
        "Initial curing time": plan.initial_cure_min,
        "Curing time": plan.cure_min,
    }
    source = plan.sources["times"]
    lines = [Line(label, duration(time), source) for label, time in times.items() if time]
    if not lines:
        lines.append(Line("Times", "state the concrete's temperature to get them"))
    if covered := plan.cartridge_temperatures:
        lines.append(Line("Cartridge temperature", covered.text, str(covered.citation)))
    if plan.max_torque:
        torque = f"at most {plan.max_torque:g} Nm"
        lines.append(Line("Torque", torque, plan.sources["max_torque"]))
    return lines
