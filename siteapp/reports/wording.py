"""Words and figures that the record and the calculation print alike."""

import math

from siteapp.design.result import METHOD_NAMES, MODE_NAMES, percent
from siteapp.model.notes import Json
from siteapp.workflows.records.record import STATUSES

BASES = (
    "Basis: sheet is stated in the document, reading is reconstructed from it, "
    "practice is general practice where it is silent."
)
FOOT_NOTE = (
    "The product data is a model-labelled transcription, which the maker has not endorsed. "
    "The pack's instructions and the responsible engineer prevail."
)
SHORT_STATUSES = {status: status.replace("_", " ").capitalize() for status in STATUSES}


def cited(message: str, source: str | None) -> str:
    return f"{message} — {source}" if source else message


def capital(text: str) -> str:
    """Unlike str.capitalize, it leaves "EN" as it is, and a leading γ too."""
    return text[0].upper() + text[1:] if text[:1].isascii() and text else text


def method_name(check: Json) -> str:
    method: str = check.get("method") or ""
    return capital(METHOD_NAMES.get(method, method))


def mode_name(mode: str) -> str:
    return capital(MODE_NAMES.get(mode, mode.replace("_", " ")))


def share_text(utilisation: float) -> str:
    return "> 999 %" if utilisation > 9.99 else percent(utilisation)


def check_outcome(check: Json | None) -> str | None:
    if check is None:
        return None
    if check["refusals"]:
        return "refused"
    if not check["ok"]:
        return "overloaded"
    return "passes" if check["governing"] else "no load"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def resistance_text(force: float) -> str:
    """Rounded down, so that a load of the figure shown passes."""
    return f"{math.floor(10 * force + 1e-6) / 10:.1f} kN"


def assumption(line: str) -> str:
    name, colon, value = line.partition(":")
    return name.replace("_", " ") + colon + value
