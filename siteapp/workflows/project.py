"""A project's settings, as its events leave them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, fields
from urllib.parse import urlsplit

from siteapp.model.errors import InputError
from siteapp.model.events import Event, in_order, set_aside
from siteapp.model.fields import YES_NO, Field
from siteapp.model.names import OneOf
from siteapp.model.notes import Json
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted, read_text
from siteapp.workflows.run.hole import Hole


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


# "sustained" is overhead or horizontal under sustained tension.
_WITNESSED = ("none", "overhead", "sustained", "all")
PROJECT_SETTINGS = {
    "url": Field("Web address for tags", read_url),
    "public": Field("Anyone with a tag may see its page", YES_NO),
    "witness": Field("A supervisor witnesses", OneOf(dict.fromkeys(_WITNESSED, ""))),
    "proof_percent": Field("Proof tests, per cent of a lot", Quantity("", 0, 100)),
    "proof_least": Field("Proof tests, least number", Quantity("", 0, 1000, whole=True)),
    "proof_factor": Field("Test load over characteristic action", Quantity("", 1, 5)),
}


@dataclass(frozen=True, slots=True)
class Project:
    name: str
    # Without an address, tags hold offline text.
    url: str | None = None
    public: bool = True
    witness: str = "none"
    # The defaults follow a secondary account of BS 8539.
    proof_percent: float = 2.5
    proof_least: int = 3
    proof_factor: float = 1.5

    @classmethod
    def of(cls, name: str, settings: Json) -> "Project":
        known = {field.name for field in fields(cls)}
        return cls(name, **{key: value for key, value in settings.items() if key in known})


def needs_witness(hole: Hole) -> bool:
    """By the rule that held when its run began. An unstated sustained share is all of it."""
    rule = hole.opening.payload.get("witness", "none") if hole.opening else "none"
    return witnessed_by(rule, hole.facts)


def witnessed_by(rule: str, facts: Json) -> bool:
    direction = facts.get("direction", "down")
    if rule == "sustained":
        return bool(direction != "down" and facts.get("sustained", 1) and facts.get("tension", 1))
    return rule == "all" or (rule, direction) == ("overhead", "overhead")


def project_settings(events: Iterable[Event]) -> tuple[str, Json]:
    """The name as first spelt, and the settings. An event holds only what it changed."""
    ordered = in_order(events)
    settings: Json = {}
    void = set_aside(ordered)
    for event in ordered:
        if event.kind == "project" and event.id not in void:
            settings |= event.payload["changes"]
    return ordered[0].payload["name"], {k: v for k, v in settings.items() if v is not None}
