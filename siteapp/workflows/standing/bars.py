"""What the check of an anchorage or a lap cannot see from the bar as built alone.

Its line demands the yield of the bar that was drawn, and its f_bd holds for what was drawn.
"""

from dataclasses import replace

from siteapp.design.result import BAR_METHOD, CheckResult
from siteapp.model.description import BAR_USES, EDGES
from siteapp.model.fields import FIELDS
from siteapp.model.names import either, strengths
from siteapp.model.notes import PRACTICE, Note, Values
from siteapp.workflows.fields import on_a_plate
from siteapp.workflows.standing.assessment import check_for, worst_of, yield_force_for
from siteapp.workflows.standing.versions import Version

# The class that a check takes where none is stated.
USUAL_CONCRETE = "C20/25"


def check_of_a_bar(version: Version, facts: Values) -> CheckResult | None:
    """The check with these values, held to what the version's line demands of a bar."""
    product, specified = version.product, version.design.specified
    if product is None:
        return None
    check = check_for(facts, product)
    if check is None or check.method != BAR_METHOD or specified.get("use") not in BAR_USES:
        return check
    # A thinner or weaker bar needs less length for its own yield, but must carry the drawn one's.
    if not specified.get("tension") and _bars(facts) != _bars(specified):
        force = yield_force_for(specified, product)
        check = worst_of(check, check_for(facts | {"tension": force}, product) if force else None)
    # Where no edge is drawn the cover gains nothing, so one that the site finds must not either.
    if facts.keys() & EDGES and not specified.keys() & EDGES:
        edgeless = {name: value for name, value in facts.items() if name not in EDGES}
        check = worst_of(check, check_of_a_bar(version, edgeless))
    if check and "f_bd" in specified and (worse := _worse_for_bond(facts, specified)):
        changes = [
            f"{FIELDS[name].label.lower()} ({FIELDS[name].show(facts[name])})" for name in worse
        ]
        message = (
            f"The engineer's f_bd is for the bar as specified, and may not hold with this "
            f"{either(changes, 'and')}. Keep to the design, or ask the engineer."
        )
        others = (note for note in check.refusals if note.code != "f_bd")
        return replace(check, ok=False, refusals=(*others, Note("f_bd", message, str(PRACTICE))))
    return check


def _bars(facts: Values) -> tuple[object, ...]:
    return facts.get("element"), facts.get("steel"), on_a_plate(facts)


def _worse_for_bond(built: Values, drawn: Values) -> list[str]:
    """The fields that were built in a way for which approvals often give less bond strength."""

    def size(values: Values) -> float:
        return float("".join(filter(str.isdigit, values["element"])))

    def concrete(values: Values) -> float:
        return strengths(values.get("concrete", USUAL_CONCRETE))[0]

    hole, wanted = built.get("hole"), drawn.get("hole")
    worse = {
        "element": size(built) > size(drawn),
        "concrete": "concrete" in built and concrete(built) < concrete(drawn),
        "cracked": built.get("cracked") and drawn.get("cracked") is False,
        "drilling": built.get("drilling") == "diamond" != drawn.get("drilling"),
        "hole": hole == "flooded" != wanted or (hole, wanted) == ("wet", "dry"),
    }
    return [name for name, is_worse in worse.items() if is_worse]
