"""How much mortar a hole takes, and what gets it to the bottom."""

import math
from dataclasses import dataclass

from siteapp.design.case import Case
from siteapp.model.names import either

_GAP_MARGIN = 1.2
_DISPENSERS = ("hand", "battery", "pneumatic")


@dataclass(frozen=True, slots=True)
class Mortar:
    ml: float
    # What cartridges are counted on: more, where the sheet also says to fill a share of the hole.
    counted_ml: float
    # The depth from the mouth of the hole down to the mortar, before the element goes in.
    empty_mm: float
    fill_mark: float | None
    source: str


def mortar_for(case: Case) -> Mortar | None:
    """None if the bit is not known, as with a pack card that has no sizes."""
    if (bit := case.facts["bit"]) is None:
        return None
    depth = case.embedment
    ml_per_mm = math.pi / 4 * bit**2 / 1000
    solid = (case.diameter / bit) ** 2
    rules = []
    if per_10mm := case.find("fill_per_10mm"):
        rules.append((per_10mm.value * depth / 10, per_10mm))
    mark = None
    if factor := case.find("fill_mark_factor"):
        mark = max(0, depth * (factor.value * solid - (factor.value - 1)))
        rules.append(((depth - mark) * ml_per_mm, factor))
    if case.find("fill_share") or not rules:
        share = case.need("fill_share")
        rules.append((share.value * depth * ml_per_mm, share))
    least = _GAP_MARGIN * (1 - solid) * depth * ml_per_mm
    beyond = (case.hole_depth - depth) * ml_per_mm
    rule, cited = rules[0]
    source = str(cited.citation)
    if least > rule * (1 + 1e-9):
        source += f"; raised to {_GAP_MARGIN} × the gap around the element (practice)"
    if beyond:
        source += "; plus the hole beyond the embedment"
    most = max(least, *(ml for ml, _ in rules))
    empty = max(0, depth - most / ml_per_mm)
    return Mortar(max(rule, least) + beyond, most + beyond, empty, mark, source)


def cartridges_for(case: Case, mortar: Mortar | None, count: int, discard_ml: float) -> int | None:
    if mortar is None or case.facts["cartridge"] is None:
        return None
    usable: float = max(1, case.facts["cartridge"] - discard_ml)
    return math.ceil(count * mortar.counted_ml / usable - 1e-9)


def needs_plug(case: Case) -> bool | None:
    """None where the product's file does not say. A file that has a rule needs no plug outside it,
    unless the hole is overhead."""
    narrowest, beyond = case.find("plug_from_bit"), case.value("plug_beyond", 0)
    silent = "plug_from_bit" not in case.product.values or case.facts["direction"] == "overhead"
    if narrowest is None and silent:
        return None
    return bool(narrowest and case.facts["bit"] >= narrowest.value and case.hole_depth > beyond)


def settle_dispenser(case: Case) -> None:
    """Settles on the simplest cartridge and dispenser that reach the bottom, or refuses the
    case."""
    stated = case.stated
    if case.product.is_card:
        # A card has one size at most, and another is no fault: it only changes how many are needed.
        size = stated.cartridge or case.value("cartridges", [None])[0]
        case.facts |= {"cartridge": size, "dispenser": stated.dispenser}
        return
    sizes = case.need("cartridges")
    if stated.cartridge and stated.cartridge not in sizes.value:
        offered = either(sorted(sizes.value))
        message = f"{case.product.name} has no {stated.cartridge:g} ml cartridge. Use {offered} ml."
        case.refuse("cartridge", message, sizes)
    pairs = [(size, tool) for size in sizes.value for tool in _DISPENSERS]
    wanted = [
        (size, tool)
        for size, tool in pairs
        if stated.cartridge in (None, size) and stated.dispenser in (None, tool)
    ]
    why = ""
    if wanted and "reach" in case.product.values and not _drilling_refused(case):
        wanted, why = _reaching(case, pairs, wanted), "the simplest that reaches"
    size, tool = (wanted or pairs)[0]
    case.settle("cartridge", size, why)
    case.settle("dispenser", tool, why)


def _drilling_refused(case: Case) -> bool:
    return any(note.code in ("bit", "drilling") for note in case.refusals)


Pairs = list[tuple[float, str]]


def _reaching(case: Case, pairs: Pairs, wanted: Pairs) -> Pairs:
    def reach(pair: tuple[float, str], **other: object) -> float:
        cited = case.find("reach", cartridge=pair[0], dispenser=pair[1], **other)
        return cited.value if cited else 0

    if reaching := [pair for pair in wanted if reach(pair) >= case.hole_depth]:
        return reaching
    furthest = max(map(reach, wanted))
    problem = (
        f"The mortar can be injected only {furthest:g} mm deep with this bit and equipment, "
        f"and the hole is {case.hole_depth:g} mm."
        if furthest
        else f"This cartridge and dispenser are not covered for {case.element}."
    )
    # Ways out that keep the stated cartridge come first: another dispenser is the smaller change.
    pairs = sorted(pairs, key=lambda pair: pair[0] != case.stated.cartridge)
    ways = [(pair, "") for pair in pairs if reach(pair) >= case.hole_depth]
    ways += [
        (pair, f"{words} and ")
        for other, words in [
            *(({"bit": bit}, f"a {bit:g} mm bit") for bit in case.value("bits", ())),
            *(({"drilling": way}, f"{way} drilling") for way in case.value("drillings")),
        ]
        for pair in pairs
        if reach(pair, **other) >= case.hole_depth
    ]
    if ways:
        (size, tool), change = ways[0]
        way_out = f"Use {change}a {size:g} ml cartridge in a {tool} dispenser."
    else:
        way_out = "No covered tool reaches that far: use a shorter embedment."
    case.refuse("reach", f"{problem} {way_out}", case.product.values["reach"][0])
    return wanted
