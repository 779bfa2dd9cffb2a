"""A step's own value: its formula on the student's earlier values, and how far rounding could move it."""

from collections.abc import Collection, Mapping
from functools import cached_property
from typing import Any

import numpy as np

from grader.marking.entry import Entry
from grader.marking.reference import Reference
from grader.working.expr import Const, Datum, Expr, Sum
from grader.working.floats import Evaluation, Floats, Indices, Inputs, Mask
from grader.working.linear import System
from grader.working.steps import Step


class Board:
    """What a class wrote for one question, beside the reference."""

    def __init__(self, reference: Reference, entries: dict[Step, Entry]) -> None:
        self.reference, self.entries = reference, entries
        self.choices: dict[str, Indices] = {}

    def to_two_decimals(self, students: Indices) -> Mask:
        """Who writes two decimals and no more, and so rounds a small value to under three figures."""
        finest = np.full(len(students), np.inf)
        for entry in self.entries.values():
            place = entry.digits(students)[0] * np.abs(entry.shown[students])
            finest = np.fmin(finest, np.where(place > 0, place, np.inf))
        return np.isclose(finest, 0.01)


class Own(Evaluation):
    """Formulas on some students' values. A step that they left blank is worked from those before it.

    `target` is the step being judged, which can't be evidence for itself through a twin. An entry that is
    `reworked` is taken at its own value, one that is `hidden` as blank, and a node that is `replaced` as given.
    """

    def __init__(
        self,
        board: Board,
        students: Indices,
        target: Entry | None = None,
        *,
        reworked: Mapping[Entry, Mask] | None = None,
        hidden: Collection[Step] = (),
        replaced: Mapping[Expr, Floats] | None = None,
    ) -> None:
        super().__init__(Inputs(choices={key: chosen[students] for key, chosen in board.choices.items()}))
        self.board, self.students, self.target, self.hidden = board, students, target, hidden
        self.reworked = reworked or {}
        self.replaced = replaced or {}
        self.used: dict[Expr, Mask] = {}  # the steps that were met, and who wrote each
        self.leaves: set[Expr] = set()

    def value(self, formula: Expr) -> Floats:
        return np.broadcast_to(self(formula), (self.board.reference.points, len(self.students)))

    def known(self, node: Expr) -> Any:
        value = self.replaced.get(node)
        if value is None and (node.pure or type(node) is Datum) and type(node) is not System:
            value = self.board.reference(node, self.students)
        elif value is None and type(node) is Step and (entry := self.board.entries.get(node)):
            if node not in self.used:
                self.used[node] = self._present(entry)
            value = self._taken(entry) if self.used[node].all() else None
        if value is not None:
            self.leaves.add(node)
        return value

    def computed(self, node: Expr) -> Any:
        value = super().computed(node)
        if type(node) is Step and node in self.used and self.used[node].any():
            return np.where(self.used[node], self._taken(self.board.entries[node]), value)
        return value

    def _present(self, entry: Entry) -> Mask:
        present: Mask = entry.has[self.students] & (entry.step not in self.hidden)
        if self.target is not None:
            present &= entry.source[self.students] != self.target.number
        return present

    def _taken(self, entry: Entry) -> Floats:
        value = entry.value[:, self.students]
        return (
            np.where(self.reworked[entry], entry.own[:, self.students], value)
            if entry in self.reworked
            else value
        )

    def frontier(self) -> list[tuple[Entry, Mask]]:
        """The entries that have been met so far, in the order of the working, with who wrote each."""
        met = sorted((node for node in self.used if isinstance(node, Step)), key=lambda node: node.serial)
        return [(self.board.entries[step], self.used[step]) for step in met]


class Influence:
    """How much each earlier value moves one formula: its derivatives, by one sweep back through the graph."""

    def __init__(self, own: Own, formula: Expr) -> None:
        self.own, self.value = own, own.value(formula)
        self.weights: dict[Expr, Floats] = {formula: np.ones(self.value.shape)}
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
        frontier = self.own.frontier()
        return [
            (entry, used, self.weights[entry.step]) for entry, used in frontier if entry.step in self.weights
        ]

    def span(self) -> tuple[Floats, Floats]:
        """The least and the most, with each earlier value as written or as kept in the calculator."""
        low, high = self.value.copy(), self.value.copy()
        with np.errstate(all="ignore"):
            for entry, used, weight in self.reached:
                shift = np.where(used, weight * entry.drift[:, self.own.students], 0)
                low += np.fmin(shift, 0)
                high += np.fmax(shift, 0)
        return low, high

    def rounding(self, chosen: Indices) -> Floats:
        """The likely error from rounding each part that was not entered: their root sum of squares."""
        own, first = self.own, self.own.board.reference.compared.start
        parts = [n for n in self.weights if type(n) is Step or n in self.terms or n.pure]
        squares = np.zeros((len(self.value), len(chosen)))
        parts = [n for n in parts if type(n) is not Datum and not (n in own.used and own.used[n].all())]
        coarse = own.board.to_two_decimals(own.students[chosen]) if parts else None
        with np.errstate(all="ignore"):
            for node in parts:
                value = own.value(node)[:, chosen]
                error = _rounding_error(value[first], coarse) * value * self.weights[node][:, chosen]
                squares += np.where(own.used[node][chosen], 0, error**2) if node in own.used else error**2
        return np.sqrt(squares)


def _rounding_error(value: Floats, to_two_decimals: Mask | None) -> Floats:
    """Half the third figure, as a share of the value. A value that has no more figures loses nothing."""
    size = np.abs(value)
    place = 10 ** (np.floor(np.log10(size)) - 2)
    place = np.where(
        to_two_decimals if to_two_decimals is not None else False, np.clip(0.01, place, 10 * place), place
    )
    digits = size / place
    return np.where(np.abs(digits - np.round(digits)) > 1e-6, 0.5 / digits, 0)
