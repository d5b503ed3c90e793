"""Every command and its flags."""

import argparse
import re
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from siteapp.cli.keeping_arguments import add_keeping
from siteapp.cli.supervisor_arguments import Add, add_filters, add_supervising
from siteapp.model.fields import FIELDS, YES_NO
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.workflows.schedule.project import PROJECT_SETTINGS

_FIELD = "field:"


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)[:300]}\nSee `{self.prog} --help`.\n")


def _fields(command: argparse.ArgumentParser, cases: bool = True) -> None:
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


def _printing(command: argparse.ArgumentParser) -> None:
    command.add_argument("ids", nargs="*", metavar="ID", help="ids or tag texts; else every anchor")
    command.add_argument("--project", help="only this project's anchors")
    command.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.pdf")


def parser() -> argparse.ArgumentParser:
    about = "Site assistant for bonded anchors and post-installed rebar. Alone, it opens the app."
    top = _Parser(prog="siteapp", description=about, allow_abbrev=False)
    top.set_defaults(handler="app:run")
    commands = top.add_subparsers(metavar="COMMAND")

    def shared(command: argparse.ArgumentParser, **default: str) -> None:
        command.add_argument("--db", help="the log: a file path or a database URL", **default)  # type: ignore[arg-type]
        command.add_argument("--json", action="store_true", help="print only JSON", **default)  # type: ignore[arg-type]

    def add(name: str, handler: str, words: str) -> argparse.ArgumentParser:
        command = commands.add_parser(name, help=words, description=words, allow_abbrev=False)
        command.set_defaults(handler=handler)
        shared(command, default=argparse.SUPPRESS)
        return command

    shared(top)
    add("demo", "app:demo", "Open the app on a sample project in a throwaway log")
    add("products", "planning:products", "List the catalogue")
    _fields(add("plan", "planning:plan", "Tools, cleaning, mortar, times and steps"))
    check = add("check", "planning:check", "The design check")
    check.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="the calculation")
    check.add_argument("--working", action="store_true", help="print every line of the working")
    check.add_argument("--brief", action="store_true", help="with --cases: no working, and faster")
    _fields(check)
    _fields(add("compare", "planning:compare", "Every product under one load"), cases=False)
    ask = add("ask", "asking:ask", "One question to the assistant")
    ask.add_argument("text", nargs="*", metavar="TEXT")
    ask.add_argument("--conversation", metavar="NAME", help="go on with the one of this name")
    _fields(ask)
    ask.usage = "%(prog)s TEXT… [--FIELD VALUE …] [options]"
    log = add("log", "logbook:log", "Enter finished work from paper")
    log.add_argument("--anchor", metavar="ID", help="put it on this planned or unfinished anchor")
    log.add_argument("--number", metavar="N", help="the same, by its number within --mark")
    _fields(log)
    listing = add("list", "logbook:list_anchors", "List anchors")
    add_filters(listing)
    listing.add_argument("--search", default="", metavar="WORDS")
    show = add("show", "logbook:show", "One record, by id or by the text of its QR code")
    show.add_argument("id", nargs="+", metavar="ID")
    _printing(add("print", "printing:print_records", "Install records as a PDF"))
    tags = add("tags", "printing:print_tags", "Tag labels as a PDF")
    _printing(tags)
    tags.add_argument("--layout", help="a label sheet such as L7160, or single")
    tags.add_argument("--skip", type=int, default=0, metavar="N", help="labels already used")
    project = add("project", "setup:project", "List projects, or change one's settings")
    project.add_argument("name", nargs="?")
    for name, field in PROJECT_SETTINGS.items():
        project.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=field.label)
    settings = add("settings", "setup:settings", "Show or change this device's settings")
    settings.add_argument("changes", nargs="*", metavar="NAME=VALUE")
    _exporting(add)
    add_supervising(add)
    _serving(add)
    add_keeping(add)
    return top


def _exporting(add: Add) -> None:
    export = add("export", "exporting:export", "The register, as .csv, .xlsx or .json")
    export.add_argument("--project", help="only this project's anchors")
    export.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    handover = add("handover", "exporting:handover", "A project's handover pack as a PDF")
    handover.add_argument("--project", required=True, metavar="NAME")
    handover.add_argument("-o", "--output", type=Path, required=True, metavar="FILE.pdf")


def _serving(add: Add) -> None:
    serve = add("serve", "serving:serve", "The web server: phone pages, tag lookup and /terminal")
    serve.add_argument("--host", default="127.0.0.1", help="0.0.0.0 lets phones in")
    serve.add_argument("--port", type=int, default=8000)
    serve.add_argument("--cert", type=Path, metavar="FILE", help="a TLS certificate chain, as PEM")
    serve.add_argument("--key", type=Path, metavar="FILE", help="its private key")
    serve.add_argument("--proxy", metavar="URL", help="the public address, behind a reverse proxy")
    serve.add_argument("--terminals", type=int, default=8, metavar="N", help="most open at once")
    user = add("user", "serving:user", "List, invite, add or remove the server's users")
    user.add_argument("act", nargs="?", default="list", choices=("list", "invite", "add", "remove"))
    user.add_argument("name", nargs="?")
    user.add_argument("--role", choices=("installer", "supervisor"))
    user.add_argument("--url", help="the server's address, for the invitation's link")


def parse(argv: Sequence[str]) -> argparse.Namespace:
    words: list[str] = []
    for word in argv:
        # argparse takes "-3,5" and "-3°C" for flags.
        if words and re.fullmatch(r"--[\w-]+", words[-1]) and re.match(r"-[\d.,]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return parser().parse_args(words)


def typed_fields(arguments: argparse.Namespace) -> Json:
    return {
        name.removeprefix(_FIELD): value
        for name, value in vars(arguments).items()
        if name.startswith(_FIELD) and value is not None
    }
