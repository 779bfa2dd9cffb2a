"""Marks hand-worked exam answers in structural analysis, with follow-through.

>>> import grader
>>> grader.grade("rubric.yaml", "submissions").marks  # doctest: +SKIP

The names here are the whole public interface, which docs/api.md describes. The sub-packages may change in
any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from grader.errors import GraderError, RubricError

if TYPE_CHECKING:
    from grader.api.check import Check, check
    from grader.api.export import Exported, export
    from grader.api.grade import grade
    from grader.api.results import Results
    from grader.api.solve import Solution, solve

__all__ = [
    "Check",
    "Exported",
    "GraderError",
    "Results",
    "RubricError",
    "Solution",
    "check",
    "export",
    "grade",
    "solve",
]

_FILES = {"Check": "check", "Exported": "export", "Results": "results", "Solution": "solve"}


def __getattr__(name: str) -> object:
    """Each name is imported on first use, so that one command doesn't pay for the others."""
    if name not in __all__:
        raise AttributeError(f"module 'grader' has no attribute {name!r}")
    return getattr(import_module(f"grader.api.{_FILES.get(name, name)}"), name)


def __dir__() -> list[str]:
    return __all__
