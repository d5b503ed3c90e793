"""A project's settings, as its events leave them."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Any

from siteapp.model.events import format_0001
from siteapp.model.events.bodies import ProjectChanged, Voided
from siteapp.model.events.event import Event, in_order, set_aside
from siteapp.model.notes import Json, Values
from siteapp.model.project_settings import PROJECT_SETTINGS, WITNESS_RULES, read_url

__all__ = ["PROJECT_SETTINGS", "read_url"]


@dataclass(frozen=True, slots=True)
class Project:
    name: str
    # Without an address, tags hold offline text.
    url: str | None = None
    public: bool = True
    witness: str = "none"
    # These three follow a secondary account of BS 8539.
    proof_percent: float = 2.5
    proof_least: int = 3
    proof_factor: float = 1.5
    # What a pass must meet, in seconds and mm. These two are general practice.
    proof_hold: float = 30
    proof_movement: float = 1

    @classmethod
    def of(cls, name: str, settings: Json) -> "Project":
        known = {field.name for field in fields(cls)}
        return cls(name, **{key: value for key, value in settings.items() if key in known})


# For each setting, a number that is higher for the more careful value.
_CARE: dict[str, Callable[[Any], float]] = {
    "url": lambda _: 0,
    "public": lambda public: not public,
    "witness": WITNESS_RULES.index,
    "proof_movement": lambda mm: -mm,
}


def witnessed_by(rule: str, facts: Values) -> bool:
    """Whether the rule asks for a witness for these values. If the sustained share of the load is
    not stated, all of it counts as sustained."""
    direction = facts.get("direction", "down")
    if rule == "sustained":
        pulled = facts.get("tension", 1) or facts.get("moment_x") or facts.get("moment_y")
        return bool(direction != "down" and facts.get("sustained", 1) and pulled)
    return rule == "all" or (rule, direction) == ("overhead", "overhead")


def witness_rules_at(events: Sequence[Event], moment: datetime | None) -> set[str]:
    """The witness rules that the project had just before `moment`, or has now if that is None,
    whether or not a device had heard of them. Changes that did not see each other give several,
    since neither rule need include the other."""
    if not any("witness" in getattr(event.body, "changes", ()) for event in events):
        return set()
    before = (e for e in events if not moment or e.at < moment or isinstance(e.body, Voided))
    return set(filter(None, _rivals(format_0001.settle(in_order(before)), "witness")))


def _rivals(ordered: Sequence[Event], key: str) -> list[Any]:
    """The values of one setting that no later change has seen, the latest first."""
    void, changes = set_aside(ordered), ((event.id, event.body) for event in ordered)
    own = [
        (name, body)
        for name, body in changes
        if isinstance(body, ProjectChanged) and key in body.changes and name not in void
    ]
    replaced = {earlier for _, body in own for earlier in body.saw}
    return [body.changes[key] for name, body in reversed(own) if name not in replaced]


def project_settings(events: Iterable[Event]) -> tuple[str, Json] | None:
    """The name as first spelt, and the settings. None if no event can be read.

    Of changes to one setting that did not see each other, the more careful stands.
    """
    ordered = format_0001.settle(in_order(events))
    names = [event.body.name for event in ordered if isinstance(event.body, ProjectChanged)]
    if not names:
        return None
    usual, settings = Project(""), {}
    for key in PROJECT_SETTINGS:
        rivals = _rivals(ordered, key)
        care, default = _CARE.get(key, float), getattr(usual, key)
        ranks = [care(default if value is None else value) for value in rivals]
        if rivals and (value := rivals[ranks.index(max(ranks))]) is not None:
            settings[key] = value
    return names[0], settings
