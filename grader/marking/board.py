"""What a class wrote for one question, beside the reference, and what that shows of each student's habits."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from grader.marking.entry import Code, Entry
from grader.marking.reference import Reference
from grader.working.floats import Indices, Mask
from grader.working.steps import Step


class Habits(NamedTuple):
    two_decimals: Mask  # and no more, so that a value below 1 has only two figures
    cuts_off: Mask  # rather than rounding


class Board:
    def __init__(self, reference: Reference, entries: dict[Step, Entry], count: int) -> None:
        self.reference, self.entries, self.count = reference, entries, count
        self.choices: dict[str, Indices] = {}
        self.wrong, self.correct, self.carried, self.loose = np.zeros(
            (4, count), dtype=np.intp
        )  # values judged so far

    def tally(self, entry: Entry) -> None:
        standing = entry.standing * entry.written
        self.wrong += standing == Code.WRONG
        self.correct += standing == Code.CORRECT
        self.carried += standing == Code.CARRIED
        self.loose += entry.loose & entry.written

    def in_earnest(self, students: Indices) -> Mask:
        """Whose values so far look worked. Among guesses, generous readings would match only by chance."""
        return np.asarray(self.wrong[students] <= 1 + 2 * (self.correct[students] + self.carried[students]))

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
        return Habits(np.abs(finest - 0.01) < 1e-9, cut_off > 0)
