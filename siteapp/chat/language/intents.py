"""Whether a message is about the sheets, the log or a run. None of this opens the log."""

import re
from collections.abc import Container

from siteapp.chat.language.question import Question
from siteapp.chat.language.topics import topics_of
from siteapp.chat.language.vocabulary import run_phrases

ID = re.compile(r"\b[0-9A-Z]{4}-[0-9A-Z]{4}-[0-9A-Z]{5}\b", re.IGNORECASE)
# The answers of a run that mean trouble, whatever step it is at.
TROUBLE = (
    "hit_steel", "refill", "gelled", "set_late", "disturbed", "turned", "reclean", "reclean:wet",
)  # fmt: skip
_PROOF = re.compile(r"\b(?:proof|test(?:s|ed|ing)?)\b", re.IGNORECASE)
_LIST = re.compile(
    r"(?:whats?|which|any|anything|list|show|how many) (?:(?:me|is|are|the|all|still|have|has|got"
    r"|anchors|ones|bars|studs|rods|holes|proof|pull|tests) )*"
    r"(?:due|curing|cured|waiting|on hold|held|planned|needs?|failed|left|ready|outstanding)\b"
)
_ASKING = ("what", "how", "how_long", "how_much", "how_many", "when", "where", "why", "define")
_INVERTED = (
    "can",
    "could",
    "may",
    "is",
    "are",
    "do",
    "does",
    "should",
    "will",
    "would",
    "must",
    "need",
)
_SUBJECTS = (
    "i", "it", "this", "that", "the", "there", "a", "an", "my", "our", "these", "they", "we", "you",
    "he", "she", "any", "anyone", "someone",
)  # fmt: skip
_THINGS = {
    "product",
    "element",
    "code",
    "anchor",
    "kind",
    "hole",
    "mortar",
    "cartridge",
    "batch",
    "marks",
}
_BARE_VERBS = (
    "be", "do", "have", "not", "get", "go", "see", "hear", "feel", "smell", "only", "just", "blow",
    "brush", "drill", "mark", "fill", "set", "leave", "wait", "check", "finish", "come", "tell",
)  # fmt: skip
_POLITE = (
    "please",
    "pls",
    "ok",
    "okay",
    "right",
    "so",
    "now",
    "i",
    "we",
    "im",
    "were",
    "to",
    "id",
    "like",
)


def is_question(q: Question) -> bool:
    first = q.words[0] if q.words else ""
    opens = first in _INVERTED or (q.at(0).has("follow", "opener") and first not in ("same", "now"))
    return "?" in q.text or opens or bool(q.tagged(*_ASKING))


def opens_as_a_question(q: Question) -> bool:
    """A stricter test, for mid-run: "it spins when I tighten it" is news, for all its "when"."""
    place = next((n for n, span in enumerate(q.spans) if span.value not in _POLITE), 0)
    first = q.at(place)
    opens = first.value in _INVERTED and first.value != "need"
    # "Should be dry" and "is dry" leave out their subject, where "should it be dry" asks.
    then = q.at(place + 1)
    if first.value in ("is", "are"):
        opens = "," not in q.text and (then.value in _SUBJECTS or bool(then.tags & _THINGS))
    opens = opens and then.text.lower().partition(" ")[0] not in _BARE_VERBS
    return "?" in q.text or opens or (first.has(*_ASKING, "follow") and first.value != "same")


def asks_for_a_list(q: Question) -> bool:
    """Whether the message opens as "what is still curing" and "which anchors are due" do."""
    return bool(_LIST.match(" ".join(q.words)))


def names_a_record(q: Question) -> bool:
    marked = any(span.text[-1].isdigit() for span in q.tagged("code"))
    return bool(marked or q.tagged("batch") or q.scanned or ID.search(q.text))


def about_proof_tests(q: Question) -> bool:
    return bool(_PROOF.search(q.text))


def reply_in(q: Question) -> str | None:
    """Gives "yes" or "no", if the message says that and nothing else."""
    phrases, words = run_phrases("replies"), q.words
    if "?" in q.text or not phrases.covers(words):
        return None
    found = [tags for start in range(len(words)) if (tags := phrases.at(words, start)[1])]
    meant = {tags[0] for tags in found if len(tags) == 1}
    if "no" in meant:
        return "no"
    return "yes" if meant and words != ["please"] else None


def command_in(q: Question) -> str | None:
    words = q.words
    for name, start, end in run_phrases("commands").within(words):
        leads = all(
            word in (*_POLITE, "can", "you", "could", "want", "need") for word in words[:start]
        )
        if name == "note" and (leads or not is_question(q)):
            return name
        if name == "start" and leads:
            outright = end - start > 1 and words[end - 1] in ("run", "job", "installation")
            # "Installing T16 in a wet hole" only sets the scene for a question.
            meant = q.tagged("marks", "code") or words[start] in ("start", "begin", "lets")
            asks = is_question(q) or set(topics_of(q).asked) - {"fill_mark"}
            marked = q.tagged("code") or (len(words) - end == 2 and words[-1].isdigit())
            stated = ("element" in q.said or marked) and meant and not asks
            if outright or stated:
                return name
        elif name not in ("note", "start") and leads and len(words) - end <= 2 and not q.said:
            return name
    return None


def mishap_in(q: Question, among: Container[str] | None = None) -> str | None:
    for name, start, _ in run_phrases("answers").within(q.words):
        denied = {"not", "didnt", "never", "havent"} & set(q.words[max(0, start - 1) : start])
        if not denied and (among is None or name in among):
            return name
    return None


def about_the_log(q: Question) -> bool:
    if ID.search(q.text) or q.scanned:
        return True
    if q.tagged("foreign") or (q.tagged("product") and q.said.keys() & {"temperature", "elapsed"}):
        return False
    if q.tagged("log", "torque_due") or q.after("status="):
        return not q.has("cure") or "temperature" not in q.said
    if q.tagged("batch"):
        return bool(q.tagged("where", "code", "number", "what", "anchor"))
    if q.tagged("product", "maker"):
        return False
    codes = [n for n, span in enumerate(q.spans) if span.has("code")]
    if any(not q.at(n - 1).has("place") or q.at(n - 1).has("marks", "anchor") for n in codes):
        return True
    # H12 and C1 may be marks too.
    marked = q.tagged(
        "element", "concrete_class", "seismic=C1", "seismic=C2", "family:A2", "family:A4"
    )
    waiting = q.has("load", "wait", "cure") and not q.tagged(
        "how_long", "time", "what", "how_much", "most"
    )
    return bool(
        waiting
        and (marked or q.tagged("place"))
        and not q.said.keys() & {"temperature", "embedment", "tension"}
    )
