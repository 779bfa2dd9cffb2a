"""A step's values as text: what was written, beside the follow-through and the reference."""

import math
import re
from collections.abc import Mapping
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from grader.marking.results import StepResult, Verdict
from grader.methods.route import Route
from grader.reporting.pages import marks_text, number_text
from grader.working.floats import Evaluation, Inputs
from grader.working.givens import sample
from grader.working.steps import Step

if TYPE_CHECKING:
    from grader.working.exact import Exact

_PLAIN_NUMBER = re.compile(r"\s*([-+]?\d+\.?\d*)(?![\d,.])")
_POWER = re.compile(r"\^(\d+)")
_RAISED = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


class Line(NamedTuple):
    """A row of the table of steps."""

    name: str
    meaning: str
    written: str
    read_as: str  # empty where what was written is plainly that number
    own: str
    reference: str
    verdict: str
    marks: str
    note: str
    where: str
    quote: str
    picture: bytes


class _Dress(NamedTuple):
    suffix: str  # the factor and the unit
    letters: tuple[str, ...]  # the unknown symbols that are more than a factor of it


def line_of(result: StepResult, route: Route | None, parameters: Mapping[str, float], source: str) -> Line:
    step = route.working.steps.get(result.name) if route else None
    dress = _dress(route, step) if route and step else _Dress("", ())
    reference = own = read_as = ""
    if result.expected is not None:
        exact = dress.letters and route and step and _exact_text(route, step, tuple(parameters.items()))
        reference = exact or _dressed(result.expected, dress)
    if result.own is not None and math.isfinite(result.own):
        own = _dressed(result.own, dress)
        if dress.letters and result.verdict is Verdict.CORRECT and _close(result.own, result.expected):
            own = reference
    if result.value is not None and not dress.letters and not _is_plainly(result.written, result.value):
        read_as = _dressed(result.value, dress)
    place = result.place
    return Line(
        result.name,
        step.meaning if step else "",
        result.written,
        read_as,
        own,
        reference,
        result.verdict.value,
        step_marks(result),
        result.note,
        "" if place is None else place.where if place.file == source else str(place),
        place.quote if place else "",
        place.picture if place else b"",
    )


def step_marks(result: StepResult) -> str:
    if result.pending:
        return f"{marks_text(result.pending)} pending"
    if not result.out_of:
        return marks_text(result.marks) if result.marks else ""
    return f"{marks_text(result.marks)} / {marks_text(result.out_of)}"


def _dressed(value: float, dress: _Dress) -> str:
    if not value:
        return "0"
    text = number_text(value) + dress.suffix
    return f"{text} at {' = '.join(dress.letters)} = 1" if dress.letters else text


def _close(one: float, other: float | None) -> bool:
    return other is not None and math.isclose(one, other, rel_tol=1e-6)


def _is_plainly(written: str, value: float) -> bool:
    match = _PLAIN_NUMBER.match(written.replace("−", "-"))
    return match is not None and _close(float(match[1]), value)


def _typeset(text: str) -> str:
    return _POWER.sub(lambda power: power[1].translate(_RAISED), text.replace("-", "−"))


@lru_cache(maxsize=8192)
def _dress(route: Route, step: Step) -> _Dress:
    factor, unit = _typeset(route.factor_of(step)), route.unit_of(step)
    suffix = factor.removeprefix("1") if factor.startswith("1/") else factor and f" {factor}"
    letters = _unknown_symbols(route).get(step, frozenset()) - route.factors(step).keys()
    return _Dress(f"{suffix} {unit}".rstrip(), tuple(sorted(letters)))


@lru_cache(maxsize=64)
def _unknown_symbols(route: Route) -> dict[Step, frozenset[str]]:
    """Those on which each step's value really depends; EI cancels out of most end moments."""
    names = [name for name, symbol in route.spec.symbols.items() if symbol.value is None]
    # The first point is the base, and each of the others moves one symbol.
    points = np.array([sample(name, 1) for name in names])[:, None] * (1 + 0.1 * np.eye(len(names) + 1)[1:])
    evaluate, found = Evaluation(Inputs(dict(zip(names, points, strict=True)))), {}
    for step in route.working.steps.values() if names else ():
        base, *moved = (evaluate(step) * np.ones(len(names) + 1)).tolist()
        found[step] = frozenset(n for n, value in zip(names, moved, strict=True) if not _close(value, base))
    return found


@lru_cache(maxsize=8192)
def _exact_text(route: Route, step: Step, parameters: tuple[tuple[str, float], ...]) -> str:
    text = _exact(route, parameters).text(step)
    return _typeset(text) if text and len(text) <= 80 else ""


@lru_cache(maxsize=16)
def _exact(route: Route, parameters: tuple[tuple[str, float], ...]) -> "Exact":
    """One for each route, which then holds only that route's nodes."""
    from grader.working.exact import Exact

    return Exact(dict(parameters))
