"""The help list: guidance by subject, or for one step of a run."""

from aiohttp import web

from siteapp.chat.answers.guidance import lines_of
from siteapp.chat.guidance.entries import by_subject, for_step
from siteapp.web.routes import Routes, Visit

routes = Routes()


@routes.on("GET", "/help")
def help_list(visit: Visit) -> web.Response:
    """All of it is on one page, so that it can still be read once the signal has gone."""
    catalog, step = visit.site.catalog, visit.query("step")
    products = [known] if (known := catalog.get(visit.query("product"))) else list(catalog)
    subjects = {"With this step": for_step(step)} if step else by_subject()
    return visit.render(
        "install/help.html",
        subjects={
            subject: [(entry, lines_of(entry, products)) for entry in entries]
            for subject, entries in subjects.items()
        },
        step=step,
        product=visit.query("product"),
        run=visit.query("run"),
    )
