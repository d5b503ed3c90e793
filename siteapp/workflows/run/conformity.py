"""What was built, against what the engineer specified."""

from typing import Any

from siteapp.design.result import percent
from siteapp.model.description import EDGES, LOADS, Description
from siteapp.model.events import canonical
from siteapp.model.fields import FIELDS
from siteapp.model.names import either, strengths
from siteapp.model.notes import Json, Note
from siteapp.workflows.check_text import method_name
from siteapp.workflows.run.plates import DESIGN

_SMALLER_IS_WORSE = ("embedment", "thickness", "spacing_x", "spacing_y", *EDGES)
# What the site states of these can make a check fail, but never make it pass.
ENGINEERS = (
    *LOADS, "sustained", "gamma_c", "concrete", "cracked", "seismic", "temperature_range",
    "working_life", "bond_conditions", "k_m", "k_tr", "lever_arm", "restrained", "gap_filled",
    "displacement_limit", "dense_reinforcement", "splitting_reinforcement", "edge_reinforcement",
    "plate_x", "plate_y", "use",
)  # fmt: skip


def not_the_engineers(names: list[str]) -> Note:
    message = (
        f"It passes only with the {either(names, 'and')} stated on site, and not with the "
        "engineer's. Have the schedule revised."
    )
    return Note("design_values", message, DESIGN)


def against_the_design(facts: Json, plan: Json, checked: Json | None, design: Json) -> list[Note]:
    specified, designed = design["specified"], design["as_designed"]
    notes = []
    if facts["product"] != specified["product"]:
        message = (
            f"{plan['product_name']} is not the product specified, {design['product_name']}. "
            "Use that, or have the engineer approve the change."
        )
        notes.append(Note("product", message, DESIGN))
    built, drawn = Description.read(facts), Description.read(specified)
    loaded = built.loaded
    if len(built.layout) > len(drawn.layout):
        message = "The plate is stated to have more anchors than were specified. Ask the engineer."
        notes.append(Note("not_as_specified", message, DESIGN))
    if checked and checked["modes"]:
        # Such a refusal is a finding, like a length below l_b,min, not a gap in the method.
        notes += [Note(**note) for note in checked["refusals"]]
        notes += _overload(checked, designed)
        if loaded and drawn.loaded:
            return notes
    elif loaded and checked and designed:
        known = {note["code"] for note in (*designed["refusals"], *plan["refusals"])}
        notes += [Note(**note) for note in checked["refusals"] if note["code"] not in known]
    return notes + _unproven(facts, specified)


def _overload(checked: Json, designed: Json | None) -> list[Note]:
    if checked["ok"] or checked["utilisation"] <= 1:
        return []
    message = f"This makes {percent(checked['utilisation'])} of the design resistance"
    if designed and designed["ok"]:
        message += f", against {percent(designed['utilisation'])} as designed. Keep to the design."
    else:
        message += ". Have the engineer change the design."
    return [Note("overloaded", message, f"Design check, {method_name(checked)}")]


def _is_worse(name: str, built: Any, wanted: Any) -> bool:
    if name == "concrete":
        return strengths(built) < strengths(wanted)
    if name == "cracked":
        return bool(built)
    return name not in _SMALLER_IS_WORSE or built < wanted


def _unproven(facts: Json, specified: Json) -> list[Note]:
    """Changes for the worse, where no check under load can show that they do no harm."""
    notes = []
    for name in ("element", "steel", "concrete", "cracked", *_SMALLER_IS_WORSE):
        built, wanted = facts.get(name), specified.get(name)
        if built is None or wanted is None or built == wanted:
            continue
        if _is_worse(name, built, wanted):
            show = FIELDS[name].show
            message = (
                f"{FIELDS[name].label} is {show(built)}, not the {show(wanted)} specified, and no "
                "check under load covers that. Keep to the design, or ask the engineer."
            )
            notes.append(Note("not_as_specified", message, DESIGN))
    if canonical(facts.get("positions")) != canonical(specified.get("positions")):
        message = "A hole has moved, and no check under load covers that. Ask the engineer."
        notes.append(Note("not_as_specified", message, DESIGN))
    return notes
