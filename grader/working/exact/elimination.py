"""Simultaneous equations and determinants, in exact numbers."""

from collections.abc import Sequence

from flint import fmpq, fmpq_mat

from grader.working.exact.field import NoClosedForm, Number, inverse, size

# In products of two terms, so that the same rubric gives up at the same place on any machine.
MOST_EFFORT = 3_000_000

Row = dict[int, Number]  # only the entries that are not zero


def solution(entries: Sequence[Number], order: int) -> list[Number]:
    """`entries` are the matrix, row by row, and then the right-hand side."""
    matrix, right = entries[: order**2], entries[order**2 :]
    if all(type(entry) is fmpq for entry in entries):
        return list(fmpq_mat(order, order, matrix).solve(fmpq_mat(order, 1, right)).entries())
    rows = _rows(matrix, order)
    for row, known in zip(rows, right, strict=True):
        if known:
            row[order] = known
    work = _Elimination(rows)
    if not work.triangulate():
        raise ZeroDivisionError
    for i in reversed(range(order)):
        work.clear(i, rows[:i])
    return [row.get(order, fmpq(0)) for row in rows]


def determinant(entries: Sequence[Number], order: int) -> Number:
    if all(type(entry) is fmpq for entry in entries):
        return fmpq_mat(order, order, entries).det()
    value = fmpq(1)
    for pivot in _Elimination(_rows(entries, order)).triangulate() or [fmpq(0)]:
        value = value * pivot
    return value


def _rows(matrix: Sequence[Number], order: int) -> list[Row]:
    return [{j: entry for j in range(order) if (entry := matrix[i * order + j])} for i in range(order)]


class _Elimination:
    def __init__(self, rows: list[Row]) -> None:
        self.rows = rows
        self.effort = 0

    def triangulate(self) -> list[Number]:
        """Leaves a diagonal of ones, unwritten. Gives the signed pivots, or none if it is singular."""
        rows, pivots = self.rows, []
        for i in range(len(rows)):
            if not (candidates := [r for r in range(i, len(rows)) if i in rows[r]]):
                return []
            best = min(candidates, key=lambda r: (len(rows[r]), size(rows[r][i])))
            rows[i], rows[best] = rows[best], rows[i]
            pivot = rows[i].pop(i)
            pivots.append(pivot if best == i else -pivot)
            reciprocal = inverse(pivot)
            rows[i] = {j: self._times(entry, reciprocal) for j, entry in rows[i].items()}
            self.clear(i, rows[i + 1 :])
        return pivots

    def clear(self, column: int, rows: list[Row]) -> None:
        for row in rows:
            if column in row:
                factor = -row.pop(column)
                for j, entry in self.rows[column].items():
                    row[j] = row.get(j, fmpq(0)) + self._times(factor, entry)
                    if not row[j]:
                        del row[j]

    def _times(self, left: Number, right: Number) -> Number:
        self.effort += size(left) * size(right)
        if self.effort > MOST_EFFORT:
            raise NoClosedForm
        return left * right
