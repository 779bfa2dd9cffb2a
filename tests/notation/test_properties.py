import contextlib
import math
from decimal import Decimal
from fractions import Fraction

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from grader.notation.formulas import read_formula
from grader.notation.names import Names
from grader.notation.quantity import FORCE, LENGTH, MOMENT, NUMBER, Units
from grader.notation.tree import Number
from grader.notation.values import (
    Context,
    Unreadable,
    digits_of,
    evaluate,
    judge_decimal_mark,
    read_array,
    read_plain,
    read_value,
)

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=200)

marks = st.sampled_from([".", ",", None])
decimals = st.builds(
    lambda n, places: Decimal(n).scaleb(-places), st.integers(-(10**9), 10**9), st.integers(0, 6)
)
contexts = st.builds(
    Context,
    st.sampled_from([(), ("EI",), ("w", "L", "m", "x"), ("E", "I", "T")]),
    st.sampled_from([None, Units("kN", "m"), Units("t", "cm")]),
    st.sampled_from([None, NUMBER, FORCE, LENGTH, MOMENT]),
    marks,
    st.booleans(),
)
PIECES = [
    *"0129.,+-*/^()[]{}|=;&' \n°%½²⁻√×−↓π_eExTLwm$:·",
    *[
        "10",
        "000",
        "1.5",
        "EI",
        "kN",
        "ft",
        "rad",
        "sin",
        "atan",
        "cw",
        "e99",
        "^99",
        ", ",
        "sym",
        "(C)",
        "\\\\",
    ],
    *[r"\frac", r"\sqrt", r"\text", r"\begin{bmatrix}", r"\end{bmatrix}", r"\left"],
]
scribbles = st.lists(st.sampled_from(PIECES), max_size=12).map("".join) | st.text(max_size=20)


@seeded
@given(
    decimals,
    st.sampled_from([",.", ".,", " ,", "\u202f.", "'."]),
    st.sampled_from("-−–"),
    st.sampled_from("0٠०０"),
)
def test_a_number_reads_the_same_in_every_country(number, separators, minus, zero):
    digits = "".join(chr(ord(zero) + n) for n in range(10))
    text = f"{number:,f}".translate(str.maketrans("0123456789,.-", digits + separators + minus))
    assert read_value(text, Context(decimal_mark=separators[1])).tree == Number(Fraction(number))


@seeded
@given(st.lists(decimals, min_size=1, max_size=5), st.sampled_from([",.", ".,"]))
def test_the_judged_mark_is_never_the_wrong_one(numbers, separators):
    texts = [f"{number:,f}".translate(str.maketrans(",.", separators)) for number in numbers]
    assert judge_decimal_mark(texts) in (separators[1], None)


@pytest.mark.parametrize(
    ("texts", "mark"),
    [
        (["7,25", "12,5 kN", "9,375", "1.234,5"], ","),
        (["6.25", "80,000"], "."),
        (["1,234,567", "29,000"], "."),
        (["29,000", "12", "Q1.2"], None),
        (["12,5", "6.25"], None),
        (["12,5", "1.333", "2.667"], None),
        (["[0,4]", "S[1,2]"], None),
        (["[1,2;3,4]"], None),
        (["[1,5; 2,25]", "0,5"], ","),
        (["[0.5,4]"], "."),
        (["٧٫٢٥", "80,000"], "."),
        ([], None),
    ],
)
def test_judging_the_decimal_mark(texts, mark):
    assert judge_decimal_mark(iter(texts)) == mark


expressions = st.recursive(
    st.integers(1, 99).map(lambda n: (str(n), Fraction(n))) | st.just(("L", Fraction(7, 2))),
    lambda inner: st.one_of(
        st.builds(lambda a, b: (f"({a[0]} + {b[0]})", a[1] + b[1]), inner, inner),
        st.builds(lambda a, b: (f"{a[0]}*{b[0]}", a[1] * b[1]), inner, inner),
        st.builds(lambda a, b: (f"{a[0]}/({b[0]})", a[1] / b[1]), inner, inner),
        st.builds(lambda a, b: (rf"\frac{{{a[0]}}}{{{b[0]}}}", a[1] / b[1]), inner, inner),
        st.builds(lambda a: (f"({a[0]})²", a[1] ** 2), inner),
    ),
    max_leaves=6,
)


