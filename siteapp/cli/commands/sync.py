"""`sync` and `device`."""

from argparse import ArgumentParser, Namespace
from dataclasses import asdict
from pathlib import Path

from siteapp.cli.flags import sign
from siteapp.cli.output import YES, print_json, print_table, tell
from siteapp.cli.progress import terminal_progress, wipe
from siteapp.model.errors import InputError
from siteapp.services.progress import Progress
from siteapp.services.site import Site
from siteapp.services.sync import office, sync_client, sync_files
from siteapp.services.sync.sync_client import Synced


def _exchanged(site: Site, arguments: Namespace, progress: Progress) -> Synced:
    if arguments.status:
        return Synced()
    if arguments.to:
        return sync_files.write_file(site, arguments.to, progress)
    if arguments.source:
        sign(site, arguments)
        return sync_files.read_file(site, arguments.source, progress)
    return sync_client.sync(site, arguments.url, arguments.token, progress)


def sync_flags(command: ArgumentParser) -> None:
    command.add_argument("url", nargs="?", metavar="URL", help="else the one that was last used")
    command.add_argument("--token", help="from `siteapp device enrol`; needed once")
    command.add_argument(
        "--to", type=Path, metavar="FILE", help="write the whole journal to a file"
    )
    command.add_argument("--from", dest="source", type=Path, metavar="FILE", help="take a file in")
    command.add_argument("--by", metavar="NAME", help="who vouches for that file")
    command.add_argument("--status", action="store_true", help="only say what is unsent")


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
    return tell(arguments, words, asdict(result) | asdict(standing) | {"files": files})


def device_flags(command: ArgumentParser) -> None:
    command.add_argument("act", nargs="?", default="list", choices=("list", "enrol", "revoke"))
    command.add_argument("name", nargs="?")
    command.add_argument("--role", choices=("installer", "supervisor"))


def device(site: Site, arguments: Namespace) -> int:
    act, name = arguments.act, arguments.name
    if act != "list" and not name:
        raise InputError(f"Name the device to {act}.")
    if act == "enrol":
        token = office.enrol(site, name, arguments.role)
        return tell(arguments, f"On the device: siteapp sync URL --token {token}", {"token": token})
    if act == "revoke":
        office.revoke(site, name)
    found = office.devices(site)
    if arguments.json:
        print_json([asdict(one) for one in found])
    else:
        print_table([("Device", "Role", ""), *((d.name, d.role, d.standing) for d in found)])
    return YES
