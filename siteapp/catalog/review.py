"""Every mistake in a product file, in one pass. It is too thorough to run on loading."""

from dataclasses import asdict, dataclass, field
from pathlib import Path

from siteapp.catalog import syntax
from siteapp.catalog.catalog import DATA, Catalog, file_text, load_product, name_keys, stated_names
from siteapp.catalog.coverage import Cases, TooManyCasesError
from siteapp.catalog.mistakes import MOST_MISTAKES, Mistakes, Problem, TooManyMistakesError
from siteapp.catalog.needs import rules_for
from siteapp.catalog.product import Product
from siteapp.catalog.reader import product_in
from siteapp.model.errors import InputError
from siteapp.model.notes import Json
from siteapp.model.text import name_key

_TEMPLATE_DOCUMENT = "Made-up figures"


@dataclass(slots=True)
class Review:
    problems: list[Problem] = field(default_factory=list)
    # What is worth a second look, but fails no plan or check.
    warnings: list[Problem] = field(default_factory=list)
    # As much as could be read.
    product: Product | None = None

    @property
    def ok(self) -> bool:
        return not self.problems

    def to_json(self) -> Json:
        return {
            "ok": self.ok,
            "problems": [asdict(problem) for problem in self.problems],
            "warnings": [asdict(warning) for warning in self.warnings],
        }


def review_file(path: Path, catalog: Catalog) -> Review:
    try:
        review = review_text(file_text(path))
    except InputError as error:
        return Review([Problem("file", str(error))])
    if review.product and not review.product.is_card:
        _add_clashes(review, review.product, path.resolve(), catalog)
    return review


def review_text(text: str) -> Review:
    mistakes = Mistakes(stop_at_first=False)
    review = Review(mistakes.found)
    try:
        if (content := syntax.parse(text, mistakes)) is None:
            message = "was not checked any further, because its TOML cannot be read."
            review.warnings.append(Problem("file", message))
            return review
        review.product = product_in(content, text, mistakes)
        if not review.product.is_card:
            _add_gaps(review, review.product, mistakes)
    except InputError as error:
        # A pack card has a reader of its own, which stops at its first mistake.
        review.problems.append(Problem("card", str(error)))
    except TooManyMistakesError:
        message = f"has more than {MOST_MISTAKES} mistakes. Mend these, and check it again."
        review.problems.append(Problem("file", message))
    except TooManyCasesError:
        message = "has too many combinations of conditions to check. Leave out those that list all."
        review.problems.append(Problem("table", message))
    return review


def _add_gaps(review: Review, product: Product, mistakes: Mistakes) -> None:
    cases, on_loading = Cases(product, mistakes), {one.key: one for one in review.problems}
    named = {key for key, one in on_loading.items() if not _is_a_list_of_gaps(one)}
    for rule in rules_for(product):
        if rule.key in named or (where := cases.where(rule.is_broken)) is None:
            continue
        found = Problem(rule.key, rule.message.format(where))
        if rule.is_warning:
            review.warnings.append(found)
            continue
        named.add(rule.key)
        # Loading looks for gaps among only a few of the facts, so this list replaces its own.
        if rule.key in on_loading and _is_a_list_of_gaps(found):
            review.problems.remove(on_loading[rule.key])
        review.problems.append(found)
    if (product.document or "").startswith(_TEMPLATE_DOCUMENT):
        message = "is still that of a template, whose figures are made up. Never build with them."
        review.warnings.append(Problem("document", message))


def _is_a_list_of_gaps(problem: Problem) -> bool:
    return problem.message.startswith("is missing for")


def _add_clashes(review: Review, product: Product, path: Path, catalog: Catalog) -> None:
    files = [file.resolve() for file in catalog.files()]
    others: list[Product] = []
    for file in files:
        try:
            other = load_product(file)
        except InputError:
            continue
        # A file that lies elsewhere may be a copy of this one, or a draft that will replace it.
        is_own = file.parent != (DATA / "products").resolve()
        same = other.revision == product.revision or (is_own and file.name == path.name)
        if file != path and not (same and path not in files):
            others.append(other)
    taken = {key: other for other in reversed(others) for key in name_keys(other)}
    for key, name in stated_names(product):
        if name and (clash := taken.get(name_key(name))):
            review.problems.append(Problem(key, f"{name} already means {clash.name}."))
        elif name and (card := catalog.get(name)) and card.is_card:
            message = f"{name} is also a pack card. This file comes first for new work."
            review.warnings.append(Problem(key, message))
