"""Building trees: plain numbers are worked out exactly on the way, within the limits."""

import operator
from fractions import Fraction

from grader.notation.limits import MAX_EXACT_DIGITS, Unreadable, check_exponent
from grader.notation.tree import Number, Operation, Operator, Tree

ONE = Number(Fraction(1))
PI = Operation("pi", ())
_EXACT = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_MOST_BITS = MAX_EXACT_DIGITS * 10 // 3


def negate(tree: Tree) -> Tree:
    """The sign goes to a leading number, so that `-5/EI` is -5 over EI."""
    if isinstance(tree, Number):
        return Number(-tree.value)
    if isinstance(tree, Operation) and tree.operator in ("*", "/"):
        return Operation(tree.operator, (negate(tree.operands[0]), tree.operands[1]))
    return Operation("-", (tree,))


def combine(sign: Operator, left: Tree, right: Tree) -> Tree:
    if isinstance(right, Number):
        if sign == "/" and not right.value:
            raise Unreadable("it divides by zero")
        if isinstance(left, Number):
            value = _EXACT[sign](left.value, right.value)
            _check_bits(value, 1)
            return Number(value)
        if sign in "*/" and right == ONE:
            return left
    return Operation(sign, (left, right))


def raise_to(base: Tree, exponent: Tree) -> Tree:
    if isinstance(exponent, Number):
        power = exponent.value
        check_exponent(power)
        check_exponent(float(power) * _degree(base))
        if isinstance(base, Number) and power.denominator == 1:
            if not base.value and power <= 0:
                raise Unreadable("it divides by zero")
            _check_bits(base.value, abs(power.numerator))
            return Number(base.value**power.numerator)
        if power == Fraction(1, 2):
            return Operation("sqrt", (base,))
    return Operation("^", (base, exponent))


def _check_bits(value: Fraction, power: int) -> None:
    if power * max(value.numerator.bit_length(), value.denominator.bit_length()) > _MOST_BITS:
        raise Unreadable(f"working it out exactly passes the limit of {MAX_EXACT_DIGITS:,} digits")


def _degree(tree: Tree) -> float:
    """The most that anything in the tree is raised to, through powers of powers."""
    if not isinstance(tree, Operation) or not tree.operands:
        return 1
    if tree.operator == "^" and isinstance(power := tree.operands[1], Number):
        return max(1, abs(float(power.value))) * _degree(tree.operands[0])
    return max(map(_degree, tree.operands))
