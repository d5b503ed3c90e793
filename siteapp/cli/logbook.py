"""`log`, `list` and `show`."""

from argparse import Namespace
from collections.abc import Iterable

from siteapp.cli import output
from siteapp.cli.arguments import typed_fields
from siteapp.cli.cases import run_cases
from siteapp.model.batches import code_in, is_code, read_batch
from siteapp.model.description import Description
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.services import records, runs
from siteapp.services.site import Site
from siteapp.workflows.record import Record
from siteapp.workflows.record_text import record_sections


def _print_anchors(found: Iterable[Record]) -> None:
    rows = [(r.id, r.project, r.label, r.what, ", ".join(r.batches), r.headline) for r in found]
    if rows:
        output.print_table([("Id", "Project", "Mark", "What", "Batch", "Status"), *rows])
    else:
        print("No anchors.")


def log(site: Site, arguments: Namespace) -> int:
    def logged(fields: Json) -> Json:
        stored = runs.log_work(site, Description.read(fields))
        return {"ok": True, "anchors": [record.to_json() for record in stored]}

    if arguments.cases:
        return run_cases(arguments.cases, typed_fields(arguments), logged)
    if arguments.json:
        output.print_json(logged(typed_fields(arguments)))
        return output.YES
    stored = runs.log_work(site, Description.read(typed_fields(arguments)))
    _print_anchors(stored)
    for note in dict.fromkeys(note for record in stored for note in record.deviations):
        print(f"Deviation: {note.message} [{note.source}]")
    return output.YES


def list_anchors(site: Site, arguments: Namespace) -> int:
    scanned = code_in(arguments.search)
    batch = scanned or arguments.batch
    wanted = Search(
        arguments.project,
        arguments.status,
        read_batch(batch) if batch and is_code(batch) else batch,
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


def show(site: Site, arguments: Namespace) -> int:
    record = records.find(site, " ".join(arguments.id))
    if arguments.json:
        output.print_json(record.to_json())
    else:
        output.print_sections(f"{record.label}: {record.headline}", record_sections(record))
    return output.YES
