"""The flags of the commands for schedules, reviews and proof tests."""

import argparse
import re
from collections.abc import Callable
from pathlib import Path

from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES

Add = Callable[[str, str, str], argparse.ArgumentParser]
# The keys of proof.TEST_FIELDS. Importing that would load the design checks at every start.
_READINGS = {
    "load": "the load applied, in kN",
    "hold": "how long it was held, in s",
    "movement": "in mm",
    "gauge": "which gauge was used",
    "result": "pass or fail",
}


def _status(typed: str) -> str:
    return re.sub(r"[ -]", "_", typed.strip().lower())


def add_filters(command: argparse.ArgumentParser) -> None:
    command.add_argument("--project")
    command.add_argument("--mark")
    command.add_argument("--location")
    command.add_argument("--status", choices=STATUSES, type=_status)
    command.add_argument("--batch")
    meanings = "; ".join(f"{flag}: {words.lower()}" for flag, words in FLAGS.items())
    command.add_argument("--flag", choices=FLAGS, help=meanings)


def _by(command: argparse.ArgumentParser) -> None:
    command.add_argument("--by", metavar="NAME", help="who; else the device's name, or the login")


def add_supervising(add: Add) -> None:
    _schedules(add)
    _reviews(add)
    proof = add("proof", "reviewing:proof", "Proof tests: the lots, the draw, a load or a result")
    proof.add_argument("id", nargs="*", metavar="ID", help="alone, it shows the test load")
    proof.add_argument("--project", help="show this project's lots")
    proof.add_argument("--draw", action="store_true", help="draw what the samples lack")
    for name, words in _READINGS.items():
        proof.add_argument(f"--{name}", metavar="X", help=words)
    _by(proof)


def _schedules(add: Add) -> None:
    taking = add("import", "scheduling:import_file", "Take in an anchor schedule, CSV or XLSX")
    taking.add_argument("file", type=Path, metavar="FILE")
    taking.add_argument("--project", required=True, metavar="NAME")
    taking.add_argument("--dry-run", action="store_true", help="show the preview; store nothing")
    taking.add_argument("--replace", action="store_true", help="remove marks that the file lacks")
    _by(taking)
    template = add("template", "scheduling:template", "A schedule to fill in, as .csv or .xlsx")
    template.add_argument("-o", "--output", type=Path, required=True, metavar="FILE")
    for name, words in {
        "shopping": "What the anchors that are still planned will take",
        "dashboard": "How a project stands, and what needs a decision",
    }.items():
        add(name, f"scheduling:{name}", words).add_argument("--project", required=True)


def _reviews(add: Add) -> None:
    def act(name: str, words: str) -> argparse.ArgumentParser:
        command = add(name, f"reviewing:{name}", words)
        command.add_argument(
            "ids", nargs="*", metavar="ID", help="ids or tag texts; else --project and a filter"
        )
        add_filters(command)
        _by(command)
        return command

    act("accept", "Accept anchors").add_argument("--reason", help="releases any hold as well")
    act("reject", "Reject anchors").add_argument("--reason", required=True)
    release = act("release", "Release a hold, a rejection or a recalled batch")
    release.add_argument("--reason", required=True)
    act("hold", "Put anchors, or a whole batch, on hold").add_argument("--reason", required=True)
    note = act("note", "Leave a note on anchors")
    note.add_argument("--text", required=True)
    readers = ("supervisor", "installer", "nobody")
    note.add_argument("--to", choices=readers, default=readers[0], help="whom it waits for")
    inspect = act("inspect", "Record a later inspection")
    inspect.add_argument("--finding", required=True)
    inspect.add_argument("--defect", action="store_true", help="puts the anchor on hold")
    correct = act("correct", "Correct a record; the original stays in its history")
    correct.add_argument("--set", action="append", required=True, metavar="FIELD=VALUE")
    correct.add_argument("--reason", required=True)
    withdraw = add("withdraw", "reviewing:withdraw", "Take back a test, inspection, note or hold")
    withdraw.add_argument("event", metavar="EVENT_ID", help="as `siteapp show` lists it")
    withdraw.add_argument("--reason", required=True)
    _by(withdraw)
