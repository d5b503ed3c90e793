"""Gives each number its field, by its unit and the words beside it. One left over is a doubt."""

from siteapp.chat.question import SLOTS, Doubt, Question
from siteapp.chat.spans import Span
from siteapp.chat.temperatures import put_temperature
from siteapp.model.errors import InputError
from siteapp.model.numbers import Quantity

# The tags that name a field, the more telling first.
_CUES = {
    "hole_depth": "hole_depth", "depth": "embedment", "development": "embedment", "edge": "edge",
    "spacing": "spacing", "thickness": "thickness", "cover": "cover", "bit": "bit",
    "temperature": "temperature", "shear": "shear", "tension": "tension", "torque": "applied_torque",
    "member": "thickness", "length": "length", "cartridge": "cartridge", "drill": "bit",
}  # fmt: skip
_LENGTHS = ("hole_depth", "embedment", "edge", "spacing", "thickness", "cover", "bit", "length")
# These only ever follow their number.
_TRAILING = ("deep", "thick", "apart", "centres", "centers", "crs", "long", "from", "off", "in")
_MINUTES = {"min": 1, "h": 60, "day": 1440, "week": 10_080, "month": 43_200}
_BY_UNIT = {"ml": "cartridge", "Nm": "applied_torque", "year": "working_life"}
_MATURE_DAYS = 21
_LARGEST_SIZE, _WIDEST_BIT = 40, 60
_ANY = Quantity("", -1e9, 1e9)


class Number:
    """One number, with its unit and its neighbours."""

    def __init__(self, question: Question, place: int) -> None:
        self.q, self.place, self.span = question, place, question.at(place)
        units = question.at(place + 1).after("unit:")
        self.unit = units[0] if units else ""
        if self.unit == "min" and question.at(place + 2).has(*_CUES):
            self.unit = ""
        if self.unit == "bar" and not question.tagged("cleaning=CAC", "pressure", "air", "clean"):
            self.unit = ""
        try:
            self.size = _ANY(self.span.value.replace(",", "." * (len(self.span.value) < 5)))
        except InputError:
            self.size = float("nan")
        if self.unit == "bar" and self.size > 10:
            self.unit = ""
        self.end = place + 1 + bool(self.unit)
        self.before, self.next = question.at(place - 1), question.at(self.end)
        self.typed = f"{self.span.value} {self.unit}"

    def put(self, name: str, typed: object = None, cue: Span | None = None) -> bool:
        for span in filter(None, [*self.q.spans[self.place : self.end], cue]):
            span.used = True
        if not name or self.q.denied(self.place):
            return True
        if name in _LENGTHS and self.before.has("under", "over") and self.unit in ("", "mm"):
            factors = (0.995, 0.5) if self.before.has("under") else (1.005, 2)
            self.q.either[name] = [round(self.size * factor, 1) for factor in factors]
        else:
            self.q.put(name, self.typed if typed is None else typed, self.place)
        return True

    def doubt(self, message: str, name: str | None = None) -> bool:
        typed = " ".join(span.text for span in self.q.spans[self.place : self.end])
        self.q.doubts.append(Doubt(message.format(f"“{typed}”"), name))
        return self.put("")

    def cue(self, *fields: str) -> tuple[str, Span] | None:
        """The field that the word before or after names."""
        q = self.q
        back = q.skip(
            self.place, -1, lambda s: s.has("link", "under", "over") and not s.has(*_CUES)
        )
        on = q.skip(self.end - 1, 1, lambda s: s.value in ("of", "in", "min"), 1)

        def named(span: Span) -> tuple[str, Span] | None:
            names = [name for tag, name in _CUES.items() if tag in span.tags and name in fields]
            small = self.size <= _WIDEST_BIT and self.unit in ("", "mm")
            names = [n for n in names if small or n != "bit"]
            names = [n for n in names if not small or not span.has("member")]
            return (names[0], span) if names and not span.used else None

        before, after = named(q.at(back)), named(q.at(on))
        if before and q.at(back).value in _TRAILING:
            before = None
        if before and after:
            topic = q.at(back - 1).has("what", "least", "most", "how") or q.at(back).has("member")
            return after if topic or q.at(on).value.split()[0] in _TRAILING else before
        return before or after


