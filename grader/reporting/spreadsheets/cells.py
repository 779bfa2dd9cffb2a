"""Text and marks that a spreadsheet will take as they are meant."""

import re

import pandas as pd

from grader.notation.printing import marks_text

LONGEST_TEXT = 32_767  # in a cell, counted in UTF-16 units
_UNSTORABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_LIKE_A_FORMULA = re.compile(r"\s*[=+\-@]")


def storable(text: str) -> str:
    """Without the characters that would spoil the file, and visibly cut if it is too long for a cell."""
    if not text.isprintable():
        text = _UNSTORABLE.sub("\ufffd", re.sub("\r\n?", "\n", text))
    if len(text) > LONGEST_TEXT // 2 and len(units := text.encode("utf-16-le")) > 2 * LONGEST_TEXT:
        return units[: 2 * LONGEST_TEXT - 20].decode("utf-16-le", errors="ignore") + " … [cut]"
    return text


def as_marks(column: pd.Series) -> pd.Series:
    """As the students' reports print them, so that no two outputs disagree. NaN stays NaN."""
    return column.map({marks: marks_text(marks) for marks in column.dropna().unique().tolist()})


def marks_csv(marks: pd.DataFrame) -> bytes:
    """UTF-8. Text that a spreadsheet would run as a formula follows an apostrophe."""
    columns = [
        as_marks(column) if column.dtype == float else column.map(_inert) for _, column in marks.items()
    ]
    headings = [_inert(heading) for heading in marks.columns]
    return pd.concat(columns, axis=1).to_csv(header=headings, index=False, lineterminator="\n").encode()


def _inert(text: str) -> str:
    return "'" + storable(text) if _LIKE_A_FORMULA.match(text) else storable(text)
