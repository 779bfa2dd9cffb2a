"""Folders that earlier releases wrote. They are never made afresh: a new format gets a new folder."""

import shutil
from pathlib import Path

import pytest

from grader.api.decide import reopen
from grader.api.export import export


@pytest.fixture(
    params=sorted(Path(__file__).with_name("stored").glob("format-*")), ids=lambda path: path.name
)
def stored(request, tmp_path):
    return shutil.copytree(request.param, tmp_path / "out")


def test_it_is_exported(stored, tmp_path):
    export(stored, "moodle", tmp_path / "upload.csv")
    assert (tmp_path / "upload.csv").read_text().splitlines()[1:] == ["8,10", "007,11"]


def test_it_is_marked_again_with_its_decisions_and_own_numbers(stored):
    graded = reopen(stored)
    assert graded.marks.tolist() == [[9, 0, 1], [2, 6, 3]]
    assert [ruling.applied for ruling in graded.rulings] == [True] * 4
    assert [student.name for student in graded.absent] == ["Cy Ode"]
    assert str(graded[1].questions[1].steps[1].place) == "scripts/class.csv, cell D2"
