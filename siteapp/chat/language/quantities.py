"""Gives each number of a message its field, by its unit and the words beside it.

A number that is left without a field is a doubt, and the chat asks about it. One that is beside the
point, such as a floor, is listed under what was assumed, so that none is dropped in silence.
"""

import math
import re

from siteapp.chat.language.clauses import VERBS, clause_at, spans_in
from siteapp.chat.language.question import CHAT_FIELDS, Doubt, Question
from siteapp.chat.language.spans import Span
from siteapp.chat.language.temperatures import put_temperature
from siteapp.model.errors import InputError
from siteapp.model.numbers import Quantity

# The tags that name a field, the more telling first.
CUES = {
    "hole_depth": "hole_depth", "depth": "embedment", "development": "embedment", "edge": "edge",
    "spacing": "spacing", "thickness": "thickness", "cover": "cover", "bit": "bit",
    "temperature": "temperature", "shear": "shear", "tension": "tension", "member": "thickness",
    "torque": "applied_torque", "length": "length", "cartridge": "cartridge", "drill": "bit",
    "hole": "hole_depth",
}  # fmt: skip
LENGTHS = ("hole_depth", "embedment", "edge", "spacing", "thickness", "cover", "bit", "length")
# These only ever follow their number.
TRAILING = ("deep", "thick", "apart", "centres", "centers", "crs", "long", "from", "off", "in")
LARGEST_SIZE, WIDEST_BIT = 40, 60
_FORCES = ("tension", "shear", "applied_torque")
_THINNEST_BAR = 8
_THOUSANDS = re.compile(r"(?<=^[1-9]),(?=[0-9]{3}$)")
_ANY = Quantity("", -1e9, 1e9)


class Number:
    """A number in a message, with its unit and the spans on either side.

    `put` and `doubt` return True, so that a rule can end with either.
    """

    def __init__(self, question: Question, place: int) -> None:
        self.q, self.place, self.span = question, place, question.at(place)
        units = question.at(place + 1).after("unit:")
        self.unit = units[0] if units else ""
        if self.unit == "min" and question.at(place + 2).has(*CUES):
            self.unit = ""
        try:
            self.size = _ANY(_THOUSANDS.sub("", self.span.value).replace(",", "."))
        except InputError:
            self.size = float("nan")
        # No bar is as thin as the 5 of "5 bar", so that needs no word for air beside it.
        thin = 1 < self.size < _THINNEST_BAR and question.at(place + 1).value == "bar"
        aired = thin or question.tagged("cleaning=CAC", "pressure", "air", "clean")
        if self.unit == "bar" and (self.size > 10 or not aired):
            self.unit = ""
        self.end = place + 1 + bool(self.unit)
        self.before, self.next = question.at(place - 1), question.at(self.end)
        self.typed = f"{self.span.value} {self.unit}"

    def put(self, name: str, typed: object = None, cue: Span | None = None) -> bool:
        for span in filter(None, [*self.q.spans[self.place : self.end], cue]):
            span.used = True
        if not name or self.q.denied(self.place):
            return True
        bounded = self.before.has("under", "over") and self.unit in ("", "mm")
        if name in LENGTHS and bounded and math.isfinite(self.size):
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
        """Which of `fields` the word before or after the number names, with that word's span."""
        q = self.q
        back = q.skip(self.place, -1, lambda s: s.has("link", "under", "over") and not s.has(*CUES))
        on = q.skip(self.end - 1, 1, lambda s: s.value in ("of", "in"), 1)

        def named(span: Span) -> tuple[str, Span] | None:
            names = [name for tag, name in CUES.items() if tag in span.tags and name in fields]
            small = self.size <= WIDEST_BIT and self.unit in ("", "mm")
            if span.value == "drilled" and not small and "hole_depth" in fields:
                names = ["hole_depth"]
            names = [n for n in names if small or n != "bit"]
            names = [n for n in names if not small or not span.has("member")]
            return (names[0], span) if names and not span.used else None

        before, after = named(q.at(back)), named(q.at(on))
        if after and not self.unit and after[0] in _FORCES:
            after = None  # the 110 of "M12 110 tension capacity" is no load
        if before and not self.unit and before[0] in _FORCES and self.before.value == "at":
            before = None  # nor is the 170 of "in shear at 170"
        if before and q.at(back).value in TRAILING:
            before = None
        if before and after:
            weak = q.at(back).has("member", "hole")
            topic = weak or q.at(back - 1).has("what", "least", "most", "how")
            return after if topic or q.at(on).value.split()[0] in TRAILING else before
        return before or after


