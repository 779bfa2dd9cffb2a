"""The three rules, step by step, for a whole class at once.

1. A value that matches the reference is correct.
2. One that matches its own value is carried if a wrong step lies behind it, and otherwise correct.
3. Any other is wrong, and later steps go on from it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from grader.marking.entry import Code, Entry
from grader.marking.matching import Written, plainly_right, written
from grader.marking.own import Board, Influence, Own
from grader.working.expr import Expr
from grader.working.floats import Floats, Indices, Mask
from grader.working.steps import Step

ROUNDING_ROOM = 2.0  # times the likely error from parts that were rounded and not entered
BEYOND_DOUBT = 0.06  # of the family's largest value. Rounding that moves a value further needs a person's eye
BEYOND_ROUNDING = 0.5
MOST_MISCOPIED = 4  # with more wrong steps behind a value, not every mixture of them is tried
NO_EFFECT = 1e-10  # of the value

Roots = NDArray[np.object_]


class Trial(NamedTuple):
    """One formula, tried on some students' values."""

    own: Floats
    matches: Mask
    strained: Mask  # matches only if rounding moved it a long way
    roots: Roots
    influence: Influence


def judge(board: Board, entry: Entry) -> None:
    reference, step = board.reference, entry.step
    entry.standing[entry.has] = Code.CORRECT
    np.copyto(entry.drift, reference(step) - entry.value, where=entry.has)
    students = np.flatnonzero(entry.has & ~plainly_right(entry, reference))
    if not len(students):
        return
    values = written(entry, reference, students)
    rest = ~values.matches(reference(step, students))
    students, values = students[rest], values.of(rest)
    if not len(students):
        return

    first = attempt(board, entry, step.formula, students, values)
    entry.standing[students], entry.drift[:, students] = Code.WRONG, 0
    entry.own[:, students], entry.roots[students] = first.own, first.roots
    entry.on_doubt[students] = _rests_on_doubt(first.influence)
    _accept(entry, students, values, first)
    for formula in (step.formula, *step.also):
        rest = entry.standing[students] == Code.WRONG
        if formula is not step.formula:
            rest &= _could_use(board, formula, students)
        if rest.any():
            _try_every_mixture(board, entry, formula, students[rest], values.of(rest))


def attempt(
    board: Board,
    entry: Entry,
    formula: Expr,
    students: Indices,
    values: Written,
    reworked: dict[Entry, Mask] | None = None,
) -> Trial:
    influence = Influence(Own(board, students, entry, reworked=reworked), formula)
    own = influence.value
    if entry.rule.ignore_sign:
        values = values.times(np.where(values.value[-1] * own[-1] < 0, -1.0, 1.0))
    low, high = influence.span()
    matches, strained = values.matches(low, high), np.zeros(len(students), dtype=bool)
    rest = np.flatnonzero(~matches & np.isfinite(own[-1]))
    if len(rest):
        far, low, high = values.of(rest), low[:, rest], high[:, rest]
        slack = ROUNDING_ROOM * min(entry.rule.tolerance / 0.01, 1) * influence.rounding(rest)
        size = np.fmax(far.size, np.abs(own[:, rest]))
        size = np.fmax(size, np.abs(far.value) * (size == 0))
        matches[rest] = far.matches(low, high, np.fmin(slack, BEYOND_ROUNDING * size) * np.isfinite(slack))
        strained[rest] = matches[rest] & ~far.matches(low, high, np.fmin(slack, BEYOND_DOUBT * size))
    return Trial(own, matches, strained, _roots(influence, formula), influence)


def _accept(entry: Entry, students: Indices, values: Written, trial: Trial) -> None:
    carried = trial.roots != 0
    trivial = carried & (values.value[-1] == 0)  # zeros follow from zeros with no work at all
    circular = (trial.roots >> entry.number) & 1 != 0
    taken = trial.matches & ~trivial & ~circular
    who, own = students[taken], trial.own[:, taken]
    if entry.rule.ignore_sign:
        entry.value[:, who] = np.copysign(entry.value[:, who], own)
    entry.standing[who] = np.where(carried[taken], Code.CARRIED, Code.CORRECT)
    entry.own[:, who], entry.roots[who] = own, trial.roots[taken]
    value = entry.value[:, who]
    room = np.fmax(values.of(taken).place, entry.rule.tolerance * np.abs(value))
    entry.drift[:, who] = np.clip(own - value, -room, room)
    entry.strained[students[taken & trial.strained]] = True


