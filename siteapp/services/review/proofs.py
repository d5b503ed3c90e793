"""Proof tests. The app draws the sample, so that nobody chooses it."""

import secrets
from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import datetime

from sqlmodel import Session

from siteapp.model.errors import InputError
from siteapp.model.events.bodies import Sampled, Tested
from siteapp.model.events.event import Entry
from siteapp.model.fields import read_fields
from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.services.review.reviews import anchors_with_ids, stored_before
from siteapp.services.schedule.projects import project_named
from siteapp.services.site import Site
from siteapp.services.writer import author_of
from siteapp.store.journal import Author
from siteapp.store.lists import queries
from siteapp.store.writing import write
from siteapp.workflows import streams
from siteapp.workflows.records.builder import record_of
from siteapp.workflows.records.record import ProofTest
from siteapp.workflows.records.summary import Summary, summary_of
from siteapp.workflows.review import proof_tests
from siteapp.workflows.review.proof_tests import Lot, ProofLoad
from siteapp.workflows.schedule.project import Project
from siteapp.workflows.standing.proof import judged_test, proof_load


@dataclass(frozen=True, slots=True)
class Entered:
    """A test that was just recorded."""

    test: ProofTest
    says: str
    # The ids of the anchors that its failure added to the sample.
    drawn: tuple[str, ...]

    def to_json(self) -> Json:
        return {"says": self.says, **self.test.to_json(), "drawn": list(self.drawn)}


def _lots(session: Session, project: Project, now: datetime) -> list[Lot]:
    return proof_tests.lots_of(queries.summaries(session, Search(project.name), now), project)


def lots(site: Site, name: str) -> list[Lot]:
    project, now = project_named(site, name), site.now()
    with site.database.read() as session:
        return _lots(session, project, now)


def _draw(session: Session, author: Author, found: list[Lot]) -> list[Summary]:
    """Draws at random what each lot's sample still lacks, and gives those anchors. Drawing again
    therefore cannot change a sample."""
    drawn, dice = [], secrets.SystemRandom()
    for lot in found:
        free = lot.with_proof(None, "extra")
        dice.shuffle(free)
        # Those on hold come last: each gets a decision of its own, and may have no known cure.
        drawn += sorted(free, key=lambda summary: summary.status == "on_hold")[: lot.to_draw]
    body = Sampled(says="Drawn at random for a proof test")
    write(session, author, [Entry(streams.of_anchor(summary.id), body) for summary in drawn])
    return drawn


def draw(site: Site, name: str) -> list[Summary]:
    site.require_supervisor("draw a sample")
    project, author = project_named(site, name), author_of(site)
    with site.database.write() as session:
        return _draw(session, author, _lots(session, project, author.at))


def load_for(site: Site, anchor_id: str) -> ProofLoad:
    """The load to test an anchor with. Raises RefusedError if it must not be tested yet."""
    now = site.now()
    with site.database.read() as session:
        (anchor,) = anchors_with_ids(session, [anchor_id])
        proof_tests.require_cured(anchor, now)
        return proof_load(anchor)


def record_test(site: Site, anchor_id: str, typed: Mapping[str, object]) -> Entered:
    """Records a proof test. A failure holds the anchor and, if a supervisor enters it, also draws
    the further anchors that its lot then needs."""
    values, author = read_fields(typed, proof_tests.TEST_FIELDS), author_of(site)
    if missing := [name for name in proof_tests.TEST_FIELDS if name not in values]:
        raise InputError(f"{either(missing, 'and')} must be stated.")
    with site.database.write() as session:
        (anchor,) = anchors_with_ids(session, [anchor_id])
        drawn = []
        if (event := stored_before(site, anchor.events)) is None:
            proof_tests.require_cured(anchor, author.at)
            body = replace(proof_tests.entered_test(values), tap=site.tap)
            (event,) = write(session, author, [Entry(streams.of_anchor(anchor_id), body)])
            if values["result"] == "fail" and site.supervises:
                key = proof_tests.lot_key(summary_of(record_of(anchor, author.at)))
                found = _lots(
                    session, replace(anchor.project, name=anchor.specified["project"]), author.at
                )
                drawn = _draw(
                    session,
                    author,
                    [x for x in found if proof_tests.lot_key(x.summaries[0]) == key],
                )
    assert isinstance(event.body, Tested)
    test = judged_test(anchor, event.body, event)
    says = event.says + ("" if test.counts else f". It does not count: {test.why_not}")
    return Entered(test, says, tuple(summary.id for summary in drawn))
