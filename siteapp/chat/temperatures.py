"""Whose temperature a reading is: the concrete's, the air's, the cartridge's, or in service."""

from siteapp.chat.question import SLOTS, Doubt, Question
from siteapp.chat.spans import Span
from siteapp.model.errors import InputError

_WHOSE = {
    "service": "service_temperature",
    "cartridge": "cartridge_temperature",
    "mortar": "cartridge_temperature",
    "stored": "cartridge_temperature",
    "air": "air_temperature",
    "weather": "weather",
    "concrete": "temperature",
}
_COLDEST_IN_DOUBT = 5


def _between(span: Span) -> bool:
    passed = span.has("link", "temperature", "ordinary", "soft", "cold", "under", "over")
    return passed and not span.has(*_WHOSE)


def _named(span: Span) -> str | None:
    return None if span.used else next((n for tag, n in _WHOSE.items() if span.has(tag)), None)


def _whose(q: Question, place: int, end: int) -> str:
    back = q.skip(place, -1, _between, 5)
    on = q.skip(end - 1, 1, lambda span: span.value in ("in", "the", "on"), 2)
    before, after = q.at(back), q.at(on)
    verb = any(s.has("temperature") or s.value in ("is", "are", "was") for s in q.spans[back:place])
    # "Which resin at 2°" and "how many tubes at 12°" are about the concrete.
    if before.has("mortar") and not verb and not {"'", "’"} & set(before.text):
        before = q.at(-1)
    if before.has("cartridge") and q.at(back - 1).has("how_many"):
        before = q.at(-1)
    # In "25° air 8° concrete" each reading has its word after it; in "air 25° concrete 8°", before.
    reading_follows = q.at(q.skip(on, 1, lambda s: s.has("link", "temperature"))).has("number")
    if after.has("mortar", "stored") or (
        reading_follows and q.at(on + 1).has("link", "temperature")
    ):
        after = q.at(-1)
    if after.has("cartridge") and q.at(on + 1).has("link") and not _named(before):
        after = q.at(-1)
    for span in (before, after):
        if name := _named(span):
            span.used = True
            return name
    if q.asked and q.asked.endswith("temperature"):
        return q.asked
    return (
        "service_temperature"
        if q.has("service") and not q.has("cure", "working")
        else "temperature"
    )


def put_temperature(q: Question, place: int, end: int, unit: str) -> bool:
    span, before = q.at(place), q.at(place - 1)
    digits = span.value
    if (q.at(end).has("frost") and q.at(end).value.startswith(("below", "under"))) or (
        q.at(end).value == "below" and not q.at(end + 1).has("number", "soft")
    ):
        digits, end = f"-{digits.lstrip('-')}", end + 1
    elif q.at(end).value == "above" and q.at(end + 1).value in ("0", "freezing"):
        end += 2
    name = _whose(q, place, end)
    for word in (
        q.at(q.skip(place, -1, lambda s: s.has("link") and not s.has("temperature"))),
        q.at(end),
    ):
        word.used |= word.has("temperature")
    for taken in q.spans[place:end]:
        taken.used = True
    if q.denied(place):
        return True
    typed = f"{digits} {unit}"
    try:
        value = SLOTS["temperature" if name == "weather" else name].reader(typed)
    except InputError as error:
        q.doubts.append(Doubt(f"Temperature: {error}", "temperature"))
        return True
    lone_dash = span.dashed and sum(s.dashed and not s.glued for s in q.spans) <= 1
    if lone_dash and not before.has("number") and 0 < value <= _COLDEST_IN_DOUBT:
        q.doubts.append(Doubt(f"Is that {value:g} °C or minus {value:g} °C?", "temperature"))
    elif before.has("under", "over") and name == "temperature":
        sign = -1 if before.has("under") else 1
        q.either[name] = [value + sign * 0.5, value + sign * 5]
    elif name == "weather":
        q.said.setdefault(name, []).append(value)
    else:
        q.put(name, value, place)
    return True


def settle_weather(q: Question) -> None:
    """The weather stands for the concrete only while nothing better is known."""
    known = "temperature" in q.said or "temperature" in q.either
    if outside := q.said.pop("weather", None):
        q.said.setdefault("air_temperature" if known else "temperature", outside)
        if not known:
            q.assumed.append(
                "the concrete is as warm as the weather: measure it, as it may be colder"
            )
    elif not known and "air_temperature" not in q.said:
        places = [n for n, span in enumerate(q.spans) if not span.used and not q.denied(n)]
        if any(q.at(n).has("frost") for n in places):
            q.either["temperature"] = [-0.5, -5]
            q.assumed.append("freezing is a little below 0 °C")
        elif any(q.at(n).has("cold") for n in places):
            q.either["temperature"] = []
