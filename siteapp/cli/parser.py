"""Reads the command line."""

import argparse
import re
from collections.abc import Sequence
from importlib import import_module
from typing import Any, NoReturn

from siteapp.cli.commands import COMMANDS
from siteapp.model.text import printable


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {printable(message)[:300]}\nSee `{self.prog} --help`.\n")


class _Command(_Parser):
    """The parser of one command. It gets its flags only once argparse has chosen that command."""

    def parse_known_args(self, *words: Any, **options: Any) -> Any:
        module, _, function = self.get_default("handler").partition(":")
        handlers = import_module(f"siteapp.cli.commands.{module}")
        if add_flags := getattr(handlers, f"{function}_flags", None):
            add_flags(self)
        return super().parse_known_args(*words, **options)


def _add_shared(command: argparse.ArgumentParser, **default: Any) -> None:
    command.add_argument("--db", help="the log: a file path or a database URL", **default)
    command.add_argument("--json", action="store_true", help="print only JSON", **default)


def _parser() -> argparse.ArgumentParser:
    about = "Site assistant for bonded anchors and post-installed rebar. Alone, it opens the app."
    top = _Parser(prog="siteapp", description=about, allow_abbrev=False)
    top.set_defaults(handler="app:run")
    commands = top.add_subparsers(metavar="COMMAND", parser_class=_Command)
    _add_shared(top)
    for name, (handler, words) in COMMANDS.items():
        command = commands.add_parser(name, help=words, description=words, allow_abbrev=False)
        command.set_defaults(handler=handler)
        # --db and --json may also stand before the command, and a default here would overwrite
        # them.
        _add_shared(command, default=argparse.SUPPRESS)
    return top


def parse(argv: Sequence[str]) -> argparse.Namespace:
    words: list[str] = []
    for word in argv:
        # argparse takes "-3,5" and "-3°C" for flags.
        if words and re.fullmatch(r"--[\w-]+", words[-1]) and re.match(r"-[\d.,]", word):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return _parser().parse_args(words)
