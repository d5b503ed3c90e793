"""Names the values of a calculation. A method runs the same formulas with BARE or SHOWN."""

from collections.abc import Callable, Iterable

from siteapp.catalog.product import Cited
from siteapp.design.terms import Line, Term, as_term
from siteapp.model.notes import Citation


class Working:
    """Hands every value straight back, so a check without its working is plain arithmetic."""

    __slots__ = ()

    def name(self, symbol: str, value: float) -> float:
        """Gives a symbol, but no line of working, to an input or a result shown elsewhere."""
        return value

    def put(self, symbol: str, value: float, source: Citation, unit: str = "") -> float:
        """Makes the value a line of the working. Later formulas show it by its symbol."""
        return value

    def read(self, symbol: str, cited: Cited, unit: str = "") -> float:
        """Gives a value from the product's file, as a line of the working with its citation."""
        value: float = cited.value
        return value

    def explain(
        self, symbol: str, value: float, how: Callable[[], float], source: Citation, unit: str = ""
    ) -> float:
        """Does what `put` does, for a value that is found more quickly than by its formula. `how`
        gives that formula, and is called only if the working is wanted."""
        return value

    def numbered(self, symbol: str, values: Iterable[float]) -> list[float]:
        """Names the values of the anchors in turn: N_1, N_2 and so on."""
        return [self.name(f"{symbol}_{number}", value) for number, value in enumerate(values, 1)]


class _Shown(Working):
    def name(self, symbol: str, value: float) -> float:
        return Term(value, symbol)

    def put(self, symbol: str, value: float, source: Citation, unit: str = "") -> float:
        term = as_term(value)
        same = term.formula == term.numbers
        expression = term.numbers if same else f"{term.formula} = {term.numbers}"
        line = Line(symbol, expression, float(value), unit, source)
        return Term(value, symbol, lines=(*dict.fromkeys(term.lines), line))

    def read(self, symbol: str, cited: Cited, unit: str = "") -> float:
        return self.put(symbol, cited.value, cited.citation, unit)

    def explain(
        self, symbol: str, value: float, how: Callable[[], float], source: Citation, unit: str = ""
    ) -> float:
        term = as_term(how())
        return self.put(symbol, Term(value, term.formula, term.numbers, term.lines), source, unit)


BARE = Working()
SHOWN = _Shown()


def lines_of(*values: float) -> tuple[Line, ...]:
    """Every step that these values rest on, once each, and never before the steps it uses."""
    if not isinstance(values[0], Term):
        return ()
    return tuple(dict.fromkeys(line for value in values for line in as_term(value).lines))
