import numpy as np
import pytest

from grader.intake.scans.grammar import ALPHABET, likeliest_number


def frames(*slices):
    """Each slice gives its characters' probabilities, with `_` for the gap."""
    return np.array([[each.get(char, 0) for char in ALPHABET + "_"] for each in slices], np.float32)


@pytest.mark.parametrize(
    ("path", "text"),
    [("-_11_.5", "-1.5"), ("1_1", "11"), (".5_", ".5"), ("2e-3", "2e-3"), ("-", ""), ("__", "")],
)
def test_repeats_merge_unless_a_gap_parts_them(path, text):
    assert likeliest_number(frames(*({char: 1} for char in path))).text == text


def test_every_path_to_a_number_counts():
    # 77, 7_ and _7
    assert likeliest_number(frames({"7": 0.6, "_": 0.4}, {"7": 0.5, "_": 0.5})) == ("7", pytest.approx(0.8))


def test_a_likelier_string_that_is_no_number_is_passed_over_and_costs_confidence():
    slices = frames({"1": 1}, {".": 1}, {"2": 1}, {".": 0.7, "_": 0.3}, {"3": 1})
    assert likeliest_number(slices) == ("1.23", pytest.approx(0.3))


def test_probability_given_to_letters_is_not_handed_back():
    assert likeliest_number(frames({"5": 0.2})) == ("5", pytest.approx(0.2))
