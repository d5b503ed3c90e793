"""What is curing, and what the weather does to it."""

from collections.abc import Iterable
from datetime import timedelta

from siteapp.model.search import Search
from siteapp.services import records
from siteapp.services.site import Site
from siteapp.services.work import runs
from siteapp.workflows.records.board import BoardLine, board_lines
from siteapp.workflows.run.steps.step import Answer

MOST_OF_A_KIND = 1000
_LATELY = timedelta(days=1)


def curing_board(site: Site) -> list[BoardLine]:
    """The board's lines: anchors that are curing, soonest first; then those that await their torque
    or have just cured; then those on hold."""
    searches = (
        Search(status="curing", order="cure"),
        Search(status="cured", due="torque", order="newest"),
        Search(status="cured", cured_after=site.now() - _LATELY, order="newest"),
        Search(status="on_hold", order="newest"),
    )
    found = {r.id: r for wanted in searches for r in records.search(site, wanted, MOST_OF_A_KIND)}
    return board_lines(record for record in found.values() if record.set_at)


def read_colder(
    site: Site, lines: Iterable[BoardLine], coldest: object, who: str | None, tap: str | None = None
) -> None:
    """Records a temperature read during the cure, in °C, on the anchors of those board lines."""
    for line in lines:
        token = runs.step_of(site, runs.load(site, line.run)).token
        own = tap and f"{tap}:{line.anchor_ids[0]}"
        given = Answer(token, "colder", {"coldest": coldest}, line.anchor_ids, tap=own)
        runs.answer(site, line.run, given, who)
