"""Projects and their settings."""

from collections.abc import Mapping

from siteapp.model.errors import NotFoundError
from siteapp.model.fields import FIELDS, is_blank, read_fields
from siteapp.model.names import either
from siteapp.model.text import quoted
from siteapp.services.site import Site
from siteapp.services.writer import author_of
from siteapp.store.lists import queries
from siteapp.store.writing import write_project
from siteapp.workflows.schedule.project import PROJECT_SETTINGS, Project


def projects(site: Site) -> list[Project]:
    with site.database.read() as session:
        return queries.projects(session)


def project_named(site: Site, name: str) -> Project:
    with site.database.read() as session:
        if project := queries.project(session, name):
            return project
        known = either((quoted(p.name) for p in queries.projects(session)), "and") or "none"
    raise NotFoundError(f"The log has no project {quoted(name)}. It has {known}.")


def configure(site: Site, name: str, typed: Mapping[str, object]) -> Project:
    """Changes a project's settings, creating it if need be. A blank value restores the default."""
    site.require_supervisor("change a project's settings")
    name, changes = FIELDS["project"].reader(name), read_fields(typed, PROJECT_SETTINGS)
    changes |= {key: None for key, value in typed.items() if is_blank(value)}
    author = author_of(site, site.name or "unnamed")
    with site.database.write() as session:
        return write_project(session, author, name, changes)
