"""Working and curing times from a product's table. Nothing is ever interpolated."""

from collections.abc import Iterable
from dataclasses import dataclass

from siteapp.catalog.product import Band, Facts, Product
from siteapp.design.case import Case
from siteapp.model.notes import PACK, Note


@dataclass(frozen=True, slots=True)
class Times:
    """The working time and the curing times, in minutes."""

    working: float
    initial_cure: float | None
    cure: float
    source: str


def covers(product: Product, temperature: float) -> bool:
    return product.bands[0].coldest <= temperature <= product.bands[-1].warmest


def _warmer_band(product: Product, temperature: float) -> Band:
    """The band that gives the working time: the warmest that has this temperature, or else the next
    warmer one. A pack card's bands may share their ends."""
    within = [band for band in product.bands if band.coldest <= temperature <= band.warmest]
    return within[-1] if within else next(b for b in product.bands if temperature < b.coldest)


def _colder_band(product: Product, temperature: float) -> Band:
    """The band that gives the cure: the coldest that has this temperature, or else the next colder
    one."""
    within = [band for band in product.bands if band.coldest <= temperature <= band.warmest]
    return within[0] if within else [b for b in product.bands if b.warmest < temperature][-1]


def times_at(product: Product, facts: Facts, coldest: float, warmest: float) -> Times:
    """The working time at `warmest` and the cure at `coldest`, both in °C. The product's table must
    cover both temperatures."""
    band = _colder_band(product, coldest)
    cure, initial, source = band.cure, band.initial_cure, str(product.bands_citation)
    if facts.get("hole", "dry") != "dry":
        wet = product.need("wet_cure_factor", facts)
        wet_initial = product.find("wet_initial_cure_factor", facts) or wet
        cure *= wet.value
        initial = initial and initial * wet_initial.value
        if wet.citation.basis not in ("sheet", PACK):
            source += f"; cure in wet concrete × {wet.value:g} ({wet.citation.basis})"
        if initial and wet_initial.citation.basis != "sheet":
            basis = wet_initial.citation.basis
            source += f"; initial cure in wet concrete × {wet_initial.value:g} ({basis})"
    return Times(_warmer_band(product, warmest).working, initial, cure, source)


def settle_times(case: Case, others: Iterable[Product]) -> Times | None:
    product, stated = case.product, case.stated
    _cartridge_temperature(case)
    readings = {"temperature": stated.temperature}
    if case.value("times_follow_air"):
        readings["air_temperature"] = stated.air_temperature
    known = {name: value for name, value in readings.items() if value is not None}
    if not known:
        return None
    if outside := {name: value for name, value in known.items() if not covers(product, value)}:
        others = list(others)
        case.refusals += [_outside(product, *item, others) for item in outside.items()]
        return None
    coldest, warmest = min(known.values()), max(known.values())
    for name in readings.keys() - known.keys():
        case.assumed[name] = f"{name}: {coldest:g} (the air and the concrete taken as alike)"
    if case.facts["hole"] != "dry" and "wet_cure_factor" not in product.values:
        return None  # A pack card without a wet rule. The hole is refused already.
    warmer, colder = _warmer_band(product, warmest), _colder_band(product, coldest)
    if warmer != colder:
        case.assumed["times"] = (
            f"times: working time from the warmer band ({warmer.span}), "
            f"curing time from the colder ({colder.span})"
        )
    return times_at(product, case.facts, coldest, warmest)


def _outside(product: Product, name: str, temperature: float, others: list[Product]) -> Note:
    least, most = product.bands[0].coldest, product.bands[-1].warmest
    what = "Air" if name == "air_temperature" else "Concrete"
    cold = temperature < least
    message = (
        f"{what} at {temperature:g} °C is too {'cold' if cold else 'warm'} for {product.name}, "
        f"which covers {least:g} to {most:g} °C. "
        + (f"Warm it to {least:g} °C for the whole cure." if cold else "Wait until it has cooled.")
    )
    for other in others:
        if covers(other, temperature):
            limit = other.bands[0].coldest if cold else other.bands[-1].warmest
            message += f" {other.name} works {'down' if cold else 'up'} to {limit:g} °C."
    return Note(name, message, str(product.bands_citation))


def _cartridge_temperature(case: Case) -> None:
    temperature = case.stated.cartridge_temperature
    if temperature is None:
        return
    start = f"A cartridge at {temperature:g} °C is too"
    if (least := case.find("cartridge_temperature_min")) and temperature < least.value:
        message = f"{start} cold. Warm it to at least {least.value:g} °C."
        case.refuse("cartridge_temperature", message, least)
    if (most := case.find("cartridge_temperature_max")) and temperature > most.value:
        message = f"{start} warm. Let it cool to {most.value:g} °C or less."
        case.refuse("cartridge_temperature", message, most)


def longest_cure(product: Product) -> float:
    """The product's longest cure in minutes: that of its slowest band, in wet concrete."""
    wet: float = max((one.value for one in product.values.get("wet_cure_factor", ())), default=1)
    return wet * max(band.cure for band in product.bands)
