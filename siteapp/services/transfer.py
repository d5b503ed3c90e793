"""The three stages of a sync with the office: events down, events up, photos up."""

from dataclasses import dataclass, field

from siteapp.model.text import printable
from siteapp.services import exchange, photos
from siteapp.services.calling import FORMAT, Line
from siteapp.services.progress import Progress
from siteapp.services.site import Site
from siteapp.store import journal, peers
from siteapp.store.journal import Head
from siteapp.store.sql import chunks


@dataclass(slots=True)
class Synced:
    sent: int = 0
    received: int = 0
    photos: int = 0
    warnings: list[str] = field(default_factory=list)

    @property
    def words(self) -> str:
        moved = f"Entries sent: {self.sent}. Received: {self.received}. Photos: {self.photos}."
        return " ".join([moved, *self.warnings])

    def warn(self, words: str) -> None:
        if words not in self.warnings:
            self.warnings.append(words)


@dataclass(slots=True)
class Transfer:
    site: Site
    line: Line
    progress: Progress
    # The most events that one transaction stores. Other writers wait for it.
    at_a_time: int
    result: Synced = field(default_factory=Synced)

    def pull(self, theirs: list[Head]) -> str | None:
        """First from where our own chain of each device ends. If that does not join up, the two
        have gone separate ways, and the office's is read from its start. Gives why it stopped
        early, if some events are from a newer release."""
        result = self.result
        for from_the_start in (False, True):
            with self.site.database.read() as session:
                ours = {head.branch: head.seq for head in journal.heads(session)}
                lacking = exchange.lacking(session, theirs)
            after = {h.branch: 0 if from_the_start else ours.get(h.branch, 0) for h in lacking}
            total = result.received + sum(max(0, h.seq - after[h.branch]) for h in lacking)
            while wanted := [
                [h.branch, after[h.branch]] for h in lacking if after[h.branch] < h.seq
            ]:
                self.progress("Receiving", result.received, total)
                reply = self.line.call("pull", FORMAT | {"wanted": wanted})
                if not any(seq > after[branch] for branch, seq in reply["reached"].items()):
                    raise ValueError
                for some in chunks(reply["events"], self.at_a_time):
                    self.progress("Receiving", result.received, total)
                    taken = exchange.take(self.site, some)
                    result.received += len(taken.new)
                    if taken.unreadable:
                        result.warn(taken.unreadable)
                    if taken.newer:
                        return taken.newer
                after |= reply["reached"]
        return None

    def push(self, theirs: list[Head], installers: bool) -> bool:
        """Whether there was anything to send."""
        database, result, pushed = self.site.database, self.result, False
        with database.read() as session:
            ours, reached = journal.heads(session), exchange.held_by_them(session, theirs)
        ahead = {head.device for head in theirs} - {h.device for h in ours if h.branch in reached}
        ours = [head for head in ours if head.device not in ahead]  # left unread, being newer
        total = sum(head.seq - reached.get(head.branch, start_of(head)) for head in ours)
        for head in ours:
            after = reached.get(head.branch, 0)
            while after < head.seq:
                self.progress("Sending", min(result.sent, total), total)
                with database.read() as session:
                    items = exchange.batch(session, head.branch, after)
                    if installers and head.device != database.device:
                        # The office would void a decision that came this way.
                        items = exchange.before_any_decision(session, items)
                if not items:
                    result.warn("Another device's decisions must be sent from that device.")
                    break
                reply, pushed = self.line.call("push", FORMAT | {"events": items}), True
                result.sent += reply["new"]
                if voided := reply["voided"]:
                    result.warn(f"As an installer's device, {voided} of its decisions are void.")
                if unreadable := reply.get("unreadable"):
                    result.warn(f"The office says: {printable(str(unreadable))[:300]}")
                if reply["early"]:
                    result.warn("The office lacks entries that others follow. Sync again.")
                    break
                after = items[-1][2]
        return pushed

    def note(self, theirs: list[Head], awaited: list[str]) -> list[str]:
        """Notes what the office holds, and gives the photos that it awaits from here. The two go
        together: a photo must count as unsent from when its entry no longer does."""
        with self.site.database.read() as session:
            names = peers.photos_held(session, map(str, awaited))
        exchange.note_confirmed(self.site, theirs, len(names))
        return names

    def send_photos(self, theirs: list[Head], awaited: list[str]) -> None:
        names = self.note(theirs, awaited)
        for name in names:
            self.progress("Sending photos", self.result.photos, len(names))
            self.line.call("photo", photos.require(self.site, name))
            self.result.photos += 1
        exchange.note_confirmed(self.site, theirs, 0)


def start_of(head: Head) -> int:
    """The last entry before a chain's own."""
    return 0 if head.branch == head.device else int(head.branch.split("~")[1]) - 1
