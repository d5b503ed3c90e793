"""A tablet that still runs the release of format 0001, and an office that is upgraded.

The tablet is the released code itself, taken from git and run in a process of its own.
"""

import asyncio
import gzip
import os
import subprocess
import sys
from contextlib import closing

import pytest
from site_rig import schedule, shown, statuses, tablet
from upgrade.old_logs import OLD, events_in, events_of, old_file, record
from web_rig import served

from siteapp.model.search import Search
from siteapp.services import backups, records
from siteapp.services.review import reviews
from siteapp.services.sync import office, sync_client, sync_files
from siteapp.services.work import photos

TOLD = "Update this one"
_OPENING = """
import io, pathlib, sys
from PIL import Image
from site_rig import UH_300, FakeTime, Job, logged, tablet
from siteapp.services import photos, records
from siteapp.store.database import SCHEMA
assert SCHEMA == "0001"
site = tablet(pathlib.Path(sys.argv[1]), FakeTime())
"""
_A_DAYS_WORK = f"""
job = Job(site, run=records.find(site, "{OLD["AtDrill/1"]["id"]}").run).until(batch="K100")
Image.new("RGB", (16, 16), "red").save(picture := io.BytesIO(), "PNG")
photos.attach(site, job.id, [job.anchor(1)], "Set", picture.getvalue())
"""
_MORE_WORK = 'logged(site, "Later", **UH_300, batch="K100")'


class OldTablet:
    """It last synced before the office was upgraded, so it holds the sample log."""

    def __init__(self, release, folder):
        self.release, self.folder, self.log = release, folder, old_file(folder / "log.sqlite")

    def _python(self, *words):
        environment = os.environ | {
            "PYTHONPATH": os.pathsep.join(map(str, (self.release, self.release / "tests"))),
            "SITEAPP_HOME": str(self.folder),
            "SITEAPP_DB": str(self.log),
        }
        done = subprocess.run(
            [sys.executable, *map(str, words)],
            cwd=self.release,
            env=environment,
            capture_output=True,
            encoding="utf-8",
        )
        assert "Traceback" not in done.stderr, done.stderr
        return done.stdout + done.stderr

    def does(self, work):
        self._python("-c", _OPENING + work, self.folder)

    def sync(self, *words):
        """What the command tells its user."""
        return self._python("-m", "siteapp", "sync", *words)

    def events(self):
        self.sync("--to", path := self.folder / "events.sync")
        return events_in(gzip.decompress(path.read_bytes()))


@pytest.fixture
def crew(release, tmp_path):
    old = OldTablet(release, tmp_path / "tablet")
    old.does(_A_DAYS_WORK)
    return old


def raise_the_load(site):
    """From 45 to 80 kN, which overloads the anchor that the tablet sets meanwhile."""
    line = "AtDrill,Level 2,UH 300,M16,8.8,125,1,C25/30,no,0,80"
    assert schedule(site, line, project="AtDrill").ok


def assert_delivered(site, crew, scratch, status):
    sent, held = crew.events(), events_of(site, scratch)
    assert {name: held.get(name) for name in sent} == sent
    anchor = record(site, "AtDrill/1")
    assert anchor.status == status
    assert photos.content_of(site, anchor.photos[0].hash)
    assert backups.verify(site).problems == []


async def test_it_delivers_by_address_and_is_told_to_upgrade(upgraded, crew, tmp_path, time):
    raise_the_load(upgraded)
    token = office.enrol(upgraded, "Tablet 1")
    async with served(upgraded) as address:
        told = await asyncio.to_thread(crew.sync, address, "--token", token)
        assert_delivered(upgraded, crew, tmp_path, "on_hold")
        assert TOLD in told

        # Having been told, it goes on delivering.
        crew.does(_MORE_WORK)
        assert TOLD in await asyncio.to_thread(crew.sync)
        assert records.count(upgraded, Search("Depot", mark="Later")) == 1

        # Once it is upgraded, it takes in what it could not read.
        with closing(tablet(crew.folder, time)) as new:
            await asyncio.to_thread(sync_client.sync, new)
            assert shown(new) == shown(upgraded)


async def test_it_delivers_to_an_office_that_has_written_nothing_yet(upgraded, crew, tmp_path):
    token = office.enrol(upgraded, "Tablet 1")
    async with served(upgraded) as address:
        await asyncio.to_thread(crew.sync, address, "--token", token)
    assert_delivered(upgraded, crew, tmp_path, "curing")


