"""Flags that several commands share, and what reads them."""

import argparse
import getpass
import re
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from pathlib import Path

from siteapp.model.fields import FIELDS, YES_NO
from siteapp.model.notes import Json
from siteapp.services.settings import changed
from siteapp.services.site import Site

# The prefix of a field's name among the parsed flags, so that it clashes with no other flag.
_FIELD = "field:"


def add_fields(command: ArgumentParser, cases: bool = True) -> None:
    command.usage = "%(prog)s --FIELD VALUE … [options]"
    if cases:
        command.add_argument("--cases", metavar="FILE", help="one JSON object a line; - for stdin")
    group = command.add_argument_group("fields")
    for name, field in FIELDS.items():
        flag, dest = name.replace("_", "-"), _FIELD + name
        flags = dict.fromkeys([f"--{flag}", f"--{name}"])
        options = "true, false" if field.reader is YES_NO else ", ".join(map(str, field.options))
        hint = options or field.unit
        words = field.label + (f" ({hint})" if hint else "")
        if field.reader is YES_NO:
            group.add_argument(*flags, dest=dest, metavar="X", nargs="?", const="true", help=words)
            group.add_argument(
                f"--no-{flag}",
                dest=dest,
                action="store_const",
                const="false",
                help=argparse.SUPPRESS,
            )
        else:
            group.add_argument(*flags, dest=dest, metavar="X", help=words)


def typed_fields(arguments: Namespace) -> Json:
    return {
        name.removeprefix(_FIELD): value
        for name, value in vars(arguments).items()
        if name.startswith(_FIELD) and value is not None
    }


def _status(typed: str) -> str:
    return re.sub(r"[ -]", "_", typed.strip().lower())


def add_filters(command: ArgumentParser) -> None:
    from siteapp.workflows.records.flags import FLAGS
    from siteapp.workflows.records.record import STATUSES

    command.add_argument("--project")
    command.add_argument("--mark")
    command.add_argument("--location")
    command.add_argument("--status", choices=STATUSES, type=_status)
    command.add_argument("--batch")
    meanings = "; ".join(f"{flag}: {words.lower()}" for flag, words in FLAGS.items())
    command.add_argument("--flag", choices=FLAGS, help=meanings)


def add_by(command: ArgumentParser) -> None:
    command.add_argument("--by", metavar="NAME", help="who; else the device's name, or the login")


def sign(site: Site, arguments: Namespace) -> None:
    """Signs this command's writes with the name from --by, or else the device's, or the login."""
    name = arguments.by or site.name
    if not name:
        with suppress(KeyError, OSError):
            name = getpass.getuser()
    site.settings = changed(site.settings, {"installer": name})


def add_output(command: ArgumentParser, shown_as: str = "FILE") -> None:
    command.add_argument("-o", "--output", type=Path, required=True, metavar=shown_as)
