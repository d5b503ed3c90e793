"""Making a written file outlast a power cut, on each operating system."""

import os
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

# Windows refuses to replace a file while anyone has it open: a page that shows a job's progress,
# or a virus scanner. Both let go within moments.
_PAUSES = (0.01, 0.02, 0.05, 0.1, 0.2, 0.4, 0.8)


def flush(file: BinaryIO) -> None:
    file.flush()
    os.fsync(file.fileno())
    if sys.platform == "darwin":
        import fcntl

        # There, fsync stops at the drive's own cache. Network drives refuse to go further.
        with suppress(OSError):
            fcntl.fcntl(file.fileno(), fcntl.F_FULLFSYNC)


def put_in_place(draft: Path, path: Path) -> None:
    """Gives a finished file its name, in place of any that has it."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            draft.replace(path)
            break
        time.sleep(pause)
    else:
        draft.replace(path)
    _flush_folder(path.parent)


def _flush_folder(folder: Path) -> None:
    """Writes the folder to disk, since until then a power cut can undo a rename. Not every system
    can do it."""
    with suppress(OSError):
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
