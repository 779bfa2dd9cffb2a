import pytest

from grader.notation.printing import counted, listed, marks_text, number_text, percent_text
from grader.reporting.pages import render


@pytest.mark.parametrize(
    ("value", "text"),
    [
        (786 / 49, "16.04"),
        (-14.0381, "−14.04"),
        (29000.0, "29000"),
        (123456.7, "123457"),
        (9999.6, "10000"),
        (100.0, "100"),
        (0.5, "0.5"),
        (0.00047, "0.00047"),
        (-4.7e-6, "−4.7 × 10⁻⁶"),
        (2e8, "2 × 10⁸"),
        (-0.0, "0"),
        (None, "—"),
        (float("nan"), "—"),
    ],
)
def test_a_number_is_printed_as_a_person_would(value, text):
    assert number_text(value) == text


@pytest.mark.parametrize(
    ("marks", "text"), [(30.0, "30"), (2.675, "2.68"), (0.125, "0.13"), (1 / 3, "0.33"), (-1e-15, "0")]
)
def test_marks_round_halves_up(marks, text):
    assert marks_text(marks) == text


def test_a_few_are_never_none_and_most_are_never_all():
    assert [percent_text(s) for s in (0, 0.001, 0.5, 0.999, 1)] == ["0%", "<1%", "50%", ">99%", "100%"]


def test_lists_and_counts_read_as_english():
    assert [listed(list("abcde"[:n]), most=4) for n in (1, 2, 3, 5)] == [
        "a",
        "a and b",
        "a, b and c",
        "a, b, c and 2 more",
    ]
    assert [counted(n, "mark") for n in (1.0, 2.5)] == ["1 mark", "2.5 marks"]


def test_a_page_needs_no_other_file():
    page = render("base.html")
    assert "--ink" in page
    assert "http" not in page
