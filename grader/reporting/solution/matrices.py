"""A vector or a matrix of steps: how its entries are worked, and then the whole of it."""

import numpy as np

from grader.reporting.solution.blocks import Block, Line, equation
from grader.reporting.solution.lines import MOST_COLUMNS, Lines, sources
from grader.reporting.solution.maths import SPACE, Maths, joined, name, row, whole, word
from grader.working.steps import Array

MOST_LINES = 24


def array_blocks(lines: Lines, array: Array, remarks: dict[str, str]) -> list[Block]:
    if array.is_vector or len(array.entries) == 1:
        shown = [step for step in array.entries if not step.vanishes or len(array.entries) == 1]
        blocks: list[Block] = [line for step in shown for line in lines.worked(step, remarks[step.name])]
        if not shown:
            blocks.append(equation(name(array.name), whole(0)))
        elif 1 < len(array.rows) <= MOST_COLUMNS:
            blocks.append(equation(name(array.name), lines.amounts.matrix(array.rows)))
        return blocks
    if len(array.rows[0]) > MOST_COLUMNS:
        size = f"{len(array.rows)} × {len(array.rows[0])}"
        return [
            Line([name(array.name)], remark=f"is {size}, too wide for a page; grader solve --all lists it")
        ]
    values = lines.amounts.matrix(array.rows)
    if product := _congruence(lines, array):
        return [equation(name(array.name), product, values)]
    worked = [
        step
        for i, steps in enumerate(array.rows)
        for step in steps[i if array.symmetric else 0 :]
        if not (step.vanishes or step.formula.pure)
    ]
    of_a_member = "_" in array.name
    if not of_a_member and len(worked) <= MOST_LINES:
        blocks = [line for step in worked for line in lines.worked(step, remarks[step.name])]
        return [*blocks, equation(name(array.name), values)]
    if worked and (pattern := _pattern(lines, array)):
        return [equation(name(array.name), pattern, values)]
    return [equation(name(array.name), values, remark=lines.worked_from(worked))]


def _pattern(lines: Lines, array: Array) -> Maths | None:
    """The matrix with a formula for each entry, if they are all short."""
    rows = []
    for steps in array.rows:
        entries = [whole(0) if step.vanishes else lines.written(step) for step in steps]
        short = [entry for entry in entries if entry and entry.leaves <= 6]
        if len(short) < len(entries):
            return None
        rows.append(joined("line", *short))
    return joined("matrix", *rows)


def _congruence(lines: Lines, array: Array) -> Maths | None:
    """`Tᵀ k T`, if that is what it is of the two matrices that it is worked from."""
    used = sources(step.formula for step in array.entries)
    if not all(step in lines.array_of for step in used):
        return None
    pair = list({lines.array_of[step].name: lines.array_of[step] for step in used}.values())

    def numbers(matrix: Array) -> np.ndarray:
        return np.array([[lines.amounts.values(step) for step in steps] for steps in matrix.rows])

    for inner, outer in (pair, pair[::-1]) if len(pair) == 2 else ():
        k, t, result = numbers(inner), numbers(outer), numbers(array)
        fits = inner.symmetric and t.shape == (len(k), len(result)) and array.symmetric
        if fits and np.allclose(t.T @ k @ t, result, rtol=1e-9, atol=1e-12 * np.abs(result).max()):
            turned = joined("raised", name(outer.name), word("T"))
            return row(turned, SPACE, name(inner.name), SPACE, name(outer.name))
    return None
