"""The `ask` command: one question to the assistant, with a short memory kept in a file."""

import hashlib
import json
from argparse import ArgumentParser, Namespace
from contextlib import suppress

from siteapp.chat.conversation import converse, goes_on
from siteapp.cli.cases import run_cases
from siteapp.cli.flags import add_fields, typed_fields
from siteapp.cli.output import NO, YES, print_json
from siteapp.model.description import Description
from siteapp.model.errors import InputError, StorageError
from siteapp.model.fields import is_blank
from siteapp.model.notes import Json
from siteapp.model.text import read_text
from siteapp.services.files import make_folder, write_whole
from siteapp.services.site import Site

_FILE, _LARGEST_FILE = "chat.json", 1_000_000
_KEPT_SECONDS = 600
# A named conversation may be a run, with a cure to wait for.
_NAMED_KEPT_SECONDS, _MOST_KEPT = 12 * 3600, 20


def _turn(site: Site, fields: Json, memories: Json) -> Json:
    """Answers one question as JSON, and updates `memories`. That has each conversation by its name,
    and under "" the last lone question."""
    text, name = fields.pop("text", None), fields.pop("conversation", None)
    key = "" if is_blank(name) else read_text(name)
    memory = memories.pop(key, None) if not key else memories.get(key)
    known = Description.read(fields)
    if not key and not goes_on(site, text, memory):
        memory = None
    reply, memories[key] = converse(site, text, memory, known)
    return reply.to_json()


def ask_flags(command: ArgumentParser) -> None:
    command.add_argument("text", nargs="*", metavar="TEXT")
    command.add_argument("--conversation", metavar="NAME", help="go on with the one of this name")
    add_fields(command)
    command.usage = "%(prog)s TEXT… [--FIELD VALUE …] [options]"


def ask(site: Site, arguments: Namespace) -> int:
    fields = typed_fields(arguments) | {"conversation": arguments.conversation}
    if arguments.cases:
        if arguments.text:
            raise InputError("Give either a question or --cases.")
        memories: Json = {}
        return run_cases(arguments.cases, fields, lambda line: _turn(site, line, memories))
    now = site.clock.now().timestamp()
    kept = _recall(site, now)
    memories = {key: entry["memory"] for key, entry in kept.items()}
    result = _turn(site, fields | {"text": " ".join(arguments.text)}, memories)
    key = "" if is_blank(arguments.conversation) else read_text(arguments.conversation)
    kept.pop(key, None)
    _keep(site, kept | {key: {"at": now, "log": _log_name(site), "memory": memories[key]}})
    if arguments.json:
        print_json(result)
    else:
        print(result["answer"])
        for source in result["sources"]:
            print(f"Source: {source}")
        if result["options"]:
            print("Options: " + " | ".join(option["text"] for option in result["options"]))
    return YES if result["ok"] else NO


def _recall(site: Site, now: float) -> Json:
    """The recent conversations about this log, by name. A missing or damaged file gives none."""
    with suppress(OSError, ValueError, RecursionError, TypeError, KeyError, AttributeError):
        with (site.folder / _FILE).open("rb") as file:
            entries = json.loads(file.read(_LARGEST_FILE))
        return {
            key: {name: entry[name] for name in ("at", "log", "memory")}
            for key, entry in entries.items()
            if 0 <= now - entry["at"] <= (_NAMED_KEPT_SECONDS if key else _KEPT_SECONDS)
            and entry["log"] == _log_name(site)
        }
    return {}


def _log_name(site: Site) -> str:
    """A hash that identifies the log. Its address is not stored, since it may hold a password."""
    return hashlib.sha256(site.location.encode(errors="replace")).hexdigest()[:16]


def _keep(site: Site, entries: Json) -> None:
    with suppress(StorageError):
        make_folder(site.folder)
        write_whole(
            site.folder / _FILE, json.dumps(dict([*entries.items()][-_MOST_KEPT:])).encode()
        )
