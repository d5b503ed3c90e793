"""Logs that worked apart come together, here through files."""

import gzip
import json
import random
import shutil

import pytest
from site_rig import B1, UH_300, FakeTime, Job, logged, schedule, shown, statuses, tablet
from web.web_support import picture

from siteapp.model.errors import DamagedError, InputError, NewerReleaseError, RefusedError
from siteapp.services import backups, records
from siteapp.services.review import reviews
from siteapp.services.schedule import projects
from siteapp.services.sync import sync_client, sync_files
from siteapp.services.work import photos


@pytest.fixture
def tablets(tmp_path, time):
    made = []

    def make(clock=time):
        made.append(tablet(tmp_path / f"tablet-{len(made)}", clock, f"Crew {len(made)}"))
        return made[-1]

    yield make
    for one in made:
        one.close()


def written(site):
    path = site.folder / f"{random.getrandbits(40)}.sync"
    sync_files.write_file(site, path)
    return path


def meet(*sites):
    for _ in range(2):
        for source in sites:
            path = written(source)
            for target in sites:
                sync_files.read_file(target, path)
    assert all(shown(site) == shown(sites[0]) for site in sites)
    assert all(backups.verify(site).problems == [] for site in sites)


def codes(site, anchor):
    return [note.code for note in records.find(site, anchor).deviations]


def test_three_devices_merge_to_the_same_records_in_any_order(site, tablets):
    dice, crews = random.Random(7), [tablets() for _ in range(3)]
    schedule(site, B1, B1.replace("B1", "B2"))
    files, entered = [written(site)], set()
    for turn in range(18):
        crew = dice.choice(crews)
        sync_files.read_file(crew, dice.choice(files) if turn > 8 else files[0])
        anchors = logged(crew, dice.choice(["B1", "B2", f"C{turn}"]), **UH_300)
        entered |= set(anchors)
        dice.choice([reviews.note, reviews.hold, reviews.reject])(crew, anchors, f"Turn {turn}")
        files.append(written(crew))
    targets = [site, tablets(), tablets()]
    for target in targets:
        for path in dice.sample(files * 2, 2 * len(files)):
            sync_files.read_file(target, path)
    assert shown(targets[0]) == shown(targets[1]) == shown(targets[2])
    assert {record["id"] for record in shown(site) if record["set_at"]} == entered
    notes = [entry["says"][-7:].strip() for record in shown(site) for entry in record["review"]]
    assert sorted(notes) == sorted(f"Turn {turn}" for turn in range(18))
    assert backups.verify(site).problems == []


def test_photos_travel_and_whoever_imports_is_on_record(site, tablets):
    job = Job(crew := tablets()).until()
    photos.attach(crew, job.id, [job.anchor(1)], "Set", picture())
    assert sync_client.standing(crew).unsent > 10
    assert sync_files.read_file(site, path := written(crew)).photos == 1
    assert sync_files.read_file(site, path).received == 0
    digest = job.record().photos[0].hash
    assert photos.content_of(site, digest) == photos.content_of(crew, digest)
    ((who, file),) = [(one["who"], one["file"]) for one in sync_files.vouched(site)]
    assert (who, file) == ("Crew A", path.name)
    sync_files.read_file(crew, written(site))
    assert sync_client.standing(crew).unsent == 0


def test_one_anchor_worked_on_two_devices_keeps_both_accounts_and_is_held(site, tablets):
    schedule(site, B1)
    meet(site, one := tablets(), other := tablets())
    (anchor,) = logged(one, batch="L1")
    assert logged(other, batch="L2", set_at="2026-03-01T12:00Z") == [anchor]
    meet(site, one, other)
    record = records.find(site, anchor)
    assert (codes(site, anchor), record.batches) == (["conflict"], ("L1", "L2"))
    assert record.set_at.hour == 12
    assert [event.kind for event in record.events].count("run_started") == 2


def test_a_run_handed_over_is_no_conflict_but_one_carried_on_twice_is(site, tablets):
    job = Job(site).until("drill")
    meet(site, crew := tablets())
    there = Job(crew, run=job.id).until("cartridge")
    meet(site, crew)
    assert job.codes() == []
    job.until(batch="L1"), there.until(batch="L2")
    meet(site, crew)
    assert (job.codes(), set(job.record().batches)) == (["conflict"], {"L1", "L2"})


