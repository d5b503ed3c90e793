"""Printing records, tags and calculations from any screen."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

from siteapp.reports.label_stock import LAYOUTS
from siteapp.screens.parts.delivery import deliver
from siteapp.screens.parts.page import Page
from siteapp.workflows.plan.calculation import Calculation

if TYPE_CHECKING:
    from siteapp.reports.pdf.paper import Printed


async def print_menu(page: Page[Any], anchors: list[str]) -> None:
    from siteapp.services import records
    from siteapp.services.work import photos

    kinds = {"records": "Install records", "tags": "Tag labels"}
    kind = await page.choose(f"Print {len(anchors)}", kinds)
    layout = None
    if kind == "tags":
        labels = {name: f"{name}: {sheet.description}" for name, sheet in LAYOUTS.items()}
        layout = await page.choose("Which labels?", labels)
    if kind is None or (kind == "tags" and layout is None):
        return
    found, fonts = records.with_ids(page.site, anchors), page.site.fonts

    def make() -> "Printed":
        from siteapp.reports.record.document import records_pdf
        from siteapp.reports.tags import tags_pdf

        if layout:
            return tags_pdf(found, layout, fonts)
        return records_pdf(found, fonts, partial(photos.content_of, page.site))

    more = f"-and-{len(anchors) - 1}" if anchors[1:] else ""
    await _save(page, f"{kind}-{anchors[0]}{more}.pdf", make)


async def print_calculation(page: Page[Any], calculation: Calculation) -> None:
    def make() -> "Printed":
        from siteapp.reports.calculation.document import calculation_pdf

        return calculation_pdf(calculation, page.site.fonts)

    await _save(page, f"calculation-{page.site.clock.now():%Y%m%d-%H%M%S}.pdf", make)


async def _save(page: Page[Any], name: str, make: Callable[[], "Printed"]) -> None:
    def made() -> tuple[bytes, list[str]]:
        printed = make()
        return printed.content, printed.warnings

    await deliver(page, name, made)
