"""Gives each number its field, by its unit and the words beside it. One left over is a doubt."""

import math

from siteapp.chat.asides import aside
from siteapp.chat.clauses import VERBS
from siteapp.chat.number import LARGEST_SIZE, LENGTHS, TRAILING, WIDEST_BIT, Number
from siteapp.chat.question import SLOTS, Question
from siteapp.chat.spans import Span
from siteapp.chat.temperatures import put_temperature
from siteapp.chat.units import by_unit
from siteapp.model.numbers import Quantity

# The 2 of "distance between 2 M20" is too small for any length.
_FEW = 6


def bind(question: Question) -> None:
    # Sizes go twice: the 50 of "50 16 mm bars" is a count only once the 16 is a size.
    sizes = (_of_an_element, _of_an_element)
    lengths = (_of_a_brush, _by_cue, _like_its_neighbour)
    for rule in (aside, _of_a_range, by_unit, *sizes, *lengths, _bare):
        for place, span in enumerate(question.spans):
            if span.has("number") and not span.used:
                rule(Number(question, place))


def _of_a_range(n: Number) -> bool:
    q = n.q
    if n.before.has("range") and n.span.value in ("1", "2", "3", "4") and not n.unit:
        q.at(n.place - 2).used |= q.at(n.place - 2).has("temperature")
        return n.put("temperature_range", cue=n.before)
    return False


def _of_an_element(n: Number) -> bool:
    """Sizes, counts and grids: "16 mm bar", "30 T12", "M12x160", "2 x 2"."""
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
    """Beside an element, "an 18 mm brush" and "the brush is down to 18" are its measured width."""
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
    """The first in "200 or 250 deep", and the second in "at 5 degrees and 20"."""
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
    q, metric = n.q, n.unit in ("mm", "cm", "m")
    taken = q.said.keys() | q.either.keys()
    timed = q.tagged("cure", "working", "how_long", "time", "temperature", "cold", "when")
    if q.asked and q.asked not in taken and (metric or not n.unit):
        slot, warm = SLOTS[q.asked], n.size <= 50 and not metric
        if slot.unit == "°C" and warm:
            return put_temperature(q, n.place, n.end, "")
        fits = slot.unit == "mm" or (isinstance(slot.reader, Quantity) and not metric)
        if fits and slot.unit != "°C" and not (warm and (timed or n.before.has("at"))):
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
