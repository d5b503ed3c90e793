"""Where the clauses of a message begin and end, and which of them only set the scene."""

from siteapp.chat.language.question import Question
from siteapp.chat.language.spans import Span

ASKING = ("what", "how", "how_long", "how_much", "how_many", "when", "where", "why")
VERBS = frozenset({
    "is", "are", "was", "were", "been", "has", "have", "had", "kept", "stored", "sat", "sitting",
    "reads", "reading", "left", "feel", "feels", "theyre", "got",
})  # fmt: skip
_JOINTS = ("but", "so", "while", "whilst", "whereas", "because", "though", "although", "then")
_SUBJECTS = ("i", "we", "im", "ive", "weve", "its", "they", "he", "she", "wants", "want", "says")
_INVERTED = ("can", "could", "may", "is", "are", "do", "does", "should", "will", "would", "am")


def _opens(q: Question, place: int) -> bool:
    """Whether a clause starts here. Dictation has no commas, so a question word starts one too."""
    span, after = q.at(place), q.at(place + 1)
    if q.at(place - 1).has("stop") or span.value in _JOINTS:
        return True
    if span.value == "and":
        return after.value in (*_SUBJECTS, "the", "it", "my", "our")
    return span.has(*ASKING) and not q.at(place - 1).has(*ASKING)


def clauses(q: Question) -> list[range]:
    starts = [0, *(place for place in range(1, len(q.spans)) if _opens(q, place))]
    return [range(*ends) for ends in zip(starts, [*starts[1:], len(q.spans)], strict=True)]


def clause_at(q: Question, place: int) -> range:
    start, end = place, place + 1
    while start > 0 and not _opens(q, start):
        start -= 1
    while end < len(q.spans) and not _opens(q, end):
        end += 1
    return range(start, end)


def spans_in(q: Question, clause: range) -> list[Span]:
    return q.spans[clause.start : clause.stop]


def asks(spans: list[Span]) -> bool:
    values = [span.value for span in spans if span.value not in (*_JOINTS, "and")]
    inverted = any(
        first in _INVERTED and (at == 0 or second in ("i", "we"))
        for at, (first, second) in enumerate(zip(values, [*values[1:], ""], strict=False))
    )
    return inverted or "?" in values or any(span.has(*ASKING) for span in spans)


def to_the_point(q: Question) -> list[Span]:
    """The spans without the clauses that only tell. Terse ones such as "torque M20" stay."""
    parts = [spans_in(q, clause) for clause in clauses(q)]
    asked = any(map(asks, parts))

    def tells(part: list[Span]) -> bool:
        words = {word for span in part for word in span.value.split()}
        wanted = any(span.has("request") for span in part)
        told = words & {*VERBS, *_SUBJECTS} or (asked and words & {"a", "an", "the"})
        return bool(told) and not asks(part) and not wanted

    return [span for part in parts if not tells(part) for span in part]


def is_present(q: Question, place: int) -> bool:
    return any(span.has("present") for span in spans_in(q, clause_at(q, place)))


def is_past(q: Question, place: int) -> bool:
    past = any(span.has("past") for span in spans_in(q, clause_at(q, place)))
    return past and not is_present(q, place)


def drop_the_past(q: Question) -> None:
    """Drops a value that a newer one replaces, as the M16 of "it was M16, but now it is M20"."""
    for name in ("product", "element", "embedment", "temperature"):
        placed = q.placed.get(name, {})
        now = {value for at, value in placed.items() if is_present(q, at)}
        for at, value in placed.items():
            if now and value not in now and is_past(q, at) and value in q.said.get(name, ()):
                q.said[name].remove(value)
                q.assumed.append(f"“{q.at(at).text}” no longer holds")
