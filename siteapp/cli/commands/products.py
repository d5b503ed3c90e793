"""`products` and `product`."""

import argparse
from argparse import ArgumentParser, Namespace
from pathlib import Path

from siteapp.cli.flags import add_by, add_output, sign
from siteapp.cli.output import BAD_INPUT, YES, complain, print_json, print_sections, tell
from siteapp.model.text import printable
from siteapp.services.site import Site
from siteapp.workflows.wording.card_text import CARD_FIELDS, EARLIER_WORK, card_sections
from siteapp.workflows.wording.plan_text import Line


def products(site: Site, arguments: Namespace) -> int:
    listed = [product.to_json() for product in site.catalog]
    if arguments.json:
        print_json(listed)
    else:
        sections = [
            (
                f"{product['id']}: {product['maker']} {product['name']}",
                [
                    Line("Document", product["document"]),
                    Line("Elements", ", ".join(product["elements"])),
                    Line("Steels", ", ".join(product["steels"]) or "the engineer's choice"),
                ],
            )
            for product in listed
        ]
        print_sections(f"Product files of your own go in {site.folder / 'products'}", sections)
    for problem in site.catalog.problems:
        complain(problem)
    return BAD_INPUT if site.catalog.problems else YES


def product_flags(command: ArgumentParser) -> None:
    acts = command.add_subparsers(metavar="ACT", required=True, parser_class=ArgumentParser)

    def act(name: str, words: str) -> ArgumentParser:
        parser = acts.add_parser(name, help=words, description=words, allow_abbrev=False)
        parser.add_argument("--db", default=argparse.SUPPRESS, help=argparse.SUPPRESS)
        parser.add_argument("--json", action="store_true", default=argparse.SUPPRESS)
        parser.set_defaults(act=name)
        return parser

    _add_flags(act("add", "A pack card: what a mortar's pack says"))
    act("check", "Every mistake in a product file").add_argument("file", type=Path, metavar="FILE")
    template = act("template", "A product file to fill in")
    template.add_argument("method", metavar="METHOD", help="a design method, or none")
    add_output(template)


def product(site: Site, arguments: Namespace) -> int:
    return {"check": _check, "template": _template, "add": _add}[arguments.act](site, arguments)


def _add_flags(command: ArgumentParser) -> None:
    command.add_argument("--name")
    command.add_argument("--maker")
    command.add_argument(
        "--band",
        dest="bands",
        action="append",
        metavar="FROM,TO,WORKING,CURE",
        help="°C and minutes, in dry concrete; once for each row of the pack's table",
    )
    command.add_argument("--wet-factor", metavar="X", help="how much longer the cure is when wet")
    command.add_argument("--flooded", action="store_true", help="flooded holes are allowed")
    command.add_argument("--cleaning", metavar="TEXT", help="such as: blow 2, brush 2, blow 2")
    command.add_argument("--size", dest="sizes", action="append", metavar="ELEMENT,BIT")
    command.add_argument("--drilling", dest="drillings", action="append", help="else hammer")
    command.add_argument("--cartridge", metavar="ML")
    command.add_argument("--photo", type=Path, metavar="FILE", help="a picture of the label")
    add_by(command)


def _add(site: Site, arguments: Namespace) -> int:
    from siteapp.services.products import pack_cards
    from siteapp.services.work.photos import read_photo

    sign(site, arguments)
    known = arguments.name and site.catalog.get(arguments.name)
    typed = {name: getattr(arguments, name) for name in CARD_FIELDS}
    card = pack_cards.add(site, typed, read_photo(arguments.photo) if arguments.photo else None)
    if arguments.json:
        print_json(card.to_json())
    else:
        print_sections(f"Added {card.id}: {card.maker} {card.name}", card_sections(card))
        if known:
            print(f"\n{EARLIER_WORK}")
    return YES


def _check(site: Site, arguments: Namespace) -> int:
    from siteapp.catalog.review import review_file

    review = review_file(arguments.file, site.catalog)
    if arguments.json:
        print_json(review.to_json())
    else:
        sections = [
            (title, [Line("", f"{one.key}: {one.message}") for one in found])
            for title, found in (("Problems", review.problems), ("Warnings", review.warnings))
            if found
        ]
        verdict = "ok" if review.ok else "not ok"
        print_sections(f"{printable(str(arguments.file))}: {verdict}", sections)
    return YES if review.ok else BAD_INPUT


def _template(_site: Site, arguments: Namespace) -> int:
    from siteapp.services.products.templates import write_template

    write_template(arguments.method, arguments.output)
    words = f"Wrote {printable(str(arguments.output))}. Its figures are made up: replace them all."
    return tell(arguments, words, {"file": str(arguments.output)})
