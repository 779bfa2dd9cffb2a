"""A student's scanned sheet, handed back with the marks written on it."""

import base64
from collections.abc import Sequence
from pathlib import Path

from grader.intake.scans.filing import FiledPage
from grader.intake.scans.layout import FRAME, Box
from grader.marking.results import QuestionResult, ScriptResult, StepResult, Verdict
from grader.reporting.pages import marks_text
from grader.reporting.pdf import Pdf, typeset

_TEMPLATE = Path(__file__).with_name("marked.typ")


def marked_sheet(result: ScriptResult, pages: Sequence[FiledPage]) -> Pdf | None:
    """None if what was marked did not come from these pages."""
    questions = {question.id: question for question in result.questions if _was_scanned(question)}
    shown = [
        {
            "picture": _as_svg(picture.read_bytes()),
            "question": page.question,
            "score": _score(questions[page.question]),
            "boxes": [note for box in page.boxes if (note := _note(questions[page.question], box))],
        }
        for page, picture in pages
        if page.question in questions
    ]
    if not shown:
        return None
    data = {"student": result.student, "score": _score(result), "notes": result.notes, "frame": FRAME}
    return typeset(_TEMPLATE, data | {"pages": shown})


def _was_scanned(question: QuestionResult) -> bool:
    """A typed script may have been marked in place of the scan."""
    places = [step.place for step in question.steps] + [question.essay and question.essay.place]
    return not any(place and place.where and not place.picture for place in places)


def _note(question: QuestionResult, box: Box) -> dict[str, object] | None:
    step = next((step for step in question.steps if step.name == box.name), None)
    if step:
        return {"rect": box.rect, "verdict": step.verdict, "marks": _marks(step), "read": step.written}
    return None


def _marks(step: StepResult) -> str:
    if not step.out_of:
        return ""
    return f"{'?' if step.verdict is Verdict.REVIEW else marks_text(step.marks)}/{marks_text(step.out_of)}"


def _score(result: ScriptResult | QuestionResult) -> str:
    pending = f", and {marks_text(result.pending)} pending" if result.pending else ""
    return f"{marks_text(result.marks)} of {marks_text(result.out_of)}{pending}"


def _as_svg(jpeg: bytes) -> str:
    """A template's data are text."""
    size = f'width="{FRAME.width}" height="{FRAME.height}"'
    image = f'<image {size} href="data:image/jpeg;base64,{base64.b64encode(jpeg).decode()}"/>'
    return f'<svg xmlns="http://www.w3.org/2000/svg" {size}>{image}</svg>'
