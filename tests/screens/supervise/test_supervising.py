import asyncio
import threading

import pytest
from screens.glove import SIZES, gloved
from site_rig import UH_300

from siteapp.model.description import Description
from siteapp.model.people import User
from siteapp.model.search import Search
from siteapp.screens.parts.charts import progress_charts
from siteapp.screens.parts.progress import WorkingScreen
from siteapp.services import records
from siteapp.services.accounts import accounts
from siteapp.services.review import reviews
from siteapp.services.review.dashboard import Dashboard
from siteapp.services.schedule import schedules
from siteapp.services.work import runs

PROJECT = "Depot [/b]"
SCHEDULE = (
    b"mark,location,product,element,steel,embedment,count,concrete,tension\n"
    b"B1,Level [1],wit-uh-300,M12,8.8,110,30,C25/30,10\n"
)
WORK = {"installer": "Crew B", "expiry": "2027-03", "set_at": "2026-03-01T09:30", "hole": "dry"}


def log(site, **more):
    stated = {"project": PROJECT, "mark": "B1", "batch": "L1", "temperature": 20} | WORK | more
    return runs.log_work(site, Description.read(stated))


def count(site, **wanted):
    return records.count(site, Search(**wanted))


async def tap(glove, *labels):
    """Waits for any work in a thread that a tap begins."""
    for label in labels:
        await glove.tap(label)
        while isinstance(glove.app.screen, WorkingScreen):
            await asyncio.sleep(0.02)
        await glove.settle()


@pytest.fixture
def depot(site):
    schedules.import_schedule(site, PROJECT, SCHEDULE)
    return site


async def test_a_schedule_is_stored_only_after_its_preview(site, tmp_path, monkeypatch):
    (tmp_path / "[inbox]").mkdir()
    (tmp_path / "[inbox]/rev A.csv").write_bytes(SCHEDULE)
    monkeypatch.chdir(tmp_path)
    async with gloved(site, (40, 30)) as glove:
        await tap(glove, "Supervise", "Import a schedule", "[inbox]", "rev A.csv", "P", "OK")
        assert "Anchors to plan: 30" in glove.text
        assert count(site) == 0
        await tap(glove, "Import", "OK", "Schedule", "Tags in advance", "All planned", "L7160")
    assert count(site, project="P", status="planned") == 30
    assert len(list(site.folder.glob("printed/tags-P-*.pdf"))) == 1


async def test_an_installer_picks_work_or_scans_a_planned_tag(depot):
    scanned = records.summaries(depot, Search())[7].id
    async with gloved(depot) as glove:
        await tap(glove, "From the schedule", "B1: 30 left", "2")
        assert [hole.number for hole in glove.step.anchors] == [1, 2]
        await tap(glove, "Back", "Records")
        glove.app.screen.query_one("Input").value = scanned
        await glove.press("enter")
        await glove.press("enter")
        await glove.press("enter")
        assert [hole.id for hole in glove.step.anchors] == [scanned]
    assert records.find(depot, scanned).built["embedment"] == UH_300["embedment"]


@pytest.mark.parametrize("size", SIZES)
async def test_ticking_and_deciding(depot, size):
    first = log(depot, count=22)[0].id
    held = log(depot, temperature=None)[0].id
    async with gloved(depot, size) as glove:
        await tap(glove, "Supervise", "Cured, to accept: 22", "Tick all", "[X]")
        await glove.press("a", "enter")
        assert "Worth a closer look: 21" in glove.text
        await tap(glove, "Yes")
        assert count(depot, status="accepted") == 21
        await tap(glove, "[ ]", "Reject", "X", "OK", "Back")
        await tap(glove, "On hold: 1", "Tick all", "Accept", "Yes", "Y", "OK")
    assert records.find(depot, first).status == "rejected"
    assert records.find(depot, held).review.events[0].payload["reason"] == "Y"


async def test_a_batch_is_held_and_a_failed_test_draws_more(depot):
    log(depot, count=8)
    log(depot, count=2, batch="7")
    async with gloved(depot) as glove:
        await tap(glove, "Supervise", "Proof tests", "Draw 3", "3 due", "Test B1")
        assert "Test load" in glove.text
        await tap(glove, "Enter the readings")
        await glove.press("9", "enter", "5", "enter", "3", "enter", "G", "enter")
        await tap(glove, "fail", "Save the test", "OK", "Back")
        assert (count(depot, status="on_hold"), count(depot, flag="test")) == (1, 5)
        await tap(glove, "Trace a batch", "7", "OK", "Hold the whole batch", "R", "OK")
    assert count(depot, batch="7", status="on_hold") == 2


async def test_a_record_is_corrected_and_inspected(depot):
    anchor = log(depot)[0].id
    async with gloved(depot, (40, 30)) as glove:
        await tap(glove, "Supervise", "Cured", "B1/1", "Actions", "Correct", "Batch")
        await glove.press("9", "enter", "enter", "w", "enter")
        await tap(glove, "Actions", "Inspection", "Defect", "R", "OK")
    record = records.find(depot, anchor)
    assert (record.batches, record.status) == (("9",), "on_hold")


async def test_a_signed_in_installer_answers_a_note_and_decides_nothing(depot):
    anchor = log(depot)[0].id
    reviews.note(depot, [anchor], "Clean [/the] thread", "installer")
    accounts.add(depot, "Ivo", "installer", "a long enough password")
    async with gloved(depot.as_user(User("Ivo", "installer"))) as glove:
        assert "Supervise" not in glove.labels
        await tap(glove, "Clean [/the] thread", "Actions")
        assert not {"Accept", "Reject", "Correct"} & set(glove.labels)
        await tap(glove, "Note for the supervisor", "K", "OK")
    assert (count(depot, flag="reply"), count(depot, flag="note")) == (0, 1)


async def test_a_browser_is_never_shown_the_servers_files(depot):
    accounts.add(depot, "Sue", "supervisor", "a long enough password")
    async with gloved(depot.as_user(User("Sue", "supervisor"))) as glove:
        await tap(glove, "Supervise", "Schedule", "Import a schedule")
        assert "/import" in glove.text
        await tap(glove, "Back", "Handover", "Register as CSV")
        assert "Download" in glove.labels
        assert str(depot.folder) not in glove.text
    assert len(list(depot.folder.glob("downloads/*/register-Depot-b-*.csv"))) == 1


async def test_the_handover_pack_can_be_cancelled_and_made_again(depot, monkeypatch):
    def endless(_site, _project, _path, progress):
        for _ in range(2000):
            progress("Reading", 1, 2)
            threading.Event().wait(0.01)

    async with gloved(depot) as glove:
        with monkeypatch.context() as patch:
            patch.setattr("siteapp.reports.handover.document.write_handover", endless)
            await glove.tap("Supervise", "Handover", "Handover pack")
            await tap(glove, "Cancel")
        assert not list(depot.folder.glob("exported/*"))
        await tap(glove, "Handover", "Handover pack")
    (pack,) = depot.folder.glob("exported/handover-*.pdf")
    assert pack.read_bytes().startswith(b"%PDF")


def test_one_hold_among_thousands_shows_in_every_chart():
    counts = {"accepted": 9000, "on_hold": 1, "curing": 2}
    board = Dashboard("Depot", counts, {"Level 1": counts}, {"2026-03-02": counts}, {})
    for _, chart in progress_charts(board, 33):
        assert "!" in chart.split("On hold")[-1]
        assert max(map(len, chart.splitlines())) <= 33
