"""Long work: starting it, its progress page, and cancelling it. None of it needs a script."""

from aiohttp import web

from siteapp.services import jobs
from siteapp.services.jobs import Work, Workshop
from siteapp.web.routes import Routes, Visit, redirect

routes = Routes()
WORKSHOP = web.AppKey("workshop", Workshop)
_JOB = "/jobs/{job:[0-9a-f]{32}}"
_PATIENCE_SECONDS = 1


def begin(visit: Visit, title: str, project: str | None, work: Work) -> web.Response:
    site, workshop = visit.site.with_tap(visit.tap), visit.request.app[WORKSHOP]
    return redirect(f"/jobs/{workshop.start(site, title, project, work, _PATIENCE_SECONDS)}")


@routes.on("GET", "/jobs")
def own_jobs(visit: Visit) -> web.Response:
    return visit.render("jobs.html", jobs=jobs.own(visit.site))


@routes.on("GET", _JOB)
def job_page(visit: Visit) -> web.Response:
    job = jobs.find(visit.site, visit.path("job"))
    return visit.render(
        "supervise/preview.html" if "outcome" in job.result else "job.html", job=job
    )


@routes.on("POST", f"{_JOB}/cancel")
def cancel(visit: Visit) -> web.Response:
    jobs.cancel(visit.site, visit.path("job"))
    return redirect(f"/jobs/{visit.path('job')}")