@seeded
@given(expressions)
def test_arithmetic_agrees_with_fractions(expression):
    text, expected = expression
    for tree in (read_value(text, Context(("L",))).tree, read_formula(text, {"L": None}, None).tree):
        assert evaluate(tree, {"L": 3.5}) == pytest.approx(float(expected))


number_like = st.one_of(
    st.text("0123456789.,-+eE −_\n", max_size=7),
    st.floats().map(repr),
    decimals.map(str),
    st.sampled_from(
        ["nan", "-inf", "1_0", "1e999", "1e-999", "0e999", "1.234", "1,234", "5 kN", "٣", "9" * 400]
    ),
)


@settings(seeded, max_examples=500)
@given(st.lists(number_like, max_size=6), marks)
def test_the_fast_path_agrees_with_the_grammar(texts, mark):
    values = read_plain(texts, mark)
    for text, value, grain, figures in zip(texts, values, *digits_of(texts), strict=True):
        if not math.isnan(value):
            reading = read_value(text, Context(decimal_mark=mark))
            assert (evaluate(reading.tree, {}), reading.figures) == (value, figures)
            assert reading.grain == pytest.approx(grain, rel=1e-12, abs=0)


ENDINGS = [
    "",
    " kN",
    "t",
    " N·mm²",
    "/EI",
    " EI",
    "/EI k-ft^2",
    " kN ↓",
    "°",
    "%",
    " × 10^3",
    "²",
    " - L",
    " ½",
    "EI/L",
]


@settings(seeded, max_examples=500)
@given(decimals, st.sampled_from(".,"), st.sampled_from(ENDINGS), contexts)
def test_a_number_with_a_known_ending_reads_as_it_does_in_a_chain(number, mark, ending, context):
    def outcome(text):
        with contextlib.suppress(Unreadable):
            return read_value(text, context)

    text = f"{number:f}".replace(".", mark) + ending
    assert outcome(text) == outcome("y = " + text)


def test_the_fast_path_takes_plain_numbers_from_among_others():
    values = read_plain(["1.5", "", "5 kN", "−2", "1-2", "4e-3", "29,000"], None)
    assert [None if math.isnan(value) else value for value in values] == [
        1.5,
        None,
        None,
        -2,
        None,
        0.004,
        None,
    ]
    assert list(read_plain(["1,5", "9,375", "0.125"], ",")) == [1.5, 9.375, 0.125]


@seeded
@given(
    st.lists(st.lists(decimals, min_size=3, max_size=3), min_size=1, max_size=3),
    st.sampled_from([", ", " ", ","]),
)
def test_a_matrix_reads_back(rows, separator):
    entries = [[f"{number:f}" for number in row] for row in rows]
    assert read_array("[" + "; ".join(map(separator.join, entries)) + "]") == entries


@settings(seeded, max_examples=1500)
@given(scribbles, contexts)
def test_any_text_is_a_value_or_is_refused(text, context):
    with contextlib.suppress(Unreadable):
        reading = read_value(text, context)
        assert 0 <= reading.grain <= 1
        assert reading.symbols <= {*context.symbols, "EI", "EA"}
    with contextlib.suppress(Unreadable):
        read_formula(text, dict.fromkeys(context.symbols), context.units, context.kind)
    with contextlib.suppress(Unreadable):
        assert read_array(text, context.decimal_mark) != []
    assert judge_decimal_mark([text]) in (".", ",", None)
    names = Names(["S", "S_11", "M_AB", "R_Ay"])
    assert {names.find(text), names.nearest(text)} <= {"S", "S_11", "M_AB", "R_Ay", None}
