"""A finding is something wrong with an anchor. Its wording is no part of its identity."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from siteapp.model.events.facts import Seen
from siteapp.model.notes import Note

DESIGN, LOG = "The engineer's design", "The log"
# Figures are stored as text and read back, so the last digits may not come back alike.
_SLACK = 1e-9


@dataclass(frozen=True, slots=True)
class Finding:
    note: Note
    # Names what is wrong. For something that happened once, it holds the id of that event.
    key: str
    # The values that it rests on, which tell whether it has got worse since a decision. A higher
    # number is worse, and any number is worse than none.
    values: dict[str, float | str] = field(default_factory=dict)
    # Whether it is worked out from values, and so goes away when they are put right.
    derived: bool = True

    @property
    def seen(self) -> Seen:
        return Seen(self.key, self.values)

    def is_within(self, seen: Seen) -> bool:
        """Whether this is the finding that somebody saw, and has not got worse since."""
        if seen.values is None:
            return seen.key == self.note.code
        if seen.key != self.key:
            return False
        for name in self.values.keys() | seen.values.keys():
            now, then = self.values.get(name), seen.values.get(name)
            if isinstance(now, str) or isinstance(then, str):
                if now != then:
                    return False
            elif now is not None and (then is None or now > then + _SLACK):
                return False
        return True

    def is_among(self, seen: Iterable[Seen]) -> bool:
        return any(map(self.is_within, seen))


def distinct(findings: Iterable[Finding]) -> tuple[Finding, ...]:
    """The findings without repeats. Two with the same wording but different values are both kept,
    as both must be released."""
    kept: list[Finding] = []
    by_key: dict[str, list[Finding]] = {}
    for finding in findings:
        alike = by_key.setdefault(finding.key, [])
        if not any(one.values == finding.values and one == finding for one in alike):
            alike.append(finding)
            kept.append(finding)
    return tuple(kept)


def notes_of(findings: Iterable[Finding]) -> tuple[Note, ...]:
    return tuple(dict.fromkeys(finding.note for finding in findings))
