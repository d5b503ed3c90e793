"""Taking in a schedule: the file, the project, the preview, and only then the import."""

from functools import partial
from pathlib import Path
from typing import Any

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.text import printable
from siteapp.schedule.result import LARGEST_FILE
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.file_picker import FileScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.progress import work
from siteapp.screens.parts.widgets import Scroller, Tap, Words, sections_content
from siteapp.services.schedule import schedules
from siteapp.services.schedule.projects import projects
from siteapp.services.schedule.schedule_text import outcome, preview_sections
from siteapp.services.schedule.schedules import Preview
from siteapp.workflows.wording.questions import Ask

_MOST_LINES = 100


class PreviewScreen(Page[str]):
    def __init__(self, name: str, preview: Preview) -> None:
        super().__init__()
        self._file, self._preview = name, preview

    def compose(self) -> ComposeResult:
        preview = self._preview
        yield self.bar(f"{self._file}\n→ {preview.project}")
        yield Words(outcome(preview), "heading")
        yield Scroller(Words(sections_content(preview_sections(preview, _MOST_LINES))))
        with Horizontal(classes="line"):
            if not preview.ok:
                yield Tap("Read the file again", partial(self.give, "again"), id="again")
                return
            if preview.absent:
                label = f"Remove the {len(preview.absent)} not in it"
                yield Tap(label, partial(self.give, "replace"), id="replace")
            yield Tap("Import", partial(self.give, "import"), "main", id="import")


async def import_schedule(page: Page[Any], project: str | None) -> str | None:
    """Takes the user through an import. Gives the project's name, or None if nothing was stored."""
    if page.site.user:
        text = "This app runs on the server, and cannot see your files. Use the web page /import."
        if await page.choose("Import a schedule", {True: "Open the import page"}, text):
            page.app.open_url("/import")
        return None
    if not await page.installer() or not (path := await page.visit(FileScreen())):
        return None
    known = tuple((one.name, one.name) for one in projects(page.site))
    ask = Ask("project", FIELDS["project"], "text", known, project, "Which project is it for?")
    name = await page.visit(AskScreen(ask))
    return await _previewed(page, path, str(name)) if name else None


async def _previewed(page: Page[Any], path: Path, project: str) -> str | None:
    name, choice = printable(path.name), "again"
    while choice != "import":
        if choice == "again":
            # Kept, so that what is imported is what was shown, whatever becomes of the file.
            take = partial(schedules.import_schedule, page.site, project, _content(path))
        replace = choice == "replace"
        preview = await work(page, f"Reading {name}", partial(take, True, replace))
        if not preview or not (choice := await page.visit(PreviewScreen(name, preview)) or ""):
            return None
    if not (done := await work(page, f"Importing {name}", partial(take, False, replace))):
        return None
    await page.tell("Schedule", outcome(done))
    return done.project if done.stored else None


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # The one byte more tells the reader that the file is too large.
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{printable(path.name)}: {error.strerror}.") from None
