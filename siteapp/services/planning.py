"""Plans and design checks. Neither opens the log."""

from siteapp.catalog.product import Product
from siteapp.design.check import check as checked
from siteapp.design.result import Check
from siteapp.model.description import Description
from siteapp.services.site import Site
from siteapp.workflows.plan import Plan, make_plan


def _product(site: Site, stated: Description) -> Product:
    stated.require("product", "element", "embedment")
    return site.catalog.find(stated.product or "")


def plan(site: Site, stated: Description) -> Plan:
    return make_plan(stated, _product(site, stated), site.settings.allowances, site.catalog)


def check(site: Site, stated: Description, working: bool = True) -> Check | None:
    """None for a product whose design method the app does not have."""
    return checked(stated, _product(site, stated), working=working)
