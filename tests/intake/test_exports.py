import datetime

import pytest

from grader.errors import GraderError
from grader.intake import read_roster

GOOGLE = """\
"Timestamp","Username","Total score","Q1.load: the load?","Q1.load: the load? [Score]","Q1 sag"
"2026/03/04 1:05:31 PM GMT+8","s1@example.edu","-- / 0","12.5","-- / 0","3"
"2026/03/04 9:05:31 AM GMT+8","s1@example.edu","-- / 0","11","-- / 0",""
"""
MICROSOFT = [
    [
        "ID",
        "Start time",
        "Completion time",
        "Email",
        "Name",
        "Total points",
        "Student ID",
        "Points - Student ID",
    ],
    [1, "3/4/26 9:00:02", "3/4/26 9:05:31", "anonymous", "", 0, "00123", 0],
]
MOODLE = """\
"Last name","First name","Email address",Status,Started,Completed,Duration,Grade/10,"Response 1","Response 2"
Student,One,s1@example.edu,Finished,"4 March 2026  9:00 AM","4 March 2026  9:05 AM","5 mins",7.00,'-5,-
Student,One,s1@example.edu,In progress,"5 March 2026  9:00 AM",-,-,-,9,9
"Overall average",,,,,,,7.00,,
"""
CANVAS = """\
name,id,sis_id,section,section_id,submitted,attempt,501: Load?,1.0,502: Sag?,1.0,n correct,n incorrect,score
One Student,101,00123,A,7,2026-03-04 10:05:31 UTC,2,"12\\,5",1.0,3,0.0,1,1,1.0
One Student,101,00123,A,7,2026-03-04 09:05:31 UTC,1,11,0.0,4,0.0,0,2,0.0
Two Student,102,,A,7,2026-03-04 09:00:00 UTC,1,9,0.0,,,0,1,0.0
"""


def test_google_forms_counts_the_latest_by_its_time(desk):
    batch = desk.read("form.zip", desk.zipped({"Midterm.csv": GOOGLE}))
    assert desk.written(batch) == {"s1@example.edu": {"Q1.load": "12.5", "Q1.sag": "3"}}
    (note,) = batch.scripts[0].notes
    assert "the latest counts, by time" in note and "Not marked: form.zip/Midterm.csv, row 3" in note
    assert len(batch.notices) == 1


def test_the_first_attempt_can_count_instead(desk):
    batch = desk.read("form.csv", GOOGLE, attempt="first")
    assert desk.written(batch) == {"s1@example.edu": {"Q1.load": "11"}}


def test_an_email_address_finds_its_student_on_the_roster(desk):
    roster = read_roster(desk.put("roster.csv", "student,name,email\n00123,One,S1@example.edu\n"))
    assert list(desk.written(desk.read("form.csv", GOOGLE, roster))) == ["00123"]


def test_microsoft_forms_id_is_not_the_student(desk):
    rows = [
        [*MICROSOFT[0], "Q1.load\xa0", "Points - Q1.load", "Feedback - Q1.load"],
        [*MICROSOFT[1], "'-5", 1, "ok"],
    ]
    batch = desk.read("form.xlsx", desk.workbook(rows))
    assert desk.written(batch) == {"00123": {"Q1.load": "-5"}}
    assert not batch.notices


def test_a_workbooks_times_order_its_attempts(desk):
    times = datetime.datetime(2026, 3, 4, 13, 5), datetime.datetime(2026, 3, 4, 9, 5)
    rows = [["Timestamp", "student", "Q1.load"], [times[0], "1", "2"], [times[1], "1", "3"]]
    assert desk.written(desk.read("form.xlsx", desk.workbook(rows))) == {"1": {"Q1.load": "2"}}


def test_moodle_prefers_a_finished_attempt_and_its_dash_is_a_blank(desk):
    columns = desk.put("columns.yaml", "Response 1: Q1.load\ncolumn J: Q1.sag\n")
    batch = desk.read("quiz.csv", MOODLE, columns=columns)
    assert desk.written(batch) == {"s1@example.edu": {"Q1.load": "-5"}}
    assert batch.scripts[0].name == "One Student"


