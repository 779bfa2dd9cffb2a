import random
from fractions import Fraction

import numpy as np
import pytest

from grader.working.exact import Exact
from grader.working.expr import ONE, UNDETERMINED, Choice, Datum, as_expr, sqrt, total
from grader.working.functions import PI, Function, sin
from grader.working.givens import Parameter, Symbol
from grader.working.linear import determinant, solve

EI, EA, L, P, a, m, w = (Symbol(name, None) for name in ("EI", "EA", "L", "P", "a", "m", "w"))


def given(value):
    return Datum("", as_expr(value))


@pytest.mark.parametrize(
    ("formula", "text"),
    [
        (given(786) / 49, "786/49"),
        (L - L, "0"),
        (-m * L / (22 * EI), "-mL/(22 EI)"),
        (400 - 250 / sqrt(2), "400 - 125√2"),
        (sqrt(L**2 + L**2), "L√2"),
        (sqrt((a - L) ** 2), "L - a"),
        (5 * w * L**4 / (384 * EI), "5wL^4/(384 EI)"),
        (12 * EI / L**3, "12 EI/L^3"),
        (w * L**2 / 12 + P * L / 8, "PL/8 + wL^2/12"),
        (P * L * (1 + 2 * sqrt(2)) / EA, "(1 + 2√2)PL/EA"),
        (1 / (1 + sqrt(2)), "√2 - 1"),
        (1 / (sqrt(2) + sqrt(3) + sqrt(5)), "(3√2 + 2√3 - √30)/12"),
        (P * EA / (2 * EA + 6 * EI / L**2), "EA PL^2/(2(EA L^2 + 3 EI))"),
        (sin(given(60)), "√3/2"),
        (Function("atan", (given(1),), as_expr(45).probe), "45"),
        (Function("pi", (), PI) ** 2 * EI / L**2, "π^2 EI/L^2"),
        (Symbol("EI", as_expr(36000)) / 8, "4500"),
        (Choice("way", [given(2), given(3)]), "2"),
    ],
)
def test_prints_as_a_textbook_would(formula, text):
    assert Exact().text(formula) == text


@pytest.mark.parametrize(
    "formula",
    [
        sin(as_expr(20)),
        sqrt(L**2 + a**2),
        sqrt(1 + sqrt(2)),
        UNDETERMINED + 1,
        1 / total(sqrt(prime) for prime in (2, 3, 5, 7, 11, 13)),
        sqrt(2**521 - 1),
        ((L + a + w + P) ** 100) ** 100,
        ((given(7) ** 100) ** 100) ** 100,
    ],
)
def test_gives_none_where_there_is_no_useful_closed_form(formula):
    assert Exact().text(formula) is None


def test_a_students_parameter_is_the_decimal_that_was_written():
    span = Parameter("span", as_expr(4))
    assert Exact().text(1 / span) == "1/4"
    assert Exact({"span": 0.3}).text(1 / span) == "10/3"
    assert Exact({"span": 0}).text(1 / span) is None


def test_solves_a_cantilever_by_its_stiffness_matrix():
    matrix = [[12 * EI / L**3, -6 * EI / L**2], [-6 * EI / L**2, 4 * EI / L]]
    assert [Exact().text(d) for d in solve(matrix, [P, as_expr(0)])] == ["PL^3/(3 EI)", "PL^2/(2 EI)"]


@pytest.mark.parametrize("seed", range(5))
def test_elimination_agrees_with_numpy(seed):
    draw = random.Random(seed)
    numbers = [[draw.choice([0, 1, -2, 3, 7]) + 20 * (i == 3 - j) for j in range(5)] for i in range(4)]
    matrix = [[entry * L * sqrt(2) for entry in row[:4]] for row in numbers]
    unknowns = solve(matrix, [row[4] * L * sqrt(2) for row in numbers])
    floats = np.array(numbers, dtype=float)
    assert [float(Fraction(Exact().text(x))) for x in unknowns] == pytest.approx(
        np.linalg.solve(floats[:, :4], floats[:, 4])
    )
    assert int(Exact().text(determinant(matrix) / L**4)) == round(4 * np.linalg.det(floats[:, :4]))


def test_a_chain_deeper_than_recursion_allows():
    value = ONE
    for _ in range(3000):
        value = Datum("", value + 1)
    assert Exact().text(value) == "3001"
