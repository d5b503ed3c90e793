"""`plan`, `check` and `compare`."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from siteapp.cli.cases import run_cases
from siteapp.cli.flags import add_fields, typed_fields
from siteapp.cli.output import NO, YES, print_json, print_sections
from siteapp.model.description import Description
from siteapp.model.errors import InputError, NotFoundError
from siteapp.model.notes import Json
from siteapp.services.site import Site
from siteapp.services.work import planning
from siteapp.workflows.plan.comparison import comparison_sections
from siteapp.workflows.wording.check_text import check_sections, method_name, working_sections
from siteapp.workflows.wording.plan_text import heading, plan_sections


def plan_flags(command: ArgumentParser) -> None:
    add_fields(command)


def plan(site: Site, arguments: Namespace) -> int:
    def planned(fields: Json) -> Json:
        return planning.plan(site, Description.read(fields)).to_json()

    if arguments.cases:
        return run_cases(arguments.cases, typed_fields(arguments), planned)
    result = planning.plan(site, Description.read(typed_fields(arguments)))
    if arguments.json:
        print_json(result.to_json())
    else:
        print_sections(heading(result), plan_sections(result))
    return YES if result.ok else NO


def check_flags(command: ArgumentParser) -> None:
    command.add_argument("-o", "--output", type=Path, metavar="FILE.pdf", help="the calculation")
    command.add_argument("--working", action="store_true", help="print every line of the working")
    command.add_argument(
        "--brief", action="store_true", help="with --cases: no working, and faster"
    )
    add_fields(command)


def check(site: Site, arguments: Namespace) -> int:
    def checked(fields: Json) -> Json:
        if result := planning.check(site, Description.read(fields), working=not arguments.brief):
            return result.to_json()
        raise NotFoundError(planning.NO_METHOD)

    if arguments.cases:
        if arguments.output:
            raise InputError("-o prints one calculation, so it does not go with --cases.")
        return run_cases(arguments.cases, typed_fields(arguments), checked)
    calculation = planning.calculate(site, Description.read(typed_fields(arguments)))
    result = calculation.check
    if arguments.output:
        from siteapp.cli.commands.reports import save_calculation

        save_calculation(site, calculation, arguments.output)
    if arguments.json:
        print_json(result.to_json())
    else:
        working = working_sections(result) if arguments.working else []
        print_sections(f"Design check, {method_name(result)}", check_sections(result) + working)
        if arguments.output:
            print(f"\nWrote {arguments.output}.")
    return YES if result.ok else NO


def compare_flags(command: ArgumentParser) -> None:
    add_fields(command, cases=False)


def compare(site: Site, arguments: Namespace) -> int:
    options = planning.compare(site, Description.read(typed_fields(arguments)))
    if arguments.json:
        print_json([option.to_json() for option in options])
    else:
        print_sections("Each at the least embedment that passes", comparison_sections(options))
    return NO if all(option.refusals for option in options) else YES
