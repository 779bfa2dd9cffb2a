"""A step's formula, typeset with names in it, and again with numbers put in."""

from __future__ import annotations

from fractions import Fraction

from grader.reporting.solution.amounts import Amounts
from grader.reporting.solution.maths import (
    MINUS,
    NEGATIVE,
    PLUS,
    SPACE,
    TIMES,
    Maths,
    joined,
    name,
    row,
    whole,
    word,
)
from grader.working.expr import Choice, Const, Datum, Expr, Power, Product, Sum, as_expr, product
from grader.working.functions import Function
from grader.working.givens import Given
from grader.working.linear import System, Unknown
from grader.working.steps import Step

MOST_NODES = 110  # past which a formula is no longer read


class Unreadable(Exception):
    """The formula is too long to print, or has a part with no short form."""


class Writer:
    """Writes one formula. A rubric's own is `verbatim`: nothing in it is worked out beforehand."""

    def __init__(self, amounts: Amounts, *, numbers: bool, verbatim: bool) -> None:
        self.amounts, self.numbers, self.verbatim = amounts, numbers, verbatim
        self.nodes = 0
        self.systems: list[System] = []  # whose unknowns it holds, which are written as c₁, c₂, ...

    def write(self, formula: Expr) -> Maths:
        negative, size = self._signed(formula)
        return row(NEGATIVE, _enclosed(size) if _is_sum(size) else size) if negative else size

    def _signed(self, node: Expr) -> tuple[bool, Maths]:
        """Whether the formula itself has a minus sign, and the rest of it."""
        self.nodes += 1
        if self.nodes > MOST_NODES:
            raise Unreadable
        match node:
            case Step() | Given() if not self.numbers:
                return False, name(node.name)
            case Datum() if node.label and not self.numbers:
                return False, name(node.label)
            case Datum() if not node.label:
                return _split(self._known(self.amounts.short(node)))
            case Step() | Given() | Datum():
                return False, self._known(self.amounts.short(node))
            case Function() if node.name == "pi":
                return False, name("pi")
            case Product():
                return self._product(node.operands)
            case _ if type(node) is Const or (node.pure and not self.verbatim):
                return _split(self._known(self.amounts.constant(node)))
            case Unknown() if isinstance(system := node.operands[0], System):
                self.systems.append(system)
                return False, self._known(self.amounts.short(node)) if self.numbers else multiplier(
                    node.index
                )
            case Choice():
                return self._signed(node.operands[0])
            case Sum():
                return self._sum([term for term in node.operands if self.verbatim or not term.vanishes])
            case Power():
                return (
                    self._product((node,)) if node.exponent < 0 else (False, self._power(node, node.exponent))
                )
            case Function():
                inside = self.write(node.operands[0])
                if node.name == "abs":
                    return False, joined("bars", inside)
                return False, row(word(node.name), _enclosed(inside))
        raise Unreadable

    def _known(self, value: Maths | None) -> Maths:
        if value is None:
            raise Unreadable
        return value

    def _sum(self, terms: list[Expr]) -> tuple[bool, Maths]:
        if len(terms) < 2:
            return self._signed(terms[0]) if terms else (False, whole(0))
        pieces: list[Maths] = []
        for negative, size in map(self._signed, terms):
            if (negative or pieces) and (_is_negative(size) or (negative and _is_sum(size))):
                size = _enclosed(size)
            pieces += [MINUS if negative else PLUS, size] if pieces else [*[NEGATIVE] * negative, size]
        return False, row(*pieces)

    def _product(self, operands: tuple[Expr, ...]) -> tuple[bool, Maths]:
        plain = [part for part in operands if type(part) is Const or (part.pure and not self.verbatim)]
        constant = product(plain)
        negative = self.amounts.values(constant) < 0
        size = self._known(self.amounts.constant(-constant if negative else constant))
        above, below = [size], []
        if type(constant) is Const and max(abs(constant.value.numerator), constant.value.denominator) <= 60:
            if len(plain) < len(operands):
                above, below = [whole(abs(constant.value.numerator))], [whole(constant.value.denominator)]
        elif size.kind == "fraction":
            above, below = [size.parts[0]], [size.parts[1]]
        above, below = ([factor for factor in side if factor != whole(1)] for side in (above, below))
        for part in operands:
            if any(part is other for other in plain):
                continue
            if type(part) is Power and part.exponent < 0:
                below.append(self._power(part, -part.exponent))
            else:
                sign, factor = self._signed(part)
                negative ^= sign
                above += [factor] * (factor != whole(1) or self.numbers)
        top = self._multiplied(above)
        return negative, joined("fraction", top, self._multiplied(below)) if below else top

    def _multiplied(self, factors: list[Maths]) -> Maths:
        if len(factors) < 2:
            return factors[0] if factors else whole(1)
        pieces: list[Maths] = []
        for factor in factors:
            factor = _enclosed(factor) if _is_sum(factor) or _is_negative(factor) else factor
            if pieces:
                touching = factor.kind == "brackets" or not (self.numbers or _starts_with_number(factor))
                pieces.append(SPACE if touching else TIMES)
            pieces.append(factor)
        return row(*pieces)

    def _power(self, node: Power, exponent: Fraction) -> Maths:
        base = self.write(node.operands[0])
        if exponent == 1:
            return base
        if exponent == Fraction(1, 2):
            return joined("root", base)
        single = base.kind in ("number", "word", "lowered") or (base.kind == "letter" and len(base.text) == 1)
        power = self._known(self.amounts.constant(as_expr(exponent)))
        return joined("raised", base if single else _enclosed(base), power)


def multiplier(index: int) -> Maths:
    return name(f"c_{index + 1}")


def _enclosed(maths: Maths) -> Maths:
    return joined("brackets", maths)


def _is_sum(maths: Maths) -> bool:
    return maths.kind == "row" and (PLUS in maths.parts or MINUS in maths.parts)


def _is_negative(maths: Maths) -> bool:
    return maths.kind == "row" and maths.parts[0] == NEGATIVE


def _starts_with_number(maths: Maths) -> bool:
    if maths.kind in ("row", "raised"):
        return _starts_with_number(maths.parts[0])
    return maths.kind in ("number", "fraction")


def _split(value: Maths) -> tuple[bool, Maths]:
    return (True, row(*value.parts[1:])) if _is_negative(value) and not _is_sum(value) else (False, value)
