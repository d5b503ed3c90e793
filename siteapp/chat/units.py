"""Numbers whose unit says what they are: temperatures, loads, times, pressures."""

from siteapp.chat.number import LENGTHS, Number
from siteapp.chat.temperatures import put_temperature

_MINUTES = {"min": 1, "h": 60, "day": 1440, "week": 10_080, "month": 43_200}
_BY_UNIT = {"ml": "cartridge", "Nm": "applied_torque", "year": "working_life"}
_MATURE_DAYS = 21


def by_unit(n: Number) -> bool:
    q, unit = n.q, n.unit
    if unit in ("°C", "°F") or (not unit and n.span.value.startswith("-")):
        return put_temperature(q, n.place, n.end, unit)
    if unit == "kN":
        return _load(n)
    if unit in _BY_UNIT:
        if unit == "year" and n.next.has("old"):
            return n.put("young_concrete", False)
        sized = unit == "ml" and n.next.has("cartridge") and not q.has("how_many")
        typed = n.span.value if unit == "year" else None
        return n.put(_BY_UNIT[unit], typed, n.next if sized else None)
    if unit in _MINUTES:
        near = [q.at(n.place + step) for step in (-3, -2, -1, 2)]
        if any(span.has("poured") for span in near):
            return n.put("young_concrete", n.size * _MINUTES[unit] < _MATURE_DAYS * 1440)
        return n.put("elapsed", n.size * _MINUTES[unit])
    if unit == "%":
        if q.tagged("chemical"):
            return n.put("concentration", n.span.value)
        return bool(q.tagged("sustained")) and n.put("sustained")
    if unit in ("bar", "psi"):
        return n.put("pressure", round(n.size / (14.504 if unit == "psi" else 1), 2))
    if unit == "MPa" or (n.before.has("class") and not unit and 10 <= n.size <= 105):
        n.span.tags, n.before.used = {"concrete_class"}, n.before.used or n.before.has("class")
    elif unit == "weight":
        return n.doubt("{} is a weight. What is the design load, in kN?", "tension")
    elif unit == "kNm":
        return n.doubt("{} needs a plate and a layout. Use the design check for it.", "plate_x")
    elif unit == "inch" and (cue := n.cue(*LENGTHS)) and cue[0] != "bit":
        cue[1].used = True
        return n.doubt("{} is not metric. What is it in mm?", cue[0])
    elif unit == "inch":
        n.span.tags = {"inches"}
    return False


def _load(n: Number) -> bool:
    q = n.q
    if q.tagged("unfactored"):
        return n.doubt("{} is not a factored load. What is the design load, in kN?", "tension")
    if cue := n.cue("tension", "shear"):
        return n.put(cue[0], cue=cue[1])
    if q.has("shear") and not q.has("tension"):
        return n.put("shear")
    if q.asked in ("tension", "shear"):
        return n.put(q.asked)
    if q.has("shear") or "tension" in q.said:
        return n.doubt("Is {} tension or shear? Say it again with that word.", "tension")
    if not q.has("tension"):
        q.assumed.append(f"{n.span.text} kN is a design load in tension")
    return n.put("tension")