def bind(question: Question) -> None:
    for rule in (_of_a_place, _by_unit, _of_an_element, _by_cue, _like_its_neighbour, _bare):
        for place, span in enumerate(question.spans):
            if span.has("number") and not span.used:
                rule(Number(question, place))


def _of_a_place(n: Number) -> bool:
    """ "Level 2", "3rd floor" and "7:30" are no measurements."""
    q = n.q
    if n.next.value == ":" and q.at(n.end + 1).has("number") and n.next.glued and n.size < 24:
        if q.at(n.end + 1).glued and len(q.at(n.end + 1).value) == 2:
            q.at(n.end + 1).used = True
            return n.put("")
    elif n.unit == "clock" or (n.unit == "ordinal" and q.at(n.place + 1).glued):
        return n.put("", cue=n.next if n.next.has("place") else None)
    measured = n.unit or n.next.has(*_CUES, "kind", "element", "hole", "anchor", "times")
    if n.before.has("place") and not n.before.used and not measured and 0 <= n.size < 40:
        return n.put("", cue=n.before)
    if n.before.has("range") and n.span.value in ("1", "2", "3", "4") and not n.unit:
        q.at(n.place - 2).used |= q.at(n.place - 2).has("temperature")
        return n.put("temperature_range", cue=n.before)
    return False


def _by_unit(n: Number) -> bool:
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
    elif unit == "inch" and (cue := n.cue(*_LENGTHS)) and cue[0] != "bit":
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


def _of_an_element(n: Number) -> bool:
    """Sizes, counts and grids: "16 mm bar", "30 T12", "M12x160", "2 x 2"."""
    q = n.q
    if n.unit not in ("", "mm") or n.size != n.size:
        return False
    if n.before.has("times") and (q.at(n.place - 2).has("element") or q.at(n.place - 3).used):
        if n.size < 50 and not n.unit:
            return n.put("count")
        return not n.cue("embedment", "hole_depth") and n.put("length")
    if n.next.has("times") and (other := q.at(n.end + 1)).has("number") and not n.unit:
        if max(n.size, (second := Number(q, n.end + 1)).size) <= 6 and not second.unit:
            return n.put("columns") and second.put("rows")
        if not second.unit and not q.at(n.end + 2).has("kind") and not other.used:
            return False
    on = q.skip(n.end - 1, 1, lambda span: span.has("size", "grade") or span.value == "ø", 2)
    noun, wide = q.at(on), on > n.end and not n.next.has("grade")
    sized = n.unit or wide or (not noun.value.endswith("s") and not q.at(on + 1).has("element"))
    if 6 <= n.size <= _LARGEST_SIZE + 10 and n.span.value.isdigit() and not n.next.has("element"):
        if noun.has("kind") and sized:
            return _size(n, noun)
        lone = n.before.has("kind") and not q.tagged("element") and not n.next.has("hole", "anchor")
        if lone and not n.cue("bit", "edge", "cover", "temperature"):
            return _size(n, n.before)
        if n.next.has("hole") and n.unit and not q.at(n.end + 1).has("size"):
            return n.put("bit", cue=n.next)
        if n.next.after("drilling=") and n.unit:
            return n.put("bit")
    noun = q.at(q.skip(n.end - 1, 1, lambda s: s.has("times", "ordinary") or "=" in str(s.tags), 1))
    counted = ("element", "kind", "hole", "anchor")
    if not n.unit and (n.next.has(*counted, "times") or noun.has(*counted)):
        if n.before.has("at") or n.cue(*_LENGTHS, "temperature") or n.before.has("element"):
            if n.next.has("element") or not n.next.has(*counted):
                return False
        n.next.used |= n.next.has("not")
        return n.put("count")
    return n.before.value in ("count", "qty", "quantity") and n.put("count", cue=n.before)


def _size(n: Number, noun: Span) -> bool:
    prefix = {"rebar": "Ø", "rod": "M", "sleeve": "IG-M"}[noun.after("kind=")[0]]
    n.span.tags = {"element"}
    return n.put("element", prefix + n.span.value, noun)


