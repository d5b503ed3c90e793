"""From the engineer's file to a witnessed run, without scripts."""

import pytest
from site_rig import Job
from web.office import SCHEDULE, follow, href, press, previewed, submit, text_of
from web.web_support import pdf_text, send, tap_on
from web_rig import client, served

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.schedule import omissions, projects, schedules


@pytest.fixture
async def people(site):
    async with (
        served(site) as address,
        client(address, "supervisor") as office,
        client(address, "installer") as crew,
    ):
        yield office, crew


def planned(site, **more):
    return list(records.ids(site, Search(status="planned", **more)))


async def test_a_preview_stores_nothing_and_is_confirmed_without_the_file(site, people):
    office, _ = people
    preview = await previewed(office)
    for words in ("Not imported yet", "Drawn by: IGNORED", "FAILS ITS DESIGN CHECK X1"):
        assert words in text_of(preview)
    assert projects.projects(site) == []
    for _ in range(2):
        done = await submit(office, preview, "Import it")
        assert "Anchors planned: 12" in text_of(done) and len(planned(site)) == 12
    board = await follow(office, done, "Dashboard")
    assert "fails its design check: 1" in text_of(board)
    assert "12 anchors" in text_of(await follow(office, board, "Not installed yet"))
    assert "X1/1" in text_of(unplaced := await follow(office, board, "No location"))
    assert "B1/1" not in text_of(unplaced)


async def test_problems_are_listed_and_leave_nothing_to_confirm(people):
    office, _ = people
    preview = await previewed(office, SCHEDULE.replace("C25/30", "C30").replace("T16", "#5"))
    assert "Row 2, concrete" in text_of(preview) and "Row 3, element" in text_of(preview)
    assert "Import it" not in preview.page
    assert (await office.post("/import/confirm", job=preview.url.name)).status == 404
    without_file = await office.post("/import", project="Depot", replace="1")
    assert without_file.status == 400 and "Choose a file" in without_file.page
    assert 'value="Depot"' in without_file.page and " checked" in without_file.page


async def test_replacing_is_previewed_before_it_is_done(site, people):
    office, _ = people
    schedules.import_schedule(site, "Depot", SCHEDULE.encode())
    preview = await previewed(office, SCHEDULE.partition("X1")[0])
    assert "left as they are X1" in text_of(preview)
    preview = await submit(office, preview, "Preview with the missing marks taken off")
    assert "X1: removed" in text_of(preview) and len(planned(site)) == 12
    await submit(office, preview, "Import it")
    assert len(planned(site)) == 11


async def test_the_template_can_be_imported(people):
    office, _ = people
    assert (await office.get("/import/template.xlsx")).content_bytes.startswith(b"PK")
    template = await office.get("/import/template.csv")
    assert "Import it" in (await previewed(office, template.page)).page


async def test_an_installer_picks_work_and_types_only_how_many(site, people):
    _, crew = people
    schedules.import_schedule(site, "Depot", SCHEDULE.encode())
    found = await crew.get("/schedule", words="canopy")
    assert "B1 · 8 left" in text_of(found) and "W1" not in text_of(found)
    assert "Cartridges" in text_of(await follow(crew, found, "Shopping list"))
    form = await follow(crew, found, "B1")
    refused = await press(crew, form, "Start", count="9")
    assert refused.status == 400 and "has 8 anchors" in refused.page and 'value="9"' in refused.page
    first, again = [await press(crew, form, "Start", count="3") for _ in range(2)]
    assert first.headers["Location"] == again.headers["Location"]
    assert "B1 · 5 left" in text_of(await crew.get("/schedule"))


async def test_a_tag_printed_in_advance_starts_its_own_anchor(site, people):
    office, crew = people
    schedules.import_schedule(site, "Depot", SCHEDULE.encode())
    form = await follow(office, await office.get("/dashboard"), "Tags in advance")
    assert (await press(office, form, "Tags PDF", skip="21")).status == 400
    tags = await follow(office, await submit(office, form, "Tags PDF", skip="20"), "Download")
    anchor = planned(site, mark="B1")[4]
    assert anchor in pdf_text(tags.content_bytes)[1]
    page, stale = await crew.get(f"/r/{anchor}"), await office.get(f"/r/{anchor}")
    assert "B1 no. 5" in text_of(await submit(crew, page, "Install", count="1"))
    assert "begun already" in (await press(office, stale, "Install", count="1")).page


async def test_a_supervisor_witnesses_with_one_tap_and_an_installer_cannot(site, people):
    office, crew = people
    projects.configure(site, "Depot", {"witness": "all"})
    job = Job(site).until("witness")
    waiting = await crew.get(f"/runs/{job.id}")
    assert "Waiting for a supervisor" in waiting.page and "I witness" not in waiting.page
    tried = await send(crew, job, tap_on(job, "witnessed", witness="Site office"))
    # The outbox drops a 409, and would keep a 403.
    assert tried.status == 409 and "Only a supervisor may witness" in tried.page
    run = await follow(office, await office.get("/dashboard"), "Waiting for a witness")
    assert 'name="witness"' not in run.page
    await submit(office, run, "Supervisor: I witness this")
    assert job.step.key == "cartridge"
    assert [line.detail for line in job.record().steps if line.title == "Witness"] == [
        "Site office"
    ]


async def test_a_preview_takes_choices_and_leaves_lines_out_until_they_are_dismissed(site, people):
    office, crew = people
    file = (
        "mark,product,size,hef,Wibble,Notes\nA1,UH 300,M12,100,3,By the <b>brick</b> pier\n"
        "A2,Acme Bond & Go,M12,100,2,\n"
    )
    preview = await previewed(office, file)
    assert "PROBLEM: Wibble, Notes" in text_of(preview)
    assert href(preview, "Add a pack card").query["name"] == "Acme Bond & Go"
    preview = await submit(office, preview, "Preview with these", column0="count", harmless="0")
    assert "3 × M12 in wit-uh-300" in text_of(preview)
    preview = await submit(office, preview, "Leave out the lines")
    board = await follow(office, await submit(office, preview, "Import the sound"), "Dashboard")
    assert len(planned(site)) == 3 and "Schedule lines left out: 1" in text_of(board)
    picked = await crew.get("/schedule/start", project="Depot", mark="A1")
    assert "By the &lt;b&gt;brick" in picked.page
    anchor = planned(site)[0]
    assert "brick" in (await crew.get(f"/r/{anchor}")).page
    async with client(str(picked.url.origin())) as passer_by:
        assert "brick" not in (await passer_by.get(f"/r/{anchor}")).page
    (line,) = omissions.imports_of(site, "Depot").open
    board = await submit(office, board, "Dismiss", line=line.id, reason="Set by others")
    assert "left out" not in text_of(board)
