"""What a script is free to settle for itself: a scale factor, half of a matrix, where to stop a table."""

import numpy as np

from grader.marking.board import Board
from grader.marking.entry import Entry
from grader.marking.matching import plainly_right
from grader.marking.own import Own
from grader.working.expr import Choice
from grader.working.floats import Floats, Indices, Mask
from grader.working.steps import Scale, Twins

ENOUGH_TO_TELL = 4  # sums, to say where a table stopped
AGREEMENT = 0.02  # between two estimates of a factor, each from a rounded value


def _not_plainly_right(board: Board, entries: list[Entry]) -> Indices:
    astray = [entry.has & ~plainly_right(entry, board.reference) for entry in entries]
    return np.flatnonzero(np.any(astray, axis=0)) if entries else np.array([], dtype=int)


def divide_out(board: Board, scale: Scale) -> Indices:
    """Find each script's factor, and divide its values by it. Gives the students who have one."""
    entries = [board.entries[step] for step in scale.steps if step in board.entries and not step.is_zero]
    students = _not_plainly_right(board, entries)
    if not len(students):
        return students
    own = Own(board, students, hidden=set(scale.steps))
    values = np.array([entry.value[:, students] for entry in entries])  # by entry, point and student
    unscaled = np.array([own.value(entry.step) for entry in entries])
    grains = np.array([entry.digits(students)[0] for entry in entries])
    room = np.fmax(AGREEMENT, np.where(grains < 0.1, grains, 0))[:, None]
    # The first family is the starting point, and the rest was worked from it.
    votes = np.array([2 if entry.step.family == scale.steps[0].family else 1 for entry in entries])
    with np.errstate(all="ignore"):
        ratios = np.where(values == 0, np.nan, values / unscaled)

        def agreeing(factor: Floats | float) -> Mask:
            return np.asarray((np.abs(ratios / factor - 1) <= room)[:, board.reference.compared].all(axis=1))

        most, factor = votes @ agreeing(1.0), np.ones(values.shape[1:])
        present = np.isfinite(ratios[:, -1]).sum(axis=0)
        for i, candidate in enumerate((*scale.usual, *ratios), start=-len(scale.usual)):
            agree = agreeing(candidate)
            count = votes @ agree
            # One value is its own witness only where it is the starting point, or there is little else.
            alone = i < 0 or (scale.witnesses == 1 and entries[i].step.family == scale.steps[0].family)
            enough = (agree.sum(axis=0) >= 2) | alone | ((scale.witnesses == 1) & (present <= 2))
            better = (count > most) & enough & (scale.signed or np.all(np.asarray(candidate) > 0, axis=0))
            most = np.where(better, count, most)
            estimate = candidate if i < 0 else _estimate(entries, values, unscaled, agree)
            factor = np.where(better, estimate, factor)
    factors = np.ones(entries[0].value.shape)
    factors[:, students] = factor
    board.scales |= dict.fromkeys(scale.steps, factors)
    for entry in (board.entries[step] for step in scale.steps if step in board.entries):
        entry.scale = factors
        entry.value /= factors
    return np.asarray(students[factor[-1] != 1])


def _estimate(entries: list[Entry], values: Floats, unscaled: Floats, agree: Mask) -> Floats:
    """By least squares, over the earliest family that agrees: the rest was worked from it."""
    families = np.unique([entry.step.family for entry in entries], return_inverse=True)[1]
    counted = (agree & (families[:, None] == families[agree.argmax(axis=0)]))[:, None]
    return np.asarray(
        np.where(counted, values * unscaled, 0).sum(axis=0) / np.where(counted, unscaled**2, 0).sum(axis=0)
    )


def fill_twins(board: Board, twins: Twins) -> None:
    """A twin that was left blank takes the value of one that was written."""
    entries = [
        board.entries[step] for step in sorted(twins.signs, key=lambda s: s.serial) if step in board.entries
    ]
    for blank in (entry for entry in entries if not entry.has.all()):
        for other in entries:
            taken = other.has & ~(blank.has | blank.doubted | blank.unreadable)
            if taken.any():
                blank.take_from(other, twins.signs[blank.step] * twins.signs[other.step], taken)
            # What can't be read there may be the answer here, so its marks must wait too.
            unread = (other.doubted | other.unreadable) & ~(
                other.has | blank.has | blank.doubted | blank.unreadable
            )
            if unread.any():
                blank.source[unread] = other.number
                blank.twins.append((other, 1))


def choose(board: Board, key: str) -> None:
    """Find the option that each script took: the first, unless another fits its values far better."""
    sums = {e: e.step.formula for e in board.entries.values() if isinstance(e.step.formula, Choice)}
    sums = {entry: formula for entry, formula in sums.items() if formula.key == key}
    students = _not_plainly_right(board, [*sums])
    if not len(students):
        return
    own, misfit = Own(board, students), np.zeros((1, len(students)))
    with np.errstate(all="ignore"):
        for entry, formula in sums.items():
            options = np.array([own.value(option)[-1] for option in formula.operands])
            value, size = entry.value[-1, students], board.reference.size(entry.step, students)[-1]
            gaps = np.abs(options - value) / (
                entry.rule.tolerance * np.fmax(np.abs(value), 0.1 * size) + 1e-300
            )
            misfit = misfit + np.where(entry.has[students], np.log1p((4 * gaps) ** 2), 0)
    nearest = np.argmin(misfit, axis=0)
    tight = np.min(misfit, axis=0) < misfit[0] - 1
    board.choices[key] = np.zeros(board.count, dtype=np.intp)
    board.choices[key][students] = np.where(tight, nearest, 0)
    board.guessed[key] = np.sum([entry.written for entry in sums], axis=0) < ENOUGH_TO_TELL
