"""What is really in the concrete, and which device has seen what.

This is the oracle of the tests in tests/laws, so it imports nothing from siteapp. Every anchor is
a WIT-UH 300 M16 8.8 rod in non-cracked C25/30, and the figures are those of ETA-17/0127.

Where the laws leave the judge a choice, the account gives two bounds: what surely holds, and what
may. A faulty anchor is tested against the first, and a sound one against the second.
"""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from itertools import combinations
from math import inf, sqrt
from typing import NamedTuple

# The edge distance of every line, in mm. No cone reaches that far.
FAR = 500
# Table B5: the lowest temperature of a band, its working time and its cure in dry concrete.
TIMES = ((20, 3, 30), (15, 6, 40), (10, 10, 60), (5, 15, 120), (0, 25, 210), (-5, 50, 300))
LONGEST_CURE = timedelta(minutes=2 * 300)
# Each proof criterion has a default, and a way to tell which of several values is the stricter.
CRITERIA = {"proof_factor": (1.5, max), "proof_hold": (30, max), "proof_movement": (1, min)}


def resistance(depth, edge=FAR):
    """The design resistance in kN: the cone of EN 1992-4, 7.2.1.4, or the steel of Table C1.

    The bond is stronger than one of these at every depth and edge that the histories use.
    """
    reach = 1.5 * depth
    near = min(edge, reach) / reach
    cone = 11 * sqrt(25) * depth**1.5 / 1000 * (1 + near) / 2 * (0.7 + 0.3 * near)
    return min(cone, 125) / 1.5


def working_time(temperature):
    return timedelta(minutes=next(work for least, work, _ in TIMES if temperature >= least))


def cure(temperature, wet):
    dry = next(minutes for least, _, minutes in TIMES if temperature >= least)
    return timedelta(minutes=2 * dry if wet else dry)


class Line(NamedTuple):
    """One version of a schedule line. The load is that on each anchor, in kN."""

    depth: int
    load: int
    # A moment with no plate to carry it, which makes the design check refuse the line.
    moment: bool = False


class Mark(NamedTuple):
    """A mark is either one plate, or so many single anchors."""

    count: int
    plate: bool
    scheduled: bool = True


class Size(NamedTuple):
    """How bad a finding is at least and at most. With a least of 0, it may not be there at all."""

    least: float
    most: float


SURE, MAYBE, NONE = Size(1, 1), Size(0, 1), Size(0, 0)


@dataclass(frozen=True)
class Act:
    """One thing that somebody did, with the numbers of all the acts that their device had seen."""

    number: int
    device: int
    at: datetime
    saw: frozenset[int]
    kind: str
    # The anchors, or else the one mark, batch or criterion, that the act is about.
    about: tuple[str, ...]
    facts: dict

    def follows(self, other):
        return other.number in self.saw

    def crosses(self, other):
        return not self.follows(other) and not other.follows(self)


def latest(acts):
    """The acts that no other one of them has seen."""
    return [act for act in acts if not any(other.follows(act) for other in acts)]


@dataclass
class Account:
    marks: dict[str, Mark]
    acts: list[Act] = field(default_factory=list)
    seen: list[frozenset[int]] = field(default_factory=lambda: [frozenset()] * 3)
    # The mark that is printed on each anchor's tag.
    tags: dict[str, str] = field(default_factory=dict)
    _views: dict = field(default_factory=dict)

    def add(self, device, at, kind, *about, **facts):
        act = Act(len(self.acts), device, at, self.seen[device], kind, about, facts)
        self.acts.append(act)
        self.seen[device] |= {act.number}
        return act

    def sync(self, source, target):
        self.seen[target] |= self.seen[source]

    def view(self, seen):
        if seen not in self._views:
            self._views[seen] = View(self, seen)
        return self._views[seen]

    def on(self, device):
        return self.view(self.seen[device])

    def everywhere(self):
        return self.view(frozenset(range(len(self.acts))))

    def copy(self):
        return Account(self.marks, list(self.acts), list(self.seen), dict(self.tags))


