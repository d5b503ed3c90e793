"""A question about the sheets, joined to what the conversation already knows."""

import re

from siteapp.chat.answers import refusals, sheets, terms
from siteapp.chat.language.question import CHAT_FIELDS, Doubt, Question
from siteapp.chat.language.topics import ALLOWED, Topics, implied_by, topics_of
from siteapp.chat.memory import State
from siteapp.chat.prompts import ask_back, field_of
from siteapp.chat.reply import ANSWERED, NEEDS_MORE, REFUSED, UNKNOWN, Option, Reply
from siteapp.model.description import BAR_USES
from siteapp.model.names import element_kind
from siteapp.model.notes import Values
from siteapp.services.site import Site

GO_ON = Option("Go on without it", "go on without it")
# These belong to one question, and are not carried to another topic.
_PASSING = (
    "elapsed",
    "applied_torque",
    "pressure",
    "brush_width",
    "chemical",
    "concentration",
    "service_temperature",
)
# After a refusal these are dropped with the topic, so that they do not refuse the next one too.
_TRIED = ("cleaning", "bit", "edge", "spacing", "thickness", "cover", "dispenser", "cartridge")
# When the field in a key gets a new value, the fields listed for it are forgotten.
_STALE = {
    "product": ("steel", "bit", "cartridge", "cleaning", "use"),
    "element": ("bit", "kind", "length"),
    "kind": ("element", "steel", "bit"),
    "embedment": ("hole_depth", "length"),
    "drilling": ("cleaning", "bit", "drilling_aid"),
    "air_temperature": ("temperature",),
    "temperature": ("air_temperature",),
    "chemical": ("concentration",),
}
_NOT_ABOUT = ("can", "how", "when", "why", "where")
_LEAD_IN = ("ok", "okay", "right", "so", "thanks", "cheers", "oh", "ah", "hmm", "sorry", "no")


def follows_on(q: Question) -> bool:
    """Whether the wording marks the message as a follow-up, as "and if it is wet" does."""
    spans = [span for span in q.spans if not span.has("stop") and span.value not in _LEAD_IN]
    if not spans or q.text.lower() == GO_ON.text:
        return bool(spans)
    # "If the hole is wet, how long…" is a whole question.
    opens = spans[0].has("opener", "follow") and not (
        spans[0].value in ("if", "now") and topics_of(q).asked
    )
    return opens or any(span.value == "instead" for span in spans)


def _carried(q: Question, state: State, topics: Topics, known: Values) -> tuple[Values, Values]:
    """The values (`said`) and open choices (`either`) that still hold from earlier turns."""
    base = {name: [value] for name, value in known.items()}
    going_on = not topics.asked or follows_on(q)
    if "product" in q.said and q.said["product"] != base.get("product"):
        base = base if going_on else {n: v for n, v in base.items() if "mark" not in known}
    # A new product starts afresh. So does a new question in a run: a "what if" must not linger.
    fresh = (
        "product" in q.said and q.said["product"] != state.said.get("product")
    ) or "mark" in known
    if "which" in topics.asked and not follows_on(q):
        return {n: v for n, v in base.items() if "mark" not in known}, {}
    if fresh and not going_on:
        said, either = base, {}
    else:
        said, either = base | state.said, dict(state.either)
    if topics.asked and topics.asked != state.topics:
        dropped = (*_PASSING, *(_TRIED if state.refused else ()))
        said = {
            name: values for name, values in said.items() if name not in dropped or name in base
        }
    for name in (*q.said, *q.either):
        old = said.get(name)
        if name == "kind" and q.said.get(name) == [
            element_kind(e) for e in said.get("element", ())
        ]:
            continue
        stale = _STALE.get(name, ()) if old != q.said.get(name) and name != state.asked else ()
        if name == "element" and old and q.said.get(name, old)[0][0] != old[0][0]:
            stale = (*stale, "steel")
        for key in (name, *stale):
            said.pop(key, None)
            either.pop(key, None)
    return said, either


