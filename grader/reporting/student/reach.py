"""Each first mistake, and the later steps that it reached."""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from grader.marking.results import QuestionResult, StepResult, Verdict
from grader.methods.route import Route
from grader.reporting.pages import counted, listed, marks_text
from grader.reporting.student.values import step_marks
from grader.working.expr import Expr
from grader.working.steps import Step

MOST_STAGES = 3  # after the mistake itself; the last takes all that are later
MOST_CARDS = 6  # in a stage
_LONGEST = 18  # characters of what was written that fit on a card


class Card(NamedTuple):
    name: str
    written: str
    verdict: str
    marks: str


class Stage(NamedTuple):
    """Steps that lie the same number of written steps after the mistake."""

    cards: list[Card]
    more: int = 0


class FirstMistake(NamedTuple):
    sentence: str
    reach: str
    stages: list[Stage]  # the picture, from the mistake on; empty if it reached nothing


def first_mistakes(question: QuestionResult) -> list[FirstMistake]:
    """Those of which there is only the same thing to say come last, in one sentence."""
    carried = [step for step in question.steps if step.verdict is Verdict.CARRIED]
    mistakes = []
    alike: dict[tuple[str, bool], list[StepResult]] = {}
    for step in question.steps:
        if step.verdict is not Verdict.WRONG:
            continue
        reached = [later for later in carried if step.name in later.caused_by]
        if step.mistake or reached:
            stages = [Stage([_card(step)]), *_stages(reached, question.route)] if reached else []
            sentence = step.mistake.sentence if step.mistake else _unnamed([step])
            mistakes.append(FirstMistake(sentence, _reach(reached), stages))
        else:
            alike.setdefault((step.note, step.follows is None), []).append(step)
    return mistakes + [FirstMistake(_unnamed(steps), "", []) for steps in alike.values()]


def _unnamed(steps: Sequence[StepResult]) -> str:
    names, first, one = listed([step.name for step in steps]), steps[0], len(steps) == 1
    if first.follows or first.value is None:  # it is wrong for another reason, which its note gives
        return f"{names} {'is' if one else 'are'} marked wrong. {first.note}".strip()
    basis = "the question’s data" if first.follows is None else "your earlier values"
    return f"{names} {'does' if one else 'do'} not follow from {basis}."


def _reach(reached: Sequence[StepResult]) -> str:
    if not reached:
        return ""
    one = len(reached) == 1
    follows = f"{listed([step.name for step in reached])} follow{'s' * one} correctly from it"
    kept, worth = sum(step.marks for step in reached), sum(step.out_of for step in reached)
    keep, their = ("keeps", "its") if one else ("keep", "their")
    if not worth:
        return f"{follows}."
    if not kept:
        return f"{follows}, but follow-through earns no marks here."
    if kept < worth - 1e-9:
        return f"{follows} and {keep} {marks_text(kept)} of {their} {counted(worth, 'mark')}."
    return f"{follows} and {keep} {their} marks."


def _card(step: StepResult) -> Card:
    written = step.written if len(step.written) <= _LONGEST else "…" + step.written[1 - _LONGEST :]
    return Card(step.name, written, step.verdict.value, step_marks(step))


def _stages(reached: Sequence[StepResult], route: Route | None) -> list[Stage]:
    sources = _sources(route) if route else {}
    depths: dict[str, int] = {}
    for step in reached:
        behind = sources.get(step.name, frozenset())
        depths[step.name] = min(max((depths[n] + 1 for n in behind & depths.keys()), default=1), MOST_STAGES)
    stages = []
    for depth in sorted(set(depths.values())):
        steps = [step for step in reached if depths[step.name] == depth]
        shown = steps if len(steps) <= MOST_CARDS else steps[: MOST_CARDS - 1]
        stages.append(Stage([_card(step) for step in shown], len(steps) - len(shown)))
    return stages


@lru_cache(maxsize=64)
def _sources(route: Route) -> dict[str, frozenset[str]]:
    """The steps from which each is worked, however far back."""
    nodes: set[Expr] = set()
    unseen: list[Expr] = list(route.working.steps.values())
    while unseen:
        if (node := unseen.pop()) not in nodes and not node.pure:
            nodes.add(node)
            unseen += node.operands
    behind: dict[Expr, frozenset[str]] = {}
    for node in sorted(nodes, key=lambda node: node.serial):
        earlier = frozenset(operand.name for operand in node.operands if isinstance(operand, Step))
        behind[node] = earlier.union(*(behind.get(operand, ()) for operand in node.operands))
    return {name: behind[step] for name, step in route.working.steps.items()}