_MINUTES = {"min": 1, "h": 60, "day": 1440, "week": 10_080, "month": 43_200}
_BY_UNIT = {"ml": "cartridge", "Nm": "applied_torque", "year": "working_life"}
MATURE_DAYS = 21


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
            return n.put("young_concrete", n.size * _MINUTES[unit] < MATURE_DAYS * 1440)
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


_CLOCK = re.compile(r"(?:[01]?[0-9]|2[0-3])\.[0-5][05]|0[0-9][0-5][0-9]")
_IN_STOCK = ("have", "got", "will", "would", "is", "are", "only")
_LONGEST_M = 3
_HOW_WARM = ("concrete", "member", "air", "weather", "cartridge", "stored", "temperature", "cold")


def named_places(q: Question) -> None:
    """Retags a size or a class that only names a place, as in "grid H12" or "column C2"."""
    for place, span in enumerate(q.spans):
        before = q.at(place - 1)
        if span.has("element"):
            other = len({one.value for one in q.tagged("element")}) > 1
            named = before.value.startswith("grid") or (before.has("numbered") and other)
        else:
            lone = span.has("concrete_class") and "/" not in span.value
            coded = lone or span.has("seismic=C1", "seismic=C2", "family:A2", "family:A4")
            named = coded and (before.has("numbered") or (before.value == "column" and not lone))
        if named and not q.at(place - 2).has("unit:ordinal"):
            span.tags, before.tags = {"code"}, before.tags | {"place"}
            q.assumed.append(f"“{before.text} {span.text}” only names a place")


def aside(n: Number) -> bool:
    """Passes over a number that is a time of day, a place or otherwise not about the fixing."""
    return _clock(n) or _place(n) or _of_something_else(n)


def _passed(n: Number, what: str, start: int = 0, end: int = 0) -> bool:
    """Marks the number as used, and lists it among the assumptions with the words `what`.

    `start` and `end` take in so many neighbouring spans. Always gives True.
    """
    spans = n.q.spans[max(0, n.place + start) : n.end + end]
    for span in spans:
        span.used = True
    typed = "".join(" " * (not span.glued) + span.text for span in spans).strip()
    n.q.assumed.append(f"“{typed}” {what}")
    return True


def _has_degrees(q: Question) -> bool:
    return bool(q.tagged("unit:°C", "unit:°F"))


def _clock(n: Number) -> bool:
    q, what = n.q, "is a time of day"
    minutes = q.at(n.end + 1)
    if n.next.value == ":" and n.next.glued and minutes.glued and n.size < 24:
        timed = minutes.has("number") and len(minutes.value) == 2
        return timed and _passed(n, what, end=2 + q.at(n.end + 2).has("unit:clock"))
    if n.unit == "clock":
        return _passed(n, what)
    if n.unit or not 0 < n.size < 1000 or n.next.has(*CUES, "kind", "element", "anchor", "frost"):
        return False
    if n.next.has("daytime") and n.size <= 12 and n.before.value in ("its", "is", "at"):
        return not q.at(n.place - 2).has(*_HOW_WARM) and _has_degrees(q) and _passed(n, what)
    if n.before.has("clock") and n.size <= 12:
        return _passed(n, what, -1)
    if any(span.has(*_HOW_WARM) for span in spans_in(q, clause_at(q, n.place))[:-1]) and (
        n.before.value not in ("by", "since", "till", "until")
        and not _CLOCK.fullmatch(n.span.value)
    ):
        return False
    timed = n.before.value in ("by", "since", "till", "until", "before")
    if _CLOCK.fullmatch(n.span.value):
        return (timed or n.before.has("at")) and _passed(n, what)
    if not n.span.value.isdigit() or n.size > 12 or q.at(n.place - 2).has("number", "element"):
        return False
    # With a reading in degrees elsewhere, "we started at 7" is no second one.
    listed = n.next.has("and", "or", "to", "under") or q.at(n.place - 2).has("and", "or")
    listed = listed and (q.at(n.end + 1).has("number", "at", "frost") or n.before.value == "at")
    hour = n.before.value == "at" and _has_degrees(q) and not listed
    return bool(timed or hour) and _passed(n, what)


