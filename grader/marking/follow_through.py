"""The three rules, step by step, for a whole class at once.

1. A value that matches the reference is correct.
2. One that matches its own value is carried if a wrong step lies behind it, and otherwise correct.
3. Any other is wrong, and later steps go on from it.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grader.marking.board import Board
from grader.marking.causes import rests_on_doubt, roots_of
from grader.marking.entry import Code, Entry, Roots
from grader.marking.influence import Influence
from grader.marking.matching import Written, plainly_right, written
from grader.marking.own import Own
from grader.working.expr import Expr
from grader.working.floats import Floats, Indices, Mask
from grader.working.steps import Step

USUAL_TOLERANCE = 0.01  # a tighter one asks for more figures in the parts that are not entered too
# The most that rounding may do, as shares of the family's largest value and of the formula's largest term.
BEYOND_DOUBT, BEYOND_ROUNDING, UNSHOWN, OF_A_TERM = 0.06, 0.25, 0.02, 0.012
BEYOND_ANOTHER_WAY = 0.02  # of the value. A balance of large terms would otherwise excuse almost anything
MOST_MISCOPIED = 4  # with more wrong steps behind a value, not every mixture of them is tried
MOST_MISTAKES = 6  # with more in the question, none is tried


class Trial(NamedTuple):
    """One formula, tried on some students' values."""

    own: Floats
    matches: Mask
    strained: Mask  # matches only if rounding moved it a long way
    roots: Roots
    influence: Influence


def judge(board: Board, entry: Entry) -> None:
    reference, step = board.reference, entry.step
    fresh = entry.has & (entry.source >= entry.number)
    entry.standing[fresh] = Code.CORRECT
    np.copyto(entry.drift, reference(step) - entry.value, where=fresh)
    for twin, sign in entry.twins:
        entry.copy_judgement(twin, sign)
    students = np.flatnonzero(fresh & ~plainly_right(entry, reference))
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
    entry.on_doubt[students] = rests_on_doubt(first.influence)
    _accept(entry, students, values, first)
    for formula in (step.formula, *step.also):
        rest = (entry.standing[students] == Code.WRONG) & board.in_earnest(students)
        if formula is not step.formula:
            rest &= _could_use(board, formula, students) & np.isfinite(first.own[-1])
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
    room = None if formula is entry.step.formula else BEYOND_ANOTHER_WAY * np.abs(values.value)
    if room is not None:
        low, high = np.maximum(low, own - room), np.minimum(high, own + room)
    matches, strained = values.matches(low, high), np.zeros(len(students), dtype=bool)
    rest = np.flatnonzero(~matches & board.in_earnest(students))
    far = values.of(rest)
    sure, most = (limit[:, rest] if room is None else room[:, rest] for limit in _limits(values, influence))
    near = far.matches(low[:, rest], high[:, rest], most) & ~far.times(-1.0).matches(own[:, rest])
    if near.any():
        rest, far = rest[near], far.of(near)
        slack = np.where(far.value < low[:, rest], *influence.slack(rest))
        slack = np.nan_to_num(slack, posinf=0) * min(entry.rule.tolerance / USUAL_TOLERANCE, 1)
        if not formula.pure:  # rounded twice, as when 0.67 is halved to 0.34
            slack += far.place / 2 * board.habits.two_decimals[students[rest]] * (np.abs(far.value) < 1)
        matches[rest] = far.matches(low[:, rest], high[:, rest], np.fmin(slack, most[:, near]))
        strained[rest] = ~far.matches(low[:, rest], high[:, rest], np.fmin(slack, sure[:, near]))
    return Trial(own, matches, strained, roots_of(influence), influence)


def _limits(values: Written, influence: Influence) -> tuple[Floats, Floats]:
    """How far rounding may move a value with no person's eye on it, and how far at all."""
    size, term = np.fmax(values.size, np.abs(influence.value)), influence.largest_term()
    shows_working = np.any(
        [np.zeros(size.shape[1], dtype=bool), *(used for _, used, _ in influence.reached)], axis=0
    )
    sure, most = (
        np.where(shows_working, *limits) for limits in ((BEYOND_DOUBT, UNSHOWN), (BEYOND_ROUNDING, UNSHOWN))
    )
    # Equations that are wholly written are mostly solved on a calculator, with no rounding on the way.
    by_hand = ~influence.is_solved_from_written()
    return (sure * size + OF_A_TERM * term) * by_hand, most * size + OF_A_TERM * term


def _try_another_way(board: Board, entry: Entry, formula: Expr, students: Indices, values: Written) -> None:
    """It may be ill-conditioned, so with no mistake behind it the value must still be near the reference."""
    trial = attempt(board, entry, formula, students, values)
    right = board.reference(entry.step, students)
    is_near = values.matches(right, slack=BEYOND_ANOTHER_WAY * values.size)
    _accept(
        entry,
        students,
        values,
        trial._replace(matches=trial.matches & (formula.pure | is_near | (trial.roots != 0))),
    )


def _is_trivial(values: Written, trial: Trial) -> Mask:
    """What follows from zeros with no work at all. A zero is earned only where terms of some size cancel."""
    trivial: Mask = (values.value[-1] == 0) & (trial.roots != 0)
    own = trial.influence.own
    for entry, used, weight in trial.influence.reached if trivial.any() else ():
        spoilt = used & (entry.standing[own.students] >= Code.CARRIED)
        with np.errstate(invalid="ignore"):
            trivial &= ~(
                spoilt & (np.abs(weight * own.value(entry.step))[-1] > BEYOND_DOUBT * values.size[-1])
            )
    for steps in own.board.reference.route.working.crucial if trial.matches.any() else ():
        if steps and own.target and own.target.step.serial > steps[-1].serial:
            sizes = [np.abs(own.value(step)[-1]) for step in steps if not step.is_zero]
            trivial |= (trial.roots != 0) & (np.sum(sizes, axis=0) == 0) & bool(sizes)
    return trivial


def _accept(entry: Entry, students: Indices, values: Written, trial: Trial) -> None:
    carried = trial.roots != 0
    circular = (trial.roots >> entry.number) & 1 != 0
    trivial = trial.matches & _is_trivial(values, trial)
    entry.note(students[trivial], "It follows only from zeros that leave nothing to work out.")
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
    amplified = ~carried & _rests_on_a_near_miss(trial.influence)
    entry.loose[who] = (np.abs(own - value)[-1] > 1.2 * room[-1]) | amplified[taken]


def _rests_on_a_near_miss(influence: Influence) -> Mask:
    """On a value that is within the tolerance, though further off than rounding would put it."""
    students = influence.own.students
    rests = np.zeros(len(students), dtype=bool)
    for entry, used, weight in influence.reached:
        place = entry.digits(students)[0] * np.abs(entry.value[-1, students])
        rests |= used & (weight[-1] != 0) & (np.abs(entry.drift[-1, students]) > 2 * place) & (place > 0)
    return rests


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
        _try_another_way(board, entry, formula, students, values)
    # Among a great many wrong values, some mixture would match by chance.
    few = (board.wrong[students] <= MOST_MISTAKES) & (entry.standing[students] == Code.WRONG)
    if not few.any():
        return
    students, values = students[few], values.of(few)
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
