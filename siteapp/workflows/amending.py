"""A supervisor's change to an anchor's run: a correction, or a revised design."""

from dataclasses import replace

from siteapp.model.description import EDGES, LOADS
from siteapp.model.errors import InputError
from siteapp.model.events import set_aside, stamp
from siteapp.model.notes import Json, Note
from siteapp.workflows.fixing import changes_in_words, differences
from siteapp.workflows.run.assess import Context, assess
from siteapp.workflows.run.dispensing import label_faults
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.opening import moment_set
from siteapp.workflows.run.plates import DESIGN, OF_THE_PLATE
from siteapp.workflows.times import covers, times_at

# Once the hole is drilled, a new drawing does not change these.
_BUILT = (
    "product", "element", "steel", "embedment", "hole_depth", "bit", "drilling", "drilling_aid",
    "cleaning", "hole", "direction", "cartridge", "dispenser", "columns", "rows", *OF_THE_PLATE,
)  # fmt: skip
CORRECTABLE = (
    "batch", "expiry", "set_at", "temperature", "air_temperature", "cartridge_temperature",
    "location", *_BUILT,
)  # fmt: skip
_OF_THE_CURE = {"product", "temperature", "air_temperature", "hole"}


def correction(hole: Hole, values: Json, reason: str, context: Context) -> Json:
    """The effect. It lifts no hold: that is a decision of its own."""
    if hole.set_at is None or hole.state == "abandoned":
        raise InputError(f"No. {hole.number} is not set, so its run can still be changed there.")
    before = hole.facts | {"set_at": stamp(hole.set_at)}
    if "embedment" in values and hole.facts.get("hole_depth", 1e9) < values["embedment"]:
        values = {"hole_depth": values["embedment"]} | values
    effect = assess(hole, values, context)
    plan, facts, set_at = hole.plan | effect.get("plan", {}), hole.facts | values, hole.set_at
    if values.keys() & _OF_THE_CURE and "hole" in facts:
        effect |= _cure(hole, plan, context)
    if "set_at" in values:
        effect["set_at"] = stamp(set_at := moment_set(values["set_at"], context))
    if "batch" in values:
        effect["batches"] = [*hole.batches[:-1], values["batch"]]
    if values.keys() & {"expiry", "set_at"}:
        known = label_faults(hole.facts, hole.set_at, context.zone)
        faults = [n.to_json() for n in label_faults(facts, set_at, context.zone) if n not in known]
        effect["deviations"] = effect.get("deviations", []) + faults
    words = f"Corrected: {changes_in_words(before, facts, values)}. Reason: {reason}"
    return effect | {"remarks": [words]}


def _cure(hole: Hole, plan: Json, context: Context) -> Json:
    """That of the corrected facts, at the coldest that was read during it."""
    cure = {name: plan[name] for name in ("cure_min", "initial_cure_min")}
    undone = set_aside(hole.events)
    readings = (
        e.payload.get("values", {}).get("coldest") for e in hole.events if e.id not in undone
    )
    coldest = min((reading for reading in readings if reading is not None), default=None)
    if coldest is None or cure["cure_min"] is None:
        return cure
    product = context.find(plan["product"])
    if coldest < product.bands[0].coldest:
        return dict.fromkeys(cure)
    if covers(product, coldest):
        times = times_at(product, plan["facts"], coldest, coldest)
        if times.cure > cure["cure_min"]:
            return {"cure_min": times.cure, "initial_cure_min": times.initial_cure}
    return cure


def _follows(hole: Hole, name: str, specified: Json) -> bool:
    """Whether a fact takes the revised value. What was built, or recorded on site, stays."""
    built, new = hole.facts.get(name), specified.get(name)
    if not hole.worked:
        return True
    if name == "steel":
        return built is None
    if name in (*EDGES, "thickness"):
        # Nobody measured it, so the drawing that is worse for the anchor counts.
        unmeasured = built == hole.specified.get(name)
        return new is not None and unmeasured and (built is None or new < built)
    return name not in _BUILT and (name in LOADS or built == hole.specified.get(name))


def revision(hole: Hole, specified: Json, context: Context) -> Json | None:
    """The effect of a revised line on an anchor that is begun. None if it has none."""
    old = hole.specified
    specified = specified | {"count": old["count"]}
    if not (changed := differences(old, specified, design_only=False)):
        return None
    taken = {name: specified.get(name) for name in changed if _follows(hole, name, specified)}
    design = context.design(specified)
    effect = assess(replace(hole, design=design), taken, context) | {"design": design}
    if effect.get("objections"):
        # The installer can mend what is built, but not the engineer's loads.
        effect["objected_fields"] = [name for name in changed if name in _BUILT] or ["embedment"]
    if of_the_design := differences(old, specified):
        words = f"The schedule was revised: {changes_in_words(old, specified, of_the_design)}."
        effect["remarks"] = [words]
        if hole.worked:
            effect["hints"] = {"revised": Note("revised", words, DESIGN).to_json()}
    return effect
