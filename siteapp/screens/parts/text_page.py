"""A page that is only read, such as a plan."""

from textual.app import ComposeResult

from siteapp.screens.parts.page import Page
from siteapp.screens.parts.widgets import Scroller, Words, sections_content
from siteapp.workflows.wording.plan_text import Section


class ReadingScreen(Page[None]):
    def __init__(self, title: str, sections: list[Section]) -> None:
        super().__init__()
        self._heading, self._sections = title, sections

    def compose(self) -> ComposeResult:
        yield self.bar(self._heading)
        yield Scroller(Words(sections_content(self._sections)))
