"""Lines that are left out, columns that are remembered, the schedule's texts, and long imports."""

import json
import threading

import pytest
from site_rig import B1, HEADER, Job, logged, schedule, statuses, tablet

from siteapp.model.description import Description
from siteapp.model.errors import CancelledError, InputError, NotFoundError
from siteapp.model.search import Search
from siteapp.reports.record import sections
from siteapp.schedule.choices import Choices
from siteapp.services import backups, records
from siteapp.services.review import dashboard, handover, reviews
from siteapp.services.schedule import omissions, schedules, storing
from siteapp.services.schedule.schedule_text import outcome
from siteapp.services.site import Site
from siteapp.services.sync import exchange
from siteapp.services.work import runs
from siteapp.store import journal
from siteapp.workflows.wording.record_text import record_sections

B2 = B1.replace("B1", "B2")
WEDGE = B1.replace("B1", "M1").replace("UH 300", "Acme wedge anchor")


def left_out(site):
    return [one.name for one in dashboard.dashboard(site, "Depot").left_out]


def send(source, target, installer=None):
    with source.database.read() as session:
        heads = journal.heads(session)
        items = [item for head in heads for item in exchange.batch(session, head.branch, 0)]
    exchange.take(target, json.loads(json.dumps(items)), installer)


def test_lines_that_are_left_out_keep_the_project_open(site):
    lines = (B1, B2.replace(",125,", ",900,"), WEDGE)
    assert not schedule(site, *lines).stored
    for _ in range(2):
        preview = schedule(site, *lines, skip_problems=True)
        assert (preview.ok, preview.stored, left_out(site)) == (True, True, ["B2", "M1"])
    reviews.accept(site, logged(site, count=4))
    assert ("Schedule lines left out", 2, "B2; M1") in handover.open_items(site, "Depot")
    schedule(site, B2)
    assert left_out(site) == ["M1"]
    with pytest.raises(InputError, match="reason"):
        omissions.dismiss(site, "Depot", ["M1"], " ")
    with pytest.raises(NotFoundError, match="B2"):
        omissions.dismiss(site, "Depot", ["M1", "B2"], "Set by the steel erector")
    omissions.dismiss(site, "Depot", ["m1"], "Set by the steel erector")
    schedule(site, B1, WEDGE, skip_problems=True)
    assert left_out(site) == []
    schedule(site, B1, WEDGE.replace(",4,", ",8,"), skip_problems=True)
    assert (left_out(site), backups.verify(site).problems) == (["M1"], [])


def test_a_line_that_is_left_out_neither_replaces_nor_removes_the_earlier_one(site):
    schedule(site, B1, B2)
    with pytest.raises(InputError, match="has no mark"):
        schedule(site, B1, B2.removeprefix("B2"), skip_problems=True, replace=True)
    twice = (B2.replace(",4,", ",1,"), B2.replace(",4,", ",2,"))
    schedule(site, B1, *twice, skip_problems=True, replace=True)
    assert (len(statuses(site, mark="B2", status="planned")), left_out(site)) == (4, ["B2", "B2"])
    assert [line.label for line in schedules.briefing(site, "Depot", "B2")] == ["Left out"]


def test_the_list_syncs_and_an_installer_s_device_cannot_dismiss(site, tmp_path, time):
    schedule(site, B1, WEDGE, skip_problems=True)
    send(site, other := tablet(tmp_path / "tablet", time))
    assert left_out(other) == ["M1"]
    omissions.dismiss(other, "Depot", ["M1"], "Not ours")
    send(other, site, installer="Crew A")
    assert left_out(site) == ["M1"]


def test_the_choice_of_columns_is_remembered_for_that_project_alone(site):
    header = HEADER.replace("count", "Wibble")
    with pytest.raises(InputError, match='no column "Wobble"'):
        schedule(site, B1, header=header, choices=Choices({"Wobble": "count"}))
    schedule(site, B1, header=header, choices=Choices({"wibble": "count"}))
    assert schedule(site, B2, header=header).changes[0].added == 4
    assert not schedule(site, B1, header=header, project="Yard").ok


def test_texts_that_come_with_a_later_import_are_shown_and_flag_nothing(site):
    def start():
        stated = {"project": "Depot", "mark": "B1", "installer": "Crew A", "count": 1}
        return Job(site, run=runs.start(site, Description.read(stated)).id)

    schedule(site, B1)
    reviews.accept(site, (accepted := logged(site)))
    drilled, before = start().until("clean-CAC-1"), statuses(site)
    hints = [record.hints for record in records.search(site, Search())]
    with_texts = f"{B1},Paint the heads,S-101,C"
    (change,) = schedule(site, with_texts, header=f"{HEADER},Notes,Dwg,Rev").changes
    assert (change.affected, statuses(site), drilled.step.key) == ([], before, "clean-CAC-1")
    found = [(record.deviations, record.hints) for record in records.search(site, Search())]
    assert found == [((), own) for own in hints]
    said = ["Remarks: Paint the heads", "Drawing: S-101", "Revision: C"]
    assert [note.message for note in start().until("drill").step.notes] == said
    record = records.find(site, accepted[0])
    for lines in (
        schedules.briefing(site, "Depot", "B1"),
        dict(record_sections(record))["From the schedule"],
    ):
        assert [f"{line.label}: {line.text}" for line in lines] == said
    assert [f"{fact.label}: {fact.value}" for fact in sections.where(record)][4:7] == said


def test_an_import_that_is_cancelled_late_says_what_it_stored(site, monkeypatch):
    def cancel(stage, done, _total):
        if stage == "Storing" and done:
            raise CancelledError

    # Two lines of four anchors fill a turn.
    monkeypatch.setattr(storing, "_TURN", 10)
    lines = [B1.replace("B1", f"B{n}") for n in range(1, 4)]
    preview = schedule(site, *lines, progress=cancel)
    assert "The first 2 of 3 lines are stored, up to B2." in outcome(preview)
    assert (preview.ok, len(statuses(site))) == (False, 8)
    assert left_out(site) == ["An import that was not finished"]
    assert [c.kind for c in schedule(site, *lines).changes] == ["unchanged", "unchanged", "new"]
    assert (len(statuses(site)), left_out(site)) == (12, [])


@pytest.mark.sqlite
def test_a_tap_is_stored_with_its_own_time_while_5000_lines_are_imported(site, time, monkeypatch):
    # The second site has its own connection and queue, as another process would.
    job = Job(Site(str(site.database.path), site.folder, time.clock())).until("drill")
    tapped_at, seen = time.wall, []

    def tap():
        job.answer("done")
        seen.append(records.count(job.site, Search("Tower")))

    installer, waiting, write = (
        threading.Thread(target=tap),
        threading.Event(),
        job.site.database.write,
    )
    monkeypatch.setattr(job.site.database, "write", lambda: waiting.set() or write())

    def progress(stage, _done, _total):
        # This is called while the import holds the lock, so the tap has to wait for it.
        if stage == "Storing" and installer.ident is None:
            installer.start()
            waiting.wait(60)
            time.passes(seconds=20)

    lines = (f"T{number},UH 300,M12,100" for number in range(5000))
    schedule(site, *lines, header="mark,product,size,hef", project="Tower", progress=progress)
    installer.join()
    assert seen[0] < records.count(site, Search("Tower")) == 5000
    assert [line.at for line in job.record().steps if line.title == "Drill"] == [tapped_at]
