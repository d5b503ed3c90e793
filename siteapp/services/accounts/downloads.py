"""Files made for one signed-in user, kept for an hour for their browser to fetch."""

import hashlib
import re
import secrets
import shutil
import time
from contextlib import suppress
from pathlib import Path

from siteapp.model.errors import NotFoundError
from siteapp.services.files import make_folder
from siteapp.services.site import Site

_SECONDS = 3600


def own_name(site: Site, token: str) -> str:
    """A folder name made of the signed-in user and the token. The same token leads anyone else to
    another folder, so a link is of no use to them."""
    owner = hashlib.sha256((site.name or "").encode()).hexdigest()[:16]
    return f"{owner}-{token}"


def _folder(site: Site, token: str) -> Path:
    return site.folder / "downloads" / own_name(site, token)


def sweep(folder: Path) -> None:
    for old in folder.glob("*"):
        with suppress(OSError):
            if time.time() - old.stat().st_mtime > _SECONDS:
                shutil.rmtree(old)


def reserve(site: Site, name: str) -> tuple[str, Path]:
    """A token for the address /download/TOKEN, and where to write the file."""
    sweep(site.folder / "downloads")
    token = secrets.token_hex(16)
    make_folder(folder := _folder(site, token))
    return token, folder / name


def find(site: Site, token: str) -> Path:
    sweep(site.folder / "downloads")
    if re.fullmatch("[0-9a-f]{32}", token):
        for path in _folder(site, token).glob("[!.]*"):
            return path
    raise NotFoundError("That file is no longer kept. Make it again.")
