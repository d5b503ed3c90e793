"""A faulty device sends an entry whose hash is right, but whose payload makes no sense."""

import gzip
import json
from contextlib import suppress
from datetime import datetime

import pytest
from site_rig import Job, logged, shown
from story_rig import FAIL, ROD, anchors_of, design, send, status, sync_file

from siteapp.model.errors import SiteError
from siteapp.model.events.event import canonical, hash_of
from siteapp.services import backups
from siteapp.services.review import proofs, reviews
from siteapp.services.schedule import projects
from siteapp.services.sync import sync_files

# The fields of an entry in a sync file, in their order.
FIELDS = (
    "id", "device", "seq", "stream", "stream_order", "kind", "version", "who", "at", "zone",
    "payload", "previous", "hash",
)  # fmt: skip


def emptied(_payload):
    return {}


def mistyped(payload):
    return {key: [[None]] for key in payload}


def spoiled_file(device, kind, spoil):
    """The device's sync file with its last entry of that kind spoiled, and that entry's id.

    The hashes from there on are made again, as the device itself would have made them.
    """
    path = sync_file(device)
    lines = [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]
    header = lines[0]
    own = [item for line in lines for item in line.get("events", ()) if item[1] == header["from"]]
    target = [item for item in own if item[FIELDS.index("kind")] == kind][-1]
    previous = target[FIELDS.index("previous")]
    for item in own[own.index(target) :]:
        row = dict(zip(FIELDS, item, strict=True)) | {"previous": previous}
        if item is target:
            row["payload"] = canonical(spoil(json.loads(row["payload"])))
        row["hash"] = previous = hash_of(row | {"at": datetime.fromisoformat(row["at"])})
        item[:] = row.values()
    for head in header["heads"]:
        if head[1] == header["from"]:
            head[3] = previous
    path.write_bytes(gzip.compress("\n".join(map(json.dumps, lines)).encode()))
    return path, target[0]


def take_in(site, path):
    """The refusal may come as an error, but only as one that is worded for the user."""
    with suppress(SiteError):
        sync_files.read_file(site, path)


def kept(site):
    """The text of each file that was set aside."""
    contents = [path.read_bytes() for path in (site.folder / "kept").glob("*")]
    return [(gzip.decompress(c) if c.startswith(b"\x1f\x8b") else c).decode() for c in contents]


ACTS = {
    "released": lambda crew, anchor: reviews.release(crew, [anchor], "The engineer agrees"),
    "accepted": lambda crew, anchor: reviews.accept(crew, [anchor], "The engineer agrees"),
    "amended": lambda crew, anchor: reviews.correct(crew, [anchor], {"embedment": 125}, "Slip"),
    "scheduled": lambda crew, _: design(crew, embedment=80, tension=10),
    "tested": lambda crew, anchor: proofs.record_test(crew, anchor, FAIL),
    "recalled": lambda crew, _: reviews.hold_batch(crew, "L2211", "Recalled by the maker"),
    "project": lambda crew, _: projects.configure(crew, "Depot", {"proof_least": 1}),
    "run_started": lambda crew, _: Job(crew, ROD).until("drill"),
}


@pytest.fixture
def short(site):
    """An anchor that is on hold, since it is only 80 mm deep."""
    design(site)
    return logged(site, embedment=80)[0]


@pytest.mark.parametrize("spoil", [emptied, mistyped])
@pytest.mark.parametrize("kind", ACTS)
def test_it_is_refused_and_kept_and_the_log_goes_on(site, tablets, command, short, kind, spoil):
    send(site, crew := tablets())
    ACTS[kind](crew, short)
    path, entry = spoiled_file(crew, kind, spoil)
    take_in(site, path)
    assert any(entry in text for text in kept(site))
    # Each command opens the log afresh.
    listed = command("list", "--json")[1]
    assert [(one["id"], one["status"]) for one in listed] == [(short, "on_hold")]
    assert command("verify")[0] == 0
    (later,) = logged(site, "C1", **ROD, batch="M7")
    assert status(site, later) == "cured"


def test_a_run_that_lost_its_report_of_a_problem_is_not_cured(site, tablets, time):
    Job(crew := tablets(), ROD).until().answer("disturbed")
    time.passes(hours=1)
    path, entry = spoiled_file(crew, "answered", mistyped)
    take_in(site, path)
    assert any(entry in text for text in kept(site))
    assert anchors_of(site, "cured") == []


def test_it_can_come_twice_and_the_log_still_syncs_with_others(site, tablets, short):
    send(site, crew := tablets())
    reviews.release(crew, [short], "The engineer agrees")
    path, _ = spoiled_file(crew, "released", mistyped)
    take_in(site, path)
    before = shown(site), kept(site)
    take_in(site, path)
    assert (shown(site), kept(site)) == before
    take_in(third := tablets(), sync_file(site))
    assert (status(third, short), shown(third)) == ("on_hold", shown(site))
    assert backups.verify(third).problems == []


def test_the_command_names_the_folder_that_keeps_it(site, tablets, command, short):
    send(site, crew := tablets())
    reviews.release(crew, [short], "The engineer agrees")
    _, out, errors = command("sync", "--from", spoiled_file(crew, "released", mistyped)[0])
    assert "kept" in out + errors


def test_the_same_file_unspoiled_is_taken_whole(site, tablets, short):
    send(site, crew := tablets())
    reviews.release(crew, [short], "The engineer agrees")
    sync_files.read_file(site, spoiled_file(crew, "released", dict)[0])
    assert (status(site, short), kept(site)) == ("cured", [])
