import asyncio
import re
import sqlite3
from contextlib import closing
from dataclasses import replace

import pytest
from site_rig import Job, open_site
from web.web_support import picture
from web_rig import client, served

from siteapp.model.ids import make_id
from siteapp.services.lookup import Lookup
from siteapp.services.schedule import projects
from siteapp.services.work import photos
from siteapp.web.templates import html
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.records.summary import summary_of


def headline(page):
    return re.search("<h1[^>]*>(.*)</h1>", page)[1]


async def test_the_headline_follows_the_anchor(site, time):
    job = Job(site, count=2)
    async with served(site) as address, client(address) as stranger:

        async def shown(number):
            return headline((await stranger.get(f"/r/{job.anchor(number)}")).page)

        assert await shown(1) == "In progress"
        job.until().answer("disturbed", 2)
        assert await shown(1) == "Curing until 2026-03-02 09:30 CET"
        time.passes(minutes=29, seconds=59)
        assert (await shown(1)).startswith("Curing")
        time.passes(seconds=1)
        assert await shown(1) == "Minimum curing time passed"
        assert await shown(2) == "On hold: do not load"
        job.answer("abandon", 1, note="Wrong place")
        assert await shown(1) == "Abandoned"


@pytest.mark.parametrize("status", STATUSES)
def test_every_status_heads_the_page(site, status):
    summary = replace(summary_of(Job(site).until().record()), status=status)
    page = html("records/tag.html", summary=summary, user=None, now=site.now())
    assert headline(page).startswith(STATUSES[status])
    assert ('class="status stop"' in page) == (status not in ("cured", "accepted"))


async def test_it_is_small_and_plain_and_names_nobody(site):
    job = Job(site, count=2, tension=10, location="Flat of Mrs Nowak").until()
    job.answer("remark", note="Ask Jan").answer("deviation", 2, note="Jan dropped it")
    async with served(site) as address, client(address) as stranger:
        stranger.session.cookie_jar.clear()
        for record, other in ((job.record(1), job.record(2)), (job.record(2), job.record(1))):
            reply = await stranger.get(f"/r/{record.id}")
            assert len(reply.content_bytes) < 30_000 and not reply.cookies
            for fact in ("WIT-UH 300", "M12", "110 mm", "L2211", "09:00 CET", record.digest):
                assert fact in reply.page
            assert reply.page.count("Passes at") == 2
            for private in ("<script", "src=", "Crew", "Jan", "Nowak", "Depot", other.id, job.id):
                assert private not in reply.page
            links = re.findall('href="(.*?)"', reply.page)
            assert links == ["data:,", f"/sign-in?next=/r/{record.id}"]


async def test_the_digest_is_the_records_for_every_anchor_of_a_plate(site):
    job = Job(site, columns=2, spacing_x=150, tension=10).until("drill")
    job.answer("change:embedment", 2, embedment=100).until()
    photos.attach(site, job.id, [job.anchor(2)], "Set", picture())
    job.answer("remark", 2, note="Looks good")
    for number in (1, 2):
        assert Lookup(site).summary(job.anchor(number)).digest == job.record(number).digest


async def test_either_letter_case_finds_it(site):
    anchor = Job(site).anchor(1)
    async with served(site) as address, client(address) as stranger:
        for path in (f"/R/{anchor}", f"/r/{anchor.lower()}/", f"/r/{anchor.replace('-', '')}"):
            reply = await stranger.get(path)
            assert (reply.status, anchor in reply.page) == (200, True)


async def test_a_closed_project_shows_only_to_those_who_sign_in(site):
    anchor = Job(site).until().anchor(1)
    async with served(site) as address, client(address) as visitor:
        projects.configure(site, "Depot", {"public": "no"})
        reply = await visitor.get(f"/r/{anchor}")
        assert (reply.status, headline(reply.page)) == (403, "Not public")
        assert "WIT-UH" not in reply.page
        await visitor.sign_in("Site office")
        page = (await visitor.get(f"/r/{anchor}")).page
        for more in ("History", "(Crew A)", f"/records.pdf?id={anchor}", "/static/page.js"):
            assert more in page
        await visitor.post("/projects", name="Depot", public="yes")
        await visitor.post("/sign-out")
        assert (await visitor.get(f"/r/{anchor}")).status == 200


async def test_an_unknown_id_gets_help(site):
    async with served(site) as address, client(address) as stranger:
        for text, words in ((make_id(7), "no anchor"), ("0000-0000-00001", "slip"), ("", "empty")):
            reply = await stranger.get(f"/r/{text}")
            assert reply.status == 404
            assert words in reply.page and "do not load the anchor" in reply.page


async def test_guessing_is_limited_but_not_for_those_signed_in(site, monkeypatch):
    path = f"/r/{Job(site).anchor(1)}"
    async with served(site) as address, client(address) as stranger:
        assert {(await stranger.get(path)).status for _ in range(25)} == {200}
        statuses = [(await stranger.get(f"/r/{make_id(n)}")).status for n in range(21)]
        assert statuses == [404] * 20 + [429]
        reply = await stranger.get(path)
        assert (reply.status, reply.headers["Retry-After"]) == (429, "60")
        async with client(address, "installer") as crew:
            assert (await crew.get(path)).status == 200
        monkeypatch.setattr("siteapp.web.records.tag._SECONDS", 0)
        assert (await stranger.get(path)).status == 200


async def test_a_locked_log_is_waited_for_without_stalling_the_server(site):
    path = f"/r/{Job(site).anchor(1)}"
    async with served(site) as address, client(address) as stranger:
        stranger.session.cookie_jar.clear()
        with closing(sqlite3.connect(site.location)) as other:
            other.execute("BEGIN EXCLUSIVE")
            waiting = asyncio.create_task(stranger.get(path))
            await asyncio.sleep(0.1)
            assert (await stranger.get("/r/x")).status == 404
            assert not waiting.done()
        assert (await waiting).status == 200


async def test_a_log_that_stays_locked_is_reported_without_its_path(own_folder, time, monkeypatch):
    monkeypatch.setattr("siteapp.store.backend.engines.BUSY_SECONDS", 0.01)
    with closing(open_site(own_folder, time)) as site:
        anchor = Job(site).anchor(1)
        async with served(site) as address, client(address) as stranger:
            with closing(sqlite3.connect(site.location)) as other:
                other.execute("BEGIN EXCLUSIVE")
                for path in (f"/r/{anchor}", "/healthz", "/sign-in", "/"):
                    reply = await stranger.get(path)
                    assert (reply.status, site.location in reply.page) == (503, False), path


@pytest.mark.parametrize("role", ["installer", "supervisor"])
@pytest.mark.parametrize("tag", [make_id(7), "smudged"])
async def test_an_unknown_tag_is_explained_to_someone_who_has_signed_in(site, role, tag):
    async with served(site) as address, client(address, role) as visitor:
        reply = await visitor.get(f"/r/{tag}")
    assert (reply.status, headline(reply.page)) == (404, "No record found")
