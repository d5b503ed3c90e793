"""What an upgrade of the log has changed, and what it needs afterwards."""

from dataclasses import dataclass

from siteapp.model.search import Search
from siteapp.services.device import Device
from siteapp.services.products.product_files import supply
from siteapp.store.lists import cache, queries, upgrade_changes
from siteapp.workflows import streams
from siteapp.workflows.records.record import STATUSES


@dataclass(frozen=True, slots=True)
class Changed:
    anchor: str
    label: str
    project: str
    # Its status under the earlier release, and just after the upgrade.
    before: str
    after: str
    reason: str

    @property
    def words(self) -> str:
        before, after = STATUSES[self.before], STATUSES[self.after]
        moved = f"{before} → {after}" if before != after else f"Still {after.lower()}"
        return f"{moved}. {self.reason}"


def finish(site: Device) -> None:
    """Finishes an upgrade: stores the user's own product files, which format 0001 did not, and
    judges the anchors that waited for them. Leaves a notice if any anchor's standing changed."""
    supply(site)
    with site.database.write() as session:
        cache.relist(
            session, map(streams.of_anchor, upgrade_changes.compare(session, finally_=True))
        )
        # Not site.now(): that may be what opened the log, and it holds a lock.
        number = queries.count(session, Search(flag="upgraded"), site.clock.now())
    if number:
        site.notices.append(
            f"The log was upgraded, and the standing of {number} anchor{'s' * (number != 1)} "
            "changed. See the dashboard, or `siteapp list --flag upgraded`."
        )


def changes(site: Device, project: str | None = None) -> list[Changed]:
    """The anchors that the upgrade changed, each until a supervisor decides on it or corrects
    it."""
    now = site.now()
    with site.database.read() as session:
        summaries = queries.summaries(session, Search(project, flag="upgraded"), now)
        found = upgrade_changes.changes(session, [summary.id for summary in summaries])
    return [
        Changed(
            summary.id,
            summary.label,
            summary.project,
            old.status_at(now),
            new.status_at(now),
            new.reason,
        )
        for summary in summaries
        for old, new in [found[summary.id]]
    ]
