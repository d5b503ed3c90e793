"""Logs, backups, sync files and tags of format 0001 open whole, and open runs go on."""

import sqlite3
from contextlib import closing
from datetime import timedelta

from site_rig import Job, open_site, shown, tablet
from upgrade.old_logs import BEFORE, OLD, WAYS, by_id, events_in, events_of, record, unpacked
from web_rig import client, served

from siteapp.services import backups, records
from siteapp.services.work import photos, runs

OLD_EVENTS = events_in(unpacked("sync"))


def job(site, label):
    return Job(site, run=record(site, label).run)


def test_events_ids_digests_and_photos_stay(arrived, tmp_path):
    events = events_of(arrived, tmp_path)
    assert {name: events.get(name) for name in OLD_EVENTS} == OLD_EVENTS
    now = by_id(arrived)
    assert {anchor: (one.label, one.digest) for anchor, one in now.items()} == {
        old["id"]: (old["label"], old["digest"]) for old in BEFORE
    }
    (photo,) = record(arrived, "Sound/1").photos
    assert photos.content_of(arrived, photo.hash).startswith(b"\xff\xd8")
    assert backups.verify(arrived).problems == []


def test_every_way_gives_the_same_records(upgraded, tmp_path, time):
    for way in ("backup", "sync file"):
        with closing(tablet(tmp_path / way, time)) as other:
            WAYS[way](other, tmp_path)
            assert shown(other) == shown(upgraded), way


def test_the_log_is_copied_first_and_upgraded_once(upgraded, own_folder, time):
    first = shown(upgraded)
    with closing(open_site(own_folder, time)) as again:
        assert shown(again) == first
    (copy,) = own_folder.glob("*-format-0001-*.sqlite")
    with closing(sqlite3.connect(copy)) as kept:
        assert kept.execute("SELECT version_num FROM alembic_version").fetchall() == [("0001",)]
        assert {name for (name,) in kept.execute("SELECT id FROM event")} == OLD_EVENTS.keys()


def test_a_printed_tag_finds_its_anchor(upgraded):
    found = {old["id"]: records.find(upgraded, old["tag"]) for old in BEFORE}
    assert [one.id for one in found.values()] == list(found)
    # Deeper/1 was drilled to 125, and its old tag says 200.
    changed = [old["label"] for old in BEFORE if found[old["id"]].tag != old["tag"]]
    assert set(changed) <= {"Deeper/1"}


async def test_a_printed_address_opens_the_tag_page(upgraded):
    path = OLD["Sound/1"]["tag"].removeprefix("https://anchors.example.org")
    async with served(upgraded) as address, client(address) as visitor:
        reply = await visitor.get(path)
    assert reply.status == 200
    assert "Accepted" in reply.page


def test_an_open_run_goes_on_from_its_step(upgraded, time):
    labels = [f"At{step}/1" for step in ("Set", "Inject", "Cartridge", "Brush", "Drill")]
    labels += ["AtTemperature/1", "AtTorque/1"]
    offered = {run.id for run in runs.unfinished(upgraded)}
    for label in labels:
        one = job(upgraded, label)
        assert one.step.key == OLD[label]["step"], label
        assert one.id in offered or label == "AtTorque/1"
        one.until(batch="K100")
    time.passes(days=1)
    for label in labels:
        done = job(upgraded, label).until().record()
        assert (done.status, done.deviations, done.batches) == ("cured", (), ("K100",)), label
        assert all(line.at for line in done.steps), label
    assert backups.verify(upgraded).problems == []


def test_a_working_time_that_was_running_runs_on(upgraded, time):
    """PE 510 gives 30 min at 20 °C, and the hole was injected a minute before the upgrade."""
    assert job(upgraded, "AtSet/1").step.deadline == time.wall + timedelta(minutes=29)


def test_a_run_at_a_stop_is_still_stopped(upgraded):
    stopped = job(upgraded, "AtStop/1")
    assert stopped.step.title == "STOP"
    done = stopped.answer("record").until(batch="K100").record()
    assert (done.status, done.built["embedment"]) == ("on_hold", 80)


def test_a_tap_from_before_the_upgrade_can_be_undone(upgraded):
    assert job(upgraded, "AtBrush/1").undo().step.key == "clean-CAC-1"


def test_same_again_follows_an_old_run(upgraded, time):
    again = job(upgraded, "AtTorque/1").again().until(batch="K100")
    time.passes(hours=1)
    assert (again.record().label, again.record().status) == ("AtTorque/2", "cured")