def test_the_same_schedule_on_two_devices_is_not_doubled(site, tablets):
    schedule(site, B1), schedule(crew := tablets(), B1, project="DEPOT")
    logged(crew)
    meet(site, crew)
    assert len(projects.projects(site)) == 1
    assert [*statuses(site, status="cured"), *statuses(site, status="planned")] == [
        f"B1/{n}" for n in (1, 2, 3, 4)
    ]
    assert sum(record["status"] != "abandoned" for record in shown(site)) == 4


def test_the_same_anchor_set_from_two_copies_of_a_schedule_is_held(site, tablets):
    schedule(site, B1), schedule(crew := tablets(), B1)
    both = logged(site) + logged(crew)
    meet(site, crew)
    assert [codes(site, anchor) for anchor in both] == [["duplicate"]] * 2


def test_work_to_a_schedule_that_was_revised_meanwhile_is_judged_by_the_revision(site, tablets):
    schedule(site, B1, B1.replace("B1", "B2"))
    meet(site, crew := tablets())
    schedule(site, B1.replace(",45", ",40"), B1.replace("B1", "B2").replace(",45", ",60"))
    lighter, heavier = logged(crew) + logged(crew, "B2")
    meet(site, crew)
    assert (codes(site, lighter), codes(site, heavier)) == ([], ["overloaded"])
    assert "revised" in [hint.code for hint in records.find(site, lighter).hints]


def test_a_rejection_beats_an_acceptance_made_without_sight_of_it(site, tablets):
    anchors = logged(site, **UH_300)
    meet(site, crew := tablets())
    reviews.reject(site, anchors, "Loose"), reviews.accept(crew, anchors)
    meet(site, crew)
    assert statuses(crew) == {"B1/1": "rejected"}


def test_a_wrong_clock_on_another_device_changes_no_record(site, tablets):
    behind = FakeTime()
    behind.jumps(days=-400)
    job = Job(site).until()
    sync_files.read_file(crew := tablets(behind), written(site))
    behind.jumps(days=400)
    reviews.note(crew, [job.anchor(1)], "Seen")
    meet(site, crew)
    assert job.record().remarks == ()


@pytest.mark.parametrize("same_place", [False, True])
def test_a_copied_or_rolled_back_log_corrupts_nothing(site, tablets, same_place):
    crew = tablets()
    entered = logged(crew, "A", **UH_300)
    shutil.copy(crew.location, old := crew.folder / "old.sqlite")
    entered += logged(crew, "B", **UH_300)
    sync_files.read_file(site, written(crew))
    copy = crew if same_place else tablets()
    copy.close()
    shutil.copy(old, copy.location)
    entered += logged(copy, "C", **UH_300) + logged(copy, "D", **UH_300)
    meet(site, copy, crew)
    entered += logged(copy, "E", **UH_300)
    meet(site, copy, crew)
    assert [record["id"] for record in shown(site)] == entered


def edited(path, change):
    lines = [json.loads(line) for line in gzip.decompress(path.read_bytes()).splitlines()]
    change(lines)
    path.write_bytes(gzip.compress("\n".join(map(json.dumps, lines)).encode()))
    return path


@pytest.mark.parametrize(
    "change",
    [
        lambda lines: lines[0].update({"siteapp-sync": 3}),
        lambda lines: lines[1]["events"][1].__setitem__(6, 3),
    ],
)
def test_what_a_newer_release_wrote_is_refused_and_kept(site, tablets, change):
    logged(crew := tablets(), **UH_300)
    with pytest.raises(NewerReleaseError, match="newer siteapp"):
        sync_files.read_file(site, path := edited(written(crew), change))
    assert path.read_bytes() in [kept.read_bytes() for kept in (site.folder / "kept").iterdir()]
    assert statuses(site) == {}


def test_a_damaged_file_is_named_and_changes_nothing(site, tablets):
    logged(crew := tablets(), **UH_300)
    path = written(crew)
    whole = path.read_bytes()
    for content, cause in ((whole[:-30], "cut short"), (b"mark,product", "not a sync file")):
        path.write_bytes(content)
        with pytest.raises((InputError, DamagedError), match=cause):
            sync_files.read_file(site, path)
    path.write_bytes(gzip.compress(gzip.decompress(whole).replace(b"L2211", b"L2212")))
    with pytest.raises(DamagedError, match="changed on its way"):
        sync_files.read_file(site, path)
    assert (statuses(site), projects.projects(site)) == ({}, [])


def test_a_stick_with_work_on_it_is_not_written_over(site, tablets):
    logged(crew := tablets(), **UH_300)
    with pytest.raises(RefusedError, match="holds work that this log lacks"):
        sync_files.write_file(site, path := written(crew))
    sync_files.read_file(site, path)
    assert sync_files.write_file(site, path).sent == 4
