"""`project` and `settings`."""

from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from dataclasses import asdict

from siteapp.cli.output import YES, print_json, print_sections, print_table
from siteapp.model.errors import InputError
from siteapp.model.text import quoted, search_key
from siteapp.services.schedule import projects
from siteapp.services.settings import SETTINGS
from siteapp.services.site import Site
from siteapp.workflows.schedule.project import PROJECT_SETTINGS, Project
from siteapp.workflows.wording.plan_text import Line


def project_flags(command: ArgumentParser) -> None:
    command.add_argument("name", nargs="?")
    for name, field in PROJECT_SETTINGS.items():
        command.add_argument(f"--{name.replace('_', '-')}", metavar="X", help=field.label)


def project(site: Site, arguments: Namespace) -> int:
    name = arguments.name
    typed = {
        key: value for key in PROJECT_SETTINGS if (value := getattr(arguments, key)) is not None
    }
    if typed:
        if not name:
            raise InputError("Name the project whose settings these are.")
        listed = [projects.configure(site, name, typed)]
    else:
        if name:
            projects.project_named(site, name)
        wanted = search_key(name or "")
        listed = [p for p in projects.projects(site) if wanted in ("", search_key(p.name))]
    if arguments.json:
        print_json([asdict(one) for one in listed])
    else:
        sections = [(one.name, list(_project_lines(one))) for one in listed]
        print_sections("Projects" if listed else "No projects.", sections)
    return YES


def _project_lines(project: Project) -> Iterator[Line]:
    for name, field in PROJECT_SETTINGS.items():
        value = getattr(project, name)
        yield Line(name, f"{'not set' if value is None else field.show(value)} ({field.label})")


def settings_flags(command: ArgumentParser) -> None:
    command.add_argument("changes", nargs="*", metavar="NAME=VALUE")


def settings(site: Site, arguments: Namespace) -> int:
    for change in arguments.changes:
        if "=" not in change:
            raise InputError(f"{quoted(change)} is not NAME=VALUE, such as discard_ml=40.")
    if arguments.changes:
        site.change_settings(dict(change.split("=", 1) for change in arguments.changes))
    values = asdict(site.settings) | {"zone": site.zone}
    if arguments.json:
        print_json(values | {"folder": str(site.folder)})
    else:
        print(f"Data folder: {site.folder}")
        print_table(
            [
                (name, "not set" if values[name] is None else field.show(values[name]), field.label)
                for name, field in SETTINGS.items()
            ]
        )
    return YES
