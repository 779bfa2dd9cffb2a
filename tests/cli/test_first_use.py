"""The installed command in a process of its own, as a user first meets it."""

import json
import re
import shutil
import subprocess
import sysconfig
from importlib.metadata import version

import pytest

from grader.api.init import init
from grader.cli.app import COMMANDS


@pytest.fixture
def exam(tmp_path):
    init(tmp_path)
    return tmp_path


@pytest.fixture
def run(exam):
    command = shutil.which("grader", path=sysconfig.get_path("scripts"))

    def call(line):
        done = subprocess.run([command, *line.split()], cwd=exam, capture_output=True, text=True, check=False)
        assert "Traceback" not in done.stderr
        return done.returncode, done.stdout, done.stderr

    return call


def test_the_help_lists_every_command_in_full(run):
    status, out, _ = run("--help")
    assert status == 0 and re.findall(r"^  (\w+)  ", out, re.MULTILINE) == COMMANDS
    assert "..." not in out.partition("Commands")[2]


def test_a_flag_is_shown_without_a_value(run):
    status, out, _ = run("grade --help")
    assert status == 0 and re.search(r"--marks-only +Leave out", out) and "bool" not in out


def test_the_version_is_that_of_the_package(run):
    assert run("--version") == (0, f"grader {version('grader')}\n", "")


@pytest.mark.parametrize(
    ("line", "cause"),
    [("grde", "grde"), ("grade rubric.yaml", "Missing argument"), ("solve absent.yaml", "no such file")],
)
def test_a_bad_call_exits_with_2(run, line, cause):
    status, out, err = run(line)
    assert (status, out) == (2, "") and cause in err


@pytest.mark.parametrize(
    "line", ["grade rubric.yaml submissions --out out --json", "solve rubric.yaml --out out"]
)
def test_a_bad_rubric_exits_with_2_and_nothing_is_written(exam, run, line):
    rubric = exam / "rubric.yaml"
    rubric.write_text(rubric.read_text("utf-8").replace("method: stiffness", "method: stifness"), "utf-8")
    before = set(exam.rglob("*"))
    status, out, err = run(line)
    assert (status, out, set(exam.rglob("*"))) == (2, "", before)
    assert re.match(r"rubric\.yaml, line \d+: .*did you mean stiffness", err)


def test_one_bad_file_exits_with_1_and_the_rest_are_graded(exam, run):
    (exam / "submissions/cut short.xlsx").write_bytes(b"PK\x03\x04")
    status, out, err = run("grade rubric.yaml submissions --json")
    assert status == 1 and "submissions/cut short.xlsx" in err
    assert [student["id"] for student in json.loads(out)["students"]] == ["1001", "1002", "1003"]
    assert sorted(path.stem for path in (exam / "reports/students").iterdir()) == ["1001", "1002", "1003"]


@pytest.mark.parametrize(
    ("line", "key"),
    [("solve rubric.yaml --out out", "questions"), ("check rubric.yaml submissions/1002.yaml", "students")],
)
def test_with_json_nothing_else_is_on_standard_output(run, line, key):
    status, out, _ = run(f"{line} --json")
    assert status == 0 and json.loads(out)[key]
