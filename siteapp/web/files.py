"""PDFs, photos, scripts, and files that the app in a browser has made."""

from dataclasses import replace

from aiohttp import web

from siteapp.model.errors import InputError, NotFoundError
from siteapp.reports.label_stock import DEFAULT
from siteapp.services import records
from siteapp.services.accounts import downloads
from siteapp.services.work import photos, runs
from siteapp.web.records.records import search_of
from siteapp.web.routes import Routes, Visit, attachment, plain_name
from siteapp.web.templates import STATIC
from siteapp.workflows.records.record import Record

routes = Routes()


def _chosen(visit: Visit) -> list[Record]:
    """The records that the query asks for: by `id`, by `run`, or else by the search's filters."""
    site = visit.site
    if ids := visit.request.query.getall("id", ()):
        return [records.find(site, text) for text in ids]
    if run := visit.query("run"):
        return records.with_ids(site, runs.load(site, plain_name(run)).anchors)
    wanted = replace(search_of(visit), order="mark")
    if records.count(site, wanted) > records.MOST_PRINTED:
        raise InputError(
            f"Narrow the list to {records.MOST_PRINTED} anchors, or use `siteapp print`."
        )
    return list(records.search(site, wanted))


@routes.on("GET", "/records.pdf", slow=True)
def records_file(visit: Visit) -> web.Response:
    from siteapp.reports.record.document import records_pdf

    site = visit.site
    printed = records_pdf(_chosen(visit), site.fonts, lambda hash: photos.content_of(site, hash))
    return attachment(printed.content, "records.pdf")


@routes.on("GET", "/tags.pdf", slow=True)
def tags_file(visit: Visit) -> web.Response:
    from siteapp.reports.tags import tags_pdf

    printed = tags_pdf(_chosen(visit), visit.query("layout") or DEFAULT, visit.site.fonts)
    return attachment(printed.content, "tags.pdf")


@routes.on("GET", "/photos/{hash:[0-9a-f]{64}}.jpg")
def photo(visit: Visit) -> web.Response:
    return attachment(photos.require(visit.site, visit.path("hash")), "photo.jpg", "image/jpeg")


@routes.on("GET", "/download/{token}")
def download(visit: Visit) -> web.StreamResponse:
    path = downloads.find(visit.site, visit.path("token"))
    disposition = f'attachment; filename="{plain_name(path.name)}"'
    return web.FileResponse(path, headers={"Content-Disposition": disposition})


@routes.on("GET", "/static/{name:[a-z]+}.js")
async def script(visit: Visit) -> web.StreamResponse:
    if not (path := STATIC / f"{visit.path('name')}.js").is_file():
        raise NotFoundError("There is no such script.")
    headers = {"Content-Type": "text/javascript; charset=utf-8", "Cache-Control": "no-cache"}
    return web.FileResponse(path, headers=headers)
