import pytest

from grader.errors import GraderError
from grader.rubric.directed import read_directed


@pytest.mark.parametrize(
    ("text", "read"),
    [
        ("B.y", "B.y"),
        ("− b . Y", "-B.y"),
        ("+a.RZ", "A.rz"),
        ("dB.n", "Bd.N"),
        ("-B.m", "-B.M"),
        ("D.y", "d.y"),
    ],
)
def test_a_students_spelling_is_forgiven(question, text, read):
    (redundant,) = read_directed([text], question().structure, "redundants")
    assert str(redundant) == read


@pytest.mark.parametrize(
    ("texts", "key", "words"),
    [
        (["C.y"], "redundants", "not a node"),
        (["Ad.N"], "redundants", "not a member"),
        (["B.x"], "redundants", "no support or spring holds B in x"),
        (["B.rz"], "redundants", "a bending moment is B.M"),
        (["B.y", "-B.y"], "redundants", "listed twice"),
        (["B.M"], "coordinates", "is a force"),
        (["B.z"], "coordinates", "not understood"),
        ([""], "coordinates", "not understood"),
    ],
)
def test_what_cannot_be_meant_is_refused(question, texts, key, words):
    with pytest.raises(GraderError, match=words):
        read_directed(texts, question().structure, key)
