"""`verify`, `backup` and `restore`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from siteapp.cli.flags import add_output
from siteapp.cli.output import tell
from siteapp.model.text import printable
from siteapp.services import backups
from siteapp.services.site import Site


def verify_flags(command: ArgumentParser) -> None:
    command.add_argument("--repair", action="store_true", help="make the lists again")


def verify(site: Site, arguments: Namespace) -> int:
    found = backups.verify(site)
    if found.problems and found.repairable and arguments.repair:
        backups.repair_lists(site)
        found = backups.verify(site)
    whole = "The log is whole." if found.heads else f"The log {site.database.name} has no entries."
    lines = [printable(problem) for problem in found.problems] or [whole]
    if found.problems and found.repairable:
        lines.append("The journal is whole: `siteapp verify --repair` makes the lists again.")
    if found.photos_awaited:
        lines.append(f"Photos that are still on other devices: {found.photos_awaited}.")
    lines += [
        f"Device {name}: {seq} entries, ending {end}" for name, (seq, end) in found.heads.items()
    ]
    return tell(arguments, "\n".join(lines), asdict(found), not found.problems)


def backup_flags(command: ArgumentParser) -> None:
    add_output(command)
    command.add_argument("--replace", action="store_true", help="write over that file")


def backup(site: Site, arguments: Namespace) -> int:
    backups.backup(site, arguments.output, arguments.replace)
    return tell(arguments, f"Wrote {arguments.output}.", {"file": str(arguments.output)})


def restore_flags(command: ArgumentParser) -> None:
    command.add_argument("file", type=Path, metavar="FILE")
    command.add_argument("--replace", action="store_true", help="put the log that is here aside")


def restore(site: Site, arguments: Namespace) -> int:
    aside = backups.restore(site, arguments.file, arguments.replace)
    words = "Restored." + (f" The log that was here is now {aside}." if aside else "")
    return tell(arguments, words, {"replaced": aside and str(aside)})
