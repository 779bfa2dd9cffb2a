"""Simultaneous equations, as nodes of the graph."""

from collections.abc import Sequence
from decimal import Decimal
from functools import reduce

from grader.working.expr import PRECISE, Expr, cancelled

Matrix = Sequence[Sequence[Expr]]


class System(Expr):
    """Its operands are the matrix, row by row, and then the right-hand side."""

    __slots__ = ("size",)

    def __init__(self, matrix: Matrix, right: Sequence[Expr]) -> None:
        super().__init__((*(entry for row in matrix for entry in row), *right), Decimal("NaN"))
        self.size = len(right)


class Unknown(Expr):
    """One unknown of the `System` that is its operand."""

    __slots__ = ("index",)

    def __init__(self, system: System, index: int, probe: Decimal) -> None:
        super().__init__((system,), probe)
        self.index = index


class Determinant(Expr):
    __slots__ = ("size",)

    def __init__(self, matrix: Matrix) -> None:
        rows = [[entry.probe for entry in row] for row in matrix]
        super().__init__(tuple(entry for row in matrix for entry in row), _triangulate(rows))
        self.size = len(matrix)


def determinant(matrix: Matrix) -> Expr:
    if len(matrix) == 1:
        return matrix[0][0]
    if len(matrix) == 2:
        (a, b), (c, d) = matrix
        return a * d - b * c
    return Determinant(matrix)


def solve(matrix: Matrix, right: Sequence[Expr]) -> list[Expr]:
    if len(right) == 1:
        return [right[0] / matrix[0][0]]
    rows = [[entry.probe for entry in (*row, known)] for row, known in zip(matrix, right, strict=True)]
    _triangulate(rows)
    probes: list[Decimal] = []
    for i, row in reversed(list(enumerate(rows))):
        terms = [PRECISE.multiply(a, x).copy_negate() for a, x in zip(row[i + 1 : -1], probes, strict=True)]
        probes.insert(0, PRECISE.divide(cancelled([row[-1], *terms]), row[i]))
    system = System(matrix, right)
    return [Unknown(system, index, probe) for index, probe in enumerate(probes)]


def cramer(matrix: Matrix, right: Sequence[Expr], det: Expr) -> list[Expr]:
    """The solution by way of a determinant that was worked out first."""
    if len(right) == 2:
        (a, b), (c, d) = matrix
        return [(d * right[0] - b * right[1]) / det, (a * right[1] - c * right[0]) / det]
    true = determinant(matrix)
    return [unknown * true / det for unknown in solve(matrix, right)]


def _triangulate(rows: list[list[Decimal]]) -> Decimal:
    """Gaussian elimination in place. Gives the determinant."""
    pivots = [Decimal(1)]
    for i in range(len(rows)):
        best = max(range(i, len(rows)), key=lambda r: rows[r][i].copy_abs())
        rows[i], rows[best] = rows[best], rows[i]
        pivot = rows[i][i]
        if pivot.is_zero():
            return Decimal(0)
        pivots.append(pivot if best == i else pivot.copy_negate())
        for row in rows[i + 1 :]:
            if not row[i].is_zero():
                factor = PRECISE.divide(row[i], pivot).copy_negate()
                for j in range(i, len(row)):
                    if not rows[i][j].is_zero():
                        row[j] = cancelled([row[j], PRECISE.multiply(factor, rows[i][j])])
    return reduce(PRECISE.multiply, pivots)
