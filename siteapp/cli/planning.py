"""`products`, `plan` and `check`."""

from argparse import Namespace

from siteapp.cli.arguments import typed_fields
from siteapp.cli.cases import run_cases
from siteapp.cli.output import BAD_INPUT, NO, YES, complain, print_json, print_sections
from siteapp.model.description import Description
from siteapp.model.errors import NotFoundError
from siteapp.model.notes import Json
from siteapp.services import planning
from siteapp.services.site import Site
from siteapp.workflows.check_text import check_sections
from siteapp.workflows.plan_text import Line, heading, plan_sections


def products(site: Site, arguments: Namespace) -> int:
    listed = [product.to_json() for product in site.catalog]
    if arguments.json:
        print_json(listed)
    else:
        sections = [
            (
                f"{product['id']}: {product['maker']} {product['name']}",
                [
                    Line("Document", product["document"]),
                    Line("Elements", ", ".join(product["elements"])),
                    Line("Steels", ", ".join(product["steels"])),
                ],
            )
            for product in listed
        ]
        print_sections(f"Product files of your own go in {site.folder / 'products'}", sections)
    for problem in site.catalog.problems:
        complain(problem)
    return BAD_INPUT if site.catalog.problems else YES


def plan(site: Site, arguments: Namespace) -> int:
    def planned(fields: Json) -> Json:
        return planning.plan(site, Description.read(fields)).to_json()

    if arguments.cases:
        return run_cases(arguments.cases, typed_fields(arguments), planned)
    result = planned(typed_fields(arguments))
    if arguments.json:
        print_json(result)
    else:
        print_sections(heading(result), plan_sections(result))
    return YES if result["ok"] else NO


def check(site: Site, arguments: Namespace) -> int:
    def checked(fields: Json) -> Json:
        if result := planning.check(site, Description.read(fields)):
            return result.to_json()
        raise NotFoundError(
            "The app does not have this product's design method. No check was made."
        )

    if arguments.cases:
        return run_cases(arguments.cases, typed_fields(arguments), checked)
    result = checked(typed_fields(arguments))
    if arguments.json:
        print_json(result)
    else:
        print_sections(f"Design check, {result['method']}", check_sections(result))
    return YES if result["ok"] else NO
