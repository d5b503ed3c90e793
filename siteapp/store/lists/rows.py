"""What the lists hold of one anchor."""

import hashlib
import re
from collections.abc import Iterator, Mapping
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any
from zoneinfo import ZoneInfo

from siteapp.model.batches import batch_keys
from siteapp.model.notes import Json
from siteapp.model.text import search_key, words_of
from siteapp.workflows.records.builder import record_of
from siteapp.workflows.records.flags import flags_of
from siteapp.workflows.records.summary import summary_of
from siteapp.workflows.run.anchor import Anchor
from siteapp.workflows.run.steps.guide import due

LONG_AGO, FAR_AHEAD = datetime(1980, 1, 1, tzinfo=UTC), datetime(2999, 1, 1, tzinfo=UTC)
# Keys by which anchors are found when they have to be judged again.
TESTED, WANTS_FILE, CARD = "tested", "file:", "card:"
_key = lru_cache(4096)(search_key)


@lru_cache(1024)
def _words(*texts: str) -> tuple[str, str]:
    """The searchable words of the texts as one string, and its hash. Each word is there whole and
    in parts ("wit-pe", "wit", "pe"), each after a space."""
    whole = words_of(" ".join(texts))
    parts = (part for word in whole for part in re.findall(r"[^\W\d_]+|\d+", word))
    words = "".join(f" {word}" for word in dict.fromkeys((*whole, *parts)))
    return words, hashlib.sha256(words.encode()).hexdigest()[:16]


def row_of(anchor: Anchor, upgraded: bool = False) -> Json:
    """The anchor's row in the lists. `upgraded` is whether its standing changed at an upgrade, and
    nobody has decided on it since."""
    record = record_of(anchor, FAR_AHEAD, steps=False)
    texts = record.mark, record.project, record.location or "", record.installer, *record.batches
    words, phrase = _words(*texts, record.plan.product_name, record.built["element"])
    keys = [f"batch:{key}" for key in batch_keys(anchor.batches)]
    keys += [f"flag:{flag}" for flag in flags_of(anchor, record, upgraded)]
    keys += [TESTED] * bool(anchor.review.tests) + [f"{WANTS_FILE}{one}" for one in _wanted(anchor)]
    keys += [
        CARD + one.product.id for one in anchor.versions if one.product and one.product.is_card
    ]
    set_on = anchor.set_at and anchor.set_at.astimezone(ZoneInfo(record.zone)).date().isoformat()
    return {
        "id": anchor.id,
        "run": anchor.run,
        "project": _key(record.project),
        "mark": _key(record.mark),
        "number": anchor.number,
        "state": "set" if record.status in ("curing", "cured") else record.status,
        "due": due(anchor),
        "started_at": anchor.work.opening.at if anchor.run else LONG_AGO,
        "cured_at": anchor.cured_at or (FAR_AHEAD if anchor.set_at else LONG_AGO),
        "location": record.location or "",
        "day": set_on or "",
        "words": words,
        "phrase": phrase,
        "keys": "\t".join(dict.fromkeys(keys)),
        "card": summary_of(record).to_text(),
    }


def _wanted(anchor: Anchor) -> list[str]:
    """The revisions of the product files that the anchor names, if it lacks any to be judged by."""
    if all(version.product and version.design.found for version in anchor.versions):
        return []
    lines = [*anchor.fixing.rivals, anchor.fixing.line] if anchor.fixing else []
    return [*(line.file for line in (*lines, anchor.work.line)), *anchor.work.files]


def keys_of(row: Mapping[str, Any]) -> set[tuple[str, str, str]]:
    return {(key, row["project"], row["id"]) for key in row["keys"].split("\t") if key}


def tallies_of(row: Mapping[str, Any]) -> Iterator[tuple[str, str, str, str]]:
    project, state = row["project"], row["state"]
    yield project, "all", "", state
    yield project, "location", row["location"], state
    if row["day"]:
        yield project, "day", row["day"], state
    for key in row["keys"].split("\t"):
        if key.startswith("flag:"):
            yield project, "flag", key[5:], ""
