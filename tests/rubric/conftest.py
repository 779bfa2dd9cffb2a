import pytest

from grader.rubric.reader import read_rubric

BEAM = """\
format: 1
title: Beams
questions:
  - id: Q1
    marks: 10
    method: stiffness
    units: {force: kN, length: m}
    symbols: [EI]
    parameters: {P: 30}
    nodes: {A: [0, 0], B: [7, 0], d: [13, 0]}
    members: {AB: {EI: EI}, Bd: {EI: 2 EI}}
    supports: {A: fixed, B: roller, d: roller}
    loads:
      - {member: AB, at: 3, fy: -P}
      - {member: Bd, wy: -2}
    coordinates: [B.rz]
    steps: {ADL: 2}
"""


@pytest.fixture
def written(tmp_path):
    """The path of the beam's rubric, with each `old` text replaced by the `new` after it."""

    def write(*edits, text=BEAM, encoding="utf-8"):
        for old, new in zip(edits[::2], edits[1::2], strict=True):
            assert old in text
            text = text.replace(old, new, 1)
        path = tmp_path / "rubric.yaml"
        path.write_bytes(text.encode(encoding))
        return path

    return write


@pytest.fixture
def question(written):
    """The last question of a sound rubric."""

    def read(*edits, **options):
        rubric, problems = read_rubric(written(*edits, **options))
        assert problems == []
        return rubric.questions[-1]

    return read
