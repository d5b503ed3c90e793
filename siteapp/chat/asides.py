"""Numbers that measure nothing of the fixing: places, times of day, people, heights.

Each is listed under what was assumed, so that none is dropped in silence.
"""

import re

from siteapp.chat.clauses import clause_at, spans_in
from siteapp.chat.number import CUES, Number
from siteapp.chat.question import Question

_CLOCK = re.compile(r"(?:[01]?[0-9]|2[0-3])\.[0-5][05]|0[0-9][0-5][0-9]")
_IN_STOCK = ("have", "got", "will", "would", "is", "are", "only")
_LONGEST_M = 3
_HOW_WARM = ("concrete", "member", "air", "weather", "cartridge", "stored", "temperature", "cold")


def named_places(q: Question) -> None:
    """Neither "grid H12" is a bar, nor "column C2" a seismic category."""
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
    return _clock(n) or _place(n) or _of_something_else(n)


def _passed(n: Number, what: str, start: int = 0, end: int = 0) -> bool:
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
    """Such as "a 20 mm plate", "the plate is 20 thick" and "the bracket has 18 mm holes"."""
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
