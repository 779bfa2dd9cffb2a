"""One box at a time, through the real recogniser."""

import cv2
import numpy as np
import pytest

from benchmarks import paper
from grader.intake.scans.cutting import cut_box
from grader.intake.scans.layout import Rect
from grader.intake.scans.reading import read_number
from grader.intake.scans.recogniser import Recogniser
from grader.intake.scans.registration import Sheet

BOX = Rect(30, 20, 136, 53)


def hand(text):
    return paper.handwrite(text, np.random.default_rng(1))


@pytest.fixture(scope="module")
def read():
    recogniser = Recogniser(paper.packaged_model())

    def read(writing=None, height=18, shift=(0, 0), spoil=lambda page: None, offset=0):
        page, rng = np.full((240, 510), 255, np.uint8), np.random.default_rng(2)
        cv2.rectangle(page, (90, 60), (408, 159), 0, 2)
        if writing is not None:
            paper.write_in(page, 216, BOX, writing, rng, height, shift)
        spoil(page)
        page = np.clip(0.9 * cv2.GaussianBlur(page, (0, 0), 0.8) + rng.normal(0, 4, page.shape), 0, 255)
        sheet = Sheet(page.astype(np.uint8), np.array([[3.0, 0, offset], [0, 3, offset], [0, 0, 1]]))
        return read_number(cut_box(sheet, BOX), lambda: recogniser)

    return read


def goes_to_a_person(reading, why=""):
    return reading.doubt is not None and not reading.doubt.may_settle and why in reading.doubt.reason


@pytest.mark.parametrize("text", ["-13.97", "0.286", "4058", "-2", "0", "67.5"])
def test_a_clear_number_is_sure(read, text):
    assert read(hand(text))[:2] == (text, None)


def test_a_box_is_found_where_curled_paper_has_moved_it(read):
    assert read(hand("-4.5"), offset=11)[:2] == ("-4.5", None)


def test_a_comma_is_a_decimal_mark(read):
    reading = read(hand("23,75"))
    assert (reading.text, reading.comma) == ("23.75", True)


def test_a_power_of_ten_can_earn_marks_but_not_lose_them(read):
    reading = read(hand("3.2e-5"))
    assert reading.text == "3.2e-5" and reading.doubt.may_settle


def test_an_empty_box_is_blank_even_with_dust_in_it(read):
    assert read(spoil=lambda page: cv2.circle(page, (200, 100), 1, 0, -1))[:2] == ("", None)


@pytest.mark.parametrize("manner", ["line", "double", "slash", "cross", "wave", "scribble"])
@pytest.mark.parametrize("text", ["16.04", "5"])
def test_struck_through(read, text, manner):
    assert goes_to_a_person(read(paper.struck(hand(text), np.random.default_rng(3), manner)))


@pytest.mark.parametrize(
    ("writing", "why"),
    [
        (hand("10^8"), "exponent"),
        (hand("2x10^-5"), ""),
        (hand("1/2"), ""),
        (hand("24/L"), ""),
        (hand("-"), ""),
        (paper.stacked(hand("22"), hand("7"), bar=True), "more than one line"),
        (paper.stacked(hand("15"), hand("16"), bar=False), "more than one line"),
        (paper.overwritten(hand("36.2"), hand("50.7")), ""),
        (255 - (255 - hand("12.5")) // 4, "faint"),
        (np.hstack([paper.struck(hand("12"), np.random.default_rng(3))[:60], hand("15")[:60]]), ""),
    ],
    ids=["power", "times ten", "slash", "symbol", "dash", "fraction", "two", "over", "faint", "corrected"],
)
def test_what_is_not_one_plain_number(read, writing, why):
    assert goes_to_a_person(read(writing, height=24), why)


def test_a_pale_minus_sign_is_not_lost(read):
    writing = hand("-25")
    writing[:, :40] = 255 - (255 - writing[:, :40]) * 0.3
    assert goes_to_a_person(read(writing), "faint")


@pytest.mark.parametrize("grey", [40, 120, 160])
def test_a_lightly_made_point_is_not_lost(read, grey):
    writing = np.hstack([hand("3")[:60], np.full((60, 16), 255, np.uint8), hand("54")[:60]])
    cv2.circle(writing, (hand("3").shape[1] + 8, 55), 2, grey, -1)
    assert read(writing).text == "3.54"


def test_two_numbers_are_not_run_together(read):
    assert read(hand("12 35")).doubt


@pytest.mark.parametrize("text", [None, "12.5"])
def test_a_minus_sign_outside_the_box(read, text):
    reading = read(text and hand(text), spoil=lambda page: cv2.line(page, (62, 110), (82, 110), 30, 3))
    assert goes_to_a_person(reading, "outside")


def test_writing_across_the_border(read):
    assert goes_to_a_person(read(hand("12.5"), shift=(0, 16)), "outside")


@pytest.mark.parametrize("shade", [0, 255])
def test_a_covered_box_is_not_blank(read, shade):
    assert goes_to_a_person(read(spoil=lambda page: page[:, 200:].fill(shade)))


def test_no_doodle_stops_the_reading_or_passes_for_blank(read):
    rng = np.random.default_rng(4)

    def doodle(page):
        for _ in range(rng.integers(1, 9)):
            points = rng.integers([120, 80], [370, 130]) + rng.integers(-25, 25, (rng.integers(2, 5), 2))
            cv2.polylines(
                page, [points.astype(np.int32)], False, int(rng.integers(0, 200)), int(rng.integers(1, 9))
            )

    for _ in range(30):
        reading = read(spoil=doodle)
        assert reading.doubt or reading.text
