"""What makes a value unreadable, and the limits that keep reading it quick."""

import re
from fractions import Fraction

from grader.errors import GraderError

MAX_LENGTH = 1000
MAX_PARTS = 300
MAX_NESTING = 30
MAX_EXPONENT = 100
MAX_EXACT_DIGITS = 2000
MAX_ARRAY_LENGTH = 100_000
MAX_ENTRIES = 10_000
LARGEST = 1e100
SMALLEST = 1e-100


class Unreadable(GraderError):
    """A value that can't be read with certainty. The message is the cause."""


def quoted(text: str) -> str:
    """A user's text for a message: short, on one line, and with no control characters."""
    shown = "".join(char if char.isprintable() else " " for char in text[:40])
    return f"'{shown}…'" if len(text) > 40 else f"'{shown}'"


def check_length(text: str, limit: int = MAX_LENGTH) -> None:
    if len(text) > limit:
        raise Unreadable(f"it is longer than the limit of {limit:,} characters")


def check_nesting(text: str) -> None:
    opened: list[str] = []
    for bracket in re.findall(r"[()\[\]{}]", text):
        if bracket in "([{":
            opened.append(bracket)
            check_depth(len(opened))
        elif opened and opened[-1] + bracket in ("()", "[]", "{}"):
            opened.pop()


def check_depth(depth: int) -> None:
    if depth > MAX_NESTING:
        raise Unreadable(f"its brackets, roots and powers nest deeper than the limit of {MAX_NESTING}")


def check_exponent(exponent: float | Fraction) -> None:
    if not -MAX_EXPONENT <= exponent <= MAX_EXPONENT:
        raise Unreadable(f"an exponent is beyond the limit of {MAX_EXPONENT}")


def check_size(value: float | Fraction) -> None:
    if value and not SMALLEST <= max(value, -value) <= LARGEST:
        raise Unreadable(f"its size is beyond the limits of {SMALLEST:g} and {LARGEST:g}")
