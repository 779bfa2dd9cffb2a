"""A small exam, worked by hand.

Q1: two spans of 4 m, fixed at A, with 12 kN/m on AB. ADL = (wL²/12, 0) = (16, 0) and
S = EI [[2, 0.5], [0.5, 1]], so D = (-16, 8) / 1.75 EI.
Q2: wL²/8 = 37.5 kNm, and two thirds of that is 25 kNm.
"""

from pathlib import Path

import pytest

from grader.api.grade import grade

RUBRIC = """\
format: 1
title: Midterm
questions:
  - id: Q1
    marks: 10
    method: stiffness
    units: {force: kN, length: m}
    sign: clockwise
    symbols: [EI]
    nodes: {A: [0, 0], B: [4, 0], C: [8, 0]}
    members: {AB: {EI: EI}, BC: {EI: EI}}
    supports: {A: fixed, B: roller, C: roller}
    loads: [{member: AB, wy: -12}]
    coordinates: [B.rz, C.rz]
    steps: {ADL_1: 2, S: 4, D: 4}
  - id: Q2
    marks: 6
    method: formulas
    units: {force: kN, length: m}
    parameters: {w: 12 kN/m, L: 5 m}
    formulas: {moment: w * L^2 / 8, service: moment / 1.5}
  - id: Q3
    marks: 4
    method: essay
    points: [{marks: 1, says: Joints are held.}, {marks: 3, says: Then they are released.}]
"""
RIGHT = {
    "Q1": {"ADL_1": "16", "S": "EI [[2, 0.5], [0.5, 1]]", "D_1": "-9.143/EI", "D_2": "4.571/EI"},
    "Q2": {"moment": "37.5", "service": "25"},
    "Q3": {"text": ""},
}


class Course:
    def __init__(self, folder: Path):
        self.folder, self.rubric = folder, folder / "rubric.yaml"
        self.scripts, self.out = folder / "scripts", folder / "out"
        self.rubric.write_text(RUBRIC)
        self.scripts.mkdir()

    def hand_in(self, student, file=None, **instead):
        """A script that is right, but for the steps given."""
        lines = [f'student: "{student}"', "answers:"]
        for question, steps in RIGHT.items():
            lines += [
                f"  {question}:",
                *(f'    {step}: "{instead.get(step, steps[step])}"' for step in steps),
            ]
        self.write(f"scripts/{file or student}.yaml", "\n".join(lines))

    def write(self, name, text):
        (self.folder / name).write_text(text, "utf-8")
        return self.folder / name

    def edit_rubric(self, old, new):
        self.rubric.write_text(self.rubric.read_text().replace(old, new))

    def grade(self, marks_only=True, **options):
        return grade(self.rubric, self.scripts, self.out, marks_only=marks_only, **options)

    def files(self):
        return {
            path.relative_to(self.out).as_posix(): path.read_bytes()
            for path in self.out.rglob("*")
            if path.is_file()
        }


@pytest.fixture
def course(tmp_path):
    return Course(tmp_path)
