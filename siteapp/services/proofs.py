"""Proof tests. The app draws the sample, so that nobody chooses it."""

import secrets
from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from sqlmodel import Session

from siteapp.model.bodies import Sampled, Tested
from siteapp.model.errors import InputError
from siteapp.model.events import Entry
from siteapp.model.fields import read_fields
from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.services.projects import project_named
from siteapp.services.reviews import holes_of, stored_before
from siteapp.services.site import Site
from siteapp.services.writing import author_of, write
from siteapp.store import queries
from siteapp.store.journal import Author
from siteapp.workflows import proof, streams
from siteapp.workflows.card import Card, card_of
from siteapp.workflows.project import Project
from siteapp.workflows.proof import Lot, ProofLoad
from siteapp.workflows.recording import record_of
from siteapp.workflows.standing.proof import judged_test, proof_load


def _lots(session: Session, project: Project, now: datetime) -> list[Lot]:
    return proof.lots_of(queries.cards(session, Search(project.name), now), project)


def lots(site: Site, name: str) -> list[Lot]:
    project, now = project_named(site, name), site.now()
    with site.database.read() as session:
        return _lots(session, project, now)


def _draw(session: Session, author: Author, found: list[Lot]) -> list[Card]:
    """Only what is lacking, so that drawing again cannot change a sample."""
    drawn, dice = [], secrets.SystemRandom()
    for lot in found:
        free = lot.with_proof(None, "extra")
        dice.shuffle(free)
        # Those on hold come last: each gets a decision of its own, and may have no known cure.
        drawn += sorted(free, key=lambda card: card.status == "on_hold")[: lot.to_draw]
    body = Sampled(says="Drawn at random for a proof test")
    write(session, author, [Entry(streams.of_anchor(card.id), body) for card in drawn])
    return drawn


def draw(site: Site, name: str) -> list[Card]:
    site.require_supervisor("draw a sample")
    project, author = project_named(site, name), author_of(site)
    with site.database.write() as session:
        return _draw(session, author, _lots(session, project, author.at))


def load_for(site: Site, anchor: str) -> ProofLoad:
    """Raises RefusedError for an anchor that must not be tested yet."""
    now = site.now()
    with site.database.read() as session:
        (hole,) = holes_of(session, [anchor])
        proof.require_cured(hole, now)
        return proof_load(hole)


def record_test(site: Site, anchor: str, typed: Mapping[str, object]) -> Json:
    """A failure holds the anchor. A supervisor's entry also draws what that adds to its lot."""
    values, author = read_fields(typed, proof.TEST_FIELDS), author_of(site)
    if missing := [name for name in proof.TEST_FIELDS if name not in values]:
        raise InputError(f"{either(missing, 'and')} must be stated.")
    with site.database.write() as session:
        (hole,) = holes_of(session, [anchor])
        drawn = []
        if (event := stored_before(site, hole.events)) is None:
            proof.require_cured(hole, author.at)
            body = replace(proof.entered_test(values), tap=site.tap)
            (event,) = write(session, author, [Entry(streams.of_anchor(anchor), body)])
            if values["result"] == "fail" and site.supervises:
                key = proof.lot_key(card_of(record_of(hole, author.at)))
                found = _lots(
                    session, replace(hole.project, name=hole.specified["project"]), author.at
                )
                drawn = _draw(
                    session, author, [x for x in found if proof.lot_key(x.cards[0]) == key]
                )
    assert isinstance(event.body, Tested)
    test = judged_test(hole, event.body, event)
    says = event.says + ("" if test["counts"] else f". It does not count: {test['why_not']}")
    return {"says": says, **test, "drawn": [card.id for card in drawn]}
