"""Exact numbers. Each is held in the plainest type that can hold it: `fmpq`, then `Ratio`, then `Surds`."""

from __future__ import annotations

from math import gcd
from typing import Any

from flint import fmpq

Number = Any  # an fmpq, a Ratio or a Surds, which mix freely under +, * and unary -
Polynomial = Any  # an fmpq_mpoly

# Past these a closed form is of no use to a reader, and each further operation costs more than the last.
MOST_BITS = 10_000
MOST_MONOMIALS = 200
MOST_DEGREE = 200
MOST_SURDS = 8  # all the products of three independent ones


class NoClosedForm(ArithmeticError):
    """The value is not of this kind, or is too large to be worth having."""


class Ratio:
    """A quotient of polynomials in lowest terms, with a monic denominator. It is never a constant."""

    __slots__ = ("above", "below")

    def __init__(self, above: Polynomial, below: Polynomial) -> None:
        self.above, self.below = above, below

    def __neg__(self) -> Ratio:
        return Ratio(-self.above, self.below)

    def __add__(self, other: Number) -> Number:
        if type(other) is fmpq:
            return Ratio(self.above + self.below * other, self.below)
        if type(other) is not Ratio:
            return NotImplemented
        if self.below == other.below:
            return ratio(self.above + other.above, self.below)
        return ratio(self.above * other.below + other.above * self.below, self.below * other.below)

    def __mul__(self, other: Number) -> Number:
        if type(other) is fmpq:
            return Ratio(self.above * other, self.below) if other else other
        if type(other) is not Ratio:
            return NotImplemented
        return ratio(self.above * other.above, self.below * other.below)

    __radd__, __rmul__ = __add__, __mul__


def ratio(above: Polynomial, below: Polynomial) -> Number:
    if above.is_zero():
        return fmpq(0)
    if max(len(above), len(below)) > 10 * MOST_MONOMIALS:
        raise NoClosedForm
    if not (common := above.gcd(below)).is_one():
        above, below = above / common, below / common
    if (leading := below.leading_coefficient()) != 1:
        above, below = above / leading, below / leading
    if below.is_one() and above.is_constant():
        return above.leading_coefficient()
    if max(len(above), len(below)) > MOST_MONOMIALS:
        raise NoClosedForm
    if max(above.total_degree(), below.total_degree()) > MOST_DEGREE:
        raise NoClosedForm
    return Ratio(above, below)


class Surds:
    """A sum of square roots of square-free integers, each with a coefficient that is not zero."""

    __slots__ = ("terms",)

    def __init__(self, terms: dict[int, Number]) -> None:
        self.terms = terms

    def __neg__(self) -> Surds:
        return Surds({radicand: -coefficient for radicand, coefficient in self.terms.items()})

    def __add__(self, other: Number) -> Number:
        terms = dict(self.terms)
        for radicand, coefficient in terms_of(other).items():
            terms[radicand] = terms.get(radicand, fmpq(0)) + coefficient
        return surds(terms)

    def __mul__(self, other: Number) -> Number:
        terms: dict[int, Number] = {}
        for first, a in self.terms.items():
            for second, b in terms_of(other).items():
                common = gcd(first, second)
                radicand = first * second // common**2
                terms[radicand] = terms.get(radicand, fmpq(0)) + a * b * fmpq(common)
        return surds(terms)

    __radd__, __rmul__ = __add__, __mul__

    def conjugate(self) -> Surds:
        """What to multiply by, to be rid of one independent root."""
        root = max(self.terms)
        for radicand in self.terms:
            if (common := gcd(root, radicand)) > 1:
                root = common
        return Surds({radicand: c if radicand % root else -c for radicand, c in self.terms.items()})


def surds(terms: dict[int, Number]) -> Number:
    terms = {radicand: coefficient for radicand, coefficient in terms.items() if coefficient}
    if len(terms) > MOST_SURDS:
        raise NoClosedForm
    return Surds(terms) if terms.keys() - {1} else terms.get(1, fmpq(0))


def terms_of(value: Number) -> dict[int, Number]:
    return value.terms if type(value) is Surds else {1: value}


def size(value: Number) -> int:
    """Roughly what it costs to work with. Raises NoClosedForm if its digits have run away."""
    if type(value) is Surds:
        return sum(map(size, value.terms.values()))
    if type(value) is Ratio:
        return size(value.above.leading_coefficient()) * (len(value.above) + len(value.below) - 1)
    if (bits := value.height_bits()) > MOST_BITS:
        raise NoClosedForm
    return int(1 + bits // 1000)


def inverse(value: Number) -> Number:
    if type(value) is Surds:
        conjugate = value.conjugate()
        return conjugate * inverse(value * conjugate)
    return ratio(value.below, value.above) if type(value) is Ratio else 1 / value


def power(base: Number, exponent: int) -> Number:
    if exponent < 0:
        base = inverse(base)
    result = base if exponent else fmpq(1)
    for _ in range(abs(exponent) - 1):
        size(result := result * base)
    return result


def square_root(value: Number) -> Number:
    """One of the two roots: which is the positive one may depend on the symbols."""
    if type(value) is Surds:
        raise NoClosedForm
    if type(value) is Ratio:
        constant, factors = (value.above * value.below).factor_squarefree()
        root = square_root(fmpq(constant))
        for factor, times in factors:
            if times % 2:
                raise NoClosedForm
            root = root * ratio(factor ** (times // 2), factor**0)
        return root * ratio(value.below**0, value.below)
    if value < 0:
        raise NoClosedForm
    whole = value.p * value.q
    if whole.is_square():
        return fmpq(whole.isqrt(), value.q)
    if whole.bit_length() > 100:  # factoring has no bound on its time
        raise NoClosedForm
    outside, inside = 1, 1
    for prime, times in whole.factor():
        outside, inside = outside * prime ** (times // 2), inside * prime ** (times % 2)
    return Surds({int(inside): fmpq(outside, value.q)})
