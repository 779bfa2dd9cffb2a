"""What `grade` gives back."""

from collections.abc import Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from grader.intake.script import Refusal
from grader.records.graded import Graded, Move

if TYPE_CHECKING:
    import pandas as pd


class Results:
    """A graded class. Its tables are made when they are first asked for."""

    def __init__(self, graded: Graded, out: Path | None = None, warnings: Sequence[str] = ()) -> None:
        self.graded = graded
        self.out = out  # None where nothing was written
        self.refusals: list[Refusal] = list(graded.refusals)
        self.notices: list[str] = [*graded.notices, *warnings]
        self.absent: list[str] = [student.id for student in graded.absent]
        self.moves: list[Move] = list(graded.moves)

    @cached_property
    def marks(self) -> "pd.DataFrame":
        """A row for each student, as in `marks.csv`."""
        from grader.reporting.tables import marks_table

        return marks_table(self.graded)

    @cached_property
    def steps(self) -> "pd.DataFrame":
        """A row for each step that was written or that carries marks."""
        from grader.reporting.tables import steps_table

        return steps_table(self.graded)

    def __repr__(self) -> str:
        counts = f"{len(self.graded)} graded, {len(self.refusals)} refused, {len(self.absent)} absent"
        return f"<Results of {self.graded.exam.title!r}: {counts}>"
