"""Answers about times and temperatures."""

from siteapp.chat.answers.variants import Sweep
from siteapp.chat.reply import REFUSED, MissingError, Option, Reply
from siteapp.model.numbers import duration

_TIMES = ("working_min", "initial_cure_min", "cure_min")


def times(s: Sweep, out: Reply) -> None:
    working, initial, cure = s.figures(*_TIMES)
    if cure is None:
        air = "air_temperature" in s.facts
        raise MissingError("temperature", why="The times go by the concrete, not the air." * air)
    if "temperature" in s.either:
        raise MissingError("temperature")
    line = f"Minimum curing time: {duration(cure)} before any load or torque."
    if initial:
        line += f" Reinforcement and formwork may go on after {duration(initial)}."
    out.say(line, s.source("times"), cure_min=cure, initial_cure_min=initial)
    out.say(f"Working time: {duration(working)}.", working_min=working)
    if "hole" not in s.facts and (wet := s.but(hole="wet")).good:
        longer = wet.plan.cure_min or 0
        if longer != cure:
            out.say(f"That is for dry concrete. Wet, the cure is {duration(longer)}.")
            out.options.append(Option("It is wet", "and if it is wet"))
        out.assumed += s.assumed("hole")
    if (elapsed := s.facts.get("elapsed")) is not None:
        passed = "has passed" if elapsed >= cure else "has NOT passed: do not load it"
        gelled = "within" if elapsed <= working else "past"
        out.say(
            f"After {duration(elapsed)} the minimum curing time {passed}. "
            f"That is {gelled} the working time."
        )
    out.assumed += s.assumed("times", "temperature", "air_temperature")


def temperatures(s: Sweep, out: Reply) -> None:
    product, case = s.product, s.trials[0].plan.case
    least, most = product.bands[0].coldest, product.bands[-1].warmest
    what = "Air and concrete" if case.value("times_follow_air") else "Concrete"
    line = f"{what} must be at {least:g} to {most:g} °C, for setting and for the whole cure."
    out.say(line, product.bands_citation, temperature_min=least, temperature_max=most)
    coldest, warmest = (case.find(f"cartridge_temperature_{end}") for end in ("min", "max"))
    if coldest and warmest:
        out.say(
            f"The cartridge must be at {coldest.value:g} to {warmest.value:g} °C.",
            coldest.citation,
            cartridge_temperature_min=coldest.value,
            cartridge_temperature_max=warmest.value,
        )
    else:
        out.say("The sheet gives no cartridge temperature: see the pack.")


def service(s: Sweep, out: Reply) -> None:
    case, asked = s.plan.case, s.facts.get("service_temperature")
    ranges = {
        name: (lasting, brief)
        for name in case.value("temperature_ranges", ())
        if (lasting := case.find("service_long_term", temperature_range=name))
        and (brief := case.find("service_short_term", temperature_range=name))
    }
    if not ranges:
        out.status = REFUSED
        out.say(
            "The catalogue has no service temperature for it. Ask the maker.", s.product.document
        )
        return
    if asked is not None and asked < 0:
        out.say("The catalogue holds only the upper limits in service. Ask the maker about cold.")
    elif asked is not None:
        fitting = [name for name, (lasting, _) in ranges.items() if asked <= lasting.value]
        briefly = [name for name, (_, brief) in ranges.items() if asked <= brief.value]
        if fitting:
            out.say(f"{asked:g} °C in service needs a design for range {fitting[0]}.")
        elif briefly:
            out.say(f"{asked:g} °C is covered for short spells only, in range {briefly[0]}.")
        else:
            out.status = REFUSED
            out.say(f"{asked:g} °C in service is not covered.")
    for name, (lasting, brief) in ranges.items():
        line = f"Range {name}: up to {lasting.value:g} °C long term, {brief.value:g} °C short term."
        out.say(line, lasting.citation)
