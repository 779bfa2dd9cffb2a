"""From a transcript to marks, directly and by way of the YAML script."""

import json

import pytest
from typer.testing import CliRunner

from grader.api.transcribe import transcribe
from grader.cli.app import application
from grader.errors import GraderError

DOUBTFUL = """\
ID: 007
Question 1
KI = 3
ADL_1 = 36 - 96 = 60
ADL_2 = 96 kNm, #: 'sure'
S = [1.8 0.5; 0.5 1]
if D_1 = 12.5/EI
Question 9
  It just follows: {as a rigid body}
# and so: no stress
"""


def run(*words):
    words = list(map(str, words))
    return CliRunner().invoke(application(words), words, catch_exceptions=False).stdout


@pytest.fixture
def graded(scripts, tmp_path):
    def graded(*files):
        options = ["--out", tmp_path / files[0].stem, "--marks-only", "--json"]
        return json.loads(run("grade", scripts / "rubric.yaml", *files, *options))["students"]

    return graded


def verdicts(student):
    return {step["name"]: (step["verdict"], step["value"]) for step in student["questions"][0]["steps"]}


def test_a_right_script_earns_every_mark_in_every_style(scripts, tmp_path, graded):
    files = [tmp_path / name for name in ("markdown.md", "latex.tex", "plain.txt")]
    for number, file in enumerate(files):
        file.write_text((scripts / file.name).read_text("utf-8").replace("48213", f"5000{number}"), "utf-8")
    assert [student["marks"] for student in graded(*files)] == pytest.approx([74] * 3)  # all but the essay


def test_doubts_go_to_review_until_they_are_corrected(scripts, tmp_path, graded):
    transcript, script, corrected = (tmp_path / name for name in ("a.md", "b.yaml", "c.yaml"))
    transcript.write_text(DOUBTFUL)
    found = transcribe(scripts / "rubric.yaml", transcript, script)
    assert (found.values, found.doubts, found.unfound) == (8, 1, 5)
    assert run("transcribe", scripts / "rubric.yaml", transcript) == script.read_text("utf-8")
    assert "It just follows: {as a rigid body}" in found.yaml

    (direct,), (entered,) = graded(transcript), graded(script)
    assert entered["id"] == "007"
    assert verdicts(entered) == verdicts(direct)
    steps = verdicts(entered)
    assert [steps[name] for name in ("ADL_1", "D_1", "D_2")] == [
        ("review", -60),
        ("review", 12.5),
        ("review", None),
    ]
    assert [steps[name] for name in ("ADL_2", "KI")] == [("correct", 96), ("wrong", 3)]

    marks = ("doubt:", "unless_right:", "transcribed:")
    corrected.write_text(
        "\n".join(line for line in found.yaml.split("\n") if not line.strip().startswith(marks))
    )
    steps = verdicts(graded(corrected)[0])
    assert [steps[name][0] for name in ("ADL_1", "D_1", "D_2")] == ["correct", "wrong", "blank"]


def test_a_file_that_may_hold_corrections_is_not_replaced(scripts, tmp_path):
    (tmp_path / "a.yaml").write_text("corrected")
    with pytest.raises(GraderError, match="already exists"):
        transcribe(scripts / "rubric.yaml", scripts / "plain.txt", tmp_path / "a.yaml")
    assert (tmp_path / "a.yaml").read_text() == "corrected"


def test_a_file_with_no_question_is_named(scripts, tmp_path):
    (tmp_path / "notes.md").write_text("Bring a calculator.")
    with pytest.raises(GraderError, match=r"notes\.md: no question was recognised"):
        transcribe(scripts / "rubric.yaml", tmp_path / "notes.md")
