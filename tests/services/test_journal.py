import hashlib
import json
import sqlite3
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from site_rig import PE_1000, Job, open_site
from sqlalchemy import event

from siteapp.catalog.catalog import DATA
from siteapp.model.errors import StorageError
from siteapp.model.search import Search
from siteapp.services import backups, records
from siteapp.services.demo import demo_site
from siteapp.services.schedule import projects
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.store.database import Database
from siteapp.store.lists import cache
from siteapp.store.tables import Table


def rows(site, query):
    with site.database.write() as session:
        result = session.connection().exec_driver_sql(query)
        return [tuple(row) for row in result] if result.returns_rows else []


def test_the_migrations_make_the_tables_that_the_code_expects(site):
    with site.database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Table.metadata) == []


def test_each_event_is_chained_to_the_one_before(site):
    events = [event.to_json() for event in Job(site).until().record().events]
    ((previous,),) = rows(site, "SELECT hash FROM event WHERE seq = 2")
    # The project and the product file come first.
    for seq, content in enumerate(events, 3):
        stored = content.pop("hash")
        text = json.dumps(content, sort_keys=True, separators=(",", ":"), ensure_ascii=False)
        assert (content["seq"], content["previous"]) == (seq, previous)
        assert hashlib.sha256(text.encode()).hexdigest() == stored
        previous = stored
    assert (events[0]["zone"], events[0]["at"]) == ("Europe/Warsaw", "2026-03-02T08:00:00+00:00")


@pytest.mark.sqlite
def test_the_lists_can_be_rebuilt_from_the_journal(tmp_path):
    site = demo_site(tmp_path)
    projects.configure(site, "demo CAR park", {"url": "https://anchors.example.org/"})
    tables = ("anchor", "anchor_key", "link", "project")
    before = [sorted(rows(site, f"SELECT * FROM {table}")) for table in tables]
    rows(site, "UPDATE anchor SET state = 'accepted'")
    with site.database.write() as session:
        cache.rebuild(session)
    assert [sorted(rows(site, f"SELECT * FROM {table}")) for table in tables] == before
    statuses = {record.status for record in records.search(site, Search())}
    assert statuses == {"planned", "cured", "curing", "on_hold", "accepted", "abandoned"}


def test_a_corrected_product_file_does_not_rewrite_history(own_folder, time):
    text = (DATA / "products/wit-pe-1000.toml").read_text(encoding="utf-8")
    own = own_folder / "products/own.toml"
    own.parent.mkdir(parents=True)
    own.write_text(text.replace("PE 1000", "XX 1").replace("pe-1000", "xx-1"), encoding="utf-8")
    job = Job(open_site(own_folder, time), PE_1000, product="XX 1").until()
    before = job.record()
    own.unlink()
    assert Job(open_site(own_folder, time), run=job.id).record() == before


@pytest.mark.sqlite
def test_a_full_disk_loses_nothing_and_the_answer_can_be_given_again(site):
    job = Job(site).until("drill")
    engine = site.database.engine

    def fill(connection, _record):
        connection.execute("PRAGMA max_page_count = 1")

    event.listen(engine, "connect", fill)
    engine.dispose()
    with pytest.raises(StorageError, match="disk is full"):
        job.until()
    failed = job.step
    event.remove(engine, "connect", fill)
    engine.dispose()
    assert job.step.token == failed.token
    assert job.until().record().status == "curing"


WRITER = """
import sys
from site_rig import Job
from siteapp.services.site import Site
job = Job(Site(), count=60)
while True:
    print(job.usual().run.order, flush=True)
"""


@pytest.mark.parametrize("answers", [3, 14])
def test_a_killed_app_has_lost_no_confirmed_answer(answers):
    tests = Path(__file__).parent.parent
    with subprocess.Popen([sys.executable, "-c", WRITER], cwd=tests, stdout=subprocess.PIPE) as app:
        confirmed = [int(app.stdout.readline()) for _ in range(answers)]
        app.kill()
    site = Site()
    (run,) = runs.unfinished(site)
    assert run.order >= confirmed[-1]
    assert backups.verify(site).problems == []
    assert Job(site, run=run.id).usual().run.order == run.order + 1


@pytest.mark.sqlite
@pytest.mark.parametrize(
    ("script", "cause"),
    [
        ("CREATE TABLE invoices (id)", "another program's database"),
        (
            "CREATE TABLE event (id); CREATE TABLE device (id);"
            "CREATE TABLE alembic_version (version_num);"
            "INSERT INTO alembic_version VALUES ('9999')",
            "newer siteapp",
        ),
    ],
)
def test_a_database_that_is_not_ours_is_left_alone(tmp_path, script, cause):
    path = tmp_path / "other.sqlite"
    with closing(sqlite3.connect(path)) as connection:
        connection.executescript(script)
    before = path.read_bytes()
    with pytest.raises(StorageError, match=cause):
        Database(str(path))
    assert path.read_bytes() == before


def test_search_takes_wildcards_as_text(site):
    Job(site, mark="50%_a", location="Żuraw")
    Job(site, mark="50xxa")
    assert [r.mark for r in records.search(site, Search(words="50%_"))] == ["50%_a"]
    assert [r.mark for r in records.search(site, Search(words="żURAW m12"))] == ["50%_a"]


def test_search_takes_whole_words_before_beginnings(site):
    Job(site, mark="B14", location="Level 2, soffit", count=2)
    Job(site, mark="B140", location="Level 20")

    def found(words):
        return [summary.label for summary in records.summaries(site, Search(words=words))]

    assert found("level 2") == found("b14") == found("soff") == ["B14/1", "B14/2"]
    assert found("B14/2") == ["B14/2"]
    assert found(records.summaries(site, Search())[2].id[:7]) == ["B140/1"]
