"""A value typed on the on-screen keys or a real keyboard, and checked by its field's reader."""

from collections.abc import Callable
from functools import partial

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.widgets import Input

from siteapp.model.errors import InputError
from siteapp.screens.parts.widgets import Tap, TextBox, Words
from siteapp.workflows.wording.questions import Ask

_ROWS = {
    "number": ("1 2 3 4 5", "6 7 8 9 0", "- , ⌫ OK"),
    "date": ("1 2 3 4 5", "6 7 8 9 0", "/ - ⌫ OK"),
    "text": (
        "1 2 3 4 5 6 7 8 9 0",
        "Q W E R T Y U I O P",
        "A S D F G H J K L -",
        "Z X C V B N M . / :",
        "aA Space ⌫ OK",
    ),
}
_LONGEST = 1000


class Keys(Vertical):
    def __init__(self, kind: str, box: Input, done: Callable[[], object]) -> None:
        super().__init__()
        self._kind, self._box, self._done = kind, box, done
        self._small = False

    def compose(self) -> ComposeResult:
        for row in _ROWS[self._kind]:
            with Horizontal():
                for key in row.split():
                    yield Tap(key, partial(self._press, key), "key main" if key == "OK" else "key")

    def _press(self, key: str) -> None:
        box = self._box
        if key == "OK":
            self._done()
        elif key == "⌫":
            box.action_delete_left()
        elif key == "aA":
            self._small = not self._small
            for tap in self.query(Tap):
                if len(label := str(tap.label)) == 1:
                    tap.label = Content(label.swapcase())
        else:
            text = " " if key == "Space" else key.lower() if self._small else key
            box.replace(text, *box.selection)


class Entry(Vertical):
    def __init__(self, ask: Ask, done: Callable[[object], object]) -> None:
        super().__init__()
        self._ask, self._done = ask, done
        current = "" if ask.current is None else ask.field.show(ask.current)
        # Not type="number": that drops a decimal comma, and 12,5 would become 125.
        self.box = TextBox(current.removesuffix(f" {ask.field.unit}"), max_length=_LONGEST)
        self.box.cursor_blink = False
        self.box.border_subtitle = Content(ask.field.unit)

    def compose(self) -> ComposeResult:
        yield Words(classes="problem")
        yield self.box
        yield Keys(self._ask.keys or "text", self.box, self._submit)

    def on_input_submitted(self, event: Input.Submitted) -> None:
        event.stop()
        self._submit()

    def _submit(self) -> None:
        try:
            value = self._ask.field.reader(self.box.value)
        except InputError as error:
            message = str(error)
            self.query_one(Words).say(message[0].upper() + message[1:])
        else:
            self._done(value)
