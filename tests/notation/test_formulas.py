import math
from fractions import Fraction

import pytest

from grader.notation.formulas import Unreadable, check_units, evaluate, read_formula, unit_text
from grader.notation.quantity import FORCE, LENGTH, MOMENT, NUMBER, RIGIDITY, Kind, Units
from grader.notation.tree import Name, Number

SI = Units("kN", "m")
KINDS = {"L": LENGTH, "w": None, "t": None, "EI": RIGIDITY, "M_a": MOMENT, "Q1a.M_a": MOMENT, "2.M_a": MOMENT}
KINDS |= {"kl_AB[3,2]": None, "S_12": None, "x": None, "half": None}
AT = dict(zip(KINDS, (3, 2, 5, 7, 60, 20, 30, 11, 13, 17, 19), strict=True))


@pytest.mark.parametrize(
    ("text", "expected", "kind"),
    [
        ("L/2", 1.5, None),
        ("2 EI", 14, None),
        ("2/3 EI", 14 / 3, None),
        ("2*E*I", 14, None),
        ("-6 mm", -0.006, LENGTH),
        ("30 GPa * 12e8 mm^4", 36000, RIGIDITY),
        ("2.5e4 N/mm^2", 2.5e7, Kind(1, -2)),
        ("6 mm / 4 m", 0.0015, NUMBER),
        ("M_a / 3 m", 20, FORCE),
        ("L + 200 mm", 3.2, LENGTH),
        ("M_a / Q1a.M_a", 3, NUMBER),
        ("M_a-2.M_a", 30, MOMENT),
        ("M_a-Q1a.M_a", 40, MOMENT),
        ("kl_AB[3, 2] + S[1,2]", 24, None),
        ("w*L^2/8", 2.25, None),
        ("wL^2/8", 2.25, None),
        ("M_a/L*2", 40, None),
        ("100/half", 100 / 19, None),
        ("2 t", 10, None),
        ("2 x", 34, None),
        ("L^w", 9, None),
        ("20.337 kN*m", 20.337, MOMENT),
        ("10 cos(60)", 5, None),
        ("sqrt(L^2 + 16)", 5, LENGTH),
        ("abs(-M_a)", 60, MOMENT),
        ("12e-6 /°C", 12e-6, NUMBER),
    ],
)
def test_formulas(text, expected, kind):
    formula = read_formula(text, KINDS, SI)
    assert (evaluate(formula.tree, AT), formula.kind) == (pytest.approx(expected), kind)


def test_numbers_are_exact_and_names_are_whole():
    assert read_formula("11e-6", {}, None).tree == Number(Fraction(11, 10**6))
    assert read_formula("1.250", {}, None).tree == Number(Fraction(5, 4))
    assert read_formula("Q1a.M_a", KINDS, None).tree == Name("Q1a.M_a")


def test_angles_convert_to_what_is_asked_for():
    assert evaluate(read_formula("1°", {}, SI, angles="radians").tree, {}) == pytest.approx(math.pi / 180)
    assert evaluate(read_formula("1 rad", {}, SI, angles="degrees").tree, {}) == pytest.approx(180 / math.pi)


@pytest.mark.parametrize(
    ("text", "kind", "cause"),
    [
        ("-6 kN", LENGTH, "force, where one of length is needed, such as m"),
        ("M_A", None, "did you mean M_a"),
        ("hafl * 2", None, "did you mean half"),
        ("Q1b.M_a", None, "did you mean Q1a.M_a"),
        ("l/2", None, "did you mean L"),
        ("1,5", None, "decimal point"),
        ("29,000", None, "decimal point"),
        ("1/0", None, "zero"),
        ("9^9^9^9", None, "limit"),
        ("L + 2 kN", None, "adds a length to a force"),
        ("", None, "no value"),
    ],
)
def test_errors(text, kind, cause):
    with pytest.raises(Unreadable, match=cause):
        read_formula(text, KINDS, SI, kind)


def test_a_unit_needs_units_to_convert_to():
    with pytest.raises(Unreadable, match="no units"):
        read_formula("6 mm", {}, None)


@pytest.mark.parametrize(
    ("units", "cause"), [(Units("m", "kN"), "force"), (Units("kip", "furlong"), "length")]
)
def test_a_questions_units_are_a_force_and_a_length(units, cause):
    with pytest.raises(Unreadable, match=f"not a unit of {cause}"):
        check_units(units)


def test_unit_text():
    kinds = [MOMENT, Kind(1, -1), NUMBER, RIGIDITY, Kind(0, -1), Kind(-1, -1), Kind(-1, 1), None]
    assert [unit_text(kind, SI) for kind in kinds] == [
        "kN·m",
        "kN/m",
        "",
        "kN·m²",
        "1/m",
        "1/(kN·m)",
        "m/kN",
        "",
    ]
