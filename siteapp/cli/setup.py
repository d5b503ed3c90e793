"""`project` and `settings`."""

from argparse import Namespace
from dataclasses import asdict

from siteapp.cli.output import YES, print_json, print_table
from siteapp.model.errors import InputError
from siteapp.model.text import quoted, search_key
from siteapp.services import projects, records
from siteapp.services.settings import SETTINGS
from siteapp.services.site import Site


def project(site: Site, arguments: Namespace) -> int:
    name = arguments.name
    if arguments.url is not None:
        if not name:
            raise InputError("Name the project whose web address this is.")
        listed = [projects.set_url(site, name, arguments.url)]
    else:
        if name:
            records.require_project(site, name)
        wanted = search_key(name or "")
        listed = [p for p in projects.projects(site) if wanted in ("", search_key(p.name))]
    if arguments.json:
        print_json([asdict(one) for one in listed])
    else:
        rows = [(one.name, one.url or "none: tags hold offline text") for one in listed]
        print_table([("Project", "Web address"), *rows])
    return YES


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
