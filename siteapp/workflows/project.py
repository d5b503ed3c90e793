"""A project's settings, as its events leave them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from urllib.parse import urlsplit

from siteapp.model.errors import InputError
from siteapp.model.events import Event, in_order
from siteapp.model.fields import YES_NO, Field
from siteapp.model.notes import Json
from siteapp.model.text import quoted, read_text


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


PROJECT_SETTINGS = {
    "url": Field("Web address for tags", read_url),
    "public": Field("Anyone with a tag may see its page", YES_NO),
}


@dataclass(frozen=True, slots=True)
class Project:
    name: str
    # Without an address, tags hold offline text.
    url: str | None = None
    public: bool = True

    @classmethod
    def of(cls, name: str, settings: Json) -> "Project":
        known = {field.name for field in fields(cls)}
        return cls(name, **{key: value for key, value in settings.items() if key in known})


def project_settings(events: Iterable[Event]) -> tuple[str, Json]:
    """The name as first spelt, and the settings. An event holds only what it changed."""
    ordered = in_order(events)
    settings: Json = {}
    for event in ordered:
        settings |= event.payload["changes"]
    return ordered[0].payload["name"], {k: v for k, v in settings.items() if v is not None}
