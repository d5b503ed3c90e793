"""Words and figures that the record and the calculation print alike."""

from siteapp.design.result import MODE_NAMES, CheckResult
from siteapp.workflows.records.record import STATUSES
from siteapp.workflows.wording import check_text

BASES = (
    "Basis: sheet is stated in the document, reading is reconstructed from it, "
    "practice is general practice where it is silent, pack was typed from the pack."
)
FOOT_NOTE = (
    "The app's own product data is a model-labelled transcription, not endorsed by the maker. "
    "The pack's instructions and the responsible engineer prevail."
)
SHORT_STATUSES = {status: status.replace("_", " ").capitalize() for status in STATUSES}


def cited(message: str, source: str | None) -> str:
    return f"{message} — {source}" if source else message


def capital(text: str) -> str:
    """The text with a capital first. Unlike str.capitalize, it keeps "EN" and a leading γ."""
    return text[0].upper() + text[1:] if text[:1].isascii() and text else text


def method_name(check: CheckResult) -> str:
    return capital(check_text.method_name(check))


def mode_name(mode: str) -> str:
    return capital(MODE_NAMES.get(mode, mode.replace("_", " ")))


def check_outcome(check: CheckResult | None) -> str | None:
    if check is None:
        return None
    if check.refusals:
        return "refused"
    if not check.ok:
        return "overloaded"
    return "passes" if check.governing else "no load"


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"


def assumption(line: str) -> str:
    name, colon, value = line.partition(":")
    return name.replace("_", " ") + colon + value
