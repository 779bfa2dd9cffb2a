"""The tables, and the files that `write_reports` makes of them."""

import csv
from dataclasses import replace

import openpyxl
import pytest

from grader.reporting.reports import write_reports
from grader.reporting.spreadsheets import workbook
from grader.reporting.tables import marks_table, steps_table


def rows(path, sheet):
    return list(openpyxl.load_workbook(path / "marks.xlsx")[sheet].values)


def test_pending_and_absent_never_pass_for_zero(graded, tmp_path):
    assert write_reports(graded, tmp_path, marks_only=False) == []
    assert (tmp_path / "marks.csv").read_text(encoding="utf-8").splitlines() == [
        "student,name,Q1,Q2,total,pending,status,Q1 pending,Q2 pending",
        "007,NA,6,0,6,0,marked,0,0",
        "008,Zoë 李,4,,4,4,pending,0,4",
        "009,,2,0,2,2,pending,2,0",
        "010,,0,0,0,0,marked,0,0",
        "011,Away,,,,,absent,,",
    ]
    marks = rows(tmp_path, "Marks")
    assert marks[2] == ("008", "Zoë 李", 4, "pending", 4, 4, "pending", None, 4)
    assert marks[5] == ("011", "Away", None, None, None, None, "absent", None, None)
    assert rows(tmp_path, "Pending")[1:] == [
        ("008", "Zoë 李", "Q2", None, "Because it hogs.", 4, "an essay, to be marked", "class.csv, cell F2"),
        ("009", None, "Q1", "R", "1/2/3", 2, "it is a date", "class.csv, cell D4"),
    ]
    assert [row[0] for row in rows(tmp_path, "Notices")[1:]] == ["not graded", "notice", "absent"]


def test_the_tables_are_tidy(graded):
    marks, steps = marks_table(graded), steps_table(graded)
    assert marks["student"].tolist() == ["007", "008", "009", "010", "011"]
    assert marks["total"].mean() == 3
    assert steps.groupby("student")["marks"].sum().tolist() == [6, 4, 2, 0]
    carried = steps.set_index(["student", "step"]).loc["008", "M"]
    assert carried[["value", "follow_through", "expected", "caused_by"]].tolist() == [-18, -18, 18, "W"]
    assert steps.loc[steps["verdict"] == "review", "marks"].isna().all()


def test_marks_only_builds_no_result(graded, tmp_path, monkeypatch):
    monkeypatch.setattr(type(graded), "__getitem__", None)
    write_reports(graded, tmp_path, marks_only=True)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["class.html", "marks.csv", "marks.xlsx"]
    assert "Steps" not in openpyxl.load_workbook(tmp_path / "marks.xlsx")
    assert rows(tmp_path, "Pending")[1:] == [("008", "Zoë 李", "Q2", 4), ("009", None, "Q1", 2)]


@pytest.mark.parametrize("text", ["=1+1", "#N/A", "@SUM(A1)", " +1", "-x", "../../up", "<b>x</b>"])
def test_text_stays_text(make, tmp_path, text):
    result = make.result(text, [make.step("W", "review", written=text)], name=text, essay=text)
    write_reports(make.graded([result], notices=[text]), tmp_path / "out", marks_only=False)
    book = openpyxl.load_workbook(tmp_path / "out/marks.xlsx")
    assert {cell.data_type for sheet in book for row in sheet for cell in row} == {"s", "n"}
    assert book["Marks"]["A2"].value == book["Marks"]["B2"].value == book["Steps"]["E2"].value == text
    _, (student, name, *_) = csv.reader((tmp_path / "out/marks.csv").read_text().splitlines())
    assert student == name == ("'" + text if text.strip()[0] in "=+-@" else text)
    pages = list(tmp_path.rglob("*.html"))
    assert sorted(page.parent.name for page in pages) == ["out", "students"]
    assert not any("<b>x" in page.read_text(encoding="utf-8") for page in pages)


def test_characters_that_no_file_can_hold_spoil_nothing(make, tmp_path):
    result = make.result("1\udc80", name="a\x0b\uffff\udc80b", essay="😀" * 20_000)
    write_reports(make.graded([result]), tmp_path, marks_only=False)
    assert rows(tmp_path, "Marks")[1][1] == "a\ufffd\ufffd\ufffdb"
    essay = rows(tmp_path, "Pending")[1][4]
    assert essay.endswith("[cut]")
    assert len(essay.encode("utf-16-le")) <= 2 * 32_767


def test_a_question_may_be_named_like_a_column(make, graded, tmp_path, monkeypatch):
    monkeypatch.setattr(make.exam.questions[0], "id", "status")
    monkeypatch.setattr(make.exam.questions[1], "id", "total")
    write_reports(graded, tmp_path, marks_only=True)
    assert rows(tmp_path, "Marks")[2][:7] == ("008", "Zoë 李", 4, "pending", 4, 4, "pending")


def test_steps_past_the_row_limit_go_on_in_another_sheet(graded, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "MOST_ROWS", 7)
    write_reports(graded, tmp_path, marks_only=False)
    assert [len(rows(tmp_path, sheet)) for sheet in ("Steps", "Steps 2")] == [8, 6]


@pytest.mark.parametrize("marks_only", [True, False])
def test_a_class_with_no_scripts_has_reports(graded, make, tmp_path, marks_only):
    write_reports(make.graded([], absent=graded.absent), tmp_path, marks_only=marks_only)
    assert (tmp_path / "marks.csv").read_text().splitlines()[1:] == ["011,Away,,,,,absent"]


def test_pdfs_on_request_with_progress_and_missing_glyphs(make, graded, tmp_path):
    results, calls = [graded[1], replace(graded[2], name="#panic() \U0010fffd")], []
    warnings = write_reports(
        make.graded(results), tmp_path, marks_only=False, pdf=True, progress=lambda *call: calls.append(call)
    )
    assert (tmp_path / "students/008.pdf").read_bytes().startswith(b"%PDF")
    assert "students/009.pdf" in warnings[-1]
    assert "U+10FFFD" in warnings[-1]
    assert calls[-1] == (2, 2)
