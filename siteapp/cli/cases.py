"""`--cases`: one JSON object of fields per line in, one JSON result per line out."""

import codecs
import io
import json
import sys
from collections.abc import Callable, Iterator
from contextlib import nullcontext
from pathlib import Path
from typing import IO

from siteapp.cli.output import BAD_INPUT, NO, YES, print_json
from siteapp.model.errors import InputError, SiteError
from siteapp.model.notes import Json
from siteapp.model.text import decode, printable, quoted

_LONGEST_LINE = 100_000
# A file in UTF-16 cannot be split into lines before it is decoded, so it is read whole.
_LARGEST_WIDE_FILE = 50_000_000


def run_cases(name: str, defaults: Json, handle: Callable[[Json], Json]) -> int:
    """Prints one result for each line of the file, and gives the worst exit status of all lines.
    `defaults` are the command's flags, which a line may override."""
    status = YES
    try:
        source = nullcontext(sys.stdin.buffer) if name == "-" else Path(name).open("rb")  # noqa: SIM115
    except OSError as error:
        raise InputError(f"{printable(name)}: {error.strerror}.") from None
    with source as file:
        for number, raw in enumerate(_lines(file), 1):
            try:
                if (fields := _fields(raw)) is None:
                    continue
                result = handle(defaults | fields)
                status = max(status, YES if result["ok"] else NO)
            except SiteError as error:
                result = {"ok": False, "error": str(error), "line": number}
                status = max(status, BAD_INPUT if isinstance(error, InputError) else NO)
            print_json(result)
            sys.stdout.flush()
    return status


def _lines(file: IO[bytes]) -> Iterator[bytes]:
    line = file.readline(_LONGEST_LINE + 1)
    wide = line.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)) or b"\0" in line[:2]
    if wide or b"\r" in line.rstrip():
        whole = line + file.read(_LARGEST_WIDE_FILE)
        if len(whole) > _LARGEST_WIDE_FILE:
            raise InputError("A file this large must be UTF-8, with ordinary line ends.")
        file = io.BytesIO(decode(whole).encode())
        line = file.readline(_LONGEST_LINE + 1)
    while line:
        yield line
        while line and not line.endswith(b"\n"):
            line = file.readline(_LONGEST_LINE)
        line = line and file.readline(_LONGEST_LINE + 1)


def _once(pairs: list[tuple[str, object]]) -> Json:
    fields: Json = {}
    for name, value in pairs:
        if name in fields:
            raise InputError(f"{quoted(name)} is given twice.")
        fields[name] = value
    return fields


def _fields(raw: bytes) -> Json | None:
    if len(raw) > _LONGEST_LINE:
        raise InputError(f"The line is longer than {_LONGEST_LINE} bytes.")
    if not (text := decode(raw).strip()):
        return None
    try:
        fields = json.loads(text, object_pairs_hook=_once)
    except (ValueError, RecursionError) as error:
        raise InputError(f"The line is not JSON: {printable(str(error))[:120]}") from None
    if not isinstance(fields, dict):
        raise InputError('The line must be one object, such as {"product": "wit-uh-300", …}.')
    return fields
