"""What a supervisor takes away: a template, a shopping list, tags, the register and the pack."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Literal

from siteapp.model.errors import StorageError
from siteapp.model.search import Search
from siteapp.reports.label_stock import LAYOUTS
from siteapp.screens.parts.delivery import deliver
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.progress import work
from siteapp.screens.parts.text_page import ReadingScreen
from siteapp.services import records
from siteapp.services.progress import Progress
from siteapp.services.review.dashboard import dashboard
from siteapp.services.schedule import schedules
from siteapp.workflows.records.record import Record
from siteapp.workflows.schedule.shopping import shopping_sections

REGISTERS = ("xlsx", "csv", "json")
_FOLDER = "exported"
_NOTHING_PLANNED = "The schedule has nothing left to set."
Made = tuple[bytes, list[str]]


def _name(page: Page[Any], what: str, project: str, kind: str) -> str:
    plain = re.sub(r"\W+", "-", project)[:40].strip("-")
    return f"{what}-{plain}-{page.site.clock.now():%Y%m%d-%H%M%S}.{kind}"


async def template(page: Page[Any]) -> None:
    from siteapp.schedule.template import template as content_of

    kinds: dict[Literal["csv", "xlsx"], str] = {"xlsx": "XLSX, for Excel", "csv": "CSV"}
    if kind := await page.choose("Schedule template", kinds):
        # Dated, so that it never replaces one that was filled in where it lay.
        name = _name(page, "schedule", "template", kind)
        await deliver(page, name, lambda: (content_of(kind), []), _FOLDER)


async def shopping(page: Page[Any], project: str) -> None:
    site = page.site
    items = await work(page, "Shopping list", lambda _: schedules.shopping(site, project), False)
    if items:
        sections = shopping_sections(items, site.settings.discard_ml)
        await page.visit(ReadingScreen(f"Shopping list: {project}", sections))
    elif items is not None:
        await page.tell("Shopping list", _NOTHING_PLANNED)


async def tags(page: Page[Any], project: str) -> None:
    site, board = page.site, dashboard(page.site, project)
    if not (planned := board.total.get("planned")):
        await page.tell("Tags in advance", _NOTHING_PLANNED)
        return
    places = {Search(project, "planned"): f"All planned anchors: {planned}"} | {
        Search(project, "planned", location=place): f"{place or 'No location'}: {counts['planned']}"
        for place, counts in board.locations.items()
        if "planned" in counts
    }
    sheets = {name: f"{name}: {sheet.description}" for name, sheet in LAYOUTS.items()}
    wanted = await page.choose("Tags in advance", places)
    if not wanted or not (layout := await page.choose("Which labels?", sheets)):
        return

    def counting(progress: Progress) -> Iterator[Record]:
        total = records.count(site, wanted)
        for done, record in enumerate(records.search(site, wanted, steps=False)):
            progress("Tags", done, total)
            yield record

    def make(progress: Progress) -> Made:
        from siteapp.reports.tags import tags_pdf

        printed = tags_pdf(counting(progress), layout, site.fonts)
        return printed.content, printed.warnings

    if made := await work(page, "Tags in advance", make):
        await deliver(page, _name(page, "tags", project, "pdf"), lambda: made)


async def register(page: Page[Any], project: str, kind: str) -> None:
    def write(path: Path, progress: Progress) -> list[str]:
        from siteapp.reports.register import export_register

        export_register(page.site, project, path, progress)
        return []

    await _hand_out(page, "Register", _name(page, "register", project, kind), write)


async def handover(page: Page[Any], project: str) -> None:
    def write(path: Path, progress: Progress) -> list[str]:
        from siteapp.reports.handover.document import write_handover

        return list(write_handover(page.site, project, path, progress).warnings)

    await _hand_out(page, "Handover pack", _name(page, "handover", project, "pdf"), write)


Write = Callable[[Path, Progress], list[str]]


def _made(name: str, write: Write, progress: Progress) -> Made:
    try:
        with TemporaryDirectory(prefix="siteapp-") as folder:
            warnings = write(path := Path(folder, name), progress)
            return path.read_bytes(), warnings
    except OSError as error:
        raise StorageError(f"{name} was not written: {error.strerror}.") from None


async def _hand_out(page: Page[Any], title: str, name: str, write: Write) -> None:
    if made := await work(page, title, partial(_made, name, write)):
        await deliver(page, name, lambda: made, _FOLDER)
