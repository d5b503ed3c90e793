"""The curing board, the search, and a record as someone who has signed in sees it."""

from urllib.parse import urlencode

from aiohttp import web

from siteapp.model.batches import batch_sought, code_in, read_batch
from siteapp.model.errors import InputError
from siteapp.model.ids import looks_like_tag, read_id
from siteapp.model.search import Search
from siteapp.model.text import printable
from siteapp.services import records
from siteapp.services.schedule import projects
from siteapp.services.work.curing import curing_board, read_colder
from siteapp.web.forms import inputs_for
from siteapp.web.routes import Routes, Visit, redirect
from siteapp.workflows.records.flags import FLAGS
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.records.summary import summary_of
from siteapp.workflows.run.steps.step import ANSWER_FIELDS
from siteapp.workflows.wording.record_text import record_sections

routes = Routes()
_PAGE = 50
_FILTERS = ("words", "project", "status", "batch", "flag", "location")


@routes.on("GET", "/board")
def board(visit: Visit, problem: str = "") -> web.Response:
    inputs = inputs_for(visit, ["coldest"], visit.form, ANSWER_FIELDS)
    context = {"lines": curing_board(visit.site), "inputs": inputs, "problem": problem}
    return visit.render("records/board.html", 400 if problem else 200, **context)


@routes.on("POST", "/board/colder")
def colder(visit: Visit) -> web.Response:
    ticked = visit.texts("line")
    lines = [line for line in curing_board(visit.site) if line.anchor_ids[0] in ticked]
    try:
        if not lines:
            raise InputError("Tick where that temperature was read.")
        read_colder(visit.site, lines, visit.text("coldest"), None, visit.tap)
    except InputError as error:
        return board(visit, str(error))
    return redirect("/board")


def search_of(visit: Visit, order: str = "mark") -> Search:
    """The search that the query string asks for. A location of one space finds the anchors that
    have none, and a GS1 code finds its batch."""
    given = {name: printable(visit.query(name))[:200] for name in _FILTERS if visit.query(name)}
    for name, known in (("status", STATUSES), ("flag", FLAGS)):
        if given.get(name) and given[name] not in known:
            raise InputError(f"{name} must be one of {', '.join(known)}.")
    if "batch" in given:
        given["batch"] = printable(batch_sought(visit.query("batch")))[:200]
    if code := code_in(visit.query("words")):
        given |= {"batch": read_batch(code), "words": ""}
    words, location = given.get("words", ""), given.get("location")
    project, status, batch, flag = (given.get(name) or None for name in _FILTERS[1:5])
    return Search(project, status, batch, words, order=order, location=location, flag=flag)


def filters_of(visit: Visit) -> dict[str, str]:
    return {name: visit.query(name) for name in _FILTERS if visit.query(name)}


def whole_number(text: str) -> int:
    return int(text) if text.isascii() and text.isdigit() and len(text) < 9 else 0


@routes.on("GET", "/records")
def search(visit: Visit) -> web.Response:
    if looks_like_tag(visit.query("words")):
        return redirect(f"/r/{read_id(visit.query('words'))}")
    wanted, start = search_of(visit, "newest"), whole_number(visit.query("from"))
    found = records.summaries(visit.site, wanted, _PAGE + 1, start)
    return visit.render(
        "records/records.html",
        summaries=found[:_PAGE],
        wanted=wanted,
        projects=projects.projects(visit.site),
        query=urlencode(filters_of(visit)),
        newer=max(0, start - _PAGE) if start else None,
        older=start + _PAGE if found[_PAGE:] else None,
    )


def record_page(visit: Visit, anchor: str) -> web.Response:
    record = records.find(visit.site, anchor)
    context = {"record": record, "sections": record_sections(record), "now": record.as_of}
    context |= {"saved": visit.query("saved"), "drawn": whole_number(visit.query("drawn"))}
    context["how_many"] = inputs_for(visit, ["count"], {"count": 1})[0]
    return visit.render("records/record.html", summary=summary_of(record), **context)
