"""Text tables and workbooks as rows of text, with nothing retyped and nothing shifted."""

from pathlib import Path

from grader.errors import GraderError
from grader.intake.encoding import decode
from grader.intake.kinds import WORKBOOKS, Kind, file_named, kind_of, read_bytes
from grader.intake.tables.delimited import HeaderTest, split_table
from grader.intake.tables.table import Dialect, Table
from grader.notation.encoding import check_encoding

__all__ = ["Dialect", "Table", "read_tables"]


def read_tables(path: Path, encoding: str | None = None, is_header: HeaderTest | None = None) -> list[Table]:
    """Every sheet of a workbook, or the one table of a text file, which has a `dialect` to write it back by.

    `is_header` helps to choose the separator: one that reveals a header is preferred.
    """
    check_encoding(encoding)
    with file_named(path):
        data = read_bytes(path)
        kind = kind_of(data)
        if kind in WORKBOOKS:
            from grader.intake.tables.workbook import read_workbook

            return read_workbook(data, kind, path.name)
        if kind is not Kind.TEXT:
            raise GraderError("it is not a table; give a CSV file or a workbook")
        return [split_table(decode(data, encoding), path.name, is_header)]
