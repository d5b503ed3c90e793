"""Reads the text of a message into a Question."""

from contextlib import suppress

from siteapp.catalog.catalog import Catalog
from siteapp.chat.language.ambiguity import (
    half_names,
    set_aside,
    settle_senses,
    uncertain,
    whole_names,
)
from siteapp.chat.language.clauses import drop_the_past
from siteapp.chat.language.names import names_of
from siteapp.chat.language.quantities import bind, named_places
from siteapp.chat.language.question import Question
from siteapp.chat.language.spans import Spanner, tokens_of
from siteapp.chat.language.temperatures import settle_weather
from siteapp.chat.language.tokens import tidy
from siteapp.model.batches import code_in, read_batch
from siteapp.model.errors import InputError
from siteapp.model.names import CUBE_STRENGTH, is_concrete_class

# The value that a denial implies: "not wet" is dry. Any other denial leaves its field unknown.
_OTHERWISE = {
    "hole=wet": "dry", "hole=dry": "wet", "cracked=true": "false", "cracked=false": "true",
    "drilling=diamond": "hammer", "cleaning=CAC": "MAC", "drilling_aid=true": "false",
    "dense_reinforcement=true": "false", "gap_filled=true": "false", "dispenser=pneumatic": "hand",
    "young_concrete=true": "false",
}  # fmt: skip
_NAMED = {"product": "product", "element": "element", "grade": "steel", "chemical": "chemical"}


def read(text: str, catalog: Catalog, asked: str | None = None) -> Question:
    if scanned := code_in(text):
        text = text.replace(scanned, _in_words(scanned))
    text, names = tidy(text), names_of(tuple(catalog))
    tokens = tokens_of(text, names)
    question = Question(text, tokens, Spanner(text, tokens, names).spans(), asked)
    question.scanned = scanned
    set_aside(question)
    whole_names(question, names)
    half_names(question, names)
    named_places(question)
    settle_senses(question)
    bind(question)
    _names(question)
    _choices(question)
    drop_the_past(question)
    _layout(question)
    settle_weather(question)
    uncertain(question)
    return question


def _in_words(code: str) -> str:
    """The words that replace a scanned code, so that its digits are not read as sizes or dates.

    A faulty code gives just "batch", and is reported later.
    """
    with suppress(InputError):
        return f"batch {read_batch(code)}"
    return "batch"


def _names(q: Question) -> None:
    for place, span in enumerate(q.spans):
        if span.used or not span.has(*_NAMED, "concrete_class") or q.denied(place):
            continue
        if span.has("concrete_class"):
            _concrete(q, place)
        else:
            q.put(next(name for tag, name in _NAMED.items() if span.has(tag)), span.value, place)
    families = [f for n, s in enumerate(q.spans) for f in s.after("family:") if not q.denied(n)]
    if "steel" not in q.said and families:
        q.said["steel"] = [min(families, key=len)]
    elif "HDG" in families:
        q.said["steel"] = [f"{s} HDG" if s[-2:-1] == "." else s for s in q.said["steel"]]
    elif families and all(steel[-2:-1] == "." for steel in q.said["steel"]):
        q.said["steel"].append(families[0])


def _concrete(q: Question, place: int) -> None:
    first, _, second = q.at(place).value.partition("/")
    classes = {cylinder: f"C{cylinder}/{cube}" for cylinder, cube in CUBE_STRENGTH.items()}
    if not first.isdigit() or is_concrete_class(int(first), int(second or 0)):
        q.put("concrete", q.at(place).value, place)
        return
    # One figure may be the cube's or the cylinder's. C27/33 lies between two classes.
    strength = int(first)
    weaker = [f for f, cube in CUBE_STRENGTH.items() if (f if second else cube) <= strength]
    stronger = [f for f in CUBE_STRENGTH if f >= strength]
    meant = [classes[f] for f in (*weaker[-1:], *stronger[:1])]
    q.either["concrete"] = [*q.either.get("concrete", ()), *meant]


def _choices(q: Question) -> None:
    denied: dict[str, tuple[str | None, int]] = {}
    for place, span in enumerate(q.spans):
        for tag in sorted(tag for tag in span.tags if "=" in tag):
            name, _, value = tag.partition("=")
            if name == "status" or (span.used and not span.has("member")):
                continue
            if name == "sustained" and name in q.said:
                continue
            if q.denied(place):
                denied[name] = _OTHERWISE.get(tag), place
            else:
                q.put(name, value, place)
        if span.has("seismic") and q.denied(place):
            denied["seismic"] = "none", place
    for name, (other, place) in denied.items():
        if name not in q.said and other:
            q.put(name, other, place)
        elif name not in q.said:
            q.either[name] = []
    if (
        q.tagged("seismic")
        and "seismic" not in denied
        and q.said.get("seismic") in (None, ["none"])
    ):
        q.said.pop("seismic", None)
        q.either["seismic"] = ["C1", "C2"]
    if not q.tagged("or"):
        # "Wet, full of water" and "the soffit of the floor" each say one thing.
        for name, worst, implied in (("hole", "flooded", "wet"), ("direction", "overhead", "down")):
            if {worst, implied} == set(q.said.get(name, ())):
                q.said[name] = [worst]
    if q.said.get("drilling") == ["hollow"] and q.has("pressure"):
        q.said.pop("cleaning", None)
    if len(q.said.get("cleaning", ())) > 1:
        # "MAC or CAC?" asks which.
        named = q.said.pop("cleaning")
        for span in q.tagged(*(f"cleaning={way}" for way in named))[:1]:
            span.tags.add("clean")
    if "element" in q.said or len(q.said.get("kind", ())) > 1:
        q.said.pop("kind", None)


def _layout(q: Question) -> None:
    said = q.said
    if q.tagged("pair"):
        said.setdefault("count", [2])
    if q.tagged("row") and "count" in said:
        said["columns"], said["rows"] = said["count"][:1], [1]
    if q.tagged("each") and said.keys() & {"tension", "shear"}:
        said["each"] = [True]
    if q.tagged("corner"):
        said["corner"] = [True]
    if len(said.get("edge", ())) == 2 and not q.tagged("or"):
        nearer, further = sorted(said.pop("edge"))
        said["edge"], said["edge_left"] = [nearer], [further]
        q.assumed.append("the two edges meet in a corner")
    if "hole_depth" in said and "embedment" not in said and q.asked != "hole_depth":
        said["embedment"] = said.pop("hole_depth")
    if "length" in said and "embedment" not in said:
        q.either["embedment"] = []
