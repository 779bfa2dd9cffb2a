"""Exact elimination among sparse linear equations, such as a structure's constraints or its statics."""

from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from grader.working.expr import ZERO, Expr, total

Row = dict[Any, Expr]  # the coefficient of each quantity in a sum

# A coefficient this much smaller than its neighbours is zero at the rubric's own parameters.
_TOO_SMALL_TO_DIVIDE_BY = Decimal("1e-7")


class Elimination:
    """Solves each equation (a row that sums to zero) for the earliest of `unknowns` that is left in it.

    So the latest unknowns are those that stay free. Any other key in a row is taken as known.
    """

    def __init__(self, unknowns: Iterable[Hashable], equations: Iterable[Row]) -> None:
        self.rank = {unknown: rank for rank, unknown in enumerate(unknowns)}
        self.solved: dict[Any, Row] = {}
        self.conditions: list[Row] = []  # what the equations demand of the knowns alone
        for equation in equations:
            self._take(self.expanded(equation))

    @property
    def free(self) -> list[Any]:
        return [unknown for unknown in self.rank if unknown not in self.solved]

    def expanded(self, row: Row) -> Row:
        """The same sum, in the free unknowns and the knowns."""
        result = {key: factor for key, factor in row.items() if key not in self.solved and not factor.is_zero}
        for key, factor in row.items():
            if key in self.solved:
                _add(result, self.solved[key], factor)
        return result

    def _take(self, row: Row) -> None:
        sizes = {key: factor.probe.copy_abs() for key, factor in row.items() if key in self.rank}
        if not sizes:
            self.conditions += [row] if row else []
            return
        floor = max(sizes.values()) * _TOO_SMALL_TO_DIVIDE_BY
        pivot = min((key for key, size in sizes.items() if size > floor), key=self.rank.__getitem__)
        divisor = -(row.pop(pivot) ** -1)
        solution = {key: factor * divisor for key, factor in row.items()}
        for earlier in self.solved.values():
            if pivot in earlier:
                _add(earlier, solution, earlier.pop(pivot))
        self.solved[pivot] = solution


def _add(row: Row, other: Row, times: Expr) -> None:
    for key, factor in other.items():
        row[key] = row.get(key, ZERO) + times * factor
        if row[key].is_zero:
            del row[key]


def value_of(row: Row, values: Mapping[Any, Expr]) -> Expr:
    """The sum, where a quantity with no value is zero."""
    return total(factor * values[key] for key, factor in row.items() if key in values)
