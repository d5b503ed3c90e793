"""The sample tests/formats/0001-stories, and what the release that wrote it said of it.

make_stories.py tells what happened to each mark.
"""

import gzip
import json
import lzma
from pathlib import Path

from sqlalchemy import MetaData, create_engine, select

from siteapp.model.search import Search
from siteapp.services import backups, records
from siteapp.services.sync import sync_files
from siteapp.store.backend.engines import engine_for, is_sqlite, url_of
from siteapp.store.backend.schema import upgrade

FORMATS = Path(__file__).parent.parent / "formats"
BEFORE = json.loads((FORMATS / "0001-stories.json").read_text(encoding="utf-8"))
# One label is on two anchors, of which one is abandoned. It stands for the other.
OLD = {old["label"]: old for old in sorted(BEFORE, key=lambda old: old["status"] != "abandoned")}


def unpacked(kind):
    return lzma.decompress((FORMATS / f"0001-stories.{kind}.xz").read_bytes())


def old_file(path):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(unpacked("sqlite"))
    return path


def _log(site, scratch):
    """Puts the log in the site's place, still in format 0001. The site has not opened it yet."""
    if is_sqlite(url := url_of(site.location)):
        old_file(Path(site.location))
        return
    file, server = create_engine(f"sqlite:///{old_file(scratch / 'old.sqlite')}"), engine_for(url)
    with file.connect() as source, server.begin() as target:
        upgrade(target, "0001")
        (tables := MetaData()).reflect(source, only=lambda name, _: name != "alembic_version")
        for table in tables.sorted_tables:
            if rows := source.execute(select(table)).mappings().all():
                target.execute(table.insert(), rows)
    file.dispose()
    server.dispose()


def _backup(site, scratch):
    backups.restore(site, old_file(scratch / "backup.sqlite"))


def _sync_file(site, scratch):
    (path := scratch / "old.sync").write_bytes(gzip.compress(unpacked("sync"), 1))
    sync_files.read_file(site, path)


WAYS = {"log": _log, "backup": _backup, "sync file": _sync_file}


def events_in(lines):
    """By id, from the lines of a sync file. Each is whole, with its payload as it was hashed."""
    batches = (json.loads(line).get("events", ()) for line in lines.splitlines())
    return {event[0]: event for batch in batches for event in batch}


def events_of(site, scratch):
    sync_files.write_file(site, path := scratch / "events.sync")
    lines = gzip.decompress(path.read_bytes())
    path.unlink()
    return events_in(lines)


def by_id(site):
    return {record.id: record for record in records.search(site, Search())}


def record(site, label):
    return records.find(site, OLD[label]["id"])


def holds(record):
    """The codes of the findings that no decision covers."""
    content = record.to_json()
    released = {(note["code"], note["message"]) for note in content["released"]}
    return {n["code"] for n in content["deviations"] if (n["code"], n["message"]) not in released}
