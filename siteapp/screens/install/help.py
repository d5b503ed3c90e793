"""The help list: guidance by subject, or for one step of a run."""

from collections.abc import Sequence
from typing import Any

from siteapp.chat.answers.guidance import lines_of
from siteapp.chat.guidance.entries import Entry, by_subject, for_step
from siteapp.screens.parts.page import Page
from siteapp.screens.parts.text_page import ReadingScreen
from siteapp.workflows.run.steps.step import Step


async def browse(page: Page[Any], product: str = "") -> None:
    subjects = by_subject()
    while subject := await page.choose("Help", {name: name for name in subjects}):
        await _read(page, subject, subjects[subject], product)


async def with_step(page: Page[Any], step: Step) -> None:
    await _read(page, f"Help: {step.title}", for_step(step.key), step.anchors[0].plan.product)


async def _read(page: Page[Any], title: str, entries: Sequence[Entry], product: str) -> None:
    """Offers the entries until the user goes back. Without a product, all the sheets are quoted."""
    catalog = page.site.catalog
    products = [known] if (known := catalog.get(product)) else list(catalog)
    while entry := await page.choose(title, {entry: entry.title for entry in entries}):
        await page.visit(ReadingScreen(entry.title, [(entry.subject, lines_of(entry, products))]))
