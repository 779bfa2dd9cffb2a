"""`marks.csv`, and marks as every spreadsheet shows them."""

import pandas as pd

from grader.notation.printing import marks_text
from grader.reporting.spreadsheets.cells import inert, storable


def as_marks(column: pd.Series) -> pd.Series:
    """As the students' reports print them, so that no two outputs disagree. NaN stays NaN."""
    return column.map({marks: marks_text(marks) for marks in column.dropna().unique().tolist()})


def marks_csv(marks: pd.DataFrame) -> bytes:
    """UTF-8. Text that a spreadsheet would run as a formula follows an apostrophe."""
    columns = [
        as_marks(column) if column.dtype == float else column.map(_cell) for _, column in marks.items()
    ]
    headings = [_cell(heading) for heading in marks.columns]
    return pd.concat(columns, axis=1).to_csv(header=headings, index=False, lineterminator="\n").encode()


def _cell(text: str) -> str:
    return inert(storable(text))
