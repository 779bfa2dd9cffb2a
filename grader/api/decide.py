"""Settling what was left to a person, in a folder that has been graded."""

from pathlib import Path

from grader.api.results import Results
from grader.api.runs import Run, mark_batch, with_decisions
from grader.errors import GraderError
from grader.intake import Progress
from grader.intake.labels import fold
from grader.records.decisions.checking import checked
from grader.records.decisions.decision import Decision
from grader.records.folder import RESULTS, Folder
from grader.records.graded import Graded
from grader.records.locks import locked
from grader.records.scripts import Numbers


def reopen(out: Path) -> Graded:
    """The folder's class, marked again from its stored scripts and with its decisions. Nothing is written."""
    return with_decisions(_undecided(Folder(out))[0], out)


def decide(out: Path, *decisions: Decision, progress: Progress | None = None) -> Results:
    """Add the decisions, all or none, and update the reports with them and with any made by hand."""
    folder = _graded(out)
    with locked(out / RESULTS):
        graded, numbers = _undecided(folder)
        if decisions:
            folder.decisions.add(*(checked(decision, graded) for decision in decisions))
        return _up_to_date(folder, graded, numbers, progress)


def undo(out: Path, student: str, question: str, step: str = "", progress: Progress | None = None) -> Results:
    """Take back the latest decision on a step, or on a whole question."""
    folder = _graded(out)
    with locked(out / RESULTS):
        graded, numbers = _undecided(folder)
        decisions = folder.decisions.read()
        if all(each.student != student for each in decisions):
            student = graded.id_of(student)
        own = [each for each in decisions if each.student == student]
        about = [
            each
            for each in own
            if _subject(graded, each.question, each.step) == _subject(graded, question, step)
        ]
        if not about:
            others = f", only on {', '.join(dict.fromkeys(each.subject for each in own))}" if own else ""
            raise GraderError(
                f"student {student} has no decision on {'.'.join(filter(None, (question, step)))}{others}"
            )
        folder.decisions.undo(about[-1])
        return _up_to_date(folder, graded, numbers, progress)


def _graded(out: Path) -> Folder:
    """Refuses any other folder before a lock is left in it."""
    Folder(out).require_graded()
    return Folder(out)


def _undecided(folder: Folder) -> tuple[Graded, dict[str, Numbers]]:
    stored = folder.load()
    return mark_batch(folder.exam, stored.batch, stored.numbers), stored.numbers


def _subject(graded: Graded, question: str, step: str) -> tuple[str, str]:
    """The same for every spelling."""
    found = next((each for each in graded.exam.questions if fold(each.id) == fold(question)), None)
    return fold(question), (found and step and found.names.find(step)) or step


def _up_to_date(
    folder: Folder, graded: Graded, numbers: dict[str, Numbers], progress: Progress | None
) -> Results:
    if folder.is_up_to_date:
        return Results(with_decisions(graded, folder.path))
    try:
        return Run(folder.path, folder.record.marks_only, folder.record.pdf, progress).write(graded, numbers)
    except GraderError as error:
        raise GraderError(
            f"{error}\nThe decisions are kept. To apply them, run: grader decide {folder.path}"
        ) from error