def _place(n: Number) -> bool:
    q, what = n.q, "only names a place"
    if n.unit == "ordinal" and q.at(n.place + 1).glued:
        return n.put("", cue=n.next if n.next.has("place") else None)
    if not n.before.has("place") or n.before.used or n.unit:
        return False
    if n.before.has("numbered"):
        counts = n.next.has("hole", "anchor", "kind") and n.next.value.endswith("s")
        if n.next.has("depth", "thickness", "spacing", "edge") and n.size >= 40:
            return False
        other = q.at(n.end + 1)
        ranged = n.next.has("to", "and", "or") and other.has("number") and not counts
        ranged = ranged and not Number(q, n.end + 1).unit and not q.at(n.end + 2).has("element")
        dashed = n.next.has("number") and n.next.dashed and n.next.glued
        return _passed(n, what, -1, 2 if ranged else int(dashed))
    measured = n.next.has(*CUES, "kind", "element", "hole", "anchor", "times")
    return not measured and 0 <= n.size < 40 and _passed(n, what, -1)


def _of_the_fixture(n: Number) -> bool:
    """Whether the number measures the fixture: "a 20 mm plate", "the bracket has 18 mm holes"."""
    owned = n.q.at(n.place - 2).has("fixture") and n.before.value in ("is", "has")
    sized = n.next.has("thickness") or (n.unit and n.next.has("hole"))
    return bool((owned and sized) or (n.unit and n.next.has("fixture")))


def _of_something_else(n: Number) -> bool:
    q, what = n.q, "is not about the fixing"
    if not n.unit and n.next.has("counted") and not n.before.has("concrete", "air"):
        return _passed(n, what, end=1)
    stock = n.next.has("cartridge") and n.next.value.endswith("s") and "." not in n.span.value
    if not n.unit and stock and 1 < n.size < 100 and n.before.value in _IN_STOCK:
        return _passed(n, "is how many you have: compare it yourself")
    if not n.unit and n.before.has("crew"):
        return _passed(n, what, -1)
    if n.before.value == "the" and q.at(n.place - 2).value.endswith("of") and n.span.text.isalpha():
        return not n.unit and n.size < 10 and not n.next.has("kind", "hole") and n.put("")
    if n.unit in ("", "mm") and (n.next.has("projection") or _of_the_fixture(n)):
        return _passed(n, "is outside the concrete", end=1)
    if n.unit == "m" and not n.cue("embedment", "hole_depth", "edge", "spacing", "thickness"):
        return (n.size > _LONGEST_M or n.next.value in ("up", "high")) and _passed(n, what)
    if n.unit == "year" and n.size < 50 and not n.next.has("old") and not q.tagged("life"):
        return _passed(n, what)
    if n.unit in ("min", "h", "day", "week", "month"):
        return n.next.value in ("left", "late", "behind", "away") and _passed(n, what)
    return False


# The 2 of "distance between 2 M20" is too small for any length.
_FEW = 6


def bind(question: Question) -> None:
    """Gives each number its field, trying the rules in order from the surest to the vaguest."""
    # Sizes go twice: the 50 of "50 16 mm bars" is a count only once the 16 is a size.
    sizes = (_of_an_element, _of_an_element)
    lengths = (_of_a_brush, _by_cue, _like_its_neighbour)
    for rule in (_of_the_bond, aside, _of_a_range, by_unit, *sizes, *lengths, _bare):
        for place, span in enumerate(question.spans):
            if span.has("number") and not span.used:
                rule(Number(question, place))


def _of_the_bond(n: Number) -> bool:
    """Reads "f_bd 2.3 MPa" and "alpha_lb 1", whose numbers are no concrete class and no length."""
    cue = n.q.at(n.q.skip(n.place, -1, lambda span: span.has("link")))
    for name in ("f_bd", "alpha_lb"):
        if n.unit in ("", "MPa") and cue.has(name) and not cue.used:
            return n.put(name, n.span.value, cue)
    replied = n.q.asked == "f_bd" and n.unit in ("", "MPa") and len(n.q.tagged("number")) == 1
    return replied and n.size <= 10 and not cue.has(*CUES) and n.put("f_bd", n.span.value)


