"""What a conversation remembers, as plain JSON. It may come back from a browser, so none of it
is trusted: every value is read again, and what does not read is forgotten."""

import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from datetime import datetime
from functools import partial
from typing import Any

from siteapp.chat.language.question import CHAT_FIELDS
from siteapp.chat.language.topics import known_topics
from siteapp.model.errors import InputError
from siteapp.model.notes import Json, Values
from siteapp.model.text import read_text
from siteapp.workflows.run.steps.step import ANSWER_FIELDS

_MOST_VALUES, _MOST_ANCHORS = 6, 200
MOST_WORDS = 2000
ACTS = ("answer", "undo", "again", "start", "note", "hold", "recall")


@dataclass(slots=True)
class Draft:
    """Something to record. It is filled in, read back, and written only after a yes."""

    act: str
    # Names this one act, so that a yes that is sent twice records it once.
    tap: str
    # When it was first said: a countdown must not start late.
    at: str
    token: str = ""
    choice: str = ""
    values: Values = field(default_factory=dict)
    anchors: list[str] = field(default_factory=list)
    # The field that is being asked for. Empty once the draft has been read back.
    wants: str = ""
    # The id of the answer that goes for the step's other holes.
    others: str = ""
    # Whether it is only a guess, since the installer's words were not understood.
    in_doubt: bool = False


@dataclass(slots=True)
class State:
    # The last question: values by field, what it left open, and its topics.
    said: Values = field(default_factory=dict)
    either: Values = field(default_factory=dict)
    topics: list[str] = field(default_factory=list)
    order: str = ""
    asked: str | None = None
    refused: bool = False
    run: str | None = None
    draft: Draft | None = None
    # What the installer said beyond a plain answer. It goes on the record with the next entry.
    words: str = ""

    def to_json(self) -> Json:
        return {name: value for name, value in asdict(self).items() if value}

    @classmethod
    def read(cls, content: object) -> "State":
        if not isinstance(content, dict):
            return cls()
        get = content.get
        return cls(
            said=_values(get("said")),
            either=_values(get("either")),
            topics=[name for name in known_topics() if name in _list(get("topics"), 50)],
            order=_among(get("order"), ("fastest", "slowest")) or "",
            asked=_among(get("asked"), tuple(CHAT_FIELDS)),
            refused=get("refused") is True,
            run=_name(get("run")),
            draft=_draft(get("draft")),
            words=_read(partial(read_text, limit=MOST_WORDS), get("words")) or "",
        )


def _among(value: object, known: tuple[str, ...]) -> str | None:
    return value if isinstance(value, str) and value in known else None


def _name(value: object) -> str | None:
    return value if isinstance(value, str) and re.fullmatch("[0-9a-f]{32}", value) else None


def _list(value: object, most: int) -> list[Any]:
    return value[:most] if isinstance(value, list) else []


def _read(reader: Callable[[object], Any], value: object) -> Any:
    with suppress(InputError):
        return reader(value)
    return None


def _values(content: object) -> Values:
    found = {}
    for name, values in content.items() if isinstance(content, dict) else ():
        if name in CHAT_FIELDS:
            read = [_read(CHAT_FIELDS[name].reader, value) for value in _list(values, _MOST_VALUES)]
            if read and None not in read:
                found[name] = read
    return found


def _draft(content: object) -> Draft | None:
    if not isinstance(content, dict) or not isinstance(typed := content.get("values"), dict):
        return None
    act, tap = _among(content.get("act"), ACTS), _name(content.get("tap"))
    try:
        at = datetime.fromisoformat(read_text(content.get("at")))
        values = {name: ANSWER_FIELDS[name].reader(value) for name, value in typed.items()}
        anchors = [read_text(one) for one in _list(content.get("anchors"), _MOST_ANCHORS)]
    except (InputError, KeyError, ValueError):
        return None
    if not (act and tap and at.tzinfo and 1990 < at.year < 2200):
        return None
    token, choice, others = (
        _read(read_text, content.get(name)) or "" for name in ("token", "choice", "others")
    )
    wants = _among(content.get("wants"), (*ANSWER_FIELDS, "anchors")) or ""
    in_doubt = content.get("in_doubt") is True
    return Draft(act, tap, at.isoformat(), token, choice, values, anchors, wants, others, in_doubt)
