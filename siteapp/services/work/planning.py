"""Plans, design checks and comparisons. None of them opens the log."""

from siteapp.catalog.product import Product
from siteapp.design.check import check as checked
from siteapp.design.result import Check
from siteapp.model.description import Description
from siteapp.model.errors import NotFoundError
from siteapp.services.site import Site
from siteapp.workflows.plan import calculation, comparison
from siteapp.workflows.plan.plan import WorkedPlan, make_plan

NO_METHOD = "This product's file names no design method. No check was made."


def _product(site: Site, stated: Description) -> Product:
    stated.require("product", "element", "embedment")
    return site.catalog.find(stated.product or "")


def plan(site: Site, stated: Description) -> WorkedPlan:
    return make_plan(stated, _product(site, stated), site.settings.allowances, site.catalog)


def check(site: Site, stated: Description, working: bool = True) -> Check | None:
    """The design check, or None for a product whose file names no design method."""
    return checked(stated, _product(site, stated), working=working)


def calculate(site: Site, stated: Description) -> calculation.Calculation:
    """The check, with the least embedment and what would pass."""
    if result := calculation.calculate(stated, _product(site, stated)):
        return result
    raise NotFoundError(NO_METHOD)


def compare(site: Site, stated: Description) -> list[comparison.Option]:
    return comparison.compare(stated, site.catalog, site.settings.allowances)