def test_it_delivers_by_file_and_is_told_to_upgrade(upgraded, crew, tmp_path, time):
    raise_the_load(upgraded)
    crew.sync("--to", up := tmp_path / "tablet.sync")
    sync_files.read_file(upgraded, up)
    assert_delivered(upgraded, crew, tmp_path, "on_hold")
    sync_files.write_file(upgraded, down := tmp_path / "office.sync")
    assert TOLD in crew.sync("--from", down)

    # Having been told, it goes on delivering.
    crew.does(_MORE_WORK)
    crew.sync("--to", up)
    sync_files.read_file(upgraded, up)
    assert records.count(upgraded, Search("Depot", mark="Later")) == 1

    # Once it is upgraded, it reads the file that it refused.
    with closing(tablet(crew.folder, time)) as new:
        sync_files.read_file(new, down)
        assert shown(new) == shown(upgraded)


_TWO_SUPERVISORS = """
from site_rig import B1, schedule
from siteapp.services import reviews, sync_files
other = tablet(site.folder / "other", FakeTime())
schedule(site, B1, project="Crossed")
anchors = logged(site, project="Crossed")
sync_files.write_file(site, site.folder / "start.sync")
sync_files.read_file(other, site.folder / "start.sync")
reviews.reject(site, anchors, "It turns by hand")
reviews.note(site, anchors, "Look at the nut", "installer")
reviews.release(site, anchors, "It was the nut that turned")
reviews.note(other, anchors, "The concrete is cracked")
reviews.reject(other, anchors, "It pulled out")
sync_files.write_file(site, site.folder / "one.sync")
sync_files.write_file(other, site.folder / "other.sync")
"""


def test_an_old_release_does_not_lift_the_rejection_that_it_never_saw(site, release, tmp_path):
    old = OldTablet(release, tmp_path / "tablet")
    old.does(_TWO_SUPERVISORS)
    for name in ("other.sync", "one.sync"):
        sync_files.read_file(site, old.folder / name)
    assert statuses(site, project="Crossed")["B1/1"] == "rejected"


_RAISED_AFTER_AN_ACCEPTANCE = """
from site_rig import B1, HEADER, schedule
from siteapp.services import reviews, sync_files
def design(tension):
    line = f"{B1.removesuffix('45')}{tension},200,400"
    assert schedule(site, line, header=HEADER + ",edge_front,thickness", project="Raised").ok
design(5)
near = logged(site, project="Raised", edge_front=30, set_at="2026-02-27T08:00Z")
reviews.accept(site, near, "Too near the edge, but it carries only 5 kN")
site.clock = (later := FakeTime()).passes(hours=5) or later.clock()
design(35)
sync_files.write_file(site, pathlib.Path(sys.argv[1], "raised.sync"))
"""


@pytest.mark.sqlite
def test_an_old_release_does_not_cover_a_load_that_was_raised_after_it(site, release, tmp_path):
    (folder := tmp_path / "old").mkdir()
    OldTablet(release, folder).does(_RAISED_AFTER_AN_ACCEPTANCE)
    sync_files.read_file(site, folder / "raised.sync")
    assert statuses(site, project="Raised")["B1/1"] == "on_hold"


_REPLACED_AND_RELEASED = """
from site_rig import B1, HEADER, schedule
from siteapp.services import reviews, sync_files
line = "B1,Level 2,UH 300,M16,8.8,125,2,C25/30,no,0,75,2,400,400"
assert schedule(site, line, header=HEADER + ",columns,spacing_x,thickness", project="Two places").ok
first, second = logged(site, project="Two places", count=2)
reviews.reject(site, [first], "It turns by hand")
logged(site, project="Two places")
reviews.release(site, [first], "It was the nut that turned")
sync_files.write_file(site, pathlib.Path(sys.argv[1], "pair.sync"))
"""


@pytest.mark.sqlite
def test_an_old_replacement_does_not_stand_in_for_its_plates_other_place(site, release, tmp_path):
    (folder := tmp_path / "old").mkdir()
    OldTablet(release, folder).does(_REPLACED_AND_RELEASED)
    sync_files.read_file(site, folder / "pair.sync")
    (second,) = (one for one in records.search(site, Search("Two places")) if one.number == 2)
    reviews.reject(site, [second.id], "It pulled out")
    assert statuses(site, project="Two places")["B1/4"] == "planned"
