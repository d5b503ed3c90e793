"""Whatever is typed stays text, in every front."""

import html
import re

import pytest
from screens.glove import gloved
from site_rig import UH_300, Job
from web.office import finished, previewed, submit
from web.web_support import pdf_text, picture, send, tap_on, upload
from web_rig import PASSWORD, client, served

from siteapp.model.fields import FIELDS
from siteapp.services.accounts import accounts
from siteapp.web.supervise.acts import ACTS

# HTML, an attribute's end, Jinja, Textual and Markdown, within the 40 characters of a mark.
MARKUP = "\"'><xss>{{7*7}}[b][/][@click=q]**b**&lt;"
TEXTS = ("project", "mark", "location", "batch", "installer", "note", "title")


def stays_text(reply):
    assert "<xss" not in reply.page and "\"'>" not in reply.page, reply.url
    return MARKUP in html.unescape(reply.page)


@pytest.fixture
async def office(site):
    accounts.add(site, MARKUP, "supervisor", PASSWORD)
    async with served(site) as address, client(address) as visitor:
        await visitor.sign_in(MARKUP)
        yield visitor


@pytest.fixture
async def job(site, office):
    """A run with markup as its project, mark, location, batch, installer, notes and photo."""
    typed = UH_300 | dict.fromkeys(("project", "mark", "location"), MARKUP)
    reply = await office.post("/install", **typed)
    job = Job(site, run=reply.headers["Location"].removeprefix("/runs/")).until("cartridge")
    await send(office, job, tap_on(job, batch=MARKUP, expiry="3/27"))
    job.until("set")
    await send(office, job, tap_on(job))
    await send(office, job, tap_on(job, "deviation", note=MARKUP))
    await send(office, job, tap_on(job, "remark", note=MARKUP, token="0:x", waited=MARKUP))
    await upload(office, job, picture(), title=MARKUP)
    return job


async def test_on_the_phone_pages_and_the_tags_page(office, job):
    tag = f"/r/{job.anchor(1)}"
    paths = ("/", "/board", "/records", "/install", "/people", "/projects", f"/runs/{job.id}", tag)
    for path in paths:
        assert stays_text(await office.get(path)), path
    assert stays_text(await office.get("/records", words=MARKUP))
    assert stays_text(await office.post("/people/invite", name=MARKUP))
    assert stays_text(await office.post("/projects", name=MARKUP, url=MARKUP))
    link = re.search(r"/join/[\w-]+", (await office.post("/people/invite", name=MARKUP)).page)[0]
    await office.post("/sign-out")
    for path in (tag, link):
        assert stays_text(await office.get(path))
    assert stays_text(await office.post("/sign-in", name=MARKUP))
    assert "&lt;xss&gt;" in (await office.get("/r/<xss>")).page


async def test_on_the_supervisors_pages(office, job, time):
    time.passes(hours=2)
    anchor, named = job.anchor(1), {"project": MARKUP}
    for act in ACTS:
        assert stays_text(await office.get(f"/anchors/{anchor}/{act}")), act
        await office.post(f"/anchors/{anchor}/{act}", text=MARKUP, result="sound", batch=MARKUP)
        assert stays_text(await office.get(f"/r/{anchor}", saved=act)), act
    assert stays_text(await office.post(f"/anchors/{anchor}/test", gauge=MARKUP, load=MARKUP))
    assert stays_text(await office.post(f"/anchors/{anchor}/correct", text=MARKUP, bit=MARKUP))
    cell = MARKUP.replace('"', '""')
    schedule = f'mark,product,element,embedment,"{cell}"\n"{cell[:-1]}",pe 510,T16,160,"{cell}"'
    preview = await previewed(office, schedule, **named)
    assert stays_text(preview) and stays_text(await submit(office, preview, "Import it"))
    for path in ("/dashboard", "/review", "/proofs", "/shopping", "/schedule", "/print", "/import"):
        assert stays_text(await office.get(path, **named)), path
    assert stays_text(await office.get("/schedule/start", mark=MARKUP[:-1], **named))
    assert stays_text(await office.get("/batch", batch=MARKUP))
    assert stays_text(await office.get("/review", words=MARKUP, location=MARKUP, batch=MARKUP))
    assert stays_text(await office.get("/review/decide", act="reject", all=1, **named))
    assert stays_text(await finished(office, await office.post("/export", kind="csv", **named)))
    assert stays_text(await office.get("/jobs"))


async def test_in_every_field_of_every_form(office):
    everything = dict.fromkeys(FIELDS, MARKUP)
    for path in ("/plan", "/check", "/compare"):
        for typed in (everything, UH_300 | {"steel": MARKUP}, UH_300 | {MARKUP: "1"}):
            assert stays_text(await office.get(path, **typed)) or MARKUP in typed
    assert stays_text(await office.post("/install", **everything))


async def test_in_the_terminal_app(site, job):
    async with gloved(site, (120, 40)) as glove:
        await glove.tap("Curing board", MARKUP)
        assert MARKUP in glove.text
    async with gloved(site, (120, 40)) as glove:
        await glove.tap("Records", f"{MARKUP}/1")
        assert glove.text.count(MARKUP) >= len(TEXTS)


async def test_in_pdfs(office, job):
    typed = UH_300 | {"project": MARKUP}
    for path, query, text, least in (
        ("/records.pdf", {"run": job.id}, MARKUP, len(TEXTS)),
        ("/tags.pdf", {"run": job.id}, MARKUP[:25], 1),  # a label has no room for the rest
        ("/check.pdf", typed, MARKUP, 1),
    ):
        pages = pdf_text((await office.get(path, **query)).content_bytes)
        assert "".join(pages).replace(" ", "").count(text) >= least, path
