"""One field on a page of its own."""

from dataclasses import replace
from functools import partial

from textual.app import ComposeResult

from siteapp.screens.parts.entry import Entry
from siteapp.screens.parts.frame import Frame
from siteapp.screens.parts.menu import columns_for
from siteapp.screens.parts.widgets import Scroller, Tap, Taps, Words
from siteapp.workflows.wording.questions import Ask


class AskScreen(Frame[object]):
    AUTO_FOCUS = "Input, Taps Tap"

    def __init__(self, ask: Ask, optional: bool = False) -> None:
        super().__init__()
        self._ask, self._optional = ask, optional

    def compose(self) -> ComposeResult:
        ask = self._ask
        clear = [Tap("Unstated", lambda: self.give(""), id="clear")] if self._optional else []
        yield self.bar(ask.field.label, *clear)
        if not ask.options:
            yield Scroller(Words(ask.hint))
            yield Entry(ask, self.give)
            return
        taps = [
            Tap(f"✓ {label}" if value == ask.current else label, partial(self.give, value))
            for value, label in ask.options
        ]
        if ask.keys:
            taps.append(Tap("Other…", self._type_it))
        yield Scroller(Words(ask.hint), Taps(*taps, classes=columns_for(dict(ask.options))))

    def _type_it(self) -> None:
        if self.app.screen is self:
            self.app.push_screen(
                AskScreen(replace(self._ask, options=(), current=None)), self._typed
            )

    def _typed(self, typed: object) -> None:
        if typed is not None:
            self.give(typed)
