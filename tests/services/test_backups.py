"""Verify, backup, restore and migration."""

import gzip
import shutil
import threading
from pathlib import Path

import pytest
from site_rig import UH_300, Job, logged, open_site, shown, statuses, tablet
from web.web_support import picture

from siteapp.model.errors import InputError, RefusedError, StorageError
from siteapp.services import backups
from siteapp.services.site import Site
from siteapp.services.sync import sync_files
from siteapp.services.work import photos
from siteapp.store.backend import schema

FORMATS = Path(__file__).parent.parent / "formats"


def sql(site, *statements):
    with site.database.write() as session:
        for statement in statements:
            session.connection().exec_driver_sql(statement)


def with_a_photo(site):
    job = Job(site).until()
    photos.attach(site, job.id, [job.anchor(1)], "Set", picture())
    return job


@pytest.mark.parametrize(
    ("damage", "found"),
    [
        (["UPDATE event SET payload = replace(payload, 'L2211', 'L9999')"], "was edited"),
        (["UPDATE event SET who = 'Nobody' WHERE seq = 5"], "Entry 5 of device"),
        (["UPDATE event SET payload = 'x' WHERE seq = 2"], "was edited"),
        (["DELETE FROM event WHERE seq IN (4, 5)"], "Entries 4 to 5"),
        (["DELETE FROM event WHERE kind = 'photo'"], "missing from the end"),
        (
            [
                "UPDATE event SET seq = seq + 1000 WHERE seq IN (4, 5)",
                "UPDATE event SET seq = 1009 - seq WHERE seq > 1000",
            ],
            "reordered",
        ),
        (["DELETE FROM photo"], "is missing"),
        (["UPDATE photo SET content = substr(content, 2)"], "was changed"),
        (["UPDATE anchor SET state = 'accepted'"], "The table anchor disagrees"),
        (["DELETE FROM anchor_key"], "The table anchor_key disagrees"),
        (["UPDATE tally SET anchors = 7"], "The table tally disagrees"),
    ],
)
def test_verify_finds(site, damage, found):
    with_a_photo(site)
    sql(site, *damage)
    findings = backups.verify(site)
    assert found in " ".join(findings.problems)
    assert findings.repairable == ("table" in found)
    if findings.repairable:
        backups.repair_lists(site)
        assert backups.verify(site).problems == []


def test_a_backup_taken_during_work_is_whole(site, tmp_path, time):
    job, stop = with_a_photo(site), threading.Event()

    def work():
        while not stop.is_set():
            logged(site, "C", **UH_300)

    (worker := threading.Thread(target=work)).start()
    try:
        backups.backup(site, path := tmp_path / "backup")
    finally:
        stop.set()
        worker.join()
    assert backups.restore(other := tablet(tmp_path / "other", time), path) is None
    assert shown(other)[0] == job.record().to_json()
    assert photos.content_of(other, job.record().photos[0].hash)
    assert other.database.device != site.database.device
    assert backups.verify(other).problems == []


def test_nothing_is_overwritten_silently(site, tmp_path, time):
    logged(site, "A", **UH_300)
    backups.backup(site, path := tmp_path / "backup")
    logged(site, "B", **UH_300)
    for act in (backups.backup, backups.restore):
        with pytest.raises(RefusedError, match="--replace"):
            act(site, path)
    aside = backups.restore(site, path, replace=True)
    logged(site, "C", **UH_300)
    assert (list(statuses(site)), backups.verify(site).problems) == (["A/1", "C/1"], [])
    backups.restore(other := tablet(tmp_path / "other", time), aside)
    assert list(statuses(other)) == ["A/1", "B/1"]


def test_a_damaged_backup_is_not_restored(site, tmp_path):
    logged(site, **UH_300)
    backups.backup(site, path := tmp_path / "backup")
    whole = path.read_bytes()
    for content in (whole.replace(b"L2211", b"L2212"), whole[: len(whole) // 2], b"notes", b""):
        path.write_bytes(content)
        with pytest.raises((StorageError, InputError), match="backup"):
            backups.restore(site, path, replace=True)
    assert statuses(site, batch="L2211") == {"B1/1": "cured"}


@pytest.mark.sqlite
def test_a_log_that_no_longer_opens_is_put_aside(site, tmp_path):
    logged(site, **UH_300)
    backups.backup(site, path := tmp_path / "backup")
    site.close()
    Path(site.location).write_bytes(b"rubbish" * 1000)
    assert backups.restore(site, path, replace=True).read_bytes() == b"rubbish" * 1000
    assert statuses(site) == {"B1/1": "cured"}


NEXT = """
from alembic import op
revision, down_revision = "9000", "{}"
def upgrade():
    op.execute("ALTER TABLE device ADD COLUMN extra TEXT")
"""


def test_a_migration_backs_up_first(site, own_folder, tmp_path, time, monkeypatch):
    before = with_a_photo(site).record().to_json()
    with monkeypatch.context() as later:
        folder = shutil.copytree(schema.MIGRATIONS, tmp_path / "migrations")
        (folder / "versions/9000_next.py").write_text(NEXT.format(schema.SCHEMA))
        later.setattr(schema, "MIGRATIONS", folder)
        later.setattr(schema, "SCHEMA", "9000")
        assert shown(open_site(own_folder, time)) == [before]
    (backup,) = own_folder.glob("*-format-*.sqlite")
    backups.restore(other := tablet(tmp_path / "other", time), backup)
    assert shown(other) == [before]


@pytest.mark.parametrize("sample", sorted(FORMATS.glob("*.gz")), ids=lambda path: path.name)
def test_every_released_format_opens_whole(site, tmp_path, sample):
    """The samples are never made again. A release that cannot pass this needs a migration."""
    if ".sync" in sample.name:
        sync_files.read_file(site, sample)
    else:
        (path := tmp_path / "old.sqlite").write_bytes(gzip.decompress(sample.read_bytes()))
        backups.restore(site, path)
        opened = Site(str(path), tmp_path, site.clock)
        assert (shown(opened), backups.verify(opened).problems) == (shown(site), [])
    expected = (FORMATS / f"{sample.name.partition('.')[0]}.txt").read_text(encoding="utf-8")
    found = [
        f"{r['id']} {r['mark']}/{r['number']} {r['status']} {r['digest']}" for r in shown(site)
    ]
    assert found == expected.splitlines()
    assert backups.verify(site).problems == []