def test_canvas_lists_the_newest_first_and_points_beside_each_answer(desk):
    columns = desk.put("columns.yaml", "Load?: Q1.load\n'502: Sag?': Q1.sag\nThe span?: Q2.ratio\n")
    batch = desk.read("quiz.csv", CANVAS, columns=columns)
    assert desk.written(batch) == {"00123": {"Q1.load": "12,5", "Q1.sag": "3"}, "102": {"Q1.load": "9"}}
    assert "by attempt number" in batch.scripts[-1].notes[0]
    assert "no sheet has a column 'the span?'" in batch.notices[0] and len(batch.notices) == 2


def test_an_export_with_no_map_says_what_to_do(desk):
    (refusal,) = desk.read("quiz.csv", MOODLE).refusals
    assert "'Response 1'" in refusal.cause and "--columns" in refusal.cause


def test_a_bad_map_stops_everything(desk):
    columns = desk.put("columns.yaml", "Response 1: Q1.laod\nResponse 2: studnet\n")
    with pytest.raises(
        GraderError, match=r"(?s)line 1: .*did you mean load\?.*line 2: .*did you mean student\?"
    ):
        desk.read("quiz.csv", MOODLE, columns=columns)


def answers(load, student=""):
    return f"student: {student}\nanswers:\n  Q1: {{load: {load}}}\n"


def test_a_canvas_zip_names_its_students_and_orders_their_uploads(desk):
    gradebook = (
        'Student,ID,SIS User ID,Section\n  Points Possible,,,\n"Student, One",101,102,A\nTwo Pupil,102,7,A\n'
    )
    entries = {
        "studentone_101_10001_answers-1.yaml": answers(2),
        "studentone_101_9001_answers.yaml": answers(1),
        "pupiltwo_LATE_102_text.html": "<html><body><p>answers:</p><p>&nbsp; Q1: {load: 10<sup>3</sup>}</p>",
    }
    batch = desk.read("all.zip", desk.zipped(entries), read_roster(desk.put("roster.csv", gradebook)))
    assert desk.written(batch) == {"102": {"Q1.load": "2"}, "7": {"Q1.load": "10^(3)"}}
    assert "Handed in late." in batch.scripts[0].notes


@pytest.mark.parametrize("layout", ["file/", "file_/", "file_"])
def test_a_moodle_zip_gives_the_name_and_number(desk, layout):
    content = desk.zipped({f"One Student_5001_assignsubmission_{layout}answers.yaml": answers(1)})
    (script,) = desk.read("all.zip", content).scripts
    assert (script.student, script.name) == ("5001", "One Student")
    roster = read_roster(desk.put("roster.csv", 'student,name\n00123,"Student, One"\n'))
    assert desk.read("all.zip", content, roster).scripts[0].student == "00123"


def test_a_classmates_id_in_an_upload_displaces_nobody(desk):
    roster = read_roster(desk.put("roster.csv", "student,name\n1,Ann Lee\n2,Bo Wu\n"))
    entries = {"leeann_11_90_a.yaml": answers(5, student=1), "wubo_12_91_a.yaml": answers(6, student=1)}
    batch = desk.read("all.zip", desk.zipped(entries), roster)
    assert desk.written(batch) == {"1": {"Q1.load": "5"}, "2": {"Q1.load": "6"}}
    assert "says student 1, but 2 handed it in" in batch.notices[0]


def test_canvas_own_number_is_not_taken_for_a_classmates(desk):
    columns = desk.put("columns.yaml", "Load?: Q1.load\n")
    roster = read_roster(desk.put("roster.csv", "student,name\n102,Ann Lee\n"))
    batch = desk.read("quiz.csv", CANVAS, roster, columns=columns)
    assert sorted(desk.written(batch)) == ["00123", "platform-102"]
    assert [student.id for student in batch.absent] == ["102"]


def test_transcripts_of_one_name_go_to_those_who_handed_them_in(desk):
    working = "Question 1\n\nload = 12.5 kN\n"
    entries = {f"{who}_assignsubmission_file/working.md": working for who in ("Ann Lee_51", "Bo Wu_52")}
    batch = desk.read("all.zip", desk.zipped(entries))
    assert [(script.student, script.name) for script in batch.scripts] == [("51", "Ann Lee"), ("52", "Bo Wu")]
