"""Menus: MenuScreen for choosing one option, and PickScreen for ticking several."""

from collections.abc import Mapping
from functools import partial
from typing import TypeVar

from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.content import Content

from siteapp.screens.parts.frame import Frame
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words

Key = TypeVar("Key")
_SHORT = 14


def columns_for(labels: Mapping[Key, str]) -> str:
    return "short" if len(labels) > 4 and max(map(len, labels.values())) <= _SHORT else ""


class MenuScreen(Frame[Key]):
    AUTO_FOCUS = "Taps Tap"

    def __init__(self, title: str, options: Mapping[Key, str], text: str = "") -> None:
        super().__init__()
        self._words, self._options = (title, text), options

    def compose(self) -> ComposeResult:
        yield self.bar(self._words[0])
        taps = [Tap(label, partial(self.give, key)) for key, label in self._options.items()]
        yield Scroller(Words(self._words[1]), Taps(*taps, classes=columns_for(self._options)))


class PickScreen(Frame[list[Key]]):
    AUTO_FOCUS = "Taps Tap"

    def __init__(self, title: str, options: Mapping[Key, str]) -> None:
        super().__init__()
        self._heading, self._options = title, options
        self._taps: dict[Key, Tap] = {}
        self._picked: set[Key] = set()

    def compose(self) -> ComposeResult:
        yield self.bar(self._heading)
        for key, label in self._options.items():
            self._taps[key] = Tap(f"[ ] {label}", partial(self._toggle, key))
        yield Scroller(Taps(*self._taps.values(), classes=columns_for(self._options)))
        yield Words(classes="problem")
        with Horizontal(classes="line"):
            yield Tap("All of them", lambda: self.give(list(self._options)), id="all")
            yield Tap("OK", self._done, "main", id="ok")

    def _toggle(self, key: Key) -> None:
        self._picked ^= {key}
        tick = "X" if key in self._picked else " "
        self._taps[key].label = Content(f"[{tick}] {self._options[key]}")

    def _done(self) -> None:
        if self._picked:
            self.give([key for key in self._options if key in self._picked])
        else:
            self.query_one(".problem", Words).say("Tick at least one.")
