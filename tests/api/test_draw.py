import csv

import pytest

from grader.api.draw import draw
from grader.api.grade import grade
from grader.errors import GraderError

RUBRIC = """\
format: 1
title: Beam <b>one</b>
questions:
  - id: Q1
    marks: 2
    method: any
    units: {force: kN, length: m}
    parameters: {P: 30, L: 6, a: 2}
    nodes: {A: [0, 0], B: [L, 0]}
    members: {AB: {EI: 1000}}
    supports: {A: pin, B: roller}
    loads: [{member: AB, at: a, fy: -P}]
    steps: {R_By: 1}
"""
RANGES = ["P=20..40 step 2", "L=4..8 step 0.5", "a=1..7"]


def class_of(count):
    return "student,name\n" + "".join(f"{n:03},Student {n}\n" for n in range(count))


@pytest.fixture
def drawn(tmp_path):
    def run(ranges=RANGES, roster=None, seed=1, out="out", rubric=RUBRIC, **options):
        (tmp_path / "rubric.yaml").write_text(rubric)
        (tmp_path / "class.csv").write_text(roster or class_of(8), encoding="utf-8")
        return draw(tmp_path / "rubric.yaml", tmp_path / "class.csv", ranges, seed, tmp_path / out, **options)

    return run


def rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def marks(tmp_path, answers):
    sheet = tmp_path / "sheet.csv"
    sheet.write_text("student,Q1.R_By\n" + "".join(f"{id},{value:.4f}\n" for id, value in answers.items()))
    grade(tmp_path / "rubric.yaml", sheet, tmp_path / "marks", tmp_path / "out/roster.csv", marks_only=True)
    return {row["student"]: float(row["total"]) for row in rows(tmp_path / "marks/marks.csv")}


def test_numbers_come_from_the_ranges_and_keep_the_load_on_the_beam(drawn):
    numbers = drawn(roster=class_of(60)).numbers.values()
    assert len(numbers) == 60
    assert {own["P"] for own in numbers} == set(range(20, 41, 2))
    assert all(own["a"] <= own["L"] for own in numbers)


def test_a_latecomer_changes_no_ones_numbers_but_a_new_seed_does(drawn):
    first = drawn().numbers
    later = drawn(roster=class_of(8).replace("name\n", "name\nlate,Late\n"), ranges=RANGES[::-1]).numbers
    assert {id: later[id] for id in first} == first
    assert drawn(seed=2, out="other").numbers != first


def test_each_student_is_marked_on_the_numbers_of_their_paper(drawn, tmp_path):
    numbers = drawn().numbers
    for id, own in numbers.items():
        assert f"P = {own['P']:g} kN" in (tmp_path / f"out/papers/{id}.html").read_text(encoding="utf-8")
    answers = {id: own["P"] * own["a"] / own["L"] for id, own in numbers.items()}
    answers["000"] = max(answers.values(), key=lambda other: abs(other - answers["000"]))
    assert marks(tmp_path, answers) == {**dict.fromkeys(numbers, 2), "000": 0}


def test_a_parameter_that_uses_another_follows_it(drawn, tmp_path):
    numbers = drawn(RANGES[:2], rubric=RUBRIC.replace("a: 2", "a: L/4")).numbers
    assert set(marks(tmp_path, {id: own["P"] / 4 for id, own in numbers.items()}).values()) == {2}


def test_numbers_that_were_handed_out_change_only_on_request(drawn, tmp_path):
    drawn()
    before = (tmp_path / "out/roster.csv").read_bytes()
    with pytest.raises(GraderError, match="--replace"):
        drawn(seed=2)
    assert (tmp_path / "out/roster.csv").read_bytes() == before
    drawn(seed=2, roster=class_of(2), replace=True)
    assert sorted(path.name for path in (tmp_path / "out/papers").iterdir()) == ["000.html", "001.html"]


def test_a_student_with_no_possible_numbers_is_named_and_spoils_no_other(drawn, tmp_path):
    result = drawn(["a=1.125, 1.375"], "student;name;L\n1;A;4,5\n2;B;1\n3;C;\n")
    assert list(result.numbers) == ["1"]
    assert result.numbers["1"]["L"] == 4.5
    assert result.numbers["1"]["a"] in (1.125, 1.375)
    assert sorted(refusal.cause[:9] for refusal in result.refusals) == ["student 2", "student 3"]
    assert [row["a"] for row in rows(tmp_path / "out/roster.csv")][1:] == ["", ""]


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("P=0.1..0.3", {0.1, 0.2, 0.3}),
        ("P=-1..-4 step 2", {-1, -3}),
        ("P = 500..1500 N step 500", {0.5, 1, 1.5}),
        ("P=7", {7}),
    ],
)
def test_the_forms_of_a_range(drawn, text, values):
    result = drawn([text], class_of(20))
    assert {own["P"] for own in result.numbers.values()} == values
    assert "share all their numbers" in result.notices[0]


@pytest.mark.parametrize(
    ("ranges", "words"),
    [
        (["p=1..2"], "did you mean P"),
        (["P"], "write it like"),
        (["P=1,5..2,5"], "decimal points"),
        (["P=1..2 step 0"], "can't be 0"),
        (["P=1..2 step 5"], "longer than the range"),
        (["P=1..2 m"], "should be kN"),
        (["P=1 N..2 kN"], "different units"),
        (["P=1..2", "P=3..4"], "already"),
        (["a=7..9"], "no student could be given numbers"),
        ([], "give a --range"),
    ],
)
def test_a_bad_range_writes_nothing(drawn, tmp_path, ranges, words):
    with pytest.raises(GraderError, match=words):
        drawn(ranges)
    assert not (tmp_path / "out").exists()


def test_users_text_stays_text(drawn, tmp_path):
    drawn(roster="student,name\n../x,=1+1 <script>\n", pdf=True)
    page, pdf = sorted((tmp_path / "out/papers").iterdir())
    assert "<script>" not in page.read_text(encoding="utf-8")
    assert "Beam &lt;b&gt;one" in page.read_text(encoding="utf-8")
    assert pdf.read_bytes().startswith(b"%PDF")
    assert rows(tmp_path / "out/roster.csv")[0]["name"] == "'=1+1 <script>"
