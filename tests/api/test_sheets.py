"""From `grader sheets`, by way of a pen and a scanner, to marks."""

import json
import subprocess
import sys

import numpy as np
import pypdfium2 as pdfium
import pytest

from benchmarks import paper
from grader.api.grade import grade
from grader.api.sheets import sheets
from grader.errors import GraderError

# A propped cantilever of span 4: ADL = wL²/12 clockwise, S = 4EI/L = EI, and D = -ADL/S.
RUBRIC = """
format: 1
title: "Midterm #1 *of* $2"
questions:
  - id: Q1
    marks: 6
    prompt: Find the rotation at the prop.
    method: stiffness
    sign: clockwise
    units: {force: kN, length: m}
    symbols: [EI]
    parameters: {w: 12, span: 4}
    nodes: {A: [0, 0], B: [span, 0]}
    members: {AB: {EI: EI}}
    supports: {A: fixed, B: roller}
    loads: [{member: AB, wy: -w}]
    coordinates: [B.rz]
    steps: {ADL: 1, S: 1, D: 1}
  - {id: Q2, marks: 4, method: essay, prompt: Why is it stiffer?, points: [{marks: 4, says: The prop.}]}
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rubric.yaml").write_text(RUBRIC)
    roster = 'student,name,w\n007,Zoë #panic("x"),18\n008,Bo,24\n009,Cy,30\n'
    (tmp_path / "roster.csv").write_text(roster, encoding="utf-8")
    return tmp_path


def texts(pdf):
    with pdfium.PdfDocument(pdf) as document:
        return [" ".join(page.get_textpage().get_text_range().split()) for page in document]


def test_a_sheet_says_what_the_student_needs(folder):
    made = sheets("rubric.yaml", "sheets.pdf", "roster.csv", spares=1)
    pages = texts("sheets.pdf")
    assert (made.sheets, made.pages, len(pages)) == (4, 8, 8)
    wanted = [
        "Midterm #1 *of* $2",
        'Zoë #panic("x")',
        "at the prop",
        "w = 18 kN/m",
        "/ EI",
        "To correct a box",
    ]
    assert [words for words in wanted if words not in pages[0]] == []
    assert "w = 24" in pages[2] and "Spare sheet 1" in pages[6]


@pytest.mark.parametrize(("size", "points"), [("a4", (595, 842)), ("Letter", (612, 792))])
def test_the_json_gives_each_printed_box(folder, size, points):
    call = ["sheets", "rubric.yaml", "--roster", "roster.csv", "--out", "s.pdf", "--json", "--paper", size]
    run = subprocess.run(
        [sys.executable, "-c", "from grader.cli import main; main()", *call], capture_output=True
    )
    boxes = json.loads(run.stdout)["boxes"]
    assert [(box["student"], box["page"], box["question"], box["name"]) for box in boxes[2:5]] == [
        ("007", 1, "Q1", "D_1"),
        ("007", 2, "Q2", "text"),
        ("008", 3, "Q1", "ADL_1"),
    ]
    page = paper.printed("s.pdf", 0, 288)
    assert np.allclose(page.shape[::-1], np.multiply(points, 4), atol=3)
    for box in boxes[:3]:
        left, top, right, bottom = (round(4 * side) for side in box["rect"])
        assert page[top, left:right].max() < 60 and page[top:bottom, right].max() < 60
        assert page[top + 4 : bottom - 4, left + 4 : right - 4].min() == 255


def test_a_class_too_large_to_set_at_once_stays_in_order(folder, monkeypatch):
    monkeypatch.setattr("grader.reporting.sheets.blank._PAGES_AT_ONCE", 3)
    sheets("rubric.yaml", "sheets.pdf", "roster.csv")
    pages = texts("sheets.pdf")
    assert all(id in page for id, page in zip(np.repeat(["007", "008", "009"], 2), pages, strict=True))
    assert "Why is it stiffer?" in pages[3]


@pytest.mark.parametrize(
    ("roster", "options", "cause"),
    [
        ("student,w\n1,\n", {}, "student 1.* no value of w"),
        ("student,span\n1,0\n", {}, "student 1"),
        ("student\n1\n", {"paper": "a3"}, "a4 or letter"),
        ("student\n1\n", {"spares": -1}, "from 0 to"),
        ("student\n1\n", {"out": "roster.csv"}, "ends in .pdf"),
        ("student\n1\n", {"roster": None}, "nobody to print for"),
    ],
)
def test_nothing_is_printed_from_bad_input(folder, roster, options, cause):
    (folder / "roster.csv").write_text(roster)
    with pytest.raises(GraderError, match=cause):
        sheets("rubric.yaml", **{"out": "sheets.pdf", "roster": "roster.csv"} | options)
    assert not (folder / "sheets.pdf").exists()


def test_from_paper_to_marks(folder):
    rng = np.random.default_rng(0)
    written = {
        1: {"ADL_1": "-24", "S_11": "1.00", "D_1": "24"},  # the wrong sign, carried
        2: {"text": "123"},
        3: {"ADL_1": "32", "D_1": "-32"},  # ADL_1 is struck through
        4: {},
        6: {},  # page 5 is lost
    }
    boxes = sheets("rubric.yaml", "sheets.pdf", "roster.csv").boxes
    pages = {number: paper.printed("sheets.pdf", number - 1, 150) for number in written}
    for box in boxes:
        if text := written.get(box.page, {}).get(box.name):
            writing = paper.handwrite(text, rng)
            writing = paper.struck(writing, rng) if text == "32" else writing
            paper.write_in(pages[box.page], 150, box.rect, writing, rng)
    paper.save_pdf("scans.pdf", [(paper.scanned(page, rng), 150) for page in pages.values()])

    results = grade("rubric.yaml", "scans.pdf", "out", "roster.csv")
    assert [[step.verdict for step in each.questions[0].steps] for each in results.graded] == [
        ["wrong", "correct", "carried"],
        ["review", "blank", "correct"],
        ["review", "review", "review"],
    ]
    assert [(each.marks, each.pending) for each in results.graded] == [(4, 4), (2, 2), (0, 6)]
    assert "page 1 of student 009's sheet is missing" in results.refusals[0].cause
    assert "data:image/png" in (folder / "out/students/008.html").read_text(encoding="utf-8")
    marked = texts("out/sheets/007.pdf")
    assert len(marked) == 2 and "Total: 4 of 10, and 4 pending" in marked[0]
    assert "wrong 0/2" in marked[0] and "carried 2/2" in marked[0]
