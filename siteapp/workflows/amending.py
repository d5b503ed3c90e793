"""A supervisor's change to an anchor's run: a correction, or a revised design."""

from dataclasses import replace

from siteapp.model.description import EDGES, LOADS
from siteapp.model.errors import InputError
from siteapp.model.events import stamp
from siteapp.model.notes import Json, Note
from siteapp.workflows.fixing import changes_in_words, differences
from siteapp.workflows.run.assess import Context, assess
from siteapp.workflows.run.dispensing import label_faults
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.opening import moment_set
from siteapp.workflows.run.plates import DESIGN, OF_THE_PLATE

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
        # What a cold spell has added to the cure stays.
        colder = (hole.cure_min or 0) > (hole.plan["cure_min"] or 1e9)
        frozen = any(note.code == "cure_too_cold" for note in hole.deviations)
        if not (colder or frozen):
            effect |= {name: plan[name] for name in ("cure_min", "initial_cure_min")}
    if "set_at" in values:
        effect["set_at"] = stamp(set_at := moment_set(values["set_at"], context))
    if "batch" in values:
        effect["batches"] = [*hole.batches[:-1], values["batch"]]
    if values.keys() & {"expiry", "set_at"}:
        faults = [note.to_json() for note in label_faults(facts, set_at, context.zone)]
        effect["deviations"] = effect.get("deviations", []) + faults
    words = f"Corrected: {changes_in_words(before, facts, values)}. Reason: {reason}"
    return effect | {"remarks": [words]}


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
    if of_the_design := differences(old, specified):
        words = f"The schedule was revised: {changes_in_words(old, specified, of_the_design)}."
        effect["remarks"] = [words]
        if hole.worked:
            effect["hints"] = {"revised": Note("revised", words, DESIGN).to_json()}
    return effect
