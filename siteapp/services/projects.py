"""Projects and their web addresses."""

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from siteapp.model.errors import InputError
from siteapp.model.fields import FIELDS
from siteapp.model.text import quoted, read_text
from siteapp.services.site import Site
from siteapp.services.writing import write_project
from siteapp.store import queries
from siteapp.store.journal import Author


@dataclass(frozen=True, slots=True)
class Project:
    name: str
    url: str | None


def read_url(value: object) -> str:
    """It goes onto tags for decades, so nothing is guessed."""
    url = read_text(value, 120).rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or not url.isascii() or re.search(r"[\s?#@\\<>\"]", url):
        raise InputError(
            f"{quoted(value)} is not a web address such as https://anchors.example.org, "
            "in plain letters and without a name, a password, ? or #."
        )
    return url


def projects(site: Site) -> list[Project]:
    with site.database.read() as session:
        return [Project(row.name, row.url) for row in queries.projects(session)]


def set_url(site: Site, name: str, url: str | None) -> Project:
    """Creates the project if need be. Without an address, tags hold offline text."""
    name, url = FIELDS["project"].reader(name), read_url(url) if url else None
    who = site.settings.installer or "unnamed"
    author = Author(site.database.device, who, site.now(writing=True), site.zone)
    with site.database.write() as session:
        known = queries.project(session, name)
        name = known.name if known else name
        write_project(session, author, name, url)
    return Project(name, url)
