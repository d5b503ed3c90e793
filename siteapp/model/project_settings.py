"""What can be set for a project, and how each value is read."""

import re
from urllib.parse import urlsplit

from siteapp.model.errors import InputError
from siteapp.model.fields import YES_NO, Field
from siteapp.model.names import OneOf
from siteapp.model.numbers import Quantity
from siteapp.model.text import quoted, read_text


def read_url(value: object) -> str:
    """A web address, checked strictly. It stays on printed tags for decades, so nothing is
    guessed."""
    url = read_text(value, 120).rstrip("/")
    try:
        parts = urlsplit(url)
        sound = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        sound = False
    if not sound or not url.isascii() or re.search(r"[\s?#@\\<>\"]", url):
        raise InputError(
            f"{quoted(value)} is not a web address such as https://anchors.example.org, "
            "in plain letters and without a name, a password, ? or #."
        )
    return url


# From the least strict to the most. "sustained" is overhead or horizontal under sustained tension.
WITNESS_RULES = ("none", "overhead", "sustained", "all")
PROJECT_SETTINGS = {
    "url": Field("Web address for tags", read_url),
    "public": Field("Anyone with a tag may see its page", YES_NO),
    "witness": Field("A supervisor witnesses", OneOf(dict.fromkeys(WITNESS_RULES, ""))),
    "proof_percent": Field("Proof tests, per cent of a lot", Quantity("", 0, 100)),
    "proof_least": Field("Proof tests, least number", Quantity("", 0, 1000, whole=True)),
    "proof_factor": Field("Test load over characteristic action", Quantity("", 1, 5)),
    "proof_hold": Field("Least hold time of a pass", Quantity("s", 0, 86_400)),
    "proof_movement": Field("Most movement of a pass", Quantity("mm", 0, 1000)),
}
