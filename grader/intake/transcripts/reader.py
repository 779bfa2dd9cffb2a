"""A transcript of one hand-written script to that script."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from grader.errors import GraderError
from grader.intake.script import ESSAY_LABEL, Answer, Place, Script, Student
from grader.intake.transcripts.binding.findings import graver
from grader.intake.transcripts.binding.glossary import Glossary
from grader.intake.transcripts.binding.routes import route_of
from grader.intake.transcripts.binding.working import read_working
from grader.intake.transcripts.page.document import read_lines
from grader.intake.transcripts.page.plain import FIGURE, Line, readable
from grader.intake.transcripts.sections import Stretch, share_out
from grader.intake.transcripts.student import identify
from grader.notation.values import DecimalMark, judge_decimal_mark

if TYPE_CHECKING:
    from grader.methods import Exam

_MAJORITY = 0.8


def read_transcript(text: str, file: str, exam: Exam, roster: Sequence[Student] | None = None) -> Script:
    """Raises GraderError if no question of the exam can be recognised, or it isn't clear whose it is."""
    lines = read_lines(text, is_latex=file.lower().endswith(".tex"))
    identity = identify(lines, file, roster)
    student = next((row for row in roster or () if row.id == identity.student), None)
    lines = [line for line in lines if line.number not in identity.header_lines]
    mark = exam.decimal_mark or _decimal_mark(lines)
    glossaries = [Glossary(question, question.route, mark, student) for question in exam.questions]
    sections = share_out(lines, glossaries)

    answers, notes, unfound = {}, list(identity.notes), []
    for at, glossary in enumerate(glossaries):
        question = glossary.question
        stretches = [stretch for stretch in sections.stretches if stretch.question == at]
        if not stretches:
            unfound.append(question)
            continue
        if not question.is_essay:
            route = route_of([line for stretch in stretches for line in stretch.lines], glossary)
            glossary = glossary if route is glossary.route else Glossary(question, route, mark, student)
        answers[question.id] = (
            _essay(stretches, file) if question.is_essay else _working(stretches, glossary, file)
        )
        notes += [
            f"The lines from {stretch.lines[0].number} to {stretch.lines[-1].number} have no heading for "
            f"{question.id}, and are given to it by their labels and data."
            for stretch in stretches
            if not stretch.is_headed
        ]
    if not any(
        answers[exam.questions[s.question].id].labels
        if s.is_headed or not exam.questions[s.question].is_essay
        else ()
        for s in sections.stretches
    ):
        raise GraderError(
            f"no question of this exam was recognised in it; head each answer as in `Question {exam.questions[0].id.removeprefix('Q')}`"
        )

    notes += [f"Line {line.number} heads a question that this exam doesn't have." for line in sections.strays]
    for question in unfound:
        notes.append(f"No answer to {question.id} was found in the transcript.")
        if sections.has_loose_ends and not question.is_essay:
            answers[question.id] = Answer(transcribed=True)
    ordered = {question.id: answers[question.id] for question in exam.questions if question.id in answers}
    return Script(identity.student, identity.name, file, ordered, mark, tuple(notes))


def _working(stretches: list[Stretch], glossary: Glossary, file: str) -> Answer:
    findings = read_working([line for stretch in stretches for line in stretch.lines], glossary)
    of_heading = {line.number: stretch.doubt for stretch in stretches for line in stretch.lines}
    doubts = (graver(finding.doubt, of_heading[finding.line.number]) for finding in findings)
    return Answer(
        labels=tuple(finding.step for finding in findings),
        texts=[finding.value.text if finding.value else "" for finding in findings],
        places=[Place(file, f"line {finding.line.number}", finding.line.quote) for finding in findings],
        doubts={at: doubt for at, doubt in enumerate(doubts) if doubt} or None,
        transcribed=True,
    )


def _essay(stretches: list[Stretch], file: str) -> Answer:
    lines = [line for stretch in stretches for line in stretch.lines]
    text = "\n".join(map(readable, lines))
    return Answer((ESSAY_LABEL,), [text], [Place(file, f"line {lines[0].number}")], transcribed=True)


def _decimal_mark(lines: list[Line]) -> DecimalMark:
    """By a large majority, since a transcript also holds dates, lists and misread marks."""
    marks = Counter(judge_decimal_mark([figure]) for line in lines for figure in FIGURE.findall(line.text))
    points, commas = marks["."], marks[","]
    if max(points, commas) <= _MAJORITY * (points + commas):
        return None
    return "." if points > commas else ","
