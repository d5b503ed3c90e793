"""Who is using the app, and what a role allows."""

from dataclasses import dataclass

from siteapp.model.errors import InputError
from siteapp.model.names import OneOf

INSTALLER, SUPERVISOR = "installer", "supervisor"
read_role = OneOf({INSTALLER: "", SUPERVISOR: ""})
SHORTEST_PASSWORD, _LONGEST_PASSWORD = 10, 200


@dataclass(frozen=True, slots=True)
class User:
    name: str
    role: str


def read_password(value: object) -> str:
    if not isinstance(value, str) or not SHORTEST_PASSWORD <= len(value) <= _LONGEST_PASSWORD:
        raise InputError(
            f"A password has {SHORTEST_PASSWORD} to {_LONGEST_PASSWORD} characters. "
            "A few words do well."
        )
    return value
