"""The drawings on a student's report: the structure, and their moment diagram over the right one."""

import math
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from grader.marking.results import QuestionResult, Verdict
from grader.methods.question import Question
from grader.methods.route import Route
from grader.reporting.drawing import moment_svg, structure_svg
from grader.working.floats import Evaluation, Inputs


class Figure(NamedTuple):
    svg: str
    caption: str = ""


def figures_of(question: Question, result: QuestionResult, parameters: Mapping[str, float]) -> list[Figure]:
    route = result.route or question.route
    own = {name: value for name, value in parameters.items() if name in question.parameters}
    # A student with their own numbers has the structure on their question paper, and drawing it again for
    # each would take longer than all the rest of the report.
    figures = [] if own else [Figure(_structure(question, route))]
    if route.frame and not route.frame.structure.is_truss:
        figures.append(_moments(question, result, route, own))
    return [figure for figure in figures if figure.svg]


@lru_cache(maxsize=256)
def _structure(question: Question, route: Route) -> str:
    return structure_svg(question, route=route)


def _moments(question: Question, result: QuestionResult, route: Route, own: Mapping[str, float]) -> Figure:
    written = [step for step in result.steps if step.name.startswith("M_") and step.value is not None]
    if not (moments := _changed_moments(result, route, own)):
        agrees = written and all(step.verdict is Verdict.CORRECT for step in written)
        return Figure(moment_svg(question, route, own), "Your moments agree with this." if agrees else "")
    caption = "" if written else "You wrote no moments; these follow from your values."
    return Figure(moment_svg(question, route, own, student=moments), caption)


def _changed_moments(result: QuestionResult, route: Route, own: Mapping[str, float]) -> dict[str, float]:
    """The moments that the student has wrong, whether written or only implied by their other values."""
    steps = route.working.steps
    written = [step for step in result.steps if step.value is not None and step.name in steps]
    if not any(step.verdict in (Verdict.WRONG, Verdict.CARRIED) for step in written):
        return {}
    inputs = Inputs(parameters={name: np.array(value, dtype=float) for name, value in own.items()})
    right, theirs = Evaluation(inputs), Evaluation(inputs)
    for step in written:
        reference, value = right(steps[step.name]), step.value or 0.0
        if step.verdict is Verdict.CORRECT:
            theirs.values[steps[step.name]] = reference
        elif step.verdict is not Verdict.REVIEW:
            # The ratio takes out the script's own scale, such as relative stiffnesses.
            ratio = value / step.expected if step.expected else None
            if ratio is not None and route.rules[step.name].ignore_sign:
                ratio = abs(ratio)
            theirs.values[steps[step.name]] = np.float64(value) if ratio is None else ratio * reference
    pairs = {n: (float(theirs(s)), float(right(s))) for n, s in steps.items() if n.startswith("M_")}
    if not all(math.isfinite(value) for value, _ in pairs.values()):
        return {step.name: step.value or 0.0 for step in written if step.name in pairs}
    noise = 1e-6 * max((abs(reference) for _, reference in pairs.values()), default=0)
    return {name: value for name, (value, reference) in pairs.items() if abs(value - reference) > noise}
