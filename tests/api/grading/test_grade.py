import hashlib
import json
from importlib.metadata import version

import pytest

from grader.api.decide import reopen
from grader.api.grade import grade
from grader.errors import GraderError
from grader.reporting.json_output import class_json

WRONG_SIGN = {"ADL_1": "-16", "D_1": "9.143/EI", "D_2": "-4.571/EI"}


def totals(results):
    return dict(zip(results.marks["student"], results.marks["total"], strict=True))


def test_without_a_folder_nothing_is_written(course):
    course.hand_in("007")
    course.hand_in("2", **WRONG_SIGN)
    before = set(course.folder.rglob("*"))
    results = grade(str(course.rubric), str(course.scripts))
    assert totals(results) == {"007": 16, "2": 14}
    assert results.steps.query("student == '2' and step == 'D_1'")["verdict"].item() == "carried"
    assert set(course.folder.rglob("*")) == before


def test_the_results_record_what_they_were_made_from(course):
    course.hand_in("1")
    roster = course.write("roster.csv", "student,name\n1,Ana\n2,Bo\n")
    course.grade(roster=roster)
    record = json.loads((course.out / "results.json").read_bytes())
    rubric, script, listed = (
        hashlib.sha256(path.read_bytes()).hexdigest()
        for path in (course.rubric, course.scripts / "1.yaml", roster)
    )
    assert (record["rubric"]["sha256"], record["version"], record["absent"]) == (
        rubric,
        version("grader"),
        ["2"],
    )
    assert record["inputs"] == {"scripts/1.yaml": script, "roster.csv": listed}


def test_the_same_inputs_give_the_same_results(course):
    course.hand_in("1", **WRONG_SIGN)
    course.grade()
    first = course.files()
    assert course.grade().moves == []
    assert all(course.files()[name] == first[name] for name in ("marks.csv", "results.json"))


def test_a_folder_reopens_without_its_rubric_or_scripts(course):
    sheet = course.write(
        "scripts/class.csv", "student,Q1.ADL_1,Q2.moment,Q3.text\n1,-16,62.5,Held.\n2,1b,,\n"
    )
    graded = course.grade(roster=course.write("roster.csv", "student,w\n1,20\n2,12\n3,12\n")).graded
    course.rubric.unlink()
    sheet.unlink()
    assert list(class_json(reopen(course.out), [])) == list(class_json(graded, []))
    assert graded.marks[0].tolist() == [0, 3, 0]


def test_a_bad_file_is_named_and_the_rest_are_graded(course):
    course.hand_in("1")
    (course.scripts / "2.xlsx").write_bytes(b"PK\x03\x04 cut short")
    results = course.grade()
    assert (totals(results), [each.source for each in results.refusals]) == ({"1": 16}, ["scripts/2.xlsx"])


def test_unusable_own_numbers_spoil_no_other_student(course):
    course.edit_rubric("B: [4, 0]", "B: [a, 0]")
    course.edit_rubric("symbols: [EI]", "symbols: [EI]\n    parameters: {a: 4}")
    for student in "1234":
        course.hand_in(student)
    results = course.grade(roster=course.write("roster.csv", "student,a\n1,4\n2,\n3,0\n"))
    assert totals(results) == {"1": 16}
    assert sorted(refusal.cause[:9] for refusal in results.refusals) == [
        "student 2",
        "student 3",
        "student 4",
    ]


def test_a_regrade_says_whose_marks_moved_and_why(course):
    for student in ("same", "mended", "gone", "numbers"):
        course.hand_in(student, service="1")
    course.hand_in("close", moment="38.6", service="25.73")
    roster = "student,w\nsame,12\nmended,12\ngone,12\nclose,12\nnew,12\nnumbers,"
    course.grade(roster=course.write("roster.csv", roster + "12"))
    course.hand_in("mended")
    course.hand_in("new")
    (course.scripts / "gone.yaml").unlink()
    course.edit_rubric("title:", "tolerance: 5%\ntitle:")
    moves = course.grade(roster=course.write("roster.csv", roster + "20")).moves
    assert {move.student: move[2:] for move in moves} == {
        "close": (
            13,
            16,
            "Q2 3 to 6: the rubric changed (moment wrong to correct, service carried to correct).",
        ),
        "mended": (13, 16, "Q2 3 to 6: the answer changed (service)."),
        "numbers": (13, 10, "Q2 3 to 0: their own numbers changed (w)."),
        "gone": (13, None, "no script was graded this time"),
        "new": (None, 16, "a new script"),
    }


def test_no_page_outlives_its_marks(course):
    course.hand_in("1")
    course.hand_in("2")
    course.grade(marks_only=False)
    course.write("out/students/notes.html", "the instructor's own")
    (course.scripts / "2.yaml").unlink()

    def pages_after(marks_only):
        course.grade(marks_only)
        return sorted(path.stem for path in (course.out / "students").iterdir())

    assert pages_after(marks_only=False) == ["1", "notes"]
    assert pages_after(marks_only=True) == ["1", "notes"]
    course.hand_in("1", service="1")
    assert pages_after(marks_only=True) == ["notes"]


def test_a_failed_write_leaves_the_earlier_results_whole(course):
    course.hand_in("1")
    course.grade()
    before = course.files()
    course.hand_in("1", service="1")
    (course.out / "students/1.html").mkdir(parents=True)
    with pytest.raises(GraderError, match=r"1\.html could not be written"):
        course.grade(marks_only=False)
    assert course.files() == before


def test_a_run_that_grades_nothing_leaves_the_earlier_results(course):
    course.hand_in("1")
    course.grade()
    before = course.files()
    course.write("scripts/1.yaml", "")
    assert len(course.grade().refusals) == 1
    with pytest.raises(GraderError, match="no such file"):
        grade(course.rubric, course.folder / "scrpits", course.out)
    assert course.files() == before


def test_results_inside_the_submissions_are_not_read_as_scripts(course):
    course.hand_in("1")
    for _ in range(2):
        results = grade(course.rubric, course.folder, course.out, marks_only=True)
    assert (totals(results), results.refusals) == ({"1": 16}, [])


def test_an_input_is_never_written_over(course):
    sheet = course.write("marks.csv", text := "student,Q2.moment\n1,37.5\n")
    with pytest.raises(GraderError, match="is an input"):
        grade(course.rubric, sheet, course.folder, marks_only=True)
    assert sheet.read_text() == text


def test_damaged_results_are_mended_by_grading_again_but_a_later_releases_are_kept(course):
    course.hand_in("1")
    course.grade()
    course.write("out/results.json", '{"format": 1, "students": 3')
    assert "could not be read" in course.grade().notices[0]
    course.write("out/results.json", '{"format": 2, "version": "9.0"}')
    with pytest.raises(GraderError, match=r"later release of grader \(9.0\)"):
        course.grade()
