"""Temperature readings, and words such as "freezing" that stand in for one."""

from siteapp.chat.clauses import is_past
from siteapp.chat.question import SLOTS, Doubt, Question
from siteapp.chat.whose import another_is_named, whose
from siteapp.model.errors import InputError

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
