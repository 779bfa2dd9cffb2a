"""An exact number arranged as it would be written: `786/49`, `-mL/(22 EI)`, `400 - 125√2`."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import NamedTuple

from grader.working.exact.field import Number, Polynomial, Ratio, terms_of

_LENGTHS = frozenset("abcdhlHL")  # written after the loads, as in `wL^2` and `Pab`

Letters = tuple[tuple[str, int], ...]  # names, with their powers
_Monomials = dict[Letters, dict[int, Fraction]]  # the coefficient of each root, for each product of letters


class Factors(NamedTuple):
    """A product, in the order in which it is written."""

    number: int = 1
    bracket: Form = ()
    letters: Letters = ()
    radicand: int = 1

    @property
    def length(self) -> int:
        return (self.number != 1) + bool(self.bracket) + len(self.letters) + (self.radicand != 1)


class Term(NamedTuple):
    negative: bool
    above: Factors
    below: Factors = Factors()


Form = tuple[Term, ...]  # a sum, which is empty for zero


def arranged(value: Number, names: Sequence[str]) -> Form:
    """`names` are those of the polynomials' variables."""
    terms = terms_of(value)
    ratios = [coefficient for coefficient in terms.values() if type(coefficient) is Ratio]
    if not ratios:
        return _sum({(): {radicand: _fraction(c) for radicand, c in terms.items()}}) if value else ()
    below = ratios[0].below
    for other in ratios[1:]:
        below = below * (other.below / below.gcd(other.below))
    above = {r: c.above * (below / c.below) if type(c) is Ratio else below * c for r, c in terms.items()}
    if len(below) == 1:
        return _sum(_monomials(above, names, below.monoms()[0]))
    (top,), (bottom,) = (_factored(side, names) for side in (above, {1: below}))
    scale = Fraction(top.above.number * bottom.below.number, top.below.number * bottom.above.number)
    return (
        Term(
            top.negative != bottom.negative,
            top.above._replace(number=scale.numerator),
            bottom.above._replace(number=scale.denominator),
        ),
    )


def _fraction(value: Number) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def _letters(names: Sequence[str], powers: Sequence[int]) -> Letters:
    return in_order((name, int(power)) for name, power in zip(names, powers, strict=False) if power)


def in_order(letters: Iterable[tuple[str, int]]) -> Letters:
    return tuple(sorted(letters, key=lambda pair: (pair[0] != "π", pair[0][0] in _LENGTHS, pair[0].lower())))


def _monomials(parts: dict[int, Polynomial], names: Sequence[str], divisor: Sequence[int]) -> _Monomials:
    found: _Monomials = {}
    for radicand, polynomial in parts.items():
        for powers, coefficient in polynomial.terms():
            letters = _letters(names, [a - b for a, b in zip(powers, divisor, strict=True)])
            found.setdefault(letters, {})[radicand] = _fraction(coefficient)
    return dict(sorted(found.items()))


def _content(coefficients: Sequence[Fraction]) -> Fraction:
    """The common factor, with the sign that leaves some term positive."""
    common = Fraction(gcd(*(c.numerator for c in coefficients)), lcm(*(c.denominator for c in coefficients)))
    return common if max(coefficients) > 0 else -common


def term(coefficient: Fraction, letters: Letters, radicand: int = 1, bracket: Form = ()) -> Term:
    above, below = (tuple((name, n * side) for name, n in letters if n * side > 0) for side in (1, -1))
    return Term(
        coefficient < 0,
        Factors(abs(coefficient.numerator), bracket, above, radicand),
        Factors(coefficient.denominator, (), below),
    )


def _sum(monomials: _Monomials) -> Form:
    terms = []
    for letters, roots in monomials.items():
        common = _content(list(roots.values()))
        if len(roots) == 1 or (not letters and common.denominator == 1):
            terms += [term(roots[radicand], letters, radicand) for radicand in sorted(roots)]
        else:
            bracket = _sum({(): {radicand: c / common for radicand, c in roots.items()}})
            terms.append(term(common, letters, bracket=bracket))
    first = next((i for i, each in enumerate(terms) if not each.negative), 0)
    return (terms.pop(first), *terms)


def _factored(parts: dict[int, Polynomial], names: Sequence[str]) -> Form:
    """One term, with what is common to the whole sum taken outside a bracket."""
    every = [powers for polynomial in parts.values() for powers in polynomial.monoms()]
    shared = [min(column) for column in zip(*every, strict=True)]
    if len(every) == 1:
        return _sum(_monomials(parts, names, [0] * len(shared)))
    rest = _monomials(parts, names, shared)
    common = _content([c for roots in rest.values() for c in roots.values()])
    bracket = _sum({letters: {r: c / common for r, c in roots.items()} for letters, roots in rest.items()})
    return (term(common, _letters(names, shared), bracket=bracket),)


def text(form: Form) -> str:
    written = ""
    for negative, above, below in form:
        written += (" - " if negative else " + ") if written else "-" * negative
        written += _product_text(above)
        if below.length:
            written += f"/{_product_text(below)}" if below.length == 1 else f"/({_product_text(below)})"
    return written or "0"


def _product_text(factors: Factors) -> str:
    written = str(factors.number) if factors.number != 1 or not factors.length else ""
    if factors.bracket:
        written += f"({text(factors.bracket)})"
    apart = False
    for name, power in factors.letters:
        written += " " * bool(written and (apart or len(name) > 1))
        written += name if power == 1 else f"{name}^{power}"
        apart = len(name) > 1 or power > 1
    return written + (f"{' ' * apart}√{factors.radicand}" if factors.radicand != 1 else "")
