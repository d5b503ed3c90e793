"""Temperature readings in a message, and what each is of: concrete, air, cartridge or service."""

from siteapp.chat.language.clauses import ASKING, VERBS, clause_at, is_past, spans_in
from siteapp.chat.language.question import CHAT_FIELDS, Doubt, Question
from siteapp.chat.language.spans import Span
from siteapp.model.errors import InputError

_WHOSE = {
    "service": "service_temperature",
    "cartridge": "cartridge_temperature",
    "mortar": "cartridge_temperature",
    "stored": "cartridge_temperature",
    "air": "air_temperature",
    "weather": "weather",
    "concrete": "temperature",
    "member": "temperature",
}


def _between(span: Span) -> bool:
    passed = span.has("link", "temperature", "ordinary", "soft", "cold", "under", "over")
    return passed and not span.has(*_WHOSE)


def _named(span: Span) -> str | None:
    return None if span.used else next((n for tag, n in _WHOSE.items() if span.has(tag)), None)


def _beside(q: Question, place: int, end: int) -> str | None:
    back = q.skip(place, -1, _between, 5)
    on = q.skip(end - 1, 1, lambda span: span.value in ("in", "the", "on"), 2)
    before, after = q.at(back), q.at(on)
    verb = any(s.has("temperature") or s.value in VERBS for s in q.spans[max(0, back) : place])
    # In "the van is full, slab 12°" the van belongs to another clause.
    if back < clause_at(q, place).start:
        before = q.at(-1)
    # "Which resin at 2°" and "how many tubes at 12°" are about the concrete.
    if before.has("mortar") and not (verb or another_is_named(q, place)):
        before = q.at(-1)
    sought = any(
        s.has(*ASKING, "seeking") or s.value == "any"
        for s in q.spans[max(clause_at(q, place).start, back - 3) : max(0, back)]
    )
    measured = q.at(back + 1).has("temperature") or another_is_named(q, place)
    if before.has("mortar") and sought and not measured and not q.at(back - 1).has("follow"):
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
    return None


def another_is_named(q: Question, place: int) -> bool:
    """Whether the concrete has a reading of its own, other than the one at this place."""
    readings = (
        at
        for noun, span in enumerate(q.spans)
        if span.has("concrete", "member")
        for at in (q.skip(noun, 1, _between, 5), noun - 2)
    )
    return any(
        at != place and q.at(at).has("number") and len(q.at(at).value.lstrip("-")) < 3
        for at in readings
    )


def _subject(q: Question, place: int) -> str | None:
    """The field that the subject of the reading's clause names, or None.

    In "the tubes were in the van all night and are at 1°" it is the cartridge's temperature.
    """
    clause, verb = clause_at(q, place), False
    for at in range(place - 1, clause.start - 1, -1):
        span = q.at(at)
        if span.has("cure", "working", "how_long", "unit:°C", "unit:°F"):
            return None
        if name := _named(span):
            asked_for = any(
                s.has(*ASKING, "seeking") or s.value == "any" for s in q.spans[clause.start : at]
            )
            leads = span.has("cartridge") and at - clause.start < 2
            keeps = span.has("stored") and span.value.startswith(("stor", "ke", "warmed"))
            told = (verb or leads or keeps) and not (asked_for and name == "cartridge_temperature")
            if told or name in ("temperature", "air_temperature"):
                return name
        verb = (verb or span.value in VERBS) and not span.has("product")
    return None


def _of_the_clause_before(q: Question, place: int) -> str | None:
    """The cartridge's field if the clause before is about cartridges, or "unclear", or None.

    An example is "the cartridges are cold, about 3 degrees".
    """
    clause = clause_at(q, place)
    own, before = spans_in(q, clause), spans_in(q, clause_at(q, max(0, clause.start - 1)))
    kept = any(s.has("cartridge", "mortar", "product") for s in before)
    kept = kept and any(s.has("stored", "cold", "frost") or s.value == "left" for s in before)
    if not (clause.start and kept) or any(s.has("number") and s.used for s in before):
        return None
    if any(s.has(*ASKING, "cure", "working") for s in q.spans[clause.start : place]):
        return None
    if not any(s.value in ("it", "its", "it is") for s in own) or another_is_named(q, place):
        return "cartridge_temperature"
    return "unclear"


def whose(q: Question, place: int, end: int) -> str:
    """The field that the reading at this place belongs to, or else "weather" or "unclear"."""
    if name := _beside(q, place, end) or _subject(q, place) or _of_the_clause_before(q, place):
        return name
    if q.asked and q.asked.endswith("temperature"):
        return q.asked
    if q.has("service") and not q.has("cure", "working"):
        return "service_temperature"
    back = q.skip(place, -1, lambda span: span.has("link") and not span.has("to"))
    listed = q.at(back).has("and", "or", "correction") and q.at(back + 1).value != "its"
    listed = listed or (q.at(back).has("to") and not is_past(q, place))
    # "It is 25 today, but the slab is 9" gives the concrete one reading, not two.
    return "weather" if another_is_named(q, place) and not listed else "temperature"


_COLDEST_IN_DOUBT = 5


def put_temperature(q: Question, place: int, end: int, unit: str) -> bool:
    span, before = q.at(place), q.at(place - 1)
    digits = span.value
    if (q.at(end).has("frost") and q.at(end).value.startswith(("below", "under"))) or (
        q.at(end).value == "below" and not q.at(end + 1).has("number", "soft")
    ):
        digits, end = f"-{digits.lstrip('-')}", end + 1
    elif q.at(end).value == "above" and q.at(end + 1).value in ("0", "freezing"):
        end += 2
    name = whose(q, place, end)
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
    if name == "unclear":
        line = f"Is {digits} the temperature of the concrete or of the cartridge? Say which."
        q.doubts.append(Doubt(line, "temperature"))
        return True
    if name == "weather" and is_past(q, place) and another_is_named(q, place):
        q.assumed.append(f"{digits} degrees was the weather before the work")
        return True
    try:
        value = CHAT_FIELDS["temperature" if name == "weather" else name].reader(typed)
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
    """Takes the weather for the concrete's temperature, or for the air's if that one is known."""
    known = "temperature" in q.said or "temperature" in q.either
    if outside := q.said.pop("weather", None):
        readings = q.said.setdefault("air_temperature" if known else "temperature", [])
        readings += [value for value in dict.fromkeys(outside) if value not in readings]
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
