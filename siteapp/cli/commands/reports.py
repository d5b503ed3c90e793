"""`print`, `tags`, `export` and `handover`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterable
from functools import partial
from pathlib import Path

from siteapp.cli.flags import add_output
from siteapp.cli.output import YES, complain, print_json
from siteapp.cli.progress import terminal_progress, wipe
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.search import Search
from siteapp.model.text import printable, search_key
from siteapp.reports.label_stock import DEFAULT
from siteapp.reports.pdf.paper import Printed
from siteapp.reports.record.document import records_pdf
from siteapp.reports.tags import tags_pdf
from siteapp.reports.wording import counted
from siteapp.services import records
from siteapp.services.files import write_whole
from siteapp.services.schedule import projects
from siteapp.services.site import Site
from siteapp.services.work import photos
from siteapp.workflows.plan.calculation import Calculation
from siteapp.workflows.records.record import Record


def _chosen(site: Site, arguments: Namespace) -> Iterable[Record]:
    require_pdf(arguments.output)
    project = arguments.project
    if project:
        projects.project_named(site, project)
    if arguments.ids:
        found = [records.find(site, text) for text in arguments.ids]
        for record in found:
            if project and search_key(record.project) != search_key(project):
                raise NotFoundError(f"{record.id} belongs to another project, {record.project}.")
        return found
    if not records.count(site, Search(project)):
        raise NotFoundError("There are no anchors to print.")
    return records.search(site, Search(project))


def require_pdf(path: Path) -> None:
    """Raises InputError unless the name ends in .pdf: `-o site.sqlite` must not overwrite the
    log."""
    if path.suffix.lower() != ".pdf":
        raise InputError(f"{printable(str(path))}: the file's name must end in .pdf.")


def _save(printed: Printed, arguments: Namespace) -> int:
    write_whole(arguments.output, printed.content)
    for warning in printed.warnings:
        complain(warning)
    name = str(arguments.output)
    if arguments.json:
        print_json({"ok": True, "file": name, "pages": printed.pages, "warnings": printed.warnings})
    else:
        print(f"Wrote {name}: {printed.pages} page{'s' * (printed.pages != 1)}.")
    return YES


def save_calculation(site: Site, calculation: Calculation, path: Path) -> None:
    from siteapp.reports.calculation.document import calculation_pdf

    require_pdf(path)
    printed = calculation_pdf(calculation, site.fonts)
    write_whole(path, printed.content)
    for warning in printed.warnings:
        complain(warning)


def print_records_flags(command: ArgumentParser) -> None:
    command.add_argument("ids", nargs="*", metavar="ID", help="ids or tag texts; else every anchor")
    command.add_argument("--project", help="only this project's anchors")
    add_output(command, "FILE.pdf")


def print_records(site: Site, arguments: Namespace) -> int:
    pictures = partial(photos.content_of, site)
    return _save(records_pdf(_chosen(site, arguments), site.fonts, pictures), arguments)


def print_tags_flags(command: ArgumentParser) -> None:
    print_records_flags(command)
    command.add_argument("--layout", help="a label sheet such as L7160, or single")
    command.add_argument("--skip", type=int, default=0, metavar="N", help="labels already used")


def print_tags(site: Site, arguments: Namespace) -> int:
    layout = arguments.layout or DEFAULT
    return _save(tags_pdf(_chosen(site, arguments), layout, site.fonts, arguments.skip), arguments)


def export_flags(command: ArgumentParser) -> None:
    command.add_argument("--project", help="only this project's anchors")
    add_output(command)


def export(site: Site, arguments: Namespace) -> int:
    from siteapp.reports.register import export_register

    progress, name = terminal_progress(), str(arguments.output)
    try:
        anchors = export_register(site, arguments.project, arguments.output, progress)
    finally:
        wipe(progress)
    if arguments.json:
        print_json({"ok": True, "file": name, "anchors": anchors})
    else:
        print(f"Wrote {name}: {counted(anchors, 'anchor')}.")
    return YES


def handover_flags(command: ArgumentParser) -> None:
    command.add_argument("--project", required=True, metavar="NAME")
    add_output(command, "FILE.pdf")


def handover(site: Site, arguments: Namespace) -> int:
    from siteapp.reports.handover.document import write_handover

    progress, name = terminal_progress(), str(arguments.output)
    try:
        printed = write_handover(site, arguments.project, arguments.output, progress)
    finally:
        wipe(progress)
    for warning in printed.warnings:
        complain(warning)
    if arguments.json:
        print_json({"ok": True, "file": name, "pages": printed.pages, "warnings": printed.warnings})
    else:
        print(f"Wrote {name}: {counted(printed.pages, 'page')}.")
    return YES
