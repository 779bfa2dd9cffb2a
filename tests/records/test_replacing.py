import errno
from pathlib import Path

import pytest

from grader.errors import GraderError
from grader.records.files import write_whole
from grader.records.replacing import replacing

EARLIER = {"marks.csv": "old", "marks.xlsx": "old", "students/1.html": "old", "students/mine.txt": "mine"}


def contents(folder):
    return {
        path.relative_to(folder).as_posix(): path.read_text() for path in folder.rglob("*") if path.is_file()
    }


@pytest.fixture
def folder(tmp_path):
    for name, text in EARLIER.items():
        write_whole(tmp_path / "out" / name, text.encode())
    return tmp_path / "out"


def publish(folder, obsolete=("students/1.html",), inputs=()):
    with replacing(folder) as replacement:
        for name in ("marks.csv", "marks.xlsx", "students/2.html"):
            write_whole(replacement.draft / name, b"new")
        replacement.publish(obsolete, inputs)


def test_only_the_obsolete_files_are_removed(folder):
    publish(folder)
    new = dict.fromkeys(["marks.csv", "marks.xlsx", "students/2.html"], "new")
    assert contents(folder) == new | {"students/mine.txt": "mine"}


def test_a_workbook_that_is_open_leaves_all_as_it_was(folder, monkeypatch):
    move = Path.replace

    def move_unless_open(source, target):
        if folder / "marks.xlsx" in (source, target):
            raise PermissionError(errno.EACCES, "Permission denied")
        return move(source, target)

    monkeypatch.setattr(Path, "replace", move_unless_open)
    with pytest.raises(GraderError, match=r"marks\.xlsx could not be written.*close it"):
        publish(folder)
    assert contents(folder) == EARLIER


def test_a_full_disk_leaves_all_as_it_was(folder):
    with pytest.raises(GraderError, match="No space left"), replacing(folder) as replacement:
        write_whole(replacement.draft / "marks.csv", b"new")
        raise OSError(errno.ENOSPC, "No space left on device")
    assert contents(folder) == EARLIER


def test_a_folder_in_a_files_place_is_not_removed(folder):
    write_whole(folder / "students/2.html/notes.txt", b"mine")
    with pytest.raises(GraderError, match=r"2\.html could not be written"):
        publish(folder)
    assert contents(folder) == EARLIER | {"students/2.html/notes.txt": "mine"}


def test_an_input_is_never_written_over(folder):
    with pytest.raises(GraderError, match="is an input"):
        publish(folder, inputs=[folder / "marks.csv"])
    assert contents(folder) == EARLIER


def test_an_edited_list_of_files_removes_nothing_outside_the_folder(folder):
    write_whole(outside := folder.parent / "thesis.txt", b"mine")
    publish(folder, obsolete=["../thesis.txt", str(outside)])
    assert outside.exists()
