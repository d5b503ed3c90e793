"""Numbers that remember how they were made, so that a formula is written only once.

A method does plain arithmetic on floats. When the working is wanted its inputs are Terms, and
the same arithmetic also spells out the formula. When it is not, no text is ever made.
"""

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass

from siteapp.model.notes import Citation, Json
from siteapp.model.numbers import figure

# How tightly an expression holds together, which decides where it needs brackets.
_SUM, _PRODUCT, _POWER, _ATOM = range(4)


@dataclass(frozen=True, slots=True)
class Line:
    """One line of the working."""

    symbol: str
    expression: str
    value: float
    unit: str
    source: Citation

    def to_json(self) -> Json:
        return {
            "symbol": self.symbol,
            "expression": self.expression,
            "value": self.value,
            "unit": self.unit,
            "source": str(self.source),
        }


def _operation(
    sign: str, compute: Callable[[float, float], float], binding: int, *, swap: bool = False
) -> Callable[[float, float], float]:
    def method(self: float, other: float) -> float:
        left, right = map(as_term, (other, self) if swap else (self, other))
        value = compute(float(left), float(right))
        first = left.bracketed(binding + (sign == "^"))
        second = right.bracketed(binding + (sign not in (" + ", " · ")))
        formula, numbers = (a + sign + b for a, b in zip(first, second, strict=True))
        return Term(value, formula, numbers, left.lines + right.lines, binding)

    return method


class Term(float):
    """A float with its formula in symbols and in numbers, and the lines that it rests on."""

    __slots__ = ("binding", "formula", "lines", "numbers")
    formula: str
    numbers: str
    lines: tuple[Line, ...]
    binding: int

    def __new__(
        cls,
        value: float,
        formula: str = "",
        numbers: str = "",
        lines: tuple[Line, ...] = (),
        binding: int = _ATOM,
    ) -> "Term":
        term = super().__new__(cls, value)
        term.numbers = numbers or figure(float(value), 4 if abs(value) < 10 else 2)
        term.formula = formula or term.numbers
        term.lines = lines
        term.binding = binding
        return term

    def bracketed(self, binding: int) -> tuple[str, str]:
        if self.binding < binding:
            return f"({self.formula})", f"({self.numbers})"
        return self.formula, f"({self.numbers})" if self.numbers[0] == "-" else self.numbers

    __add__ = _operation(" + ", operator.add, _SUM)
    __radd__ = _operation(" + ", operator.add, _SUM, swap=True)
    __sub__ = _operation(" − ", operator.sub, _SUM)
    __rsub__ = _operation(" − ", operator.sub, _SUM, swap=True)
    __mul__ = _operation(" · ", operator.mul, _PRODUCT)
    __rmul__ = _operation(" · ", operator.mul, _PRODUCT, swap=True)
    __truediv__ = _operation(" / ", operator.truediv, _PRODUCT)
    __rtruediv__ = _operation(" / ", operator.truediv, _PRODUCT, swap=True)
    __pow__ = _operation("^", operator.pow, _POWER)  # type: ignore[assignment]
    __rpow__ = _operation("^", operator.pow, _POWER, swap=True)  # type: ignore[assignment]


def as_term(value: float) -> Term:
    return value if isinstance(value, Term) else Term(value)


def _call(name: str, value: float, arguments: tuple[float, ...], unit: str = "") -> float:
    if Term not in map(type, arguments):
        return value
    terms = [as_term(argument) for argument in arguments]
    return Term(
        value,
        f"{name}({', '.join(term.formula for term in terms)})",
        f"{name}({', '.join(term.numbers + unit for term in terms)})",
        tuple(line for term in terms for line in term.lines),
    )


def least(*values: float) -> float:
    """`min`, but the working shows every candidate."""
    return _call("min", min(values), values)


def most(*values: float) -> float:
    """`max`, but the working shows every candidate."""
    return _call("max", max(values), values)


def lesser(a: float, b: float) -> float:
    """`least` of two. It is much quicker on plain numbers."""
    if type(a) is Term or type(b) is Term:
        return least(a, b)
    return a if a < b else b


def greater(a: float, b: float) -> float:
    """`most` of two, and as quick as `lesser`."""
    if type(a) is Term or type(b) is Term:
        return most(a, b)
    return a if a > b else b


def up_to_one(factor: float) -> float:
    """The factor held to at most 1, so that it can only reduce."""
    if type(factor) is Term:
        return least(1.0, factor)
    return 1.0 if factor > 1.0 else factor


def from_one(factor: float) -> float:
    """The factor held to at least 1, so that it can only increase."""
    if type(factor) is Term:
        return most(1.0, factor)
    return 1.0 if factor < 1.0 else factor


def root(value: float) -> float:
    if type(value) is Term:
        return _call("√", math.sqrt(value), (value,))
    return math.sqrt(value)


def cos_and_sin(degrees: float) -> tuple[float, float]:
    radians = math.radians(degrees)
    cos, sin = math.cos(radians), math.sin(radians)
    if type(degrees) is Term:
        return _call("cos", cos, (degrees,), "°"), _call("sin", sin, (degrees,), "°")
    return cos, sin


def product(factors: list[float]) -> float:
    """The product of the factors. Unlike `math.prod`, it puts no leading "1 ·" in the working."""
    return math.prod(factors[1:], start=factors[0])


def sum_of(parts: list[float]) -> float:
    """The sum of the parts. Unlike `sum`, it puts no leading "0 +" in the working."""
    return sum(parts[1:], start=parts[0])
