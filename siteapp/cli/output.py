"""Text and JSON on the standard streams."""

import json
import shutil
import sys
import textwrap
from argparse import Namespace
from collections.abc import Iterable, Sequence

from siteapp.model.notes import Json
from siteapp.workflows.wording.plan_text import Section

YES, NO, BAD_INPUT = 0, 1, 2
_LABEL = 29


def complain(message: str) -> None:
    print(f"siteapp: {message}", file=sys.stderr)


def print_json(content: object) -> None:
    print(json.dumps(content, allow_nan=False))


def tell(arguments: Namespace, words: str, content: Json, ok: bool = True) -> int:
    """Prints the words, or with --json the content. Gives the exit status."""
    if arguments.json:
        print_json({"ok": ok} | content)
    else:
        print(words)
    return YES if ok else NO


def print_json_list(items: Iterable[object]) -> None:
    """Prints a JSON list one item at a time, so that a long list is never held in memory."""
    print("[", end="")
    for number, item in enumerate(items):
        print(",\n" if number else "", json.dumps(item, allow_nan=False), sep="", end="")
    print("]")


def print_sections(heading: str, sections: list[Section]) -> None:
    width = min(100, max(60, shutil.get_terminal_size((100, 24)).columns))
    sources: dict[str, int] = {}
    if heading:
        print(heading)
    for title, lines in sections:
        print(f"\n{title}")
        labelled = any(line.label for line in lines)
        for line in lines:
            text = line.text
            if line.source:
                text += f" [{sources.setdefault(line.source, len(sources) + 1)}]"
            first = f"  {line.label:<{_LABEL}} " if labelled else "  - "
            rest = " " * (_LABEL + 3 if labelled else 4)
            print(textwrap.fill(text, width, initial_indent=first, subsequent_indent=rest))
    if sources:
        print("\nSources")
    for source, number in sources.items():
        print(textwrap.fill(f"  [{number}] {source}", width, subsequent_indent="      "))


def print_table(rows: Sequence[Sequence[str]]) -> None:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        print("  ".join(cell.ljust(w) for cell, w in zip(row, widths, strict=True)).rstrip())
