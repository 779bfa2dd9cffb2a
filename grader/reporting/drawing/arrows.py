"""Straight and curved arrows."""

from cmath import rect
from collections.abc import Sequence
from math import radians

from grader.reporting.drawing.canvas import Canvas, unit
from grader.reporting.drawing.pens import Pen

Shaft = Sequence[complex]  # from tail to tip


def arrow(canvas: Canvas, pen: Pen, shaft: Shaft) -> None:
    tip, size = shaft[-1], 3.5 + 3 * pen.width
    behind = next((point for point in reversed(shaft) if abs(point - tip) > 0.8 * size), shaft[0])
    back = unit(behind - tip) * size
    stem = [point for point in shaft[:-1] if point == shaft[0] or abs(point - tip) > size]
    if abs(stem[-1] - tip) > size:
        canvas.line(pen, [*stem, tip + back])
    canvas.line(pen.solid, [tip, tip + back * (1 + 0.36j), tip + back * (1 - 0.36j)], closed=True)


def arc(centre: complex, radius: float, middle: complex, sense: float, sweep: float = 200) -> list[complex]:
    """Round `centre` by way of the direction `middle`, anticlockwise if `sense` is positive."""
    turn = radians(sweep) if sense > 0 else -radians(sweep)
    return [centre + middle * rect(radius, turn * (i / 20 - 0.5)) for i in range(21)]


def clearest(canvas: Canvas, shafts: Sequence[Shaft]) -> Shaft:
    """The one that crosses least, with some favour to those listed first."""
    return min(enumerate(shafts), key=lambda pair: canvas.crowding(pair[1]) + 6 * pair[0])[1]


def at_point(canvas: Canvas, point: complex, direction: complex, length: float, *, pushes: bool) -> Shaft:
    """Where an arrow at a point is best put: onto it, out of it, or else alongside what is in the way."""
    onto = [point - direction * (length + 5), point - direction * 5]
    out_of = [point + direction * 5, point + direction * (length + 5)]
    shafts = [onto, out_of] if pushes else [out_of, onto]
    side = 1j * direction if (1j * direction).imag > -0.5 else -1j * direction
    aside = [[end + side * offset for end in shaft] for offset in (11, -11, 22, -22) for shaft in shafts]
    beyond = [[end + direction * way * 26 for end in shaft] for shaft, way in ((out_of, 1), (onto, -1))]
    return clearest(canvas, [*shafts, *beyond, *aside])


def round_point(canvas: Canvas, point: complex, sense: float, radii: Sequence[float]) -> Shaft:
    ways = [rect(1, radians(angle)) for angle in (90, 45, 135, 0, 180, 270, 315, 225)]
    return clearest(canvas, [arc(point, radius, way, sense, 170) for radius in radii for way in ways])
