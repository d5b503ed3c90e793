"""The flags of the commands that move and keep the log."""

from argparse import ArgumentParser
from collections.abc import Callable
from pathlib import Path


def add_keeping(add: Callable[[str, str, str], ArgumentParser]) -> None:
    sync = add("sync", "keeping:sync", "Exchange work with the office, or through a file")
    sync.add_argument("url", nargs="?", metavar="URL", help="else the one that was last used")
    sync.add_argument("--token", help="from `siteapp device enrol`; needed once")
    sync.add_argument("--to", type=Path, metavar="FILE", help="write the whole journal to a file")
    sync.add_argument("--from", dest="source", type=Path, metavar="FILE", help="take a file in")
    sync.add_argument("--by", metavar="NAME", help="who vouches for that file")
    sync.add_argument("--status", action="store_true", help="only say what is unsent")
    device = add("device", "keeping:device", "List, enrol or revoke the devices that sync here")
    device.add_argument("act", nargs="?", default="list", choices=("list", "enrol", "revoke"))
    device.add_argument("name", nargs="?")
    device.add_argument("--role", choices=("installer", "supervisor"))
    verify = add("verify", "keeping:verify", "Check the journal, its photos and its lists")
    verify.add_argument("--repair", action="store_true", help="make the lists again")
    backup = add("backup", "keeping:backup", "Copy the log, photos and all, while it is in use")
    backup.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    backup.add_argument("--replace", action="store_true", help="write over that file")
    restore = add("restore", "keeping:restore", "Bring a backup back")
    restore.add_argument("file", type=Path, metavar="FILE")
    restore.add_argument("--replace", action="store_true", help="put the log that is here aside")