class View:
    """All that follows from one set of acts."""

    def __init__(self, account, seen):
        self.account, self.seen = account, seen
        self.all = [account.acts[number] for number in sorted(seen)]
        self.taken_back = {act.facts["undoes"] for act in self.all if "undoes" in act.facts}
        self._about, self._findings = defaultdict(list), {}
        for act in self.all:
            if act.number not in self.taken_back:
                for subject in act.about:
                    self._about[subject].append(act)

    def acts(self, subject, *kinds):
        return [act for act in self._about[subject] if act.kind in kinds]

    def stating(self, anchor, name):
        return [act for act in self._about[anchor] if name in act.facts]

    def before(self, act):
        return self.account.view(act.saw)

    def after(self, act):
        return self.account.view(act.saw | {act.number})

    # What is demanded.

    def lines(self, mark):
        """The line in force. There are several while revisions are in dispute."""
        return {act.facts["line"] for act in latest(self.acts(mark, "revise"))}

    def lines_of(self, anchor):
        return self.lines(self.account.tags[anchor])

    def criterion(self, name):
        default, stricter = CRITERIA[name]
        chosen = [act.facts["value"] for act in latest(self.acts(name, "configure"))]
        return stricter(chosen or [default])

    def recalls(self):
        recalls = [a for a in self.all if a.kind == "recall" and a.number not in self.taken_back]
        return [a for a in recalls if not any(b.follows(a) for b in self.acts(*a.about, "lift"))]

    # What is in the concrete.

    def readings(self, anchor, name):
        """Every version that counts. Only a correction, or a reading that was taken before the
        injection, replaces the versions that it saw."""
        acts = self.stating(anchor, name)
        replacing = [act for act in acts if act.kind == "correct" or act.facts.get("early")]
        return [a.facts[name] for a in acts if not any(b.follows(a) for b in replacing)]

    def depth(self, anchor):
        return min(self.readings(anchor, "depth"), default=None)

    def set_at(self, anchor):
        return max(self.readings(anchor, "set_at"), default=None)

    def cured_at(self, anchor):
        """When a set anchor may be loaded, or None if nobody measured the temperature."""
        temperatures = self.readings(anchor, "temperature") + self.readings(anchor, "coldest")
        if None in temperatures:
            return None
        return self.set_at(anchor) + cure(min(temperatures), any(self.readings(anchor, "wet")))

    def hard_at(self, anchor):
        """Without a temperature, that is after the longest cure in the table."""
        return self.cured_at(anchor) or self.set_at(anchor) + LONGEST_CURE

    def rejections(self, anchor):
        releases = self.acts(anchor, "release")
        return [a for a in self.acts(anchor, "reject") if not any(b.follows(a) for b in releases)]

    def stands(self, anchor):
        return not self.rejections(anchor) and not self.stating(anchor, "abandoned")

    def plate(self, anchor):
        """The anchors that share, or once shared, a load with this one. It is one of them."""
        tags = self.account.tags
        if not self.account.marks[tags[anchor]].plate:
            return [anchor]
        return [other for other in tags if tags[other] == tags[anchor]]

    def conflict(self, anchor):
        """Two devices surely conflict if both installed the anchor. They may if one of them only
        reported something, took its answer back, or worked on another anchor of the run."""
        work = [act for act in self.all if act.kind in ("work", "undo")]
        runs = {act.facts["run"] for act in work if anchor in act.about}
        work = [act for act in work if act.facts["run"] in runs]
        if len({act.device for act in work}) < 2:
            return NONE
        if any(a.crosses(b) for a, b in combinations(self.stating(anchor, "installs"), 2)):
            return SURE
        return MAYBE if any(a.crosses(b) for a, b in combinations(work, 2)) else NONE

    def utilisation(self, anchor, others=()):
        """That of a plate, as if all these anchors were like the worst, under the worst line."""
        lines, anchors = self.lines_of(anchor), (anchor, *others)
        depth = min(self.depth(one) or min(line.depth for line in lines) for one in anchors)
        edge = min(edge for one in anchors for edge in [FAR, *self.readings(one, "edge")])
        return max(line.load for line in lines) / resistance(depth, edge)

    def overload(self, anchor):
        """Mates that are set surely count. Those that are still to be set may."""
        mates = [one for one in self.plate(anchor) if self.stands(one)]
        least = self.utilisation(anchor, filter(self.set_at, mates)) if self.set_at(anchor) else 0
        most = self.utilisation(anchor, mates)
        return Size(least if least > 1 else 0, most if most > 1 else 0)

    def findings(self, anchor):
        """The size of each finding, released or not. A key is a code, and the act behind it."""
        if anchor not in self._findings:
            self._findings[anchor] = {k: size for k, size in self._find(anchor) if size.most}
        return self._findings[anchor]

    def _find(self, anchor):
        is_set = self.set_at(anchor) is not None
        for act in self.stating(anchor, "fault"):
            yield (act.facts["fault"], act.number), SURE
        for act in self.recalls():
            if not is_set or act.about[0] in self.readings(anchor, "batch"):
                yield ("recalled", act.number), SURE if is_set else MAYBE
        if None in self.readings(anchor, "temperature"):
            yield ("cure_unknown", None), SURE
        yield ("conflict", None), self.conflict(anchor)
        lines = self.lines_of(anchor)
        if any(line.moment for line in lines):
            yield ("overloaded", None), Size(1 if is_set else 0, inf)
        elif lines:
            yield ("overloaded", None), self.overload(anchor)

    # What is decided.

    def may_cover(self, decision, anchor, key):
        """The decision saw the finding at least as bad, and no correction has closed it since."""
        saw = self.before(decision).findings(anchor).get(key, NONE)
        closed = any(
            act.follows(decision)
            and self.before(act).findings(anchor).get(key, NONE).least
            and key not in self.after(act).findings(anchor)
            for act in self.acts(anchor, "correct")
        )
        return saw.most > 0 and saw.most >= self.findings(anchor)[key].least and not closed

    def must_cover(self, decision, anchor, key):
        """The decision saw the finding, and it has stood ever since with nothing getting worse."""
        then = self.before(decision)
        saw = then.findings(anchor).get(key, NONE)
        since = [act for act in self.all if act.number not in decision.saw]
        for view in (self, *(self.account.view(then.seen | self.after(a).seen) for a in since)):
            size = view.findings(anchor).get(key, NONE)
            if not size.least or size.most > saw.least:
                return False
            if key[0] == "overloaded" and view._measures(anchor) != then._measures(anchor):
                return False
        return True

    def _measures(self, anchor):
        mates = [one for one in self.plate(anchor) if self.depth(one) and self.stands(one)]
        return self.lines_of(anchor), [(m, self.depth(m), self.readings(m, "edge")) for m in mates]

    def releases(self, anchor):
        """An acceptance with a reason is a release as well."""
        return [act for act in self.acts(anchor, "release", "accept") if act.facts["reason"]]

    def surely_open(self, anchor):
        return [
            key
            for key, size in self.findings(anchor).items()
            if size.least and not any(self.may_cover(a, anchor, key) for a in self.releases(anchor))
        ]

    def maybe_open(self, anchor):
        return [
            key
            for key in self.findings(anchor)
            if not any(self.must_cover(act, anchor, key) for act in self.releases(anchor))
        ]

    def may_be_accepted(self, anchor):
        sure = [key for key, size in self.findings(anchor).items() if size.least]
        accepts = self.acts(anchor, "accept")
        return any(all(self.may_cover(act, anchor, key) for key in sure) for act in accepts)

    def must_be_accepted(self, anchor):
        """Since an acceptance, nothing has happened that could count against the anchor."""
        near = {*self.plate(anchor), self.account.tags[anchor]}
        against = [
            act
            for act in self.all
            if act.kind == "recall"
            or (near & set(act.about) and act.kind not in ("accept", "note", "read", "test"))
            or (anchor in act.about and "fault" in act.facts)
        ]
        return any(all(map(act.follows, against)) for act in self.acts(anchor, "accept"))

    def notes_waiting(self, anchor):
        answers = self.acts(anchor, "accept", "reject", "release", "read")
        return [a for a in self.acts(anchor, "note") if not any(b.follows(a) for b in answers)]

    def shortfalls(self, test):
        """Why a test that the tester passed does not count now: "load", "cure" or "criteria"."""
        (anchor,), facts = test.about, test.facts
        load = max(line.load for line in self.lines_of(anchor))
        met = {
            "load": facts["load"] >= self.criterion("proof_factor") * load / 1.4,
            "cure": self.set_at(anchor) is not None and test.at >= self.hard_at(anchor),
            "criteria": facts["hold"] >= self.criterion("proof_hold")
            and facts["movement"] <= self.criterion("proof_movement"),
        }
        return [name for name in met if not met[name]]
