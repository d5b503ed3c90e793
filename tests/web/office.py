"""A supervisor's browser without scripts: it sends a page's own forms, and waits for long work."""

import asyncio
import html
import io
import re

import aiohttp
from yarl import URL

from siteapp.model.description import Description
from siteapp.services.work import runs

SCHEDULE = """\
mark,location,product,element,steel,embedment,count,concrete,tension,Drawn by
B1,Canopy,wit-uh-300,M12,8.8,110,8,C25/30,10,JK
W1,Core wall,wit-pe-1000,T16,B500B,400,3,C30/37,20,JK
X1,,wit-uh-300,M12,8.8,70,1,C20/25,90,JK
"""


def logged(site, count=1, **fields):
    """The ids of anchors that were set the day before, and have cured."""
    stated = {
        "project": "Depot", "mark": "L1", "location": "Roof", "product": "wit-uh-300",
        "element": "M12", "steel": "8.8", "embedment": 110, "tension": 10, "temperature": 20,
        "hole": "dry", "installer": "Crew A", "batch": "L2211", "expiry": "2027-03",
        "set_at": "2026-03-01T10:00", "count": count,
    }  # fmt: skip
    return [record.id for record in runs.log_work(site, Description.read(stated | fields))]


def text_of(reply):
    main = reply.page.partition("<main>")[2]
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", main)).split())


def href(reply, words):
    links = re.findall(r'<a [^>]*href="([^"]*)">(.*?)</a>', reply.page, re.DOTALL)
    return URL(next(html.unescape(to) for to, label in links if words in label), encoded=True)


async def follow(visitor, reply, words):
    return await visitor.ask("GET", href(reply, words))


async def finished(visitor, reply):
    """The page that a redirect leads to, once it has stopped reloading itself."""
    async with asyncio.timeout(60):
        while reply.status == 303 or 'http-equiv="refresh"' in reply.page:
            await asyncio.sleep(0 if reply.status == 303 else 0.1)
            to = reply.headers.get("Location", reply.url.raw_path_qs)
            reply = await visitor.ask("GET", URL(to, encoded=True))
    return reply


async def press(visitor, reply, button, **typed):
    forms = re.findall(r'<form method="post"([^>]*)>(.*?)</form>', reply.page, re.DOTALL)
    opening, inside = next(f for f in forms if re.search(f"<button[^>]*>{button}", f[1]))
    kept = re.findall(r'<input type="hidden" name="(\w+)" value="([^"]*)">', inside)
    action = re.search(r'action="([^"]*)"', opening)
    path = html.unescape(action[1]) if action else reply.url.raw_path_qs
    fields = {name: html.unescape(value) for name, value in kept} | typed
    return await visitor.ask("POST", URL(path, encoded=True), data=fields)


async def submit(visitor, reply, button, **typed):
    return await finished(visitor, await press(visitor, reply, button, **typed))


async def previewed(visitor, schedule=SCHEDULE, project="Depot", **more):
    form = aiohttp.FormData({"csrf": visitor.csrf, "project": project} | more)
    form.add_field("schedule", io.BytesIO(schedule.encode()), filename="rev-a.csv")
    return await finished(visitor, await visitor.ask("POST", "/import", data=form))