def _by_cue(n: Number) -> bool:
    if n.unit not in ("", "mm", "cm", "m"):
        return False
    if n.next.has("cartridge") and n.size >= 100:
        return n.put("cartridge", n.span.value, None if n.q.has("how_many") else n.next)
    others = () if n.unit else ("temperature", "shear", "tension", "applied_torque")
    if not (cue := n.cue(*_LENGTHS, *others)):
        return False
    if cue[0] == "temperature":
        return put_temperature(n.q, n.place, n.end, "")
    if cue[0] == "bit" and n.q.at(n.q.spans.index(cue[1]) - 1).has("what"):
        return False
    if cue[0] == "hole_depth" and n.size <= _LARGEST_SIZE and not n.next.has("depth"):
        return n.unit == "mm" and n.put("bit", cue=cue[1])
    n.next.used |= n.next.has("member", "depth") and n.next.value in (*_TRAILING, "slab")
    return n.put(cue[0], cue=cue[1])


def _like_its_neighbour(n: Number) -> bool:
    """The first in "200 or 250 deep", and the second in "at 5 degrees and 20"."""
    q = n.q
    joined = n.next.has("or", "and", "to") or n.next.value == ","
    other = q.at(n.end + joined)
    if not (other.has("number") and other.used and (joined or other.dashed)):
        back = q.skip(
            n.place,
            -1,
            lambda s: s.has("or", "and", "to", "link") or s.used and not s.has("number"),
        )
        other = q.at(back)
        if not (n.before.has("or", "and", "to") and other.has("number") and other.used):
            return False
    value = Number(q, q.spans.index(other))
    for name in ("temperature", *_LENGTHS, "tension"):
        alike = n.size <= 45 if name == "temperature" else 0.25 < n.size / (value.size or 1) < 4
        if alike and value.size in q.said.get(name, ()) and n.unit in ("", value.unit):
            return n.put(name)
    return False


def _bare(n: Number) -> bool:
    q, metric = n.q, n.unit in ("mm", "cm", "m")
    taken = q.said.keys() | q.either.keys()
    if q.asked and q.asked not in taken and (metric or not n.unit):
        if q.asked == "temperature" and not metric:
            return put_temperature(q, n.place, n.end, "")
        if isinstance(SLOTS[q.asked].reader, Quantity) and (
            not metric or SLOTS[q.asked].unit == "mm"
        ):
            return n.put(q.asked)
    if n.span.value == "1" and not n.unit and n.span.text != "1":
        return n.put("")
    named = q.tagged("element") or "element" in q.either
    timed = q.tagged("cure", "working", "how_long", "time", "temperature", "cold", "when")
    heat = n.before.has("at", "under", "over") or n.next.has("under", "frost", "weather")
    told = q.at(q.skip(n.place, -1, lambda s: s.has("link"))).has(
        "concrete", "air", "cartridge", "at"
    )
    if not n.unit and n.size <= 50 and (heat or told or (timed and "temperature" not in taken)):
        if not (heat or told):
            q.assumed.append(f"{n.span.text} is the temperature in °C")
        return put_temperature(q, n.place, n.end, "")
    sized = n.unit == "mm" or n.next.has("size") or n.before.value in ("a", "for", "dia")
    if (sized or q.asked == "element") and not named and n.span.value.isdigit():
        if 6 <= n.size <= _LARGEST_SIZE:
            q.either["element"] = [f"M{n.size}", f"Ø{n.size}"]
            return n.put("")
    deep = n.size >= _WIDEST_BIT - 10 or n.unit in ("cm", "m")
    if deep and (metric or not n.unit) and not taken & {"embedment", "length"}:
        placed = named or metric or n.before.has("at", "follow") or n.next.value == "in"
        if placed and not n.before.has("unknown", "maker", "code"):
            q.assumed.append(f"{n.span.text} {n.unit or 'mm'} is the embedment")
            return n.put("embedment")
    return n.doubt("What is {}? Say it with its unit and its word, such as “200 mm deep”.")
