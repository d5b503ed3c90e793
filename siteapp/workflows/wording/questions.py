"""How to ask for one field: what to offer, and which keys to show."""

from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.catalog.product import Product
from siteapp.design.cleaning import CLEANING_NAMES
from siteapp.model.fields import Field
from siteapp.model.names import CUBE_STRENGTH
from siteapp.model.notes import Values
from siteapp.model.numbers import Quantity
from siteapp.workflows.records.record import Record

# What each form shows before "more details".
WHAT = ("product", "element", "embedment")
WHERE = ("project", "mark")
FOR_A_RUN = (*WHERE, "location", *WHAT, "steel", "count", "drilling", "hole_depth", "tension")
FOR_A_PLAN = (*WHAT, "drilling", "temperature", "hole", "direction", "count", "cracked")
FOR_A_CHECK = (
    *WHAT, "steel", "tension", "shear_x", "shear_y", "concrete", "cracked", "sustained",
    "thickness", "edge_front", "edge_left", "columns", "spacing_x", "rows", "spacing_y",
)  # fmt: skip
ASKED_IN_THE_RUN = ("installer", "batch", "expiry", "set_at")
_ON_PAPER = (
    "temperature", "hole", "embedment", "hole_depth", "direction", "drilling", "cleaning", "bit",
    "air_temperature", "cartridge_temperature", "product",
)  # fmt: skip
PAPER_HELP = (
    "Enter all that the paper says. The rest is taken from the schedule, or from the run so far. "
    "Without a fresh concrete temperature, and whether the hole was wet, the anchor goes on hold."
)

_HINTS = {
    "expiry": "A month such as 3/27 or 3.27, or a date such as 2027-03-15.",
    "set_at": "In site time, such as 2026-03-15 14:30. A date alone counts as the end of that day.",
    "mark": "The fixing's name on the drawing.",
    "embedment": "How deep the rod or bar sits in the concrete.",
    "hole_depth": "How deep the hole is drilled.",
    "count": "How many holes are in this run.",
    "tension": "The design load on one plate, or on one anchor.",
}


@dataclass(frozen=True, slots=True)
class Ask:
    name: str
    field: Field
    # "number", "date" or "text"; or None where only the options will do.
    keys: str | None
    # (value, label)
    options: tuple[tuple[object, str], ...] = ()
    current: object = None
    hint: str = ""


def ask_for(name: str, field: Field, facts: Values, products: Iterable[Product] = ()) -> Ask:
    """How to ask for one field. What the product covers is offered, but other values can be typed
    unless the field has fixed options: the log must hold what really happened."""
    by_id = {product.id: product for product in products}
    keys: str | None = "date" if name == "expiry" else "text"
    if isinstance(field.reader, Quantity):
        keys = "number"
    values = field.options or _covered(name, by_id.get(facts.get("product", "")), facts)
    options = tuple((value, field.show(value)) for value in values)
    if name == "product":
        options = tuple((key, f"{one.maker} {one.name}") for key, one in by_id.items())
    elif name == "cleaning":
        options = tuple((key, words.removeprefix("the ")) for key, words in CLEANING_NAMES.items())
    if field.options:
        keys = None
    return Ask(name, field, keys, options, facts.get(name), _HINTS.get(name, ""))


def paper_fields(record: Record) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """The fields that a paper entry for this anchor must state, and those that it may state."""
    gap = ("gap_filled",) if record.specified.get("gap_filled") else ()
    return ASKED_IN_THE_RUN, (*_ON_PAPER, *gap)


def _covered(name: str, product: Product | None, facts: Values) -> tuple[object, ...]:
    if name == "concrete":
        return tuple(f"C{f}/{cube}" for f, cube in CUBE_STRENGTH.items() if 12 <= f <= 50)
    if product is None:
        return ()
    if name == "element":
        return product.elements
    if name == "steel":
        return product.steels_for(facts.get("element", ""))
    sizes = product.find("cartridges", facts) if name == "cartridge" else None
    return sizes.value if sizes else ()
