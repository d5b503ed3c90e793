"""A pack card in words: what its form asks, and how it is read back."""

from collections.abc import Iterator

from siteapp.catalog.product import Product
from siteapp.model.names import either
from siteapp.model.numbers import duration
from siteapp.workflows.wording.plan_text import Line, Section

# For each value of a card: its label, and a hint.
CARD_FIELDS = {
    "name": ("Name", "As on the pack, and as the schedule has it."),
    "maker": ("Maker", ""),
    "bands": ("Times in dry concrete", "Minutes, or add h for hours."),
    "wet_factor": ("Cure in wet concrete, times as long", "Without it, a wet hole is a STOP."),
    "flooded": ("Flooded holes are allowed", ""),
    "cleaning": ("Cleaning", "Such as blow 2, brush 2, blow 2. Write pump for a hand pump."),
    "sizes": ("Bit for each size", "Such as M12, 14."),
    "drillings": ("Drilling", "Hammer, unless you list others: hammer, hollow, air, diamond."),
    "cartridge": ("Cartridge size, ml", ""),
}
# What a form offers, to save typing. None of it is on a card until it is chosen.
USUAL_CLEANINGS = ("blow 2, brush 2, blow 2", "blow 4, brush 4, blow 4", "pump 4, brush 4, pump 4")
USUAL_SIZES = (
    "M8", "M10", "M12", "M16", "M20", "M24", "Ø10", "Ø12", "Ø16", "Ø20", "Ø25", "Ø32",
)  # fmt: skip
EARLIER_WORK = "It corrects the card of this name. Anchors that are set are judged again by it."
_READ = "not on the card: the step says to read the pack"


def card_sections(card: Product) -> list[Section]:
    source = str(card.bands_citation)
    times = [
        Line(band.span, f"working {duration(band.working)}, cure {duration(band.cure)}", source)
        for band in card.bands
    ]
    sizes = [
        Line(element, f"{either(bits.value)} mm")
        for element in card.elements
        if (bits := card.find("bits", {"element": element}))
    ]
    return [
        ("Times in dry concrete", times),
        ("The hole", list(_hole(card))),
        ("Bits", sizes or [Line("", _READ.capitalize())]),
        ("Design", [Line("", note.message) for _, note in card.warnings]),
    ]


def _hole(card: Product) -> Iterator[Line]:
    wet = card.find("wet_cure_factor", {})
    yield Line("Wet concrete", f"cure × {wet.value:g}" if wet else "not allowed")
    flooded = "flooded" in card.need("holes", {}).value
    yield Line("Flooded holes", "allowed" if flooded else "not allowed")
    yield Line("Drilling", either(card.need("drillings", {}).value))
    (regime,) = card.regimes.values()
    passes = ", ".join(f"{action} {times} ×" for action, times in regime.passes if times)
    yield Line("Cleaning", passes or _READ)
    size = card.find("cartridges", {})
    yield Line("Cartridge", f"{size.value[0]:g} ml" if size else _READ)
