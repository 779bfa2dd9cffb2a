"""Numbers and lists as a person would write them."""

import math
import re
from collections.abc import Sequence
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

_RAISED = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


@lru_cache(maxsize=4096)
def number_text(value: float | None, digits: int = 4) -> str:
    """`−14.04`, `29000` or `4.7 × 10⁻⁶`: significant figures, but never fewer than the whole part has."""
    if value is None or not math.isfinite(value):
        return "—"
    if value == 0:
        return "0"
    size = _decimal(abs(value))
    rounded = Context(digits, ROUND_HALF_UP).normalize(size)
    power = rounded.adjusted()
    if not -4 <= power < 7:
        text = f"{rounded.scaleb(-power):f} × 10{str(power).translate(_RAISED)}"
    else:
        text = f"{size.to_integral_value(ROUND_HALF_UP) if power >= digits else rounded:f}"
    return "−" + text if value < 0 else text


@lru_cache(maxsize=4096)
def marks_text(marks: float) -> str:
    """Two decimals at most, halves going up: `16`, `7.5`, `0.33`."""
    if math.isnan(marks):
        return "—"
    rounded = _decimal(marks).quantize(Decimal("0.01"), ROUND_HALF_UP)
    return f"{rounded.normalize():f}" if rounded else "0"


def exact_text(exact: str) -> str:
    """`-wL^2/8` as `−wL²/8`."""
    return re.sub(r"\^(\d+)", lambda power: power[1].translate(_RAISED), exact).replace("-", "−")


def percent_text(share: float) -> str:
    """A share as a whole percentage, which says 0% or 100% only when it is so."""
    if 0 < share < 0.005:
        return "<1%"
    return ">99%" if 0.995 <= share < 1 - 1e-9 else f"{share:.0%}"


def counted(count: float, noun: str) -> str:
    """`1 mark`, `2.5 marks`."""
    text = marks_text(count)
    return f"{text} {noun}" if text == "1" else f"{text} {noun}s"


def listed(items: Sequence[str], most: int = 8) -> str:
    """`a, b and c`, or `a, b and 7 more` past `most`."""
    if len(items) > most:
        items = [*items[: most - 1], f"{len(items) - most + 1} more"]
    return " and ".join([", ".join(items[:-1]), items[-1]]) if len(items) > 1 else "".join(items)


def _decimal(value: float) -> Decimal:
    # Twelve figures shed the noise of binary arithmetic, which would otherwise decide how 2.675 rounds.
    return Decimal(f"{value:.12g}")
