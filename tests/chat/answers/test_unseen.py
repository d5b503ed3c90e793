"""160 model-labelled questions, written from the sheets without sight of the parser.

Do not tune on them: write other questions of the same kind, or the score means nothing.
"""

import json
from pathlib import Path

import pytest

from siteapp.chat.conversation import converse


def same(found, expected):
    if isinstance(expected, list):
        return sorted(found or ()) == sorted(expected)
    return found == (
        expected if isinstance(expected, bool | str) else pytest.approx(expected, 0.015)
    )


def judged(site, question):
    """Whether the last reply is right, and whether it gives a wrong figure."""
    memory = None
    for text in question["turns"]:
        reply, memory = converse(site, text, memory)
    got, wanted = reply.to_json(), question.get("values", {})
    values, fits = got["values"], got["status"] in question["status"]
    wrong = any(values.get(k) is not None and not same(values[k], v) for k, v in wanted.items())
    wrong |= bool(question.get("no_figure")) and got["status"] == "answered" and not fits
    given = all(same(values.get(key), value) for key, value in wanted.items())
    says = all(
        any(w.lower() in got["answer"].lower() for w in one) for one in question.get("says", ())
    )
    missing = set(question.get("missing", ()))
    asks = got["status"] != "needs_more" or not missing or missing & set(got["missing"])
    return bool(fits and given and says and asks), wrong


def test_at_least_95_per_cent_are_right_and_none_gets_a_wrong_figure(site):
    lines = Path(__file__).with_name("unseen.jsonl").read_text(encoding="utf-8").splitlines()
    right, wrong = zip(*(judged(site, json.loads(line)) for line in lines), strict=True)
    assert (len(lines), sum(wrong)) == (160, 0)
    assert sum(right) >= 0.95 * len(lines)
