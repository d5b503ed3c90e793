"""`import`, `left-out`, `template`, `shopping` and `dashboard`."""

import shutil
from argparse import ArgumentParser, Namespace
from pathlib import Path

from siteapp.cli.flags import add_by, add_output, sign
from siteapp.cli.output import NO, YES, print_json, print_sections
from siteapp.cli.progress import terminal_progress, wipe
from siteapp.model.errors import InputError
from siteapp.model.text import printable
from siteapp.schedule.choices import Choices, read_columns
from siteapp.schedule.result import LARGEST_FILE
from siteapp.screens.parts.charts import progress_charts
from siteapp.services.files import write_whole
from siteapp.services.review import dashboard as dashboards
from siteapp.services.schedule import omissions, schedules
from siteapp.services.schedule.projects import project_named
from siteapp.services.schedule.schedule_text import outcome, sections_with_rows
from siteapp.services.site import Site
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.schedule.shopping import shopping_sections
from siteapp.workflows.standing.completeness import LEFT_OUT
from siteapp.workflows.wording.plan_text import Line

_MOST_ROWS = 100


def import_file_flags(command: ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE")
    command.add_argument("--project", required=True, metavar="NAME")
    command.add_argument("--dry-run", action="store_true", help="show the preview; store nothing")
    command.add_argument("--replace", action="store_true", help="remove marks that the file lacks")
    command.add_argument(
        "--skip-problems", action="store_true", help="store the sound lines, and list the rest"
    )
    for flag, metavar, words in (
        ("--column", "HEADER=FIELD", "say what a column holds, or =ignore"),
        ("--sheet", "NAME", "read only the sheets that are named"),
        ("--harmless", "ROW", "say that a remark, by its row or its words, is harmless"),
    ):
        command.add_argument(flag, action="append", default=[], metavar=metavar, help=words)
    add_by(command)


def import_file(site: Site, arguments: Namespace) -> int:
    sign(site, arguments)
    try:
        with arguments.file.open("rb") as file:
            # The one byte more tells the reader that the file is too large.
            raw = file.read(LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{printable(str(arguments.file))}: {error.strerror}.") from None
    columns = read_columns(arguments.column)
    choices = Choices(columns, tuple(arguments.sheet), tuple(arguments.harmless))
    progress = terminal_progress()
    try:
        preview = schedules.import_schedule(
            site,
            arguments.project,
            raw,
            arguments.dry_run,
            arguments.replace,
            progress,
            choices,
            arguments.skip_problems,
        )
    finally:
        wipe(progress)
    if arguments.json:
        print_json(preview.to_json())
    else:
        sections = sections_with_rows(preview, None, _MOST_ROWS)
        print_sections(f"Schedule of {preview.project}", sections)
        print(f"\n{outcome(preview)}")
        if preview.reading.rows and not (preview.ok or preview.stored):
            print("--skip-problems imports the sound lines, and keeps a list of the others.")
    return YES if preview.ok else NO


def left_out_flags(command: ArgumentParser) -> None:
    command.add_argument("--project", required=True, metavar="NAME")
    command.add_argument(
        "--dismiss", action="append", default=[], metavar="MARK", help="a line's mark, or its id"
    )
    command.add_argument("--reason", help="why the line is not needed")
    add_by(command)


def left_out(site: Site, arguments: Namespace) -> int:
    sign(site, arguments)
    project = project_named(site, arguments.project).name
    if arguments.dismiss or arguments.reason:
        omissions.dismiss(site, project, arguments.dismiss, arguments.reason)
    known = omissions.imports_of(site, project)
    if arguments.json:
        dismissed = [one.to_json() | {"reason": one.dismissed} for one in known.dismissed]
        print_json({"left_out": [one.to_json() for one in known.open], "dismissed": dismissed})
        return YES
    sections = [
        (LEFT_OUT, [Line(one.name, one.words, f"id {one.id}") for one in known.open]),
        ("Dismissed", [Line(one.name, one.dismissed or "") for one in known.dismissed]),
    ]
    heading = f"{project}: {len(known.open) or 'nothing'} left out"
    print_sections(heading, [section for section in sections if section[1]])
    return YES


def template_flags(command: ArgumentParser) -> None:
    add_output(command)


def template(_site: Site, arguments: Namespace) -> int:
    from siteapp.schedule.template import template as content_of

    name, kind = printable(str(arguments.output)), arguments.output.suffix.lower()[1:]
    if kind not in ("csv", "xlsx"):
        raise InputError(f"{name}: the file's name must end in .csv or .xlsx.")
    write_whole(arguments.output, content_of(kind))
    if arguments.json:
        print_json({"ok": True, "file": str(arguments.output)})
    else:
        print(f"Wrote {name}.")
    return YES


def shopping_flags(command: ArgumentParser) -> None:
    command.add_argument("--project", required=True)


def shopping(site: Site, arguments: Namespace) -> int:
    project = project_named(site, arguments.project).name
    items = schedules.shopping(site, project)
    if arguments.json:
        print_json([item.to_json() for item in items])
    else:
        heading = f"Shopping list for {project}" if items else f"{project} has nothing left to set."
        print_sections(heading, shopping_sections(items, site.settings.discard_ml))
    return YES


def dashboard_flags(command: ArgumentParser) -> None:
    command.add_argument("--project", required=True)


def dashboard(site: Site, arguments: Namespace) -> int:
    board = dashboards.dashboard(site, arguments.project)
    if arguments.json:
        print_json(board.to_json())
        return YES
    print(f"{board.project}: {sum(board.total.values())} anchors")
    if board.flags:
        print("\nNeeds attention")
    for flag, number in board.flags.items():
        print(f"{number:>6}  {FLAGS[flag]} (--flag {flag})")
    if board.left_out:
        print_sections("", [(LEFT_OUT, [Line(one.name, one.words) for one in board.left_out])])
    if board.upgraded:
        lines = [Line("", f"{one.label} ({one.anchor}): {one.words}") for one in board.upgraded]
        print_sections("", [(FLAGS["upgraded"], lines)])
    width = min(100, max(40, shutil.get_terminal_size((100, 24)).columns - 1))
    for title, chart in progress_charts(board, width):
        print(f"\n{title}\n{chart}")
    return YES
