"""The three rules, step by step, for a whole class at once.

1. A value that matches the reference is correct.
2. One that matches its own value is carried if a wrong step lies behind it, and otherwise correct.
3. Any other is wrong, and later steps go on from it.
"""

from collections.abc import Iterator

import numpy as np

from grader.marking.board import Board
from grader.marking.causes import rests_on_doubt
from grader.marking.entry import Code, Entry
from grader.marking.matching import Written, plainly_right, written
from grader.marking.own import Own
from grader.marking.trial import BY_ANOTHER_WAY, Trial
from grader.working.expr import Expr, within
from grader.working.floats import Indices, Mask
from grader.working.steps import Step

MOST_MISCOPIED = 4  # with more wrong steps behind a value, not every mixture of them is tried
MOST_MISTAKES = 6  # with more in the question none is tried, since some mixture would match by chance


def judge(board: Board, entry: Entry) -> None:
    reference, step = board.reference, entry.step
    fresh = entry.has & (entry.source >= entry.number)
    entry.standing[fresh] = Code.CORRECT
    np.copyto(entry.drift, reference(step) - entry.value, where=fresh)
    for twin, sign in entry.twins:
        entry.copy_judgement(twin, sign)
    students = np.flatnonzero(fresh & ~plainly_right(entry, reference))
    if len(students):
        values = written(entry, reference, students)
        rest = ~values.matches(reference(step, students))
        if rest.any():
            _judge_by_own_values(board, entry, students[rest], values.of(rest))


def _judge_by_own_values(board: Board, entry: Entry, students: Indices, values: Written) -> None:
    first = Trial(board, entry, entry.step.formula, students, values)
    entry.standing[students], entry.drift[:, students] = Code.WRONG, 0
    entry.own[:, students], entry.roots[students] = first.own, first.roots
    entry.reworked[:, students], entry.reworked_roots[students] = first.own, first.roots
    entry.suspect[students] = True
    entry.on_doubt[students] = rests_on_doubt(first.influence)
    _accept(first)
    for formula in (entry.step.formula, *entry.step.also):
        rest = _unsettled(entry, students) & board.in_earnest(students)
        if formula is not entry.step.formula and rest.any():
            rest &= _could_use(board, formula, students) & np.isfinite(first.own[-1])
            if rest.any():
                _accept(Trial(board, entry, formula, students[rest], values.of(rest)))
        rest &= _unsettled(entry, students) & (board.wrong[students] <= MOST_MISTAKES)
        if rest.any():
            _try_every_mixture(board, entry, formula, students[rest], values.of(rest))


def _unsettled(entry: Entry, students: Indices) -> Mask:
    return np.asarray((entry.standing[students] == Code.WRONG) | entry.strained[students])


def _accept(trial: Trial) -> None:
    entry, students, values, carried = trial.entry, trial.students, trial.values, trial.roots != 0
    trivial = trial.matches & trial.is_trivial()
    entry.note(students[trivial], "It follows only from zeros that leave nothing to work out.")
    circular = (trial.roots >> entry.number) & 1 != 0
    taken = trial.matches & ~trivial & ~circular
    if trial.is_another_way and not trial.influence.formula.pure:
        # It may be ill-conditioned, so with no mistake behind it the value must still be near the reference.
        right = trial.board.reference(entry.step, students)
        taken &= carried | values.matches(right, slack=BY_ANOTHER_WAY * values.size)
    who, own, value = students[taken], trial.own[:, taken], values.value[:, taken]
    entry.standing[who] = np.where(carried[taken], Code.CARRIED, Code.CORRECT)
    entry.suspect[who] = carried[taken] & trial.is_another_way
    entry.value[:, who], entry.own[:, who], entry.roots[who] = value, own, trial.roots[taken]
    room = np.fmax(values.place[:, taken], entry.rule.tolerance * np.abs(value))
    entry.drift[:, who], entry.strained[who] = np.clip(own - value, -room, room), trial.strained[taken]
    amplified = ~carried & trial.rests_on_a_near_miss()
    entry.loose[who] = (np.abs(own - value)[-1] > 1.2 * room[-1]) | amplified[taken]


def _could_use(board: Board, formula: Expr, students: Indices) -> Mask:
    """Another way to a step is tried only for those who wrote something that it starts from."""
    nodes = within(formula, lambda node: () if isinstance(node, Step) or node.pure else node.operands)
    steps = [node for node in nodes if isinstance(node, Step)]
    could = np.full(len(students), not steps)
    for step in steps:
        if step in board.entries:
            could |= board.entries[step].has[students]
    return could


def _try_every_mixture(board: Board, entry: Entry, formula: Expr, students: Indices, values: Written) -> None:
    """A student may miscopy a value and go on with the right one, so each wrong step is tried both ways."""
    own = Own(board, students, entry)
    own(formula)
    wrong = {e: used & e.suspect[students] for e, used in own.frontier()}
    for mixture in _mixtures({e: who for e, who in wrong.items() if who.any()}):
        rest = np.any([*mixture.values()], axis=0) & _unsettled(entry, students)
        if rest.any():
            reworked = {e: who[rest] for e, who in mixture.items()}
            _accept(Trial(board, entry, formula, students[rest], values.of(rest), reworked))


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