def _of_a_range(n: Number) -> bool:
    q = n.q
    if n.before.has("range") and n.span.value in ("1", "2", "3", "4") and not n.unit:
        q.at(n.place - 2).used |= q.at(n.place - 2).has("temperature")
        return n.put("temperature_range", cue=n.before)
    return False


def _of_an_element(n: Number) -> bool:
    """Reads a size, count, length or grid: "16 mm bar", "30 T12", "M12x160", "2 x 2"."""
    q = n.q
    if n.unit not in ("", "mm") or math.isnan(n.size):
        return False
    if n.next.value in ("rows", "sets", "lots", "groups") and q.at(n.end + 1).value == "of":
        each = Number(q, n.end + 2)
        if each.span.has("number") and not each.unit and not n.unit:
            return each.put("") and n.put("count", n.size * each.size)
    if n.before.has("times") and q.at(n.place - 2).has("depth") and not n.unit:
        return n.put("count")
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
    if 6 <= n.size <= LARGEST_SIZE + 10 and n.span.value.isdigit() and not n.next.has("element"):
        if noun.has("kind") and sized:
            return _size(n, noun)
        lone = n.before.has("kind") and not q.tagged("element") and not n.next.has("hole", "anchor")
        if lone and not n.cue("bit", "edge", "cover", "temperature"):
            return _size(n, n.before)
        if (
            n.next.has("hole")
            and (n.unit or n.before.value in ("a", "an"))
            and not q.at(n.end + 1).has("size")
        ):
            return n.put("bit", cue=n.next)
        if n.next.after("drilling=") and n.unit:
            return n.put("bit")
    noun = q.at(q.skip(n.end - 1, 1, lambda s: s.has("times", "ordinary") or "=" in str(s.tags), 1))
    counted = ("element", "kind", "hole", "anchor")
    if not n.unit and (n.next.has(*counted, "times") or noun.has(*counted)):
        lengths = LENGTHS[1:] if n.size > _FEW else ()
        claimed = n.before.has("at", "element") or n.cue(*lengths, "temperature")
        if claimed and (n.next.has("element") or not n.next.has(*counted)):
            return False
        n.next.used |= n.next.has("not")
        return n.put("count")
    return n.before.value in ("count", "qty", "quantity") and n.put("count", cue=n.before)


def _size(n: Number, noun: Span) -> bool:
    prefix = {"rebar": "Ø", "rod": "M", "sleeve": "IG-M"}[noun.after("kind=")[0]]
    n.span.tags = {"element"}
    return n.put("element", prefix + n.span.value, noun)


def _of_a_brush(n: Number) -> bool:
    """Reads "an 18 mm brush" or "the brush is down to 18" as its width, if a size is named."""
    back = n.q.skip(n.place, -1, lambda s: s.has("link", "can", "worn"))
    told = n.q.at(back).has("brush") and back < n.place - 1
    sized = n.unit in ("", "mm") and 6 < n.size <= WIDEST_BIT and n.q.tagged("element")
    return bool(sized and (told or (n.unit and n.next.has("brush")))) and n.put("brush_width")


def _by_cue(n: Number) -> bool:
    if n.unit not in ("", "mm", "cm", "m"):
        return False
    if n.next.value == "s" and n.next.glued and n.size >= 280 and n.before.has("how_many"):
        return n.put("cartridge")
    if n.next.has("cartridge") and n.size >= 100:
        return n.put("cartridge", n.span.value, None if n.q.has("how_many") else n.next)
    others = () if n.unit else ("temperature", "shear", "tension", "applied_torque")
    if not (cue := n.cue(*LENGTHS, *others)):
        into = n.next.value in ("into", "in") and n.q.at(n.end + 1).value == "the"
        deep = into and n.q.at(n.end + 2).has("concrete", "member") and n.size >= WIDEST_BIT
        return deep and n.put("embedment")
    if cue[1].value == "deep" and n.before.value == "is" and n.q.at(n.place - 2).has("member"):
        return n.put("thickness", cue=cue[1])
    if cue[0] == "temperature":
        return put_temperature(n.q, n.place, n.end, "")
    if cue[0] == "bit" and n.q.at(n.q.spans.index(cue[1]) - 1).has("what"):
        return False
    if cue[0] == "hole_depth" and n.size <= LARGEST_SIZE and not n.next.has("depth"):
        return n.unit == "mm" and n.put("bit", cue=cue[1])
    drilled = n.q.at(n.q.skip(n.place, -1, lambda s: s.has("link"))).has("hole", "drill")
    if cue[1].value == "deep" and drilled:
        return n.put("hole_depth", cue=cue[1])
    n.next.used |= n.next.has("member", "depth") and n.next.value in (*TRAILING, "slab")
    return n.put(cue[0], cue=cue[1])


