"""How much each earlier value moves a step's own value, and so how far honest rounding could move it."""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np

from grader.marking.entry import Entry
from grader.marking.own import Own
from grader.working.expr import Choice, Const, Expr, Product, Sum
from grader.working.floats import Floats, Indices, Mask
from grader.working.steps import Step

ROOM = 2.0  # times the root sum of squares of the roundings, each taken at its largest
UNSEEN = 0.005  # of the family's largest value, for the rounding in a working that has no steps at all
CARE_BY_FIGURES = (3, 4, 5), (1, 0.4, 0.15)  # how much of that room a script's terms get


class Influence:
    """A formula's derivatives, by one sweep back through the graph to the values that were written."""

    def __init__(self, own: Own, formula: Expr) -> None:
        self.own, self.formula, self.value = own, formula, own.value(formula)
        self.weights: dict[Expr, Floats] = {formula: np.ones(own.shape)}
        self.terms: set[Expr] = set()
        with np.errstate(all="ignore"):
            for node in sorted(own.values.keys() - own.leaves, key=lambda node: -node.serial):
                if node in self.weights:
                    self._pass_back(node)

    def _pass_back(self, node: Expr) -> None:
        own, weight = self.own, self.weights[node]
        if node in own.used:
            weight = np.where(own.used[node], 0, weight)
        operands = own.operands(node)
        for operand, part in zip(operands, own.partials(node, weight), strict=True):
            if type(operand) is not Const:
                self.weights[operand] = self.weights[operand] + part if operand in self.weights else part
        if type(node) is Sum:
            self.terms.update(operands)

    @cached_property
    def reached(self) -> list[tuple[Entry, Mask, Floats]]:
        """Each entry in the formula's reach, with who wrote it and its weight."""
        return [(e, used, self.weights[e.step]) for e, used in self.own.frontier() if e.step in self.weights]

    def largest_term(self) -> Floats:
        """The size of the value, or of its largest term where it is a sum, or a multiple of one."""
        sums = [node for node in (self.formula, *self.formula.operands) if type(node) is Sum]
        sums = [node for node in sums if node in self.weights and node not in self.own.leaves]
        largest = np.abs(self.value)
        with np.errstate(all="ignore"):
            for node in sums if type(self.formula) is Sum or len(sums) == 1 else ():
                for term in node.operands:
                    largest = np.fmax(largest, np.abs(self.weights[node] * self.own.values[term]))
        return largest

    def span(self) -> tuple[Floats, Floats]:
        """The least and the most, with each earlier value as written or as kept in the calculator."""
        low, high = self.value.copy(), self.value.copy()
        with np.errstate(all="ignore"):
            for entry, used, weight in self.reached:
                shift = np.where(used, weight * entry.drift.take(self.own.students, axis=1), 0)
                low += np.fmin(shift, 0)
                high += np.fmax(shift, 0)
        return low, high

    def slack(self, chosen: Indices, *, by_calculator: bool = False) -> tuple[Floats, Floats]:
        """How far below and above its span the value may fall, through what was rounded out of sight."""
        board, students, parts = self.own.board, self.own.students[chosen], [*self._parts()]
        two_decimals, cutting = board.habits.two_decimals[students], board.habits.cutting[students]
        with np.errstate(all="ignore"):
            number, effect = self._unentered(parts, chosen)
            errors = _half_a_digit(number) * effect
            # Whoever shows five figures may take 0.865 for a cosine, but doesn't round a sum's terms.
            figures = board.fewest_figures(self.own.target, students) if self.own.target else np.array(3.0)
            care = np.interp(figures, *CARE_BY_FIGURES)
            terms = [factor is None and type(node) is Product and not node.pure for node, factor in parts]
            errors[terms] *= CARE_BY_FIGURES[1][-1] if by_calculator else care
            likely = ROOM * np.sqrt((errors**2).sum(axis=0) + sum(e**2 for e in self._unknown(chosen)))
            cut = errors.sum(axis=0) * np.fmax(cutting, care)  # digits that are cut off all err the same way
            shortened = np.array(
                [
                    _to_two_decimals(number, way) * effect * who
                    for way, who in ((np.round, two_decimals), (np.trunc, two_decimals & (cutting > 1)))
                ]
            )
            below, above = (
                np.fmax(side * shortened, 0).max(axis=0, initial=0).sum(axis=0) for side in (-1, 1)
            )
            return likely + np.fmax(cut, 0) + below, likely + np.fmax(-cut, 0) + above

    def _unentered(self, parts: list[tuple[Expr, Expr | None]], chosen: Indices) -> tuple[Floats, Floats]:
        """For each part that was worked on the side: the number, and the effect of doubling it."""
        own, first = self.own, self.own.board.reference.compared.start

        def narrowed(values: Floats) -> Floats:
            return values.take(chosen, axis=-1) if values.ndim and values.shape[-1] > 1 else values

        number, effect = np.zeros((2, len(parts), own.shape[0], len(chosen)))
        for i, (node, divisor) in enumerate(parts):
            value = narrowed(own.values[node])
            number[i] = value if divisor is None else value / narrowed(own.values[divisor])
            effect[i] = narrowed(self.weights[node]) * value
            if node in own.used:
                effect[i] *= ~own.used[node][chosen]
        return number[:, first : first + 1], effect

    def _parts(self) -> Iterator[tuple[Expr, Expr | None]]:
        """Each node that a rounding moves in proportion, with any factor of it that is not rounded."""
        own = self.own
        for node in self.weights:
            is_blank_step = type(node) is Step and node not in own.leaves
            if is_blank_step or node.pure or (node in self.terms and type(node) is not Step):
                yield node, None
            if type(node) is Product and not node.pure and _has_coefficient(node):
                yield node, node.operands[-1]

    def _unknown(self, chosen: Indices) -> Iterator[Floats]:
        """The effect of what is not shown: kept digits, unseen working, and where a table stopped."""
        own, students = self.own, self.own.students[chosen]
        kept = np.where(own.board.habits.cutting[students] > 1, 0.6, 1 / 3)
        for entry, used, weight in self.reached:
            grain, figures = entry.digits(students)
            value, right = entry.value.take(students, axis=1), own.board.reference(entry.step, students)
            as_written = used & ~own.reworked.get(entry, np.False_)
            rounded = as_written[chosen] & (figures >= 2) & (np.abs(value - right) > 1e-9 * np.abs(right))
            yield np.where(rounded, grain * kept * weight[:, chosen] * value, 0)
        reference, target = own.board.reference, own.target and own.target.step
        for step in reference.route.working.unseen:
            if step is target and self.formula is step.formula:
                yield UNSEEN / ROOM * reference.size(step, students)
            elif step in self.weights:
                blank = ~own.used.get(step, np.zeros(own.shape[1], dtype=bool))[chosen]
                yield UNSEEN / ROOM * reference.size(step, students) * self.weights[step][:, chosen] * blank
        for node, weight in self.weights.items():
            if type(node) is Choice:
                guessed = own.board.guessed.get(node.key, np.ones(own.board.count, dtype=bool))[students]
                unsure = guessed | (node is not self.formula)
                earliest = np.broadcast_arrays(
                    *(own.board.reference(way, students) for way in node.operands[:3])
                )
                yield np.ptp(earliest, axis=0) / ROOM * weight[:, chosen] * unsure


def _has_coefficient(product: Product) -> bool:
    """As in 0.67 θ, where 4EI/L was worked out on the side."""
    *before, last = product.operands
    return type(last) in (Step, Sum) and (len(before) > 1 or type(before[0]) in (Const, Sum))


def _half_a_digit(number: Floats) -> Floats:
    """Half the third figure, as a share of the number. One that has no more figures loses nothing."""
    size = np.abs(number)
    digits = size / 10 ** (np.floor(np.log10(size)) - 2)
    return np.where(np.abs(digits - np.round(digits)) > 1e-6, 0.5 / digits, 0)


def _to_two_decimals(number: Floats, way: Callable[[Floats], Floats]) -> Floats:
    """The share by which a number of two figures changes. It is too large to guess at, and is worked out."""
    size = np.abs(number)
    return np.where((size >= 0.1) & (size < 1), way(size * 100 + 1e-7) / (size * 100) - 1, 0)
