from fractions import Fraction

import numpy as np
import pytest

from grader.working.expr import ZERO, as_expr, sqrt
from grader.working.floats import Evaluation, Inputs, numbers
from grader.working.functions import cos, sin
from grader.working.givens import Parameter, Symbol
from grader.working.linear import determinant, solve
from grader.working.steps import About, Working


def test_what_is_identically_zero_is_seen_to_be():
    a, b, angle = Symbol("a", None), Symbol("b", None), as_expr(37)
    assert (a + b) ** 2 - a * a - 2 * a * b - b * b is ZERO
    assert sin(angle) ** 2 + cos(angle) ** 2 - 1 is ZERO
    assert sqrt(8) - 2 * sqrt(2) is ZERO
    assert not (a + Fraction(1, 10**30) - a).is_zero


def test_a_coincidence_at_a_parameters_usual_value_drops_no_term():
    gap = Parameter("a", as_expr(3)) - Parameter("b", as_expr(3))
    assert (numbers()(gap), numbers({"a": 5})(gap)) == (0, 2)


def test_steps_that_cancel_stay_in_the_formula():
    work = Working()
    first, second = (work.step(name, 5, About("")) for name in "ab")
    difference = first - second
    assert difference.is_zero and not difference.vanishes


def test_one_students_singular_matrix_spoils_no_others():
    a = Parameter("a", as_expr(3))
    matrix = [[a, as_expr(2)], [as_expr(2), as_expr(4)]]
    x, _ = solve(matrix, [as_expr(8), as_expr(8)])
    values = Evaluation(Inputs(parameters={"a": np.array([3.0, 1.0, 2.0])}))(x)
    assert values == pytest.approx([2, np.nan, 4], nan_ok=True)


def test_a_determinant_changes_sign_with_a_swap_of_rows():
    rows = [[as_expr(n) for n in row] for row in ([0, 2, 0], [3, 0, 0], [0, 0, 4])]
    assert (determinant(rows).probe, numbers()(determinant(rows))) == (-24, pytest.approx(-24))


def test_a_long_chain_of_steps_is_no_trouble():
    work, value = Working(), as_expr(0)
    for n in range(5000):
        value = work.step(f"x_{n}", value + 1, About(""))
    assert numbers()(value) == 5000


def test_indices_past_nine_go_in_brackets():
    work = Working()
    work.matrix("S", [[as_expr(1)] * 11] * 10, lambda i, j: About(""))
    assert {"S_99", "S[10,11]", "S[1,10]"} <= work.steps.keys()
