"""The lines that imports left out, and dismissing them."""

from functools import partial
from typing import Any

from siteapp.model.fields import Field
from siteapp.model.text import read_text
from siteapp.screens.parts.menu import PickScreen
from siteapp.screens.parts.page import Page
from siteapp.services.schedule import omissions

_MOST_SHOWN = 50
_REASON = Field("Why is it not needed?", partial(read_text, limit=500))


async def left_out(page: Page[Any], project: str) -> None:
    found = omissions.imports_of(page.site, project).open
    lines = found[:_MOST_SHOWN]
    text = "\n\n".join(f"{one.name}: {one.words}" for one in lines)
    if more := len(found) - len(lines):
        text += f"\n\n{more} more. `siteapp left-out` lists them all."
    lead = "The project is not complete until each is imported or dismissed."
    if not await page.choose("Left out", {True: "Dismiss some"}, f"{lead}\n\n{text}"):
        return
    chosen = await page.visit(PickScreen("Dismiss which?", {one.id: one.name for one in lines}))
    if chosen and (reason := await page.ask("reason", _REASON, {})):
        await page.save(partial(omissions.dismiss, page.site, project, chosen, reason))
