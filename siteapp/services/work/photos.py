"""Photos of a step. Each is stored once, as a JPEG, upright and without its metadata."""

import hashlib
import io
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.events.bodies import Photographed
from siteapp.model.text import printable, read_text
from siteapp.services.site import Site
from siteapp.services.writer import author_of
from siteapp.store.tables import PhotoRow
from siteapp.store.writing import read_run, write_to_run

LARGEST_PHOTO = 20_000_000
MOST_PER_ANCHOR = 24
_MOST_PIXELS = {"JPEG": 120_000_000, "MPO": 120_000_000, "PNG": 30_000_000, "WEBP": 30_000_000}
_SIDE = 1600


def read_photo(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            # The one byte more shows that the file is too large.
            return file.read(LARGEST_PHOTO + 1)
    except OSError as error:
        raise InputError(f"{printable(str(path))}: {error.strerror}.") from None


def prepared(raw: bytes) -> bytes:
    from PIL import Image, ImageOps

    if len(raw) > LARGEST_PHOTO:
        raise InputError(f"A photo may be at most {LARGEST_PHOTO // 10**6} MB.")
    try:
        with Image.open(io.BytesIO(raw), formats=("JPEG", "PNG", "WEBP")) as image:
            if image.width * image.height > _MOST_PIXELS[image.format or ""]:
                raise Image.DecompressionBombError
            image.thumbnail((_SIDE, _SIDE))
            upright = ImageOps.exif_transpose(image).convert("RGBA")
    except Image.DecompressionBombError:
        raise InputError("The photo has too many pixels. Take it at a lower resolution.") from None
    except (OSError, ValueError, SyntaxError, EOFError):
        raise InputError("That is not a whole JPEG, PNG or WebP picture.") from None
    # A fresh image, so that no place of taking or other metadata comes along.
    plain, out = Image.new("RGB", upright.size, "white"), io.BytesIO()
    plain.paste(upright, mask=upright)
    plain.save(out, "JPEG", quality=80)
    return out.getvalue()


def attach(
    site: Site, run: str, anchor_ids: list[str], title: str, raw: bytes, at: datetime | None = None
) -> None:
    """Attaches a photo to anchors of a run. A picture that is sent again is attached only once."""
    author, title, content = author_of(site), read_text(title), prepared(raw)
    author = replace(author, at=min(author.at, at or author.at))
    digest = hashlib.sha256(content).hexdigest()
    with site.database.write() as session:
        state, evidence = read_run(session, run)
        anchors = state.anchors
        if not anchor_ids or not set(anchor_ids) <= anchors.keys():
            raise InputError("Choose at least one of this run's holes for the photo.")
        anchor_ids = [
            a
            for a in dict.fromkeys(anchor_ids)
            if digest not in (p.hash for p in anchors[a].work.photos)
        ]
        if not anchor_ids:
            return
        if any(len(anchors[anchor_id].work.photos) >= MOST_PER_ANCHOR for anchor_id in anchor_ids):
            raise InputError(f"An anchor takes at most {MOST_PER_ANCHOR} photos.")
        session.merge(PhotoRow(hash=digest, content=content))
        body = Photographed(digest, title, anchors=tuple(anchor_ids), says=f"Photo: {title}")
        write_to_run(session, author, run, body, evidence)


def content_of(site: Site, digest: str) -> bytes | None:
    """The JPEG with that hash, or None if the log lacks it, as when it is still on another
    device."""
    with site.database.read() as session:
        row = session.get(PhotoRow, digest)
        return row.content or None if row else None


def require(site: Site, digest: str) -> bytes:
    if (content := content_of(site, digest)) is None:
        raise NotFoundError("This log does not have that photo.")
    return content
