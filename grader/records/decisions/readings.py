"""A script as the instructor read it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from grader.intake.script import Answer, Doubt, Place, Script
from grader.marking.results import Verdict
from grader.records.decisions.subject import Subject


class _Entry(NamedTuple):
    label: str
    text: str
    place: Place
    doubt: Doubt | None = None


def corrected(script: Script, readings: Sequence[tuple[Subject, str]]) -> Script:
    """A copy, in which each subject has the text that goes with it."""
    answers = dict(script.answers)
    for subject, reading in readings:
        id = subject.question.id
        answers[id] = _corrected(answers.get(id, Answer()), subject, reading, Place(script.source))
    return replace(script, answers=answers)


def _corrected(answer: Answer, subject: Subject, reading: str, anywhere: Place) -> Answer:
    replaced, arrays = {subject.step, *subject.names}, subject.route.working.arrays
    meanings = [subject.route.names.find(label) or "" for label in answer.labels]
    entries = []
    for at, (label, text, name) in enumerate(zip(answer.labels, answer.texts, meanings, strict=True)):
        entry = _Entry(
            label, text, answer.places[at] if answer.places else anywhere, (answer.doubts or {}).get(at)
        )
        if (
            name in arrays
            and name != subject.step
            and replaced & {step.name for step in arrays[name].entries}
        ):
            entries += _taken_apart(entry, replace(subject, step=name), replaced)
        elif name not in replaced:
            entries.append(entry)
    place = next((step.place for step in subject.steps if step.place), anywhere)
    entries.append(_Entry(subject.step, reading, place))
    return replace(
        answer,
        labels=tuple(entry.label for entry in entries),
        texts=[entry.text for entry in entries],
        places=[entry.place for entry in entries],
        doubts={at: entry.doubt for at, entry in enumerate(entries) if entry.doubt} or None,
    )


def _taken_apart(whole: _Entry, array: Subject, replaced: set[str]) -> list[_Entry]:
    """The other entries of a matrix that was written in one piece, each as doubtful as it was."""
    return [
        _Entry(
            step.name,
            step.written,
            whole.place,
            whole.doubt or (Doubt(step.note) if step.verdict is Verdict.REVIEW else None),
        )
        for step in array.steps
        if step.name not in replaced and step.written
    ]
