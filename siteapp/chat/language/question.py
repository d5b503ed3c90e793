"""What one message says: values by field, tags for its topics, and what was not understood."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from siteapp.chat.language.spans import Span
from siteapp.chat.language.tokens import Token
from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS, YES_NO, Field
from siteapp.model.names import OneOf
from siteapp.model.numbers import Quantity
from siteapp.model.text import read_text

# Beside a description's own fields: what a sentence gives without saying which side or axis,
# and figures that are only set against a limit.
CHAT_FIELDS = FIELDS | {
    "kind": Field("Kind", OneOf({"rod": "", "rebar": "", "sleeve": ""})),
    "maker": Field("Maker", read_text),
    "edge": Field("Edge distance", FIELDS["edge_front"].reader),
    "corner": Field("In a corner", YES_NO),
    "cover": Field("Cover", FIELDS["edge_front"].reader),
    "spacing": Field("Spacing", FIELDS["spacing_x"].reader),
    "shear": Field("Shear", FIELDS["tension"].reader),
    "each": Field("Load on each anchor", YES_NO),
    "length": Field("Length", FIELDS["embedment"].reader),
    "elapsed": Field("Minutes since setting", Quantity("", 0, 1e7)),
    "applied_torque": Field("Torque", Quantity("Nm", 0, 100_000)),
    "pressure": Field("Air pressure in bar", Quantity("", 0, 1000)),
    "brush_width": Field("Brush", FIELDS["embedment"].reader),
    "service_temperature": Field("Service temperature", Quantity("°C", -100, 2000)),
    "chemical": Field("Chemical", partial(read_text, limit=80)),
    "concentration": Field("Concentration in %", Quantity("", 0, 100)),
}
NOWHERE = Span("", {"stop"})


@dataclass(frozen=True, slots=True)
class Doubt:
    """Something that must be asked before any figure is given."""

    message: str
    field: str | None = None


@dataclass(slots=True)
class Question:
    text: str
    tokens: list[Token]
    spans: list[Span]
    # The field that the chat has just asked for.
    asked: str | None = None
    # Several values of one field are each answered.
    said: dict[str, list[Any]] = field(default_factory=dict)
    # One of these holds, and the text does not say which. With none, the field is now unknown.
    either: dict[str, list[Any]] = field(default_factory=dict)
    doubts: list[Doubt] = field(default_factory=list)
    assumed: list[str] = field(default_factory=list)
    # What must be read before any figure: the product that half a name was taken for.
    caveat: str = ""
    # Each value by the place at which it was said.
    placed: dict[str, dict[int, Any]] = field(default_factory=dict)
    # A GS1 code as it was scanned. In `text` it is replaced by "batch" and the batch number.
    scanned: str | None = None

    @property
    def words(self) -> list[str]:
        return [token.word for token in self.tokens if token.word.isalnum() or token.number]

    def at(self, place: int) -> Span:
        return self.spans[place] if 0 <= place < len(self.spans) else NOWHERE

    def tagged(self, *tags: str) -> list[Span]:
        return [span for span in self.spans if span.has(*tags)]

    def has(self, *tags: str) -> bool:
        return any(span.has(*tags) and not span.used for span in self.spans)

    def after(self, prefix: str) -> list[str]:
        return [name for span in self.spans for name in span.after(prefix)]

    def skip(self, place: int, step: int, over: Callable[[Span], bool], most: int = 4) -> int:
        """The next place in the direction `step` that `over` does not hold for.

        At most `most` spans are passed over.
        """
        for _ in range(most):
            place += step
            if not over(self.at(place)):
                return place
        return place + step

    def denied(self, place: int) -> bool:
        before = self.at(self.skip(place, -1, lambda span: span.has("soft"), 3))
        if before.has("or") and place > 1 and self.at(place - 2).after("hole="):
            return self.denied(place - 2)
        return before.has("not") and not before.used and not self.at(place).dashed

    def put(self, name: str, typed: object, place: int) -> None:
        """Reads a value as the forms do. A correction takes the place of what came before."""
        try:
            value = CHAT_FIELDS[name].reader(typed)
        except InputError as error:
            self.doubts.append(Doubt(f"{CHAT_FIELDS[name].label}: {error}", name))
            return
        placed = self.placed.setdefault(name, {})
        placed[place] = value
        values = self.said[name] = []
        for at in sorted(placed):
            before = self.skip(at, -1, lambda s: s.has("link", "stop", "not") and s is not NOWHERE)
            if self.at(before).has("correction"):
                del values[-1:]
            if placed[at] not in values:
                values.append(placed[at])
