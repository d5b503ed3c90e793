"""`log`, `list` and `show`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable

from siteapp.cli import output
from siteapp.cli.cases import run_cases
from siteapp.cli.flags import add_fields, add_filters, typed_fields
from siteapp.model.batches import batch_sought, code_in
from siteapp.model.dates import local
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.fields import Field, is_blank, read_fields
from siteapp.model.ids import read_id
from siteapp.model.notes import Json
from siteapp.model.numbers import Quantity
from siteapp.model.search import Search
from siteapp.model.text import read_text
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.records.record import Record
from siteapp.workflows.wording.plan_text import Line
from siteapp.workflows.wording.record_text import record_sections

# These say which anchor paper work belongs to. They are no part of its description.
_WHICH = {
    "anchor": Field("Anchor", lambda value: read_id(read_text(value, 1000))),
    "number": Field("Number", Quantity("", 1, 99_999_999, whole=True)),
}


def _print_anchors(found: Iterable[Record]) -> None:
    rows = [(r.id, r.project, r.label, r.what, ", ".join(r.batches), r.headline) for r in found]
    if rows:
        output.print_table([("Id", "Project", "Mark", "What", "Batch", "Status"), *rows])
    else:
        print("No anchors.")


def _store(site: Site, typed: Json) -> list[Record]:
    which = {name: typed[name] for name in _WHICH if typed.get(name) is not None}
    # An unset shell variable must not put the work on whichever anchor is next.
    if blank := [name for name, value in which.items() if is_blank(value)]:
        raise InputError(f"{blank[0]} is empty.")
    stated = Description.read({name: value for name, value in typed.items() if name not in _WHICH})
    named = read_fields(which, _WHICH)
    return runs.log_work(site, stated, named.get("anchor"), named.get("number"))


def log_flags(command: ArgumentParser) -> None:
    command.add_argument(
        "--anchor", metavar="ID", help="put it on this planned or unfinished anchor"
    )
    command.add_argument("--number", metavar="N", help="the same, by its number within --mark")
    add_fields(command)


def log(site: Site, arguments: Namespace) -> int:
    def logged(fields: Json) -> Json:
        return {"ok": True, "anchors": [record.to_json() for record in _store(site, fields)]}

    typed = typed_fields(arguments) | {name: getattr(arguments, name) for name in _WHICH}
    if arguments.cases:
        return run_cases(arguments.cases, typed, logged)
    if arguments.json:
        output.print_json(logged(typed))
        return output.YES
    stored = _store(site, typed)
    _print_anchors(stored)
    for note in dict.fromkeys(note for record in stored for note in record.deviations):
        print(f"Deviation: {note.message} [{note.source}]")
    return output.YES


def list_anchors_flags(command: ArgumentParser) -> None:
    add_filters(command)
    command.add_argument("--search", default="", metavar="WORDS")


def list_anchors(site: Site, arguments: Namespace) -> int:
    scanned = code_in(arguments.search)
    batch = scanned or arguments.batch
    wanted = Search(
        arguments.project,
        arguments.status,
        batch and batch_sought(batch),
        "" if scanned else arguments.search,
        mark=arguments.mark,
        location=arguments.location,
        flag=arguments.flag,
    )
    found = records.search(site, wanted)
    if arguments.json:
        output.print_json_list(record.to_json(events=False) for record in found)
    else:
        _print_anchors(found)
    return output.YES


def show_flags(command: ArgumentParser) -> None:
    command.add_argument("id", nargs="+", metavar="ID")


def show(site: Site, arguments: Namespace) -> int:
    record = records.find(site, " ".join(arguments.id))
    if arguments.json:
        output.print_json(record.to_json())
        return output.YES
    sections = record_sections(record)
    if events := record.review.withdrawable:
        lines = [Line("", f"{e.id}  {local(e.at, e.zone)}  {e.says}") for e in events]
        sections.append(("What `siteapp withdraw EVENT_ID` can take back", lines))
    output.print_sections(f"{record.label}: {record.headline}", sections)
    return output.YES
