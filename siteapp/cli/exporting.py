"""`export` and `handover`."""

from argparse import Namespace

from siteapp.cli.output import YES, complain, print_json
from siteapp.cli.progress import terminal_progress, wipe
from siteapp.reports.wording import counted
from siteapp.services.site import Site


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
