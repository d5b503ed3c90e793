"""Answers across the catalogue: which product suits, and what it stands up to."""

from siteapp.catalog.product import Chemical, Product
from siteapp.chat.answers.approval import refuse
from siteapp.chat.answers.design import laid_out
from siteapp.chat.answers.times import service
from siteapp.chat.answers.variants import Sweep, described
from siteapp.chat.language.names import strength_of, without_strength
from siteapp.chat.reply import ANSWERED, REFUSED, UNKNOWN, MissingError, Reply
from siteapp.model.description import BAR_USES
from siteapp.model.names import either, element_kind
from siteapp.model.notes import Values
from siteapp.model.numbers import duration
from siteapp.services.site import Site
from siteapp.workflows.plan.comparison import compare


def _tabled(product: Product, name: str) -> Chemical | None:
    return next((c for c in product.chemicals if without_strength(c.name) == name), None)


def chemical(product: Product, facts: Values, out: Reply) -> None:
    name = facts.get("chemical")
    warned = [note for _, note in product.warnings if name and _mentions(note.message, name)]
    if warned or (
        name
        and facts.get("hole") == "flooded"
        and "water" in name
        and "fresh" not in name
        and not product.chemicals
    ):
        out.status = REFUSED
        for note in warned:
            out.say(note.message, note.source)
        out.say(f"{product.name} is not covered for {name}. Ask the maker.", product.document)
    elif not product.chemicals:
        out.status = UNKNOWN
        out.say(f"The catalogue has no chemical table for {product.name}. Ask the maker.")
    elif name is None:
        for level in dict.fromkeys(one.resistance for one in product.chemicals):
            alike = [one for one in product.chemicals if one.resistance == level]
            names = either((one.name for one in alike), "and")
            out.say(
                f"{level.capitalize()} resistance: {names}. {alike[0].meaning}", alike[0].citation
            )
    elif (found := _tabled(product, name)) is None:
        out.status = UNKNOWN
        out.say(f"The chemical table of {product.name} does not list {name}. Ask the maker.")
    elif facts.get("concentration", 0) > (strength_of(found.name) or 100):
        out.status = REFUSED
        out.say(f"The table goes only as far as {found.name}. Ask the maker.", found.citation)
    else:
        line = f"{product.name} has {found.resistance} resistance to {found.name}. {found.meaning}"
        out.say(line, found.citation, chemical=found.name, resistance=found.resistance)


def _mentions(message: str, name: str) -> bool:
    return name.replace("salt", "sea") in message.lower()


def which(site: Site, products: list[Product], facts: Values, open_: Values, order: str) -> Reply:
    """Answers which of the products suit the stated conditions.

    `order` is "fastest" (shortest cure first), "slowest" (longest working time first) or empty.
    `open_` has the possible values of each field that the message left open.
    """
    out, suiting, others, against = Reply(), {}, [], []
    for product in products:
        sweep, why = Sweep(site, product, facts, open_), Reply()
        if "chemical" in facts:
            chemical(product, facts, why)
        elif "service_temperature" in facts and sweep.good:
            service(sweep, why)
        if not sweep.good:
            refuse(sweep, why := Reply())
        if why.status == ANSWERED:
            suiting[product] = sweep, why
        else:
            reason = next(line for line in why.lines if not line.startswith("Not allowed"))
            others.append(f"Not {product.name}: {reason.partition('. ')[0].rstrip('.')}.")
            against += why.sources[:1]
    if facts.keys() & {"tension", "shear"}:
        return under_load(site, list(suiting), facts, open_, others)
    if order and suiting:
        if not facts.keys() & {"temperature"}:
            raise MissingError("temperature")
        key, sign = ("cure_min", 1) if order == "fastest" else ("working_min", -1)
        times = {product: sign * getattr(one.plan, key) for product, (one, _) in suiting.items()}
        suiting = {product: suiting[product] for product in sorted(times, key=lambda p: times[p])}
        best = [product for product in suiting if times[product] == min(times.values())]
        what = "Quickest to cure" if order == "fastest" else "Longest working time"
        out.say(f"{what}: {either((p.name for p in best), 'and')}.", best=[p.id for p in best])
    names = either((product.name for product in suiting), "and")
    out.say(f"Covered: {names}." if suiting else "No product in the catalogue covers that.")
    for product, (sweep, why) in suiting.items():
        plan = sweep.plan
        out.sources.append(product.document)
        if "temperature" in facts:
            working, cure = duration(plan.working_min or 0), duration(plan.cure_min or 0)
            line = f"works for {working}, cures in {cure}"
            out.say(f"{product.name} {line}.", sweep.source("times"))
            out.assumed += sweep.assumed("hole")
        if len(sizes := dict.fromkeys(t.chosen["element"] for t in sweep.good)) < len(
            sweep.elements
        ):
            out.say(f"{product.name} only for {either(sizes, 'and')}.")
        if why.lines:
            out.say(why.lines[0], *why.sources[:1])
    # Unsuitable products are named only if the question singled them out or if none suits, so that
    # a glance at the answer cannot mislead.
    if not suiting or len(products) < len(list(site.catalog)):
        out.lines += others
        out.sources += against
    out.values["products"] = out.values.pop("best", [product.id for product in suiting])
    return out


def under_load(
    site: Site, products: list[Product], facts: Values, open_: Values, others: list[str]
) -> Reply:
    """Answers with each product's smallest size that carries the load, at its least embedment."""
    filed = any("f_bd" in product.values for product in products)
    if facts.get("use") in BAR_USES and "f_bd" not in facts and not filed:
        raise MissingError("f_bd", why=f"The {facts['use']} length to EN 1992-1-1 needs it.")
    out = Reply()
    if open_:
        raise MissingError(*open_)
    stated, suiting = laid_out(facts, described(facts), out), []
    for product in products:
        sizes = [e for e in product.elements if element_kind(e) == facts.get("kind")]
        tried = [stated.but(element=size) for size in sizes] or [stated]
        options = (compare(one, [product], site.settings.allowances)[0] for one in tried)
        option = next((one for one in options if not one.refusals), None)
        if option is None or option.plan is None:
            others.append(f"Not {product.name}: nothing passes under that load.")
        elif option.plan.embedment > (stated.embedment or float("inf")):
            others.append(f"Not {product.name}: {option.element} needs {option.plan.embedment} mm.")
        else:
            suiting.append(option.plan)
            line = f"{option.element} in {option.steel}, {option.plan.embedment} mm deep"
            out.say(f"{product.name}: {line}.", product.document)
            out.lines += [f"Note: {note.message}" for note in option.warnings]
            kept = ("concrete", "cracked", "sustained", "hole")
            out.assumed += [f"{product.name}, {a}" for a in option.assumed if a.startswith(kept)]
    if not suiting:
        out.say("Nothing in the catalogue passes.")
    elif len(products) == 1:
        out.values |= {
            "element": suiting[0].element,
            "required_embedment": suiting[0].embedment,
        }
    out.lines += others
    out.assumed.append("no edge or neighbour but those stated")
    out.values["products"] = [option.product for option in suiting]
    return out
