"""Which cells of a sheet are inked. A row of cells is the bits of one integer, which keeps a search quick."""

from collections.abc import Sequence
from itertools import pairwise

CELL = 4  # pixels
_MARGIN = 2048  # pixels, to keep the number of every row and column positive

Cells = list[tuple[int, int]]  # a row, and the columns in it


class Ink:
    def __init__(self) -> None:
        self.rows: dict[int, int] = {}

    def add(self, cells: Cells) -> None:
        rows = self.rows
        for row, columns in cells:
            rows[row] = rows.get(row, 0) | columns

    def count(self, cells: Cells) -> int:
        rows, found = self.rows, 0
        for row, columns in cells:
            found += (rows.get(row, 0) & columns).bit_count()
        return found


def cells_within(centre: complex, half: complex) -> Cells:
    low, high = _in_cells(centre - half), _in_cells(centre + half)
    columns = _between(low.real, high.real)
    return [(row, columns) for row in range(int(low.imag), int(high.imag) + 1)]


def cells_along(points: Sequence[complex]) -> Cells:
    cells = []
    for low, high in pairwise(map(_in_cells, points)):
        if low.imag > high.imag:
            low, high = high, low
        x, last = low.real, int(high.imag)
        for row in range(int(low.imag), last):
            leaves_at = low.real + (high.real - low.real) * (row + 1 - low.imag) / (high.imag - low.imag)
            cells.append((row, _between(x, leaves_at)))
            x = leaves_at
        cells.append((last, _between(x, high.real)))
    return cells


def _in_cells(point: complex) -> complex:
    return (point + _MARGIN * (1 + 1j)) / CELL


def _between(first: float, last: float) -> int:
    if first > last:
        first, last = last, first
    return (2 << int(last)) - (1 << int(first)) if first > 0 else 0
