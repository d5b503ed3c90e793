"""Taking in a schedule: the file, the project, the preview, and only then the import."""

from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from textual.app import ComposeResult
from textual.containers import Horizontal

from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.text import printable
from siteapp.schedule.choices import HOLDS, Choices
from siteapp.schedule.result import LARGEST_FILE
from siteapp.screens.parts.ask import AskScreen
from siteapp.screens.parts.file_picker import FileScreen
from siteapp.screens.parts.menu import PickScreen
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.progress import work
from siteapp.screens.parts.widgets import Scroller, Tap, Words, sections_content
from siteapp.services.schedule import schedule_text as text
from siteapp.services.schedule import schedules
from siteapp.services.schedule.preview import Preview
from siteapp.services.schedule.projects import projects
from siteapp.services.schedule.schedule_text import outcome
from siteapp.workflows.wording.questions import Ask

_MOST_LINES, _MOST_OFFERED = 100, 50


class PreviewScreen(Page[str]):
    def __init__(self, name: str, preview: Preview) -> None:
        super().__init__()
        self._file, self._preview = name, preview

    def compose(self) -> ComposeResult:
        preview = self._preview
        yield self.bar(f"{self._file}\n→ {preview.project}")
        yield Words(outcome(preview), "heading")
        sections = text.sections_with_rows(preview, _MOST_LINES, _MOST_LINES)
        yield Scroller(Words(sections_content(sections)))
        with Horizontal(classes="line"):
            yield Tap("Choices", partial(self.give, "choices"), id="choices")
            if not preview.ok:
                yield Tap("Read the file again", partial(self.give, "again"), id="again")
                if preview.reading.rows:
                    yield Tap("Leave those out", partial(self.give, "skip"), id="skip")
                return
            if preview.absent:
                label = f"Remove the {len(preview.absent)} not in it"
                yield Tap(label, partial(self.give, "replace"), id="replace")
            yield Tap("Import", partial(self.give, "import"), "main", id="import")


async def import_schedule(page: Page[Any], project: str | None) -> str | None:
    """Takes the user through an import. Gives the project's name, or None if nothing was stored."""
    if page.site.user:
        words = "This app runs on the server, and cannot see your files. Use the web page /import."
        if await page.choose("Import a schedule", {True: "Open the import page"}, words):
            page.app.open_url("/import")
        return None
    if not await page.installer() or not (path := await page.visit(FileScreen())):
        return None
    known = tuple((one.name, one.name) for one in projects(page.site))
    ask = Ask("project", FIELDS["project"], "text", known, project, "Which project is it for?")
    name = await page.visit(AskScreen(ask))
    return await _previewed(page, path, str(name)) if name else None


async def _previewed(page: Page[Any], path: Path, project: str) -> str | None:
    name, act, choices = printable(path.name), "again", Choices()
    removing = skipping = False
    while act != "import":
        if act == "again":
            # Kept, so that what is imported is what was shown, whatever becomes of the file.
            raw, removing, skipping = _content(path), False, False
        removing, skipping = removing or act == "replace", skipping or act == "skip"
        take = partial(
            schedules.import_schedule, page.site, project, raw,
            choices=choices, skip_problems=skipping,
        )  # fmt: skip
        preview = await work(page, f"Reading {name}", partial(take, True, removing))
        if not preview or not (act := await page.visit(PreviewScreen(name, preview)) or ""):
            return None
        if act == "choices":
            choices = await _chosen(page, preview, choices)
    if not (done := await work(page, f"Importing {name}", partial(take, False, removing))):
        return None
    await page.tell("Schedule", outcome(done))
    return done.project if done.stored else None


async def _chosen(page: Page[Any], preview: Preview, choices: Choices) -> Choices:
    """Asks for one more thing to be said about the file, and gives the choices with it."""
    reading, remarks = preview.reading, text.doubted_remarks(preview)[:_MOST_OFFERED]
    acts = {("card", name): f"Add a pack card for {name}" for name in text.unknown_mortars(preview)}
    acts = dict(islice(acts.items(), _MOST_OFFERED))
    acts |= {("harmless", ""): "Say that a remark is harmless"} if remarks else {}
    acts |= {("column", ""): "Say what a column holds"}
    acts |= {("sheets", ""): "Choose the sheets"} if len(reading.sheets) > 1 else {}
    act, mortar = await page.choose("Choices", acts) or ("", "")
    if act == "card":
        await _add_card(page, mortar)
    elif act == "harmless":
        said = await page.visit(PickScreen("Read, and harmless", {one: one for one in remarks}))
        return replace(choices, harmless=(*choices.harmless, *(said or ())))
    elif act == "sheets":
        sheets = await page.visit(
            PickScreen("Sheets to read", {one: one for one in reading.sheets})
        )
        return replace(choices, sheets=tuple(sheets or choices.sheets))
    elif act == "column":
        columns = sorted(reading.columns, key=lambda column: column.field is not None)
        labels = {one.header: f"{one.header}\n{text.column_in_words(one)}" for one in columns}
        if (header := await page.choose("Which column?", labels)) and (
            held := await page.choose(f"{header} holds", HOLDS)
        ):
            return choices.with_columns({header: held})
    return choices


async def _add_card(page: Page[Any], mortar: str) -> None:
    from siteapp.screens.supervise.pack_card import PackCardScreen

    await page.visit(PackCardScreen(mortar))


def _content(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # The one byte more tells the reader that the file is too large.
            return file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{printable(path.name)}: {error.strerror}.") from None
