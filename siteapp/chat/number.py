"""One number of a message, with its unit and the words beside it."""

import math
import re

from siteapp.chat.question import Doubt, Question
from siteapp.chat.spans import Span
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
    """`put` and `doubt` return True, so that a rule can end with either."""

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
        """The field that the word before or after names."""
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
