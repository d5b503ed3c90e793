"""A writer that is killed, a line that drops, and many writers at once."""

import asyncio
import json
import subprocess
import sys
from contextlib import closing
from pathlib import Path

import pytest
from office_rig import SITEAPP, environment, events, relay
from site_rig import PAPER, UH_300, Job, shown, statuses, tablet
from web.web_support import picture
from web_rig import served

from siteapp.model.errors import UnreachableError
from siteapp.services import backups
from siteapp.services.sync import exchange, office, sync_client
from siteapp.services.work import photos

BENCHMARKS = Path(__file__).parents[2] / "benchmarks"


def measured(name, backend, *words):
    """In a process of its own: forking one that has threads is not safe."""
    words = [sys.executable, BENCHMARKS / name, *words, *["--postgres"] * (backend != "sqlite")]
    done = subprocess.run(words, capture_output=True, text=True, timeout=300, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return json.loads(done.stdout)


def test_a_writer_that_is_killed_loses_and_doubles_nothing(backend):
    result = measured("kills.py", backend, "8")
    assert result["confirmed"] > 0
    assert [result[fault] for fault in ("lost", "doubled", "halved", "damaged")] == [0] * 4


def test_devices_sync_at_once_with_two_server_processes(backend):
    result = measured("devices.py", backend, "6", "--servers", "2")
    assert (result["events"], result["lost"], result["doubled"]) == (36, 0, 0)


def test_several_processes_write_to_one_new_log_at_once(site):
    cases = f"{json.dumps(PAPER | UH_300 | {'mark': 'B1'})}\n" * 10
    (path := site.folder / "cases").write_text(cases)
    words = [*SITEAPP, "log", "--cases", path]
    writers = [
        subprocess.Popen(words, env=environment(site), stdout=subprocess.PIPE) for _ in range(3)
    ]
    said = [json.loads(line) for one in writers for line in one.communicate()[0].splitlines()]
    confirmed = [anchor["id"] for result in said for anchor in result["anchors"]]
    assert sorted(record["id"] for record in shown(site)) == sorted(confirmed)
    assert set(statuses(site)) == {f"B1/{number}" for number in range(1, 31)}
    assert backups.verify(site).problems == []


@pytest.mark.parametrize("where", ["request", "silence", "reply"])
async def test_a_line_that_drops_at_any_stage(site, tmp_path, time, monkeypatch, where):
    monkeypatch.setattr(exchange, "BATCH_EVENTS", 7)
    seen, stages = [], ["hello", "pull", "push", "state", "photo"]

    def cut(name):
        seen.append(name)
        if stages[:1] == [name] and (name not in ("pull", "push") or seen.count(name) > 1):
            del stages[0]
            return where
        return None

    with closing(tablet(tmp_path / "tablet", time)) as crew:
        job, _ = Job(crew).until(), Job(site, mark="C").until()
        photos.attach(crew, job.id, [job.anchor(1)], "Set", picture())
        written, token = [*events(crew), *events(site)], office.enrol(site, "Tablet 1")
        async with served(site) as address:
            with relay(address, cut) as line:
                while stages:
                    with pytest.raises(UnreachableError, match="out of reach"):
                        await asyncio.to_thread(sync_client.sync, crew, line, token)
                    standing = sync_client.standing(crew)
                    assert standing.unsent + standing.photos_unsent
                await asyncio.to_thread(sync_client.sync, crew)
        assert sorted(events(site)) == sorted(events(crew)) == sorted(written)
        assert sync_client.standing(crew).waiting == "0 entries"
    found = backups.verify(site)
    assert (found.problems, found.photos_awaited) == ([], 0)
