"""All that waits for a person."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from grader.intake.script import Place
from grader.marking.results import QuestionResult, Verdict
from grader.records.graded import Graded


class Pending(NamedTuple):
    student: str
    question: str
    step: str  # none, for an essay
    marks: float
    written: str
    why: str
    place: Place | None


def pending_in(graded: Graded) -> Iterator[Pending]:
    for index in np.flatnonzero(graded.pending.any(axis=1)).tolist():
        result = graded[index]
        for question in result.questions:
            if question.pending:
                yield from _waiting(result.student, question)


def _waiting(student: str, question: QuestionResult) -> Iterator[Pending]:
    steps = [step for step in question.steps if step.verdict is Verdict.REVIEW]
    for step in steps:
        yield Pending(student, question.id, step.name, step.pending, step.written, step.note, step.place)
    if essay := question.essay:
        yield Pending(
            student, question.id, "", question.pending, essay.text, "an essay, to be marked", essay.place
        )
    elif not steps:
        yield Pending(student, question.id, "", question.pending, "", " ".join(question.notes), None)