def ask(site: Site, q: Question, state: State, known: Values) -> Reply:
    """Answers a question about the sheets, and updates `state` for the next one.

    `known` holds the facts of the open run or of an anchor in the log, or those given as flags.
    """
    if stopped := refusals.other_product(q, site.catalog) or refusals.beyond_the_sheets(q):
        # Forget the last question, or a following "and if it's wet?" would be answered for the
        # earlier product.
        state.said, state.either, state.topics, state.asked = {}, {}, [], None
        return stopped
    going = bool(state.said or state.asked or known or follows_on(q))
    if q.text.lower() != GO_ON.text and (meaning := terms.explained(q, going)):
        return meaning
    if refusals.off_the_subject(q, going) and not q.has("help", "thanks"):
        return refusals.helping(UNKNOWN, "That is outside what I know.")
    if "drilling" in state.said | known and q.either.get("drilling"):
        del q.either["drilling"]
    topics = topics_of(q)
    says = bool(q.said or q.either or q.doubts) or q.text.lower() == GO_ON.text
    if not (topics.asked or says):
        if q.has("unknown"):
            # The unknown word may name another product, so the remembered one is dropped.
            state.said.pop("product", None)
        polite = q.has("help", "thanks") and not q.has("unknown")
        return (
            refusals.helping(ANSWERED)
            if polite
            else refusals.helping(UNKNOWN, "I did not get that.")
        )
    if state.asked in (*q.said, *q.either) and topics.asked == [ALLOWED]:
        topics = Topics()
    said, either = _carried(q, state, topics, known)
    carried = {name: values[0] for name, values in said.items() if len(values) == 1}
    refusals.unknown_words(q, "product" in said and "which" not in topics.asked)
    said, either = said | q.said, either | q.either
    order = "fastest" if q.has("fastest", "shortest") else "slowest" * q.has("slowest")
    if "which" in topics.asked and q.either.get("temperature") == []:
        q.doubts.append(Doubt("What is the concrete's temperature, in °C?", "temperature"))
    if not topics.asked:
        topics, order = Topics(list(state.topics)), state.order
    loads = {"tension", "shear"}
    if q.said.keys() & loads or (said.keys() & loads - known.keys() and q.has("need")):
        topics.asked = ["required" if name == "depth" else name for name in topics.asked]
    if not topics.asked or (topics.asked == ["about"] and len(said) > 1):
        topics = implied_by({*said, *filter(either.get, either)})
        if "product" not in said and topics.asked == [ALLOWED] and q.has("what", "mortar", "one"):
            topics = Topics(["which"])
        vague = not topics.asked or (
            q.has("unknown") and not q.has("can") and "product" not in said
        )
        vague = vague and not ("product" in said and any(one.field for one in q.doubts))
        if vague or (topics.asked == ["about"] and q.has(*_NOT_ABOUT) and not q.doubts):
            state.said, state.either = said, either
            return refusals.helping(UNKNOWN, "What do you want to know?")
    loaded = said.keys() & loads - known.keys() or any(one.field in loads for one in q.doubts)
    if loaded and ALLOWED in topics.asked:
        # The approval says nothing of a load: only the check does.
        checked = "resistance" if "embedment" in said else "required"
        topics.asked = [checked if name == ALLOWED else name for name in topics.asked]
    refusals.unused_words(q, topics, said | either)
    _settle_a_bars_use(site, q, topics, said, state.said.get("use", []))
    lapped = "required" in topics.asked and q.tagged("development", "starter")
    bars = all(element_kind(element) == "rebar" for element in said.get("element", ()))
    lapped = lapped or ("depth" in topics.asked and bars and q.tagged("development"))
    if lapped and all("uses" in site.catalog.find(one).values for one in said.get("product", ())):
        said.setdefault("use", ["connection"])
    reply = _doubted(site, q, said, either) or sheets.answer(site, topics, said, either, order)
    if _only_the_old_depth_is_refused(q, topics, reply):
        rest = {name: v for name, v in said.items() if name not in ("embedment", "hole_depth")}
        if (other := sheets.answer(site, topics, rest, either, order)).status == ANSWERED:
            reply, said = other.say(f"But not at the depth before. {reply.lines[-1]}"), rest
    reply.lines[:0] = filter(None, [q.caveat])
    if reply.status in (ANSWERED, REFUSED):
        reply.assumed[:0] = q.assumed
        if carried and not state.asked and "which" not in topics.asked:
            reply.assumed.append(
                "the rest as recorded" if "mark" in known else "the rest as before"
            )
    state.said, state.either, state.topics, state.order = said, either, topics.asked, order
    state.asked = next((name for name in reply.missing if name in CHAT_FIELDS), None)
    state.refused = reply.status == REFUSED
    reply.missing = [field_of(name) for name in reply.missing]
    return reply


def _only_the_old_depth_is_refused(q: Question, topics: Topics, reply: Reply) -> bool:
    """Whether a new size or product is refused only for the embedment of an earlier turn.

    An example is "and the bit for M20?" after an M8 that was 80 mm deep.
    """
    codes = reply.values.get("refusals", ())
    carried = "embedment" not in q.said and q.said.keys() & {"element", "product"}
    of_depth = codes and all(code.startswith("embedment") for code in codes)
    return bool(carried and of_depth and ALLOWED not in topics.asked)


def _doubted(site: Site, q: Question, said: Values, either: Values) -> Reply | None:
    if not q.doubts:
        return None
    doubt = min(q.doubts, key=lambda one: one.field != "product")
    for one in q.doubts:
        said.pop(one.field or "", None)
    if doubt.field == "product":
        return ask_back(["product"], doubt.message, {}, either, site.catalog)
    if doubt.field:
        return Reply(NEEDS_MORE, [doubt.message], missing=[doubt.field])
    return Reply(
        NEEDS_MORE, [doubt.message], missing=["product"] * ("product" not in said), options=[GO_ON]
    )


def _settle_a_bars_use(
    site: Site, q: Question, topics: Topics, said: Values, before: list[str]
) -> None:
    """Makes sure that a question about a lap or an anchorage length is answered by EN 1992-1-1,
    since every other method gives the much shorter embedment of an anchor."""
    kinds = {element_kind(element) for element in said.get("element", ())}
    bars = kinds.union(said.get("kind", ())) <= {"rebar"}
    if "lap" in q.said.get("use", ()):
        said["use"] = ["lap"]
        if re.search(r"(?i)how long (\w+ ){0,3}(lap|splice|overlap)\b", q.text):
            topics.asked = ["required"]
    elif "use" not in q.said and set(before) & set(BAR_USES):
        # The use is the job's, so it outlasts a change of product, but not a change to a rod.
        said.pop("use", None)
        said |= {"use": before} if bars else {}
    # Only a product with a rebar connection has a development length of its own.
    own = all("uses" in site.catalog.find(one).values for one in said.get("product", ()))
    developed = any(span.value == "development length" for span in q.spans) and not own
    limit = q.tagged("least", "most", "shortest") and not said.keys() & {"tension", "shear"}
    asked = (q.tagged("anchorage") or developed or "f_bd" in q.said) and not limit
    if bars and asked and "lap" not in q.said.get("use", ()):
        said["use"] = ["lap" if before == ["lap"] and not q.tagged("anchorage") else "anchorage"]
    if said.get("use") == ["lap"] or (said.get("use") == ["anchorage"] and not limit):
        topics.asked = list(dict.fromkeys("required" if t == "depth" else t for t in topics.asked))
