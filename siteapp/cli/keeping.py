"""`sync`, `device`, `verify`, `backup` and `restore`."""

from argparse import Namespace
from dataclasses import asdict

from siteapp.cli.output import NO, YES, print_json, print_table
from siteapp.cli.progress import terminal_progress, wipe
from siteapp.cli.reviewing import sign
from siteapp.model.errors import InputError
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.services import backups
from siteapp.services.progress import Progress
from siteapp.services.site import Site
from siteapp.services.sync import office, sync_client, sync_files
from siteapp.services.sync.sync_client import Synced


def _tell(arguments: Namespace, words: str, content: Json, ok: bool = True) -> int:
    if arguments.json:
        print_json({"ok": ok} | content)
    else:
        print(words)
    return YES if ok else NO


def _exchanged(site: Site, arguments: Namespace, progress: Progress) -> Synced:
    if arguments.status:
        return Synced()
    if arguments.to:
        return sync_files.write_file(site, arguments.to, progress)
    if arguments.source:
        sign(site, arguments)
        return sync_files.read_file(site, arguments.source, progress)
    return sync_client.sync(site, arguments.url, arguments.token, progress)


def sync(site: Site, arguments: Namespace) -> int:
    ways = (arguments.url or arguments.token, arguments.to, arguments.source, arguments.status)
    if sum(map(bool, ways)) > 1:
        raise InputError("Give one of an address with its --token, --to, --from and --status.")
    progress = terminal_progress()
    try:
        result = _exchanged(site, arguments, progress)
    finally:
        wipe(progress)
    standing = sync_client.standing(site)
    files = sync_files.vouched(site) if arguments.status else []
    lines = [f"{one['at'][:16]} UTC: {one['who']} vouched for {one['file']}" for one in files]
    words = "\n".join([*(lines if arguments.status else [result.words]), standing.words])
    return _tell(arguments, words, asdict(result) | asdict(standing) | {"files": files})


def device(site: Site, arguments: Namespace) -> int:
    act, name = arguments.act, arguments.name
    if act != "list" and not name:
        raise InputError(f"Name the device to {act}.")
    if act == "enrol":
        token = office.enrol(site, name, arguments.role)
        return _tell(
            arguments, f"On the device: siteapp sync URL --token {token}", {"token": token}
        )
    if act == "revoke":
        office.revoke(site, name)
    found = office.devices(site)
    if arguments.json:
        print_json([asdict(one) for one in found])
    else:
        print_table([("Device", "Role", ""), *((d.name, d.role, d.standing) for d in found)])
    return YES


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
    return _tell(arguments, "\n".join(lines), asdict(found), not found.problems)


def backup(site: Site, arguments: Namespace) -> int:
    backups.backup(site, arguments.output, arguments.replace)
    return _tell(arguments, f"Wrote {arguments.output}.", {"file": str(arguments.output)})


def restore(site: Site, arguments: Namespace) -> int:
    aside = backups.restore(site, arguments.file, arguments.replace)
    words = "Restored." + (f" The log that was here is now {aside}." if aside else "")
    return _tell(arguments, words, {"replaced": aside and str(aside)})
