"""An anchor's QR code on the screen."""

from textual.app import ComposeResult

from siteapp.model.ids import TAG_PREFIX
from siteapp.reports.qr import blocks
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Words
from siteapp.workflows.records.record import Record

_BAR = 3
_QUIET = 4


class CodeScreen(Page[None]):
    CSS_PATH = "qr_code.tcss"

    def __init__(self, record: Record) -> None:
        super().__init__()
        self._record = record

    def compose(self) -> ComposeResult:
        yield self.bar(f"{self._record.label}\n{self._record.id}")
        yield Words(" ", classes="", id="code")

    def on_resize(self) -> None:
        # On a small screen the id alone still finds the record.
        for text in (self._record.tag, f"{TAG_PREFIX} {self._record.id}"):
            # The white around it is the quiet zone, which may be one module short.
            lines = [line[_QUIET:-_QUIET] for line in blocks(text)[_QUIET // 2 : -_QUIET // 2]]
            width, height = len(lines[0]) + 2 * (_QUIET - 1), len(lines) + _QUIET
            if width <= self.size.width and height <= self.size.height - _BAR:
                break
        self.query_one("#code", Words).say("\n".join(lines))
