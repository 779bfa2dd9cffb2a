"""Tying a decision that was written by hand, without its `answer`, to the answer it was about."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from grader.errors import GraderError
from grader.marking import mark
from grader.records.decisions.decision import Decision
from grader.records.decisions.subject import subject_of
from grader.records.folder import Folder
from grader.records.graded import Graded


def with_answers(decisions: Sequence[Decision], graded: Graded, earlier: Folder | None) -> list[Decision]:
    """The results remember the answer from the run that first met the decision.

    A decision that is new was made on the `earlier` run's report, so it is about that run's answer.
    """
    remembered = {each.checksum: each.answer for each in earlier.record.decisions} if earlier else {}

    def answer(decision: Decision) -> str | None:
        known = remembered.get(decision.checksum)
        return _answer_seen(decision, graded, earlier) if known is None else known

    return [each if each.answer is not None else replace(each, answer=answer(each)) for each in decisions]


def _answer_seen(decision: Decision, graded: Graded, earlier: Folder | None) -> str | None:
    with suppress(GraderError):
        if earlier and decision.student in earlier.positions:
            script, numbers = earlier.script(decision.student)
            result = mark(earlier.exam, [script], [numbers])[0]
            return subject_of(decision, earlier.exam, script, result).evidence
    with suppress(GraderError):
        if (index := graded.positions.get(decision.student)) is not None:
            return subject_of(decision, graded.exam, graded.scripts[index], graded.marked[index]).evidence
    return None
