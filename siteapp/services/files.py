"""Files are written whole or not at all."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

from siteapp.model.errors import StorageError
from siteapp.model.text import printable


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"{printable(str(folder))} was not made: {error.strerror}.") from None


def write_whole(path: Path, content: bytes) -> None:
    draft = path.parent / f".siteapp-{secrets.token_hex(4)}.part"
    try:
        with draft.open("wb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        with suppress(OSError):
            draft.unlink()
        raise StorageError(f"{printable(str(path))} was not written: {error.strerror}.") from None