def _could_use(board: Board, formula: Expr, students: Indices) -> Mask:
    """Another way to a step is tried only for those who wrote something that it starts from."""
    steps, stack = [], [formula]
    while stack:
        node = stack.pop()
        if isinstance(node, Step):
            steps.append(node)
        elif not node.pure:
            stack += node.operands
    could = np.full(len(students), not steps)
    for step in steps:
        if step in board.entries:
            could |= board.entries[step].has[students]
    return could


def _try_every_mixture(board: Board, entry: Entry, formula: Expr, students: Indices, values: Written) -> None:
    """A student may miscopy a value and go on with the right one, so each wrong step is tried both ways."""
    if formula is not entry.step.formula:
        _accept(entry, students, values, attempt(board, entry, formula, students, values))
    own = Own(board, students, entry)
    own(formula)
    wrong = {e: used & (e.standing[students] == Code.WRONG) for e, used in own.frontier()}
    for mixture in _mixtures({e: who for e, who in wrong.items() if who.any()}):
        rest = np.any([*mixture.values()], axis=0) & (entry.standing[students] == Code.WRONG)
        if rest.any():
            reworked = {e: who[rest] for e, who in mixture.items()}
            some, theirs = students[rest], values.of(rest)
            _accept(entry, some, theirs, attempt(board, entry, formula, some, theirs, reworked))


def _mixtures(wrong: dict[Entry, Mask]) -> Iterator[dict[Entry, Mask]]:
    """Each says who takes which wrong step at its own value. Bit n of a pattern is a student's nth."""
    if not wrong:
        return
    masks = np.array([*wrong.values()])
    rank, count = np.cumsum(masks, axis=0) - 1, masks.sum(axis=0)
    for pattern in sorted(range(1, 2 ** min(count.max(), MOST_MISCOPIED)), key=int.bit_count):
        applies = (count <= MOST_MISCOPIED) & (count >= pattern.bit_length())
        yield dict(
            zip(wrong, masks & applies & (pattern >> np.clip(rank, 0, MOST_MISCOPIED) & 1 > 0), strict=True)
        )
    yield dict(zip(wrong, masks & (count > MOST_MISCOPIED), strict=True))


def _roots(influence: Influence, formula: Expr) -> Roots:
    """The wrong steps whose mistakes really reach the formula."""
    own, students = influence.own, influence.own.students
    reference = own.board.reference
    roots: Roots = np.zeros(len(students), dtype=object)
    zeros: list[tuple[Entry, Mask, Roots]] = []
    for entry, used, weight in influence.reached:
        standing = entry.standing[students]
        spoilt = used & (standing >= Code.CARRIED)
        if not spoilt.any():
            continue
        as_written = (standing == Code.WRONG) & ~own.reworked.get(entry, np.False_)
        behind = entry.roots[students]
        behind[as_written] = 1 << entry.source[students][as_written].astype(object)
        taken = own.value(entry.step)[-1]
        with np.errstate(all="ignore"):
            effect = np.abs(weight[-1] * (taken - reference(entry.step, students)[-1]))
        reaches = spoilt & ~(effect <= NO_EFFECT * np.abs(influence.value[-1]))
        roots[reaches] |= behind[reaches]
        if (flat := spoilt & ~reaches & (taken == 0)).any():
            zeros.append((entry, flat, behind))
    if zeros:  # a zero that is squared, or that multiplies another, has an effect and yet no slope
        put_right: dict[Expr, Floats] = {
            e.step: np.where(flat, reference(e.step, students), own.value(e.step)) for e, flat, _ in zeros
        }
        mended = Own(own.board, students, own.target, reworked=own.reworked, replaced=put_right)
        moved = ~np.isclose(mended.value(formula)[-1], influence.value[-1], rtol=NO_EFFECT, atol=0)
        for _, flat, behind in zeros:
            roots[flat & moved] |= behind[flat & moved]
    return roots


def _rests_on_doubt(influence: Influence) -> Mask:
    students = influence.own.students
    rests = np.zeros(len(students), dtype=bool)
    for entry, _, weight in influence.reached:
        rests |= (entry.doubted | entry.missing)[students] & (weight[-1] != 0)
    return rests
