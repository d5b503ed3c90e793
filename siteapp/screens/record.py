"""One anchor's record, with its history."""

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.screens.code import CodeScreen
from siteapp.screens.page import Page
from siteapp.screens.printing import print_menu
from siteapp.screens.run import RunScreen
from siteapp.screens.widgets import Scroller, Tap, Words, sections_content
from siteapp.services import records, runs
from siteapp.workflows.record import Record
from siteapp.workflows.record_text import record_sections


class RecordScreen(Page[None]):
    def __init__(self, record: Record) -> None:
        super().__init__()
        self.record = record

    def compose(self) -> ComposeResult:
        yield self.bar(f"{self.record.label}\n{self.record.id}")
        yield Words(classes="heading")
        yield Scroller(Words(id="record"))
        with Horizontal(classes="line"):
            yield Tap("QR code", lambda: self.flow(self.visit, CodeScreen(self.record)), id="code")
            yield Tap("Print", lambda: self.flow(print_menu, self, [self.record.id]), id="print")
            yield Tap("Its run", lambda: self.flow(self._open_run), id="run")

    def on_mount(self) -> None:
        self._draw()

    def _draw(self) -> None:
        self.query_one(".heading", Words).say(self.record.headline)
        self.query_one("#record", Words).say(sections_content(record_sections(self.record)))

    async def _open_run(self) -> None:
        if self.record.run:
            await self.visit(RunScreen(runs.load(self.site, self.record.run)))
        self.record = records.find(self.site, self.record.id)
        self._draw()
