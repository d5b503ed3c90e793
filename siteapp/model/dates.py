"""Reading expiry dates and times from paper, and showing times in the site's zone."""

import calendar
import re
from datetime import UTC, date, datetime, time
from functools import lru_cache
from zoneinfo import ZoneInfo

from siteapp.model.errors import InputError
from siteapp.model.text import quoted, read_text

_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_YEARS = range(1990, 2200)


def read_expiry(value: object) -> str:
    """A date or a month in ISO form: 2027-03-15 or 2027-03."""
    text = read_text(value, 40).lower()
    parts = [part for part in re.split(r"[\s./,\-]+", text) if part]
    try:
        year, month, day = _expiry_parts(parts, dotted="." in text)
        if year not in _YEARS:
            raise ValueError
        return date(year, month, 1 if day is None else day).isoformat()[: 7 if day is None else 10]
    except (ValueError, OverflowError):
        raise InputError(
            f"{quoted(value)} is not a month such as 03/2027, or a date such as 2027-03-15."
        ) from None


def _expiry_parts(parts: list[str], dotted: bool) -> tuple[int, int, int | None]:
    named = [i for i, part in enumerate(parts) if part.isalpha()]
    numbers = [_month(part) if part.isalpha() else int(part) for part in parts]
    if len(parts) not in (2, 3):
        raise ValueError
    if len(parts[0]) == 4 and parts[0].isdigit():
        return numbers[0], numbers[1], numbers[2] if len(parts) == 3 else None
    if len(parts[-1]) not in (2, 4) or len(parts) - 1 in named:
        raise ValueError
    year = numbers[-1] + (2000 if len(parts[-1]) == 2 else 0)
    if len(parts) == 2:
        return year, numbers[0], None
    if len(parts[-1]) == 2 and not named:
        raise InputError(
            f"{quoted('/'.join(parts))} can be read in two ways. Write the year whole."
        )
    day, month = numbers[:2]
    if named == [0] or month > 12:
        day, month = month, day
    elif not (named or dotted) and day <= 12 and day != month:
        raise InputError(
            f"day and month can be read in two ways. Write {year}-{month:02}-{day:02} "
            f"or {year}-{day:02}-{month:02}."
        )
    return year, month, day


def _month(word: str) -> int:
    for number, name in enumerate(_MONTHS, 1):
        if len(word) >= 3 and name.startswith(word):
            return number
    raise ValueError


def read_short_date(digits: str) -> str:
    """An expiry from the YYMMDD of a GS1 code, in which day 00 stands for the whole month."""
    year, month, day = digits[:2], digits[2:4], digits[4:]
    return read_expiry(f"20{year}-{month}" + ("" if day == "00" else f"-{day}"))


@lru_cache(maxsize=1024)
def last_day(expiry: str) -> date:
    """The last day on which a cartridge may be used. A month lasts to its end."""
    if len(expiry) == 10:
        return date.fromisoformat(expiry)
    year, month = map(int, expiry.split("-"))
    return date(year, month, calendar.monthrange(year, month)[1])


def read_moment(value: object) -> str:
    """The stated time in ISO 8601 form, or only the date if no time of day was stated."""
    text = read_text(value, 40).upper()
    try:
        moment = datetime.fromisoformat(text)
        if moment.year not in _YEARS:
            raise ValueError
    except ValueError:
        raise InputError(f"{quoted(value)} is not a time such as 2026-03-15T14:30.") from None
    return moment.date().isoformat() if len(text) <= 10 else moment.isoformat()


def to_utc(moment: str, zone: str) -> datetime:
    """The latest instant that a stated time can mean, so that no cure is cut short."""
    if len(moment) == 10:
        parsed = datetime.combine(date.fromisoformat(moment), time(23, 59, 59))
    else:
        parsed = datetime.fromisoformat(moment)
    if parsed.tzinfo:
        return parsed.astimezone(UTC)
    return max(parsed.replace(tzinfo=ZoneInfo(zone), fold=f).astimezone(UTC) for f in (0, 1))


def earliest_moment(typed: str, zone: str) -> datetime:
    """The stated time in UTC. A date without a time of day counts as the start of that day."""
    return to_utc(f"{typed}T00:00" if len(typed) == 10 else typed, zone)


def read_zone(value: object) -> str:
    name = read_text(value, 60)
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError(f"{quoted(value)} is not a time zone such as Europe/Warsaw.") from None
    return name


def local(moment: datetime, zone: str, *, up: bool = False, seconds: bool = False) -> str:
    """Site time with its zone. `up` rounds to the next minute, for a time to wait for."""
    if up:
        moment = datetime.fromtimestamp(-(-moment.timestamp() // 60) * 60, UTC)
    form = "%Y-%m-%d %H:%M:%S %Z" if seconds else "%Y-%m-%d %H:%M %Z"
    return moment.astimezone(ZoneInfo(zone)).strftime(form)
