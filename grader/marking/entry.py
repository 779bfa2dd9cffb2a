"""One step across a class: what each student wrote, and how it stands."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from grader.marking.columns import Column
from grader.methods.scheme import Rule
from grader.notation.values import EXACT_FIGURES, digits_of
from grader.working.floats import Floats, Indices, Mask
from grader.working.steps import Step


class Code(IntEnum):
    """A verdict, in the form that arrays hold."""

    BLANK = 0
    CORRECT = 1
    CARRIED = 2
    WRONG = 3
    REVIEW = 4


class Entry:
    """Arrays have a column for each student, and those of values a row for each sample point."""

    def __init__(self, step: Step, rule: Rule, number: int, points: int, column: Column) -> None:
        count = len(column.texts)
        self.step, self.rule, self.column = step, rule, column
        self.number = number  # its bit in `roots`

        # The reading.
        self.value = np.full((points, count), np.nan)  # as later steps use it
        self.shown = np.full(count, np.nan)  # as it was written, at point 0
        self.has = np.zeros(count, dtype=bool)  # a value, whether written here or as a twin
        self.source = np.full(count, number)  # the entry that it was written in
        self.doubted = np.zeros(count, dtype=bool)
        self.unreadable = np.zeros(count, dtype=bool)
        self.scale: Floats | None = None  # the script's own factor, by which `value` has been divided
        self.unconverted: dict[int, float] = {}  # the share of the value that its number is, without the unit
        self.notes: dict[int, str] = {}
        self.grain, self.figures = np.full(count, np.nan), np.full(count, EXACT_FIGURES)

        # The judgement.
        self.standing = np.zeros(count, dtype=np.int8)  # if the reading is right
        self.verdict = self.standing  # once doubts have had their say
        self.own = np.full((points, count), np.nan)
        self.drift = np.zeros((points, count))  # from the value written to the one kept in the calculator
        self.roots: NDArray[np.object_] = np.zeros(
            count, dtype=object
        )  # the wrong steps behind `own`, as bits
        self.on_doubt = np.zeros(count, dtype=bool)  # whether `own` rests on a value that is in doubt
        self.strained = np.zeros(count, dtype=bool)  # whether only a great deal of rounding explains it
        self.missing = np.zeros(count, dtype=bool)
        self.marks = np.zeros(count)

    @property
    def written(self) -> Mask:
        written: Mask = self.has & (self.source == self.number)
        return written

    def digits(self, students: Indices) -> tuple[Floats, NDArray[np.int64]]:
        """The grain and the figures. Those of plain numbers are counted only when they are needed."""
        uncounted = students[np.isnan(self.grain[students]) & self.has[students]]
        if len(uncounted):
            texts = self.column.texts
            self.grain[uncounted], self.figures[uncounted] = digits_of([texts[s] for s in uncounted.tolist()])
        return self.grain[students], self.figures[students]

    def note(self, students: Indices, words: str) -> None:
        self.notes |= dict.fromkeys(students.tolist(), words)


def blank_column(count: int) -> Column:
    return Column([""] * count, np.full(count, -1))
