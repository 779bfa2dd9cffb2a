import json
import sys

import pytest

from grader.cli import main


@pytest.fixture
def run(course, monkeypatch, capsys):
    def call(line):
        monkeypatch.setattr(sys, "argv", ["grader", *line.split()])
        with pytest.raises(SystemExit) as stop:
            main()
        return stop.value.code, *capsys.readouterr()

    monkeypatch.chdir(course.folder)
    return call


def test_json_is_all_that_is_printed_though_a_file_is_refused(course, run):
    course.hand_in("1", ADL_1="-16", D_1="9.143/EI", D_2="-4.571/EI")
    course.write("scripts/empty.csv", "")
    status, out, err = run("grade rubric.yaml scripts --json --marks-only")
    (student,) = json.loads(out)["students"]
    steps = {step["name"]: step for step in student["questions"][0]["steps"]}
    assert (status, student["id"], student["marks"], student["out_of"], student["pending"]) == (
        1,
        "1",
        14,
        20,
        0,
    )
    contract = {"written": "-16", "value": -16, "expected": 16, "verdict": "wrong", "mistake": "sign"}
    assert {key: steps["ADL_1"][key] for key in contract} == pytest.approx(contract)
    assert (steps["D_1"]["verdict"], steps["D_1"]["caused_by"]) == ("carried", ["ADL_1"])
    assert "scripts/empty.csv" in err and (course.folder / "reports/marks.xlsx").exists()


def test_a_bad_rubric_stops_before_anything_is_written(course, run):
    course.hand_in("1")
    course.edit_rubric("method: stiffness", "method: stifness")
    status, out, err = run("grade rubric.yaml scripts --out out --json")
    assert (status, out, course.out.exists()) == (2, "", False) and "did you mean stiffness" in err


def test_grade_decide_and_export(course, run):
    course.hand_in("1", text="Hold.", service="2#?")
    course.hand_in("3")
    course.write("roster.csv", "student,name\n1,Ana\n2,Bo\n")
    status, out, err = run("grade rubric.yaml scripts --out out --roster roster.csv --marks-only")
    assert (
        status == 0
        and "Absent (1): 2" in out
        and "Pending: 7 marks" in out
        and "3 is not on the roster" in err
    )
    listing = run("decide out")[1]
    assert "1 Q2 service (3 marks)" in listing and "Q3, point 2 (3): Then they are released." in listing
    assert run("export out --to moodle --out upload.csv")[0] == 2
    assert run("decide out 1 Q3 --points 1,2")[0] == 0
    assert "Nothing is pending" in run("decide out 1 Q2 service --reading 25")[1]
    assert [each["applied"] for each in json.loads(run("decide out --json")[1])["decisions"]] == [True, True]
    course.write("gradebook.csv", "ID number,Midterm\n1,\n")
    status, _, err = run("export out --to moodle --gradebook gradebook.csv --out upload.csv")
    assert (status, (course.folder / "upload.csv").read_text()) == (1, "ID number,Midterm\n1,19\n")
    assert "Left out: 3" in err


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("decide scripts", "holds no results"),
        ("decide out 1 Q1", "one of --reading"),
        ("decide out 1 Q1 --marks two --reason x", "not a number of marks"),
        ("export scripts --to canvas --out x.csv", "holds no results"),
        ("export out --to sakai --out x.csv", "choose from canvas"),
        ("grade rubric.yaml scripts --out scripts", "a folder of its own"),
        ("grade rubric.yaml scripts --out rubric.yaml", "not a folder"),
        ("grade rubric.yaml scripts", "there are no scripts"),
    ],
)
def test_a_bad_call_is_explained(run, line, cause):
    status, _, err = run(line)
    assert status == 2 and cause in err
