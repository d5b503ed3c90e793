"""Payloads are typed, and what does not fit is never taken as harmless."""

from datetime import UTC, datetime

import pytest

from siteapp.catalog.catalog import shipped_files
from siteapp.model.events import bodies, facts
from siteapp.model.events.codec import encode
from siteapp.model.events.payloads import body_of

SET_AT = datetime(2026, 3, 2, 8, 0, tzinfo=UTC)
ANSWER = {"says": "Wet", "step": "hole", "choice": "state:wet", "turn": 4}
TEST = {"says": "Passed", "load": 50, "hold": 30, "movement": 0.1, "gauge": "G-7", "result": "pass"}


def reading(**values):
    return ANSWER | {"facts": [{"is": "reading", "values": values}]}


def test_the_stored_form_leaves_out_defaults_and_reads_back():
    found = (facts.Reading({"hole": "wet"}), facts.Inserted(SET_AT, anchors=("A",)))
    body = bodies.Answered("hole", "state:wet", facts=found, turn=4, says="Wet")
    stored = ANSWER | {
        "facts": [
            {"is": "reading", "values": {"hole": "wet"}},
            {"is": "inserted", "anchors": ["A"], "paper_time": "2026-03-02T08:00:00+00:00"},
        ]
    }
    assert (encode(body), body_of("answered", 2, stored)) == (stored, body)


@pytest.mark.parametrize(
    ("kind", "payload", "complaint"),
    [
        ("answered", None, "an object is expected"),
        ("answered", {"says": "Wet", "step": "hole"}, "choice is missing"),
        ("answered", ANSWER | {"verdict": "cured"}, "verdict is not known"),
        ("answered", ANSWER | {"turn": "4"}, "turn: a whole number"),
        ("answered", ANSWER | {"facts": [{"is": "carried"}]}, "unknown kind"),
        ("answered", reading(hole="soggy"), "hole has no such value"),
        ("answered", reading(embedment="125"), "embedment has no such value"),
        ("answered", reading(embedment=-125), "embedment has no such value"),
        ("answered", reading(cracked=[[1]]), "cracked has no such value"),
        ("answered", reading(colour="red"), "colour has no such value"),
        ("tested", TEST | {"result": "maybe"}, "one of pass, fail"),
        ("tested", TEST | {"load": True}, "load: a number"),
        ("tested", TEST | {"load": float("inf")}, "load: a number"),
        ("accepted", {"says": "Accepted", "set_at": "2026-03-02T08:00"}, "with its offset"),
        ("released", {}, "says is missing"),
        ("project", {"name": "Depot", "changes": {"proof_hold": -1}}, "proof_hold"),
    ],
)
def test_what_does_not_fit_is_malformed_and_says_why(kind, payload, complaint):
    body = body_of(kind, 2, payload)
    assert isinstance(body, bodies.Malformed)
    assert complaint in body.complaint


@pytest.mark.parametrize("kind", sorted(bodies.BODIES.keys() - {"sampled"}))
@pytest.mark.parametrize("payload", [None, {"effects": 1}, {"effects": [None], "says": 1}])
def test_no_payload_of_the_first_format_raises(kind, payload):
    body = body_of(kind, 1, payload)
    # A hold and a note need nothing but their kind.
    assert isinstance(body, bodies.Malformed | bodies.Held | bodies.Noted)


def test_the_product_files_that_the_first_format_names_still_come_with_the_app():
    """Its logs do not hold them. To correct one, first copy it to a folder under data/products."""
    named = {"c22ab5c76c34", "ea4dc100e6cc", "b7b308f912bc", "bd24118e99b5", "4378fcdb93f0"}
    assert named <= shipped_files().keys()
