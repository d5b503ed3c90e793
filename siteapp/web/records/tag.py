"""A tag's page. It is the only anchor page for strangers and the busiest, so it skips `guarded`."""

import asyncio
import time

from aiohttp import web

from siteapp.model.errors import InputError, NotAllowedError, NotFoundError, SiteError
from siteapp.model.ids import read_id
from siteapp.services.lookup import Lookup
from siteapp.web.guard import cookie_name, identify, status_of
from siteapp.web.records.records import record_page
from siteapp.web.routes import address_of
from siteapp.web.templates import page

_MOST_MISSES, _SECONDS = 20, 60


class Misses:
    """Unknown ids asked for in this minute, by address."""

    def __init__(self) -> None:
        self._counts: dict[str, int] = {}
        self._since = time.monotonic()

    def too_many(self, address: str) -> bool:
        if time.monotonic() - self._since > _SECONDS:
            self._counts, self._since = {}, time.monotonic()
        return self._counts.get(address, 0) >= _MOST_MISSES

    def add(self, address: str) -> None:
        self._counts[address] = self._counts.get(address, 0) + 1


LOOKUP = web.AppKey("lookup", Lookup)
MISSES = web.AppKey("misses", Misses)


async def tag_page(request: web.Request) -> web.Response:
    lookup, misses, address = request.app[LOOKUP], request.app[MISSES], address_of(request)
    visit, user, anchor = None, None, ""
    try:
        visit = await identify(request) if cookie_name(request) in request.cookies else None
        user = visit.site.user if visit else None
        if user is None and misses.too_many(address):
            response = page(
                "records/unknown.html", 429, user=None, cause="limit", message="", anchor=""
            )
            response.headers["Retry-After"] = str(_SECONDS)
            return response
        anchor = read_id(request.match_info["id"].rstrip("/"))
        if visit and user:
            return await asyncio.to_thread(record_page, visit, anchor)
        summary = lookup.at_once(anchor) or await asyncio.to_thread(lookup.summary, anchor)
        return page("records/tag.html", summary=summary, user=None, now=lookup.site.clock.now())
    except (InputError, NotFoundError) as error:
        if user is None:
            misses.add(address)
        status, cause, message = 404, "unknown", str(error)
    except NotAllowedError as error:
        status, cause, message = 403, "closed", str(error)
    except SiteError as error:
        # The cause may name the server's files, which is nothing for a stranger.
        status, cause, message = status_of(error), "down", str(error) if user else ""
    who = visit.context if visit else {"user": None}
    return page("records/unknown.html", status, **who, cause=cause, message=message, anchor=anchor)
