"""The vector or matrix that a term stands for, with its common factor and without its borders."""

import re
from typing import NamedTuple

from grader.intake.transcripts.page.plain import CLOSE, NEXT_CELL, NEXT_ROW, OPEN, addends, split, unwrapped

Rows = list[list[str]]

_MATRIX = re.compile(rf"[\[({{]?\s*{OPEN}([^{OPEN}{CLOSE}]*){CLOSE}\s*[\])}}]?(\^T\b|\^\(-1\)|')?")
_SIZE = re.compile(rf"(?<=[{CLOSE}\])])_\{{\(?\s*\w\s*[×x*]\s*\w\s*\)?\}}")
_NUMBERED_ABOVE = re.compile(
    rf"{OPEN}{OPEN}?[\d\s(){NEXT_CELL}\u2003]+{CLOSE}?{NEXT_ROW}({OPEN}[^{OPEN}{CLOSE}]*{CLOSE}){CLOSE}"
)
_ZERO_VECTOR = re.compile(rf"\s*\+\s*{OPEN}0(?:{NEXT_ROW}0)*{CLOSE}$")
_TAG = re.compile(r"\(\d+\)|\d[x*]|[①-⑳]|")
_HEADING = re.compile(r"\(?\d\d?\)?|[①-⑳]|[^\W\d]+_?\w{0,2}(?:\s*=\s*1)?|")
_NEXT_ROW, _NEXT_CELL = re.compile(NEXT_ROW), re.compile(NEXT_CELL)


class Grid(NamedTuple):
    rows: Rows
    inverted: bool = False

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.rows), max(map(len, self.rows))

    @property
    def cells(self) -> list[str]:
        return [cell for row in self.rows for cell in row]

    def transposed(self) -> "Grid":
        return Grid([list(column) for column in zip(*self.rows, strict=False)])

    def fitted(self, shape: tuple[int, ...]) -> "Grid | None":
        """This grid in the given shape, once any rows and columns of headings are taken off."""
        rows = self.rows
        if len(shape) == 1:
            if 1 in self.shape and len(self.cells) == shape[0]:
                return self
            shape = (shape[0], 1)
        height, width = shape
        if len(rows) == height + 1 and _are_headings(rows[0]):
            rows = rows[1:]
        if len(rows) != height:
            return None
        while min(map(len, rows)) > width:
            if _are_headings([row[-1] for row in rows]):
                rows = [row[:-1] for row in rows]
            elif _are_headings([row[0] for row in rows]):
                rows = [row[1:] for row in rows]
            else:
                return None
        return Grid(rows, self.inverted) if all(len(row) == width for row in rows) else None


class Product(NamedTuple):
    """Matrices side by side, and the scalar text before and after them."""

    grids: list[Grid]
    before: str
    after: str


def read_product(term: str) -> Product | None:
    """None for a term without a matrix, for a sum of matrices, and for a determinant or an adjoint."""
    term = _ZERO_VECTOR.sub("", _NUMBERED_ABOVE.sub(r"\1", _SIZE.sub("", unwrapped(term))))
    found = list(_MATRIX.finditer(term))
    if not found or len(addends(term)) > 1 or re.search(r"det|adj|inv|\|", _MATRIX.sub("", term), re.I):
        return None
    grids: list[Grid] = []
    for matrix in found:
        rows = [[cell.strip() for cell in split(row, _NEXT_CELL)] for row in split(matrix[1], _NEXT_ROW)]
        grid = Grid(rows).transposed() if matrix[2] in ("^T", "'") else Grid(rows, matrix[2] == "^(-1)")
        if not (grids and _numbers_rows(grid, grids[-1])):
            grids.append(grid)
    before, *rest = (text.strip(" ×·*.,") for text in _MATRIX.split(term)[::3])
    return Product(grids, before, " ".join(text for text in rest if text))


def _numbers_rows(grid: Grid, previous: Grid) -> bool:
    """Whether a column only numbers the rows of the matrix on its left."""
    size = len(grid.cells)
    if 1 in grid.shape and size > 3 and previous.shape == (size, size) and _are_numbers_of_rows(grid.cells):
        return True
    if grid.shape[1] != 1:
        return False
    is_column = previous.shape[1] == 1
    return all(_TAG.fullmatch(cell) or (is_column and re.fullmatch(r"\d\d?", cell)) for cell in grid.cells)


def _are_numbers_of_rows(cells: list[str]) -> bool:
    return _are_headings(cells) and all(cell.isdecimal() for cell in cells)


def _are_headings(cells: list[str]) -> bool:
    written = [cell for cell in cells if cell]
    return all(map(_HEADING.fullmatch, cells)) and len(set(written)) == len(written) and "0" not in written
