"""Whether a project is complete."""

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.schedule.omissions import imports_of
from siteapp.services.schedule.projects import project_named
from siteapp.services.site import Site
from siteapp.workflows.standing import completeness
from siteapp.workflows.standing.completeness import Item, Outline


def open_items(site: Site, name: str) -> list[Item]:
    """What the project's handover pack would list as open. A complete project has nothing."""
    project = project_named(site, name)
    found = records.search(site, Search(project.name), steps=False)
    outlines = [Outline.of(record) for record in found]
    return completeness.open_items(outlines, project, imports_of(site, project.name).open)
