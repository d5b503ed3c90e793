"""Files are written whole or not at all."""

import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from siteapp.model.errors import StorageError
from siteapp.model.text import printable
from siteapp.store.backend import disk


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise StorageError(f"{printable(str(folder))} was not made: {error.strerror}.") from None


def write_whole(path: Path, content: bytes) -> None:
    with whole_file(path) as file:
        file.write(content)


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """Opens a draft that becomes `path` once all of it is on disk. An error leaves the old file."""
    draft = path.parent / f".siteapp-{secrets.token_hex(4)}.part"
    try:
        with draft.open("wb") as file:
            yield file
            disk.flush(file)
        disk.put_in_place(draft, path)
    except OSError as error:
        raise StorageError(f"{printable(str(path))} was not written: {error.strerror}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()
