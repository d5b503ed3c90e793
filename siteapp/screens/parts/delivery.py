"""Handing a file to the user: into a folder on their own device, or else to their browser."""

import asyncio
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

from siteapp.model.errors import StorageError
from siteapp.screens.parts.page import Page
from siteapp.services.accounts import downloads
from siteapp.services.files import make_folder, write_whole
from siteapp.services.site import Site


async def deliver(
    page: Page[Any],
    name: str,
    make: Callable[[], tuple[bytes, Sequence[str]]],
    folder: str = "printed",
) -> None:
    """Makes a file and offers it to the user. `make` gives the content and any warnings. It runs in
    a thread, so that a countdown can still ring."""
    site = page.site
    content, warnings = await asyncio.to_thread(make)
    if site.user:
        url = await asyncio.to_thread(_offer, site, name, content)
        title, act, where = "Ready", "Download", name
    else:
        path = site.folder / folder / name
        url = await asyncio.to_thread(_keep, path, content)
        title, act, where = "Saved", "Open it", str(path)
    if await page.choose(title, {True: act}, "\n".join([where, *warnings])):
        page.app.open_url(url)


def _keep(path: Path, content: bytes) -> str:
    make_folder(path.parent)
    write_whole(path, content)
    return path.resolve().as_uri()


def _offer(site: Site, name: str, content: bytes) -> str:
    try:
        token, path = downloads.reserve(site, name)
        write_whole(path, content)
    except StorageError as error:
        # The message names the server's folder. The cause comes after the last colon.
        cause = str(error).rpartition(": ")[2]
        raise StorageError(f"The server could not keep the file: {cause}") from None
    return f"/download/{token}"
