"""Trying a new decision before it is kept."""

from dataclasses import replace

from grader.errors import GraderError
from grader.intake.labels import nearest
from grader.intake.roster import CLOSE_IDS_WITHIN
from grader.marking.results import Verdict
from grader.records.decisions.decision import Decision
from grader.records.decisions.effect import apply_decisions
from grader.records.decisions.subject import subject_of
from grader.records.graded import Graded


def checked(decision: Decision, graded: Graded) -> Decision:
    """`decision` as it is to be stored: in the rubric's names, and with the answer that it is about.

    Raises GraderError if it would settle nothing. One that already has an `answer` must be about today's.
    """
    decision = replace(decision, student=graded.id_of(decision.student))
    if (index := graded.positions.get(decision.student)) is None:
        if any(student.id == decision.student for student in graded.absent):
            raise GraderError(f"student {decision.student} has no script, and is listed as absent")
        close = nearest(decision.student, list(graded.positions)[:CLOSE_IDS_WITHIN], cutoff=0.75)
        fix = f"; did you mean {close}?" if close else ""
        raise GraderError(f"student {decision.student} has no script{fix}")
    script = graded.scripts[index]
    subject = subject_of(decision, graded.exam, script, graded.marked[index])
    fault = subject.fault(decision)
    if decision.reading and not fault:
        steps = subject_of(decision, graded.exam, script, apply_decisions(graded, [decision])[index]).steps
        if unread := [step for step in steps if step.verdict is Verdict.REVIEW and step.value is None]:
            fault = f"that reading can't be marked either. {unread[0].note}"
    if fault:
        raise GraderError(f"student {decision.student}, {decision.subject}: {fault}")
    out_of = subject.out_of if decision.reading is None else None
    named = replace(decision, question=subject.question.id, step=subject.step)
    return replace(named, answer=subject.evidence, out_of=out_of)
