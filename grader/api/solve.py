"""A rubric's reference solution: its values, and the worked solution as a page or a PDF."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property
from math import isfinite
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from grader.errors import GraderError
from grader.methods import Exam, load_exam
from grader.records.files import write_whole

if TYPE_CHECKING:
    import pandas

    from grader.intake.script import Student
    from grader.methods.question import Question


class SolvedStep(NamedTuple):
    name: str
    value: float | None  # with every unknown symbol set to 1, or None if it is undetermined
    exact: str | None  # None where there is no closed form in fractions, square roots and symbols
    marks: float
    meaning: str


class Written(NamedTuple):
    files: list[Path]
    warnings: list[str]


@dataclass(frozen=True, eq=False)
class Solution:
    exam: Exam
    parameters: Mapping[str, float]  # those that differ from the rubric's
    student: Student | None = None

    @cached_property
    def steps(self) -> dict[str, list[SolvedStep]]:
        """Every step, by its question's id."""
        return {question.id: list(_solved(question, self.parameters)) for question in self.exam.questions}

    def as_json(self) -> dict[str, object]:
        questions = [
            {"id": id, "steps": [step._asdict() for step in steps]} for id, steps in self.steps.items()
        ]
        return {"questions": questions}

    def table(self) -> pandas.DataFrame:
        """A row for each step."""
        import pandas

        rows = [(id, *step) for id, steps in self.steps.items() for step in steps]
        return pandas.DataFrame(rows, columns=["question", *SolvedStep._fields])

    def text(self, *, every_step: bool = False) -> str:
        from grader.reporting.solution.listing import listing

        return listing(self.exam, self.parameters, every_step=every_step)

    def write(self, out: str | PathLike[str], *, pdf: bool = False) -> Written:
        """Write `solution.html`, and `solution.pdf` if it is asked for, into the folder `out`."""
        from grader.records.pages import page_names
        from grader.reporting.solution.document import solution_html, solution_pdf, worked_solution

        if Path(out).is_file():
            raise GraderError(f"{out} is a file; name a folder to write the solution into")
        whose = f"{self.student.name} ({self.student.id})".strip() if self.student else ""
        stem = f"solution-{page_names([self.student.id])[self.student.id]}" if self.student else "solution"
        worked = worked_solution(self.exam, self.parameters, whose)
        contents, warnings = {Path(out, f"{stem}.html"): solution_html(worked).encode()}, []
        if pdf:
            typeset = solution_pdf(worked)
            contents[Path(out, f"{stem}.pdf")] = typeset.content
            warnings += [f"{stem}.pdf: {typeset.warning}"] * bool(typeset.missing)
        for path, content in contents.items():
            write_whole(path, content)
        return Written(list(contents), warnings)


def solve(
    rubric: str | PathLike[str],
    roster: str | PathLike[str] | None = None,
    student: str | None = None,
    *,
    encoding: str | None = None,
) -> Solution:
    """Solve with the rubric's own numbers, or with those that a `roster` gives to one `student`."""
    if (roster is None) != (student is None):
        raise GraderError("to solve with one student's numbers, give both the roster and the student's id")
    exam = load_exam(Path(rubric))
    if roster is None:
        return Solution(exam, {})
    from grader.api.parameters import own_numbers
    from grader.intake import read_roster

    row = next((row for row in read_roster(Path(roster), encoding) if row.id == student), None)
    if row is None:
        raise GraderError(f"{roster} has no student {student}")
    numbers, refusals = own_numbers(exam, [row])
    if refusals:
        raise GraderError(": ".join(refusals[0][:2]))
    _check_possible(exam, numbers[row.id], row.id)
    return Solution(exam, numbers[row.id], row)


def _check_possible(exam: Exam, parameters: Mapping[str, float], student: str) -> None:
    from grader.reporting.drawing.values import Values

    for question in exam.questions:
        value = Values(question, parameters)
        faults = [
            need.otherwise
            for need in question.spec.requirements
            if not value(need.value) > (-1e-9 if need.may_be_zero else 0)
        ]
        steps = question.working.steps.values()
        faults += [f"{s.name} has no value" for s in steps if s.probe.is_finite() and not isfinite(value(s))]
        if faults:
            raise GraderError(
                f"question {question.id} can't be solved with the numbers of {student}: {faults[0]}"
            )


def _solved(question: Question, parameters: Mapping[str, float]) -> Iterator[SolvedStep]:
    from grader.working.exact import Exact

    number, exact = question.numbers(parameters), Exact(parameters)
    for name, step in question.working.steps.items():
        text = exact.text(step)
        value = 0.0 if text == "0" else number(step)  # floats leave a trace of what cancels
        finite = isfinite(value) and not step.undetermined
        yield SolvedStep(name, value if finite else None, text, question.shares.get(name, 0.0), step.meaning)
