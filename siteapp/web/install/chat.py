"""The chat, as a page and as JSON. What it remembers travels with each request."""

import json

from aiohttp import web

from siteapp.chat.conversation import LONGEST, MOST_SHOWN, converse, opening
from siteapp.chat.memory import State
from siteapp.chat.reply import NEEDS_MORE, Reply
from siteapp.model.description import Description
from siteapp.model.errors import InputError
from siteapp.model.notes import Json
from siteapp.model.text import printable
from siteapp.web.api import body_of
from siteapp.web.routes import Routes, Visit

routes = Routes()
_LONGEST_KEPT = 1000


def _shown(visit: Visit, reply: Reply, memory: Json, said: str = "") -> web.Response:
    """The page. The earlier turns travel in its forms, and are only ever shown again as text."""
    earlier = list(zip(visit.texts("asked"), visit.texts("answered"), strict=False))[-MOST_SHOWN:]
    return visit.render(
        "install/chat.html",
        said=printable(said),
        earlier=earlier,
        turns=[*earlier, *[(printable(said), reply.lead[:_LONGEST_KEPT])] * bool(said)],
        reply=reply,
        result=reply.to_json(),
        memory=json.dumps(memory),
        run=memory.get("run"),
        now=visit.site.clock.now(),
        longest=LONGEST,
    )


@routes.on("GET", "/chat")
def chat_page(visit: Visit) -> web.Response:
    return _shown(visit, *opening(visit.site, visit.query("run")))


@routes.on("POST", "/chat")
def chat(visit: Visit) -> web.Response:
    try:
        memory = json.loads(visit.text("memory"))
    except (ValueError, RecursionError):
        memory = {}
    text = visit.text("text")
    try:
        return _shown(visit, *converse(visit.site, text, memory), text)
    except InputError as error:
        return _shown(visit, Reply(NEEDS_MORE, [str(error)]), State.read(memory).to_json())


@routes.on("POST", "/api/v1/ask")
def ask(visit: Visit) -> web.Response:
    fields = body_of(visit)
    text, memory = fields.pop("text", None), fields.pop("memory", None)
    reply, memory = converse(visit.site, text, memory, Description.read(fields))
    return web.json_response(reply.to_json() | {"memory": memory})
