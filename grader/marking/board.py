"""What a class wrote for one question, beside the reference, and what that shows of each student's habits."""

import numpy as np

from grader.marking.entry import Code, Entry
from grader.marking.reference import Reference
from grader.working.floats import Indices, Mask
from grader.working.steps import Step


class Board:
    def __init__(self, reference: Reference, entries: dict[Step, Entry]) -> None:
        self.reference, self.entries, count = reference, entries, reference.count
        self.choices: dict[str, Indices] = {}
        self.wrong, self.correct, self.carried = np.zeros((3, count), dtype=np.intp)  # values judged so far
        self._two_decimals, self._cuts_off, self._studied = np.zeros((3, count), dtype=bool)

    def tally(self, entry: Entry) -> None:
        standing = entry.standing * entry.written
        self.wrong += standing == Code.WRONG
        self.correct += standing == Code.CORRECT
        self.carried += standing == Code.CARRIED

    def in_earnest(self, students: Indices) -> Mask:
        """Whose values so far look worked. Among guesses, generous readings would match only by chance."""
        return np.asarray(self.wrong[students] <= 1 + 2 * (self.correct[students] + self.carried[students]))

    def habits(self, students: Indices) -> tuple[Mask, Mask]:
        """Who writes two decimals and no more, and who cuts digits off rather than rounding."""
        new = students[~self._studied[students]]
        if len(new):
            self._study(new)
        return self._two_decimals[students], self._cuts_off[students]

    def _study(self, students: Indices) -> None:
        finest, cut_off = np.full(len(students), np.inf), np.zeros(len(students), dtype=np.intp)
        for entry in self.entries.values():
            size, grain = np.abs(entry.shown[students]), entry.digits(students)[0]
            finest = np.fmin(finest, np.where((grain > 0) & (size >= 0.1), grain * size, np.inf))
            right, value = self.reference(entry.step, students)[-1], entry.value[-1, students]
            with np.errstate(all="ignore"):
                short = (right / value - 1) / grain  # in units of the last place
            cut_off += (short > 0.5) & (short < 1)
            cut_off -= (short > -0.5) & (short < -1e-6)
        self._two_decimals[students] = np.abs(finest - 0.01) < 1e-9
        self._cuts_off[students], self._studied[students] = cut_off > 0, True
