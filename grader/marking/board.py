"""What a class wrote for one question, beside the reference, and what that shows of each student's habits."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from grader.marking.entry import Code, Entry
from grader.marking.reference import Reference
from grader.working.expr import Expr
from grader.working.floats import Floats, Indices, Mask
from grader.working.steps import Step


class Habits(NamedTuple):
    two_decimals: Mask  # and no more, so that a value below 1 has only two figures
    cutting: Floats  # 2 for a script seen to cut digits off, 0 for one seen to round, and otherwise 1


class Board:
    def __init__(self, reference: Reference, entries: dict[Step, Entry], count: int) -> None:
        self.reference, self.entries, self.count = reference, entries, count
        self.choices: dict[str, Indices] = {}
        self.guessed: dict[str, Mask] = {}  # whose choice rests on too few values
        self.scales: dict[Expr, Floats] = {}  # each script's own factor on a step, written or not
        # Values judged so far.
        self.wrong, self.correct, self.carried, self.loose = np.zeros((4, count), dtype=np.intp)

    def tally(self, entry: Entry) -> None:
        standing = entry.standing * entry.written
        self.wrong += standing == Code.WRONG
        self.correct += standing == Code.CORRECT
        self.carried += standing == Code.CARRIED
        self.loose += entry.loose & entry.written

    def in_earnest(self, students: Indices) -> Mask:
        """Whose values so far look worked. Among guesses, generous readings would match only by chance."""
        return np.asarray(self.wrong[students] <= 1 + 2 * (self.correct[students] + self.carried[students]))

    def fewest_figures(self, entry: Entry, students: Indices) -> Floats:
        """In any earlier value that had to be rounded, or else in this one."""
        fewest = np.full(len(students), np.inf)
        for earlier in (e for e in self.entries.values() if e.number < entry.number and e.has.any()):
            right = self.reference(earlier.step, students)[-1]
            rounded = np.abs(earlier.value[-1, students] - right) > 1e-9 * np.abs(right)
            fewest = np.where(rounded, np.fmin(fewest, earlier.digits(students)[1]), fewest)
        return np.where(np.isinf(fewest), entry.digits(students)[1], fewest)

    @cached_property
    def habits(self) -> Habits:
        finest, cut_off = (
            np.full(self.count, np.inf),
            np.zeros(self.count, dtype=np.int32),
        )
        with np.errstate(all="ignore"):
            for entry in (entry for entry in self.entries.values() if entry.written.any()):
                size, grain = np.abs(entry.shown), entry.digits(slice(None))[0]
                np.fmin(finest, grain * size, out=finest, where=(grain > 0) & (size >= 0.1))
                short = (self.reference(entry.step)[-1] / entry.value[-1] - 1) / grain  # in last places
                cut_off += (short > 0.5) & (short < 1)
                cut_off -= (short > -0.5) & (short < -1e-6)
        return Habits(np.abs(finest - 0.01) < 1e-9, np.sign(cut_off) + 1.0)
