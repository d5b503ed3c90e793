"""Reads the payload of an event of any released format into today's classes."""

from siteapp.model.events import format_0001
from siteapp.model.events.bodies import BODIES, Body, Malformed, ProjectChanged
from siteapp.model.events.codec import MalformedError, decode, require

_SAYS = "An entry that cannot be read"


def body_of(kind: str, version: int, payload: object) -> Body:
    """The typed body of a payload. It never raises: what cannot be read gives Malformed."""
    try:
        if version == format_0001.VERSION:
            return format_0001.lift(kind, payload)
        body = decode(BODIES[kind], payload)
        require(body.says or isinstance(body, ProjectChanged), "says is missing")
        return body
    except MalformedError as error:
        complaint = str(error)
    except (LookupError, TypeError, ValueError, AttributeError, RecursionError):
        complaint = "a part is missing, or is of the wrong kind"
    return Malformed(complaint, says=_SAYS)