def _like_its_neighbour(n: Number) -> bool:
    """Gives a number the field of the one that it is listed with.

    Examples are the 200 of "200 or 250 deep" and the 20 of "at 5 degrees and 20".
    """
    q = n.q
    joined = n.next.has("or", "and", "to") or n.next.value == ","
    other = q.at(n.end + joined + (joined and q.at(n.end + 1).value in ("a", "an")))
    if not (other.has("number") and other.used and (joined or other.dashed)):
        back = q.skip(
            n.place,
            -1,
            lambda s: s.has("or", "and", "to", "link") or (s.used and not s.has("number")),
        )
        other = q.at(back)
        if not (n.before.has("or", "and", "to") and other.has("number") and other.used):
            return False
    value = Number(q, q.spans.index(other))
    for name in ("temperature", *LENGTHS, "tension"):
        alike = n.size <= 45 if name == "temperature" else 0.25 < n.size / (value.size or 1) < 4
        if alike and value.size in q.said.get(name, ()) and n.unit in ("", value.unit):
            return n.put(name)
    return False


def _bare(n: Number) -> bool:
    """Guesses the field of a number that no other rule took, or else adds a doubt about it."""
    q, metric = n.q, n.unit in ("mm", "cm", "m")
    taken = q.said.keys() | q.either.keys()
    timed = q.tagged("cure", "working", "how_long", "time", "temperature", "cold", "when")
    if q.asked and q.asked not in taken and (metric or not n.unit):
        field, warm = CHAT_FIELDS[q.asked], n.size <= 50 and not metric
        if field.unit == "°C" and warm:
            return put_temperature(q, n.place, n.end, "")
        fits = field.unit == "mm" or (isinstance(field.reader, Quantity) and not metric)
        if fits and field.unit != "°C" and not (warm and (timed or n.before.has("at"))):
            return n.put(q.asked)
    if q.denied(n.place) or (n.span.value == "1" and not n.unit and n.span.text != "1"):
        return n.put("")
    named = q.tagged("element") or "element" in q.either
    heat = n.before.has("at", "under", "over") or n.next.has("under", "frost", "weather")
    heat = heat or (n.before.has("and", "or") and "temperature" in taken and n.next.value == "in")
    told = q.at(q.skip(n.place, -1, lambda s: s.has("link"))).has(
        "concrete", "air", "cartridge", "at", "weather", "stored", "reading"
    )
    verb = q.skip(n.place, -1, lambda s: s.has("ordinary", "link") and s.value not in VERBS, 3)
    told = told or (
        q.at(verb).value in VERBS and q.at(verb - 1).has("mortar", "member", "concrete")
    )
    if not n.unit and n.size <= 50 and (heat or told or (timed and "temperature" not in taken)):
        if not (heat or told):
            q.assumed.append(f"{n.span.text} is the temperature in °C")
        return put_temperature(q, n.place, n.end, "")
    sized = n.unit == "mm" or n.next.has("size") or n.before.value in ("a", "for", "dia")
    possible = n.span.value.isdigit() and 6 <= n.size <= LARGEST_SIZE
    if (sized or q.asked == "element") and possible and not named:
        q.either["element"] = [f"M{n.size}", f"Ø{n.size}"]
        return n.put("")
    deep = n.size >= WIDEST_BIT - 10 or n.unit in ("cm", "m")
    if deep and (metric or not n.unit) and not taken & {"embedment", "length"}:
        placed = named or metric or n.before.has("at", "follow") or n.next.value == "in"
        counting = not n.unit and n.next.has("number", "anchor", "cartridge")
        counting = counting or n.next.value in ("wide", "high", "tall", "across")
        if placed and not counting and not n.before.has("unknown", "maker", "code"):
            q.assumed.append(f"{n.span.text} {n.unit or 'mm'} is the embedment")
            return n.put("embedment")
    return n.doubt("What is {}? Say it with its unit and its word, such as “200 mm deep”.")
