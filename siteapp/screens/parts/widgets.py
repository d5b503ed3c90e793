"""Parts made for gloves. None of them reads its text as markup."""

from collections.abc import Callable, Iterable

from textual import events
from textual.app import ComposeResult
from textual.containers import Container, Horizontal, Vertical, VerticalScroll
from textual.content import Content
from textual.widget import Widget
from textual.widgets import Button, Input, Static

from siteapp.model.batches import SEPARATOR, SHOWN_SEPARATOR
from siteapp.workflows.wording.plan_text import Section


class Tap(Button):
    """A button, at least three rows high, that calls `action`."""

    def __init__(
        self, label: str, action: Callable[[], object], classes: str = "", id: str | None = None
    ) -> None:
        super().__init__(Content(label), classes=classes, id=id)
        self._on_tap = action
        # While the pressed look lasts, Textual drops clicks: "11" would come out as "1".
        self.active_effect_duration = 0
        if self.has_class("key"):
            self.can_focus = False
            self.styles.line_pad = 0  # A style sheet cannot set it to 0.

    def on_button_pressed(self, event: Button.Pressed) -> None:
        event.stop()
        if self.screen.is_current and self.app.screen is self.screen:
            self._on_tap()


class Taps(Container):
    """Buttons in as many columns as the screen is wide enough for."""


class TextBox(Input):
    """A text box that keeps the separators in a scanned GS1 code, as a sign that can be seen.

    A plain Input drops one that is typed, and cuts a pasted text off at the first.
    """

    def on_key(self, event: events.Key) -> None:
        if event.character == SEPARATOR:
            self.replace(SHOWN_SEPARATOR, *self.selection)

    def on_paste(self, event: events.Paste) -> None:
        event.text = event.text.replace(SEPARATOR, SHOWN_SEPARATOR)


class Words(Static):
    def __init__(self, text: str | Content = "", classes: str = "text", id: str | None = None):
        super().__init__(text, markup=False, classes=classes, id=id)
        self.display = bool(text)

    def say(self, text: str | Content) -> None:
        self.display = bool(text)
        if text != self.content:
            self.update(text)


class Scroller(Horizontal):
    """A scrolling area with two paging buttons, since not every touch terminal reports a swipe."""

    def __init__(self, *content: Widget, id: str | None = None) -> None:
        super().__init__(id=id)
        self.body = VerticalScroll(*content, can_focus=False)

    def compose(self) -> ComposeResult:
        yield self.body
        with Vertical(classes="pager"):
            yield Tap("▲", lambda: self.page(-1), "key")
            yield Tap("▼", lambda: self.page(1), "key")

    def on_mount(self) -> None:
        self.watch(self.body, "show_vertical_scrollbar", self._show_pager)

    def _show_pager(self, overflows: bool) -> None:
        self.query_one(".pager").display = overflows

    def page(self, direction: int) -> None:
        self.body.scroll_relative(y=direction * max(1, self.body.size.height - 2), animate=False)

    async def show(self, *content: Widget) -> None:
        with self.app.batch_update():
            await self.body.remove_children()
            await self.body.mount(*content)


def sections_content(sections: Iterable[Section]) -> Content:
    lines: list[Content] = []
    for title, items in sections:
        lines += [Content(""), Content.styled(f" {title} ", "bold reverse")]
        source = ""
        for item in [*items, None]:
            if source and (item is None or item.source != source):
                lines.append(Content.styled(f"↳ {source}", "italic"))
            if item:
                source = item.source
                label = (f"{item.label}: ", "bold") if item.label else "• "
                lines.append(Content.assemble(label, item.text))
    return Content("\n").join(lines[1:])
