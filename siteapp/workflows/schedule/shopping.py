"""What the anchors that are still planned will take."""

import math
from collections import Counter
from collections.abc import Iterable

from siteapp.model.notes import Json
from siteapp.model.numbers import figure
from siteapp.workflows.wording.plan_text import Line, Section


def shopping_list(lines: Iterable[tuple[Json, Json, int]], discard_ml: float) -> list[Json]:
    """From each line's plan, its fields and its anchors left. No sheet says how long a bit or a
    brush lasts, so for those it gives the holes to be done, not a number to buy."""
    shares: dict[tuple[str, float], float] = {}
    anchors: Counter[tuple[str, str]] = Counter()
    for plan, specified, count in lines:
        pack, name, bit = (
            (plan["product_name"], plan["cartridge"]),
            plan["product_name"],
            plan["bit"],
        )
        share = count * plan["counted_ml"] / max(1, plan["cartridge"] - discard_ml)
        shares[pack] = shares.get(pack, 0) + share
        anchors["bit", f"{bit:g} mm, {plan['drilling']} drilling"] += count
        if plan["cleaning"] != "HDB":
            anchors["brush", f"{plan['brush'] or f'for a {bit:g} mm hole'} ({name})"] += count
        if plan["piston_plug"]:
            anchors["piston plug", f"{plan['plug'] or f'for a {bit:g} mm hole'} ({name})"] += count
        if plan["mixer_extension"]:
            anchors["mixer extension", name] += count
        element = " ".join(filter(None, [specified["element"], specified.get("steel")]))
        anchors["element", f"{element}, set {figure(specified['embedment'])} mm deep"] += count
    items = []
    for kind in ("cartridge", "mixer"):
        for (name, ml), share in sorted(shares.items()):
            what = f"{name}, {ml:g} ml"
            items.append({"kind": kind, "what": what, "quantity": math.ceil(share - 1e-9)})
    return items + [
        {"kind": kind, "what": what, "quantity" if kind == "element" else "holes": count}
        for (kind, what), count in sorted(anchors.items())
    ]


def shopping_sections(items: list[Json], discard_ml: float) -> list[Section]:
    remarks = {
        "cartridge": f"With {discard_ml:g} ml discarded from each (a setting), and no spares",
        "mixer": "One for each cartridge. Every pause past the working time takes another",
    }
    sections: dict[str, list[Line]] = {}
    for item in items:
        amount = f"{item['quantity']} ×" if "quantity" in item else f"{item['holes']} holes"
        title = item["kind"].capitalize() + ("es" if item["kind"] == "brush" else "s")
        sections.setdefault(title, []).append(
            Line(amount, item["what"], remarks.get(item["kind"], ""))
        )
    return list(sections.items())
