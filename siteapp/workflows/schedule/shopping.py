"""The shopping list: the mortar, elements and tools for the anchors that are still planned."""

import math
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.model.notes import Json, Values
from siteapp.model.numbers import figure
from siteapp.workflows.plan.result import Plan
from siteapp.workflows.wording.plan_text import Line, Section


@dataclass(frozen=True, slots=True)
class Item:
    kind: str
    what: str
    # How many to buy, or for a tool, how many holes it has to do.
    number: int

    @property
    def is_a_tool(self) -> bool:
        return self.kind not in ("cartridge", "mixer", "element")

    def to_json(self) -> Json:
        amount = "holes" if self.is_a_tool else "quantity"
        return {"kind": self.kind, "what": self.what, amount: self.number}


def shopping_list(lines: Iterable[tuple[Plan, Values, int]], discard_ml: float) -> list[Item]:
    """What to buy, from each line's plan, its fields and its number of anchors still to set.

    No sheet says how long a bit or a brush lasts, so for a tool it gives the holes to be done, not
    a number to buy.
    """
    shares: dict[tuple[str, float], float] = {}
    anchors: Counter[tuple[str, str]] = Counter()
    for plan, specified, count in lines:
        name, size, ml = plan.product_name, plan.cartridge, plan.counted_ml
        if size and ml:
            share = count * ml / max(1, size - discard_ml)
            shares[name, size] = shares.get((name, size), 0) + share
        else:
            # A pack card may lack the cartridge's size, or the bit.
            amount = f"about {figure(ml, 0)} ml a hole" if ml else "as much as the pack says"
            anchors["mortar", f"{name} with its mixers, {amount}"] += count
        bit = f"{plan.bit:g} mm" if plan.bit else f"as the pack says for {plan.element}"
        hole = f"for a {bit} hole" if plan.bit else bit
        anchors["bit", f"{bit}, {plan.drilling} drilling"] += count
        if plan.cleaning != "HDB":
            anchors["brush", f"{plan.brush or hole} ({name})"] += count
        if plan.piston_plug:
            anchors["piston plug", f"{plan.plug or hole} ({name})"] += count
        if plan.mixer_extension:
            anchors["mixer extension", name] += count
        element = " ".join(filter(None, [specified["element"], specified.get("steel")]))
        anchors["element", f"{element}, set {figure(specified['embedment'])} mm deep"] += count
    items = []
    for kind in ("cartridge", "mixer"):
        for (name, ml), share in sorted(shares.items()):
            what = f"{name}, {ml:g} ml"
            items.append(Item(kind, what, math.ceil(share - 1e-9)))
    return items + [Item(kind, what, count) for (kind, what), count in sorted(anchors.items())]


def shopping_sections(items: list[Item], discard_ml: float) -> list[Section]:
    remarks = {
        "cartridge": f"With {discard_ml:g} ml discarded from each (a setting), and no spares",
        "mixer": "One for each cartridge. Every pause past the working time takes another",
    }
    sections: dict[str, list[Line]] = {}
    for item in items:
        amount = f"{item.number} holes" if item.is_a_tool else f"{item.number} ×"
        title = item.kind.capitalize() + ("es" if item.kind == "brush" else "s")
        sections.setdefault(title, []).append(Line(amount, item.what, remarks.get(item.kind, "")))
    return list(sections.items())
