"""Printing records and tags from any screen."""

import asyncio
from pathlib import Path
from typing import Any

from siteapp.reports.labels import LAYOUTS
from siteapp.screens.page import Page
from siteapp.services import records
from siteapp.services.files import make_folder, write_whole
from siteapp.workflows.record import Record


async def print_menu(page: Page[Any], anchors: list[str]) -> None:
    kinds = {"records": "Install records", "tags": "Tag labels"}
    kind = await page.choose(f"Print {len(anchors)}", kinds)
    layout = None
    if kind == "tags":
        labels = {name: f"{name}: {sheet.description}" for name, sheet in LAYOUTS.items()}
        layout = await page.choose("Which labels?", labels)
    if kind is None or (kind == "tags" and layout is None):
        return
    found = records.with_ids(page.site, anchors)
    more = f"-and-{len(anchors) - 1}" if anchors[1:] else ""
    path = page.site.folder / "printed" / f"{kind}-{anchors[0]}{more}.pdf"
    # In a thread, so that a countdown goes on ringing.
    warnings = await asyncio.to_thread(_write, path, found, layout, page.site.fonts)
    if await page.choose("Saved", {True: "Open it"}, "\n".join([str(path), *warnings])):
        page.app.open_url(path.resolve().as_uri())


def _write(path: Path, found: list[Record], layout: str | None, fonts: list[Path]) -> list[str]:
    from siteapp.reports.records import records_pdf
    from siteapp.reports.tags import tags_pdf

    printed = tags_pdf(found, layout, fonts) if layout else records_pdf(found, fonts)
    make_folder(path.parent)
    write_whole(path, printed.content)
    return printed.warnings
