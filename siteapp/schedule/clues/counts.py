"""Columns that seem to be about something else, and yet may hold a count that a line lacks."""

import re

from siteapp.schedule.files.sheet import Line
from siteapp.schedule.vocabulary import sounds_like

_WHOLE = re.compile(r"[1-9][0-9]{0,3}")


def may_be_counts(header: str, index: int, lines: list[Line]) -> tuple[int, ...]:
    """The rows whose cell in this column could give their count, as under "Block A"."""
    if sounds_like("a_run", header):
        return tuple(line.number for line in lines if str(line.at(index))[:1].isdigit())
    if not sounds_like("may_count", header) and not sounds_like("one_place", header):
        return ()
    return tuple(line.number for line in lines if _WHOLE.fullmatch(str(line.at(index))))


def add_up(headers: list[str], totals: list[int], lines: list[Line]) -> set[int]:
    """The columns such as "Block A" and "Block B", if they add up to the count on every line."""
    places = [index for index, header in enumerate(headers) if sounds_like("one_place", header)]

    def whole(line: Line, index: int) -> int:
        return int(text) if _WHOLE.fullmatch(text := str(line.at(index))) else 0

    for total in totals if places else ():
        if all(sum(whole(one, i) for i in places) == whole(one, total) for one in lines):
            return set(places)
    return set()
