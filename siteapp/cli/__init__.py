"""The `siteapp` command: runs one handler, and turns its errors into a message and a status."""

import gc
import io
import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from importlib import import_module

from siteapp.cli.output import BAD_INPUT, NO, complain
from siteapp.model.errors import InputError, SiteError
from siteapp.services.site import Site

__all__ = ["main"]


def _parsed(words: Sequence[str]) -> Namespace:
    if not words:
        # For a fast first screen, skip the parser and pause the cycle collector. The app restarts
        # it.
        gc.disable()
        return Namespace(handler="app:run", db=None)
    from siteapp.cli.parser import parse

    return parse(words)


def main(argv: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Into a file or a pipe, Windows would write its own code page, which lacks ψ and −.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    arguments = _parsed(sys.argv[1:] if argv is None else argv)
    module, _, function = arguments.handler.partition(":")
    site = None
    try:
        site = Site(arguments.db)
        handler = getattr(import_module(f"siteapp.cli.commands.{module}"), function)
        status = int(handler(site, arguments))
        sys.stdout.flush()
        return status
    except SiteError as error:
        complain(str(error))
        return BAD_INPUT if isinstance(error, InputError) else NO
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        # Python would flush again on leaving, and print a traceback of its own.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            complain(f"The output could not be written: {error.strerror}.")
        return NO
    finally:
        if site:
            for notice in site.notices:
                complain(notice)
            site.close()
