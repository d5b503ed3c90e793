"""Proof tests. The app draws the sample, so that nobody chooses it."""

import secrets
from collections.abc import Mapping
from datetime import datetime

from sqlmodel import Session

from siteapp.model.errors import InputError
from siteapp.model.fields import read_fields
from siteapp.model.names import either
from siteapp.model.notes import Json
from siteapp.model.search import Search
from siteapp.services.projects import project_named
from siteapp.services.reviews import holes_of, source_of, stored_before, tapped
from siteapp.services.site import Site
from siteapp.services.writing import author_of, write
from siteapp.store import queries
from siteapp.store.journal import Author, Entry
from siteapp.workflows import proof, streams
from siteapp.workflows.card import Card, card_of
from siteapp.workflows.project import Project
from siteapp.workflows.proof import Lot, ProofLoad
from siteapp.workflows.run.hole import Hole
from siteapp.workflows.run.recording import record_of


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
    payload = {"says": "Drawn at random for a proof test"}
    write(
        session, author, [Entry(streams.of_anchor(card.id), "sampled", payload) for card in drawn]
    )
    return drawn


def draw(site: Site, name: str) -> list[Card]:
    site.require_supervisor("draw a sample")
    project, author = project_named(site, name), author_of(site)
    with site.database.write() as session:
        return _draw(session, author, _lots(session, project, author.at))


def _load(site: Site, session: Session, hole: Hole) -> tuple[Project, ProofLoad]:
    name = hole.specified["project"]
    project = queries.project(session, name) or Project(name)
    product = next((one for one in site.catalog if one.id == hole.facts["product"]), None)
    return project, proof.proof_load(hole, product, project)


def load_for(site: Site, anchor: str) -> ProofLoad:
    """Raises RefusedError for an anchor that must not be tested yet."""
    now = site.now()
    with site.database.read() as session:
        (hole,) = holes_of(session, [anchor])
        proof.require_cured(hole, now)
        return _load(site, session, hole)[1]


def record_test(site: Site, anchor: str, typed: Mapping[str, object]) -> Json:
    """A failure holds the anchor. A supervisor's entry also draws what that adds to its lot."""
    values, author = read_fields(typed, proof.TEST_FIELDS), author_of(site)
    if missing := [name for name in proof.TEST_FIELDS if name not in values]:
        raise InputError(f"{either(missing, 'and')} must be stated.")
    with site.database.write() as session:
        (hole,) = holes_of(session, [anchor])
        if before := stored_before(site, hole):
            return {"says": before["says"], **before["test"], "drawn": []}
        proof.require_cured(hole, author.at)
        project, wanted = _load(site, session, hole)
        payload = proof.payload_of(values, wanted, source_of(author))
        write(session, author, [Entry(streams.of_anchor(anchor), "tested", tapped(site, payload))])
        drawn = []
        if values["result"] == "fail":
            key = proof.lot_key(card_of(record_of(hole, author.at)))
            own = [
                x for x in _lots(session, project, author.at) if proof.lot_key(x.cards[0]) == key
            ]
            drawn = _draw(session, author, own) if site.supervises else []
    return {"says": payload["says"], **payload["test"], "drawn": [card.id for card in drawn]}
