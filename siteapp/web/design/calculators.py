"""The plan calculator, the design check and the comparison. Each result has its own address."""

from collections.abc import Callable
from urllib.parse import urlencode

from aiohttp import web

from siteapp.model.description import Description
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.notes import Json
from siteapp.services.work import planning
from siteapp.web.forms import description_inputs, typed_fields
from siteapp.web.routes import Routes, Visit, attachment
from siteapp.workflows.plan.comparison import comparison_sections
from siteapp.workflows.plan.sketch import sketch_of
from siteapp.workflows.wording.check_text import (
    detail_sections,
    fields_of_a_check,
    method_name,
    working_sections,
)
from siteapp.workflows.wording.plan_text import heading, plan_sections
from siteapp.workflows.wording.questions import FOR_A_PLAN

routes = Routes()


def _calculator(
    visit: Visit, template: str, shown: tuple[str, ...], work: Callable[[Description], Json]
) -> web.Response:
    typed, result, problem = typed_fields(visit.request.query), None, ""
    try:
        result = work(Description.read(typed)) if typed else None
    except (InputError, NotFoundError) as error:
        problem = str(error)
    inputs = description_inputs(visit, shown, typed)
    context = {"result": result, "problem": problem, "inputs": inputs, "query": urlencode(typed)}
    return visit.render(template, 400 if problem else 200, **context)


@routes.on("GET", "/plan")
def plan(visit: Visit) -> web.Response:
    def work(stated: Description) -> Json:
        content = planning.plan(visit.site, stated)
        return {"heading": heading(content), "sections": plan_sections(content)}

    return _calculator(visit, "design/plan.html", FOR_A_PLAN, work)


@routes.on("GET", "/check")
def check(visit: Visit) -> web.Response:
    def work(stated: Description) -> Json:
        content = planning.calculate(visit.site, stated).check
        return {
            "check": content,
            "method": method_name(content),
            "sketch": sketch_of(stated),
            "details": detail_sections(content),
            "working": working_sections(content),
        }

    return _calculator(visit, "design/check.html", fields_of_a_check(visit.request.query), work)


@routes.on("GET", "/check.pdf", slow=True)
def calculation(visit: Visit) -> web.Response:
    from siteapp.reports.calculation.document import calculation_pdf

    worked = planning.calculate(visit.site, Description.read(typed_fields(visit.request.query)))
    return attachment(calculation_pdf(worked, visit.site.fonts).content, "calculation.pdf")


@routes.on("GET", "/compare")
def compare(visit: Visit) -> web.Response:
    def work(stated: Description) -> Json:
        return {"sections": comparison_sections(planning.compare(visit.site, stated))}

    shown = ("element", "tension", "shear_y", "concrete", "cracked", "temperature", "hole")
    return _calculator(visit, "design/compare.html", shown, work)
