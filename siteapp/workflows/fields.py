"""Groups of a description's fields, by who states them and when they are fixed, and small functions
on a description's values."""

from siteapp.model.description import BAR_USES, EDGES, LOADS, OF_A_BAR, Description
from siteapp.model.notes import Values

# Facts of the whole plate. A change in one of them goes for every anchor on it.
OF_THE_PLATE = (*EDGES, "spacing_x", "spacing_y", "positions", "thickness")
GRID = ("columns", "rows", "spacing_x", "spacing_y")
# A revised line no longer changes DRILLED once the hole is drilled, nor BUILT once it is injected.
DRILLED = (
    "embedment", "hole_depth", "bit", "drilling", "drilling_aid", "direction", "columns", "rows",
    *OF_THE_PLATE,
)  # fmt: skip
BUILT = ("product", "element", "steel", "cleaning", "hole", "cartridge", "dispenser", *DRILLED)
# What the crew has in hand by the time it marks the rod.
IN_HAND = ("product", "element", "steel")
MEASURED = ("temperature", "air_temperature", "cartridge_temperature")
# The readings that go stale while a hole waits.
WEATHER = (*MEASURED, "hole")
# What the crew can see of the member, whatever the engineer has assumed.
OF_THE_CONCRETE = ("concrete", "cracked")
OF_THE_SLAB = ("thickness", *OF_THE_CONCRETE)
LABEL = ("batch", "expiry")
OF_THE_WORK = ("installer", *LABEL, "set_at")
CORRECTABLE = (*LABEL, "set_at", *MEASURED, "location", *BUILT, "gap_filled")
# The engineer's fields. What the site states of these can make a check fail, but never pass.
ENGINEERS = (
    *LOADS, "sustained", "gamma_c", "concrete", "cracked", "seismic", "temperature_range",
    "working_life", "bond_conditions", "k_m", "k_tr", "lever_arm", "restrained", "gap_filled",
    "displacement_limit", "dense_reinforcement", "splitting_reinforcement", "edge_reinforcement",
    "plate_x", "plate_y", "use", *OF_A_BAR,
)  # fmt: skip
# The engineer's fields that nobody on site can see for themselves.
ASSUMPTIONS = tuple(name for name in ENGINEERS if name not in (*OF_THE_CONCRETE, "gap_filled"))
# What tells one way of making an anchor from another, apart from its place.
MAKE = (*IN_HAND, "embedment", "hole_depth", "bit", "drilling", "direction", "cleaning")


def stated(values: Values) -> Values:
    return {name: value for name, value in values.items() if value is not None}


def distances(facts: Values) -> list[str]:
    """The names of the stated fields that moving a hole can change: edges, spacings, positions."""
    return [name for name in OF_THE_PLATE if name in facts and name != "thickness"]


def is_loaded(facts: Values) -> bool:
    """Whether the values make a demand: a load, or an anchorage or lap, which without a load is
    taken at yield."""
    return facts.get("use") in BAR_USES or any(facts.get(name) for name in LOADS)


def on_a_plate(facts: Values) -> int:
    """The number of anchors on one plate, by its positions or else by its grid."""
    return len(facts.get("positions") or ()) or facts.get("columns", 1) * facts.get("rows", 1)


def described(facts: Values) -> Description:
    """The Description of values that the fields' readers have already checked. Raises InputError if
    they contradict each other."""
    if "positions" in facts:
        facts = facts | {"positions": tuple(map(tuple, facts["positions"]))}
    return Description(**facts).consistent()
