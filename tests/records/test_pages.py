import re

import pytest

from grader.records.pages import page_names


@pytest.mark.parametrize("id", ["1001", "00123", "s1@example.edu", "ab-12_c", "A.B"])
def test_an_ordinary_id_names_its_own_page(id):
    assert page_names([id, "other"])[id] == id


@pytest.mark.parametrize(
    "id",
    [
        "../../x",
        "/etc/x",
        "a\\b",
        "C:x",
        "..",
        ".hidden",
        "",
        "NUL",
        "com1.a",
        "x.",
        "x\n",
        "é" * 300,
        "\ud800",
    ],
)
def test_no_id_chooses_a_path(id):
    assert re.fullmatch(r"[A-Za-z0-9-]{1,40}~[0-9a-f]{16}", page_names([id])[id])


def test_no_two_students_share_a_page_on_a_disk_that_ignores_case():
    ids = ["ab1", "AB1", "a/b", "a b", "a-b", "李", "王", page_names(["a/b"])["a/b"]]
    assert len({stem.casefold() for stem in page_names(ids).values()}) == len(ids)
