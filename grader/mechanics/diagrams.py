"""Bending moment, shear, axial force and deflection along a member, by Macaulay's method.

x runs from the member's start. A bending moment is positive when it puts the side of local -y in tension
(sagging, for a member drawn from left to right), shear when it turns the member clockwise, and axial force in
tension. End moments are anticlockwise.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import pairwise
from typing import NamedTuple

from grader.mechanics.structure import Load, Member, PointLoad, SpreadLoad
from grader.working.expr import ONE, ZERO, Expr, total

Measure = Callable[[Expr], float]
CLOSE = 1e-9  # of a member's length: places nearer than this are one place


class Bracket(NamedTuple):
    """coefficient × ⟨x - start⟩^power, which is zero before `start`."""

    coefficient: Expr
    start: Expr
    power: int


class Curve(NamedTuple):
    """A quantity along a member, as a formula of x."""

    length: Expr
    brackets: tuple[Bracket, ...]

    def plus(self, brackets: Iterable[Bracket]) -> Curve:
        return Curve(self.length, (*self.brackets, *(b for b in brackets if not b.coefficient.is_zero)))

    def slope(self) -> Curve:
        return Curve(self.length, tuple(Bracket(c * n, a, n - 1) for c, a, n in self.brackets if n))

    def integral(self, divisor: Expr) -> Curve:
        return Curve(
            self.length, tuple(Bracket(c / (divisor * (n + 1)), a, n + 1) for c, a, n in self.brackets)
        )

    def between(self, first: Expr, last: Expr) -> Curve:
        """With the straight line added that makes it start at `first` and finish at `last`."""
        reached = total(c * (self.length - a) ** n for c, a, n in self.brackets)
        return self.plus([Bracket(first, ZERO, 0), Bracket((last - first - reached) / self.length, ZERO, 1)])

    def measured(self, measure: Measure) -> Trace:
        return Trace(measure(self.length), [(measure(c), measure(a), n) for c, a, n in self.brackets])

    def formula_at(self, station: Station, measure: Measure) -> Expr:
        """The value at a station, in symbols. A peak is taken to stay at the same share of the length."""
        length = measure(self.length)
        places = (self.length, *(bracket.start for bracket in self.brackets))
        share = Fraction(station.x / length).limit_denominator(10**6)
        x = next((a for a in places if abs(measure(a) - station.x) < CLOSE * length), share * self.length)
        return total(c * (x - a) ** n for c, a, n in self.brackets if measure(a) < station.within)


class Station(NamedTuple):
    x: float
    value: float
    within: float  # the middle of the stretch that it belongs to, which says which side of a jump it is on
    is_peak: bool = False


class Trace(NamedTuple):
    """A curve in one student's numbers."""

    length: float
    brackets: list[tuple[float, float, int]]

    def at(self, x: float, within: float | None = None) -> float:
        """At a jump, the value on the side where `within` lies, or else the one before it."""
        reach = x if within is None else within
        return sum(c * (x - a) ** n for c, a, n in self.brackets if a < reach)

    def shifted(self, first: float, last: float) -> Trace:
        """With its two ends raised by these amounts."""
        return Trace(self.length, [*self.brackets, (first, 0, 0), ((last - first) / self.length, 0, 1)])

    def stretches(self) -> list[tuple[float, float]]:
        """The parts over which it is one polynomial."""
        inside = {a for _, a, _ in self.brackets if 0 < a < self.length}
        return [(a, b) for a, b in pairwise(sorted({0, self.length, *inside})) if b - a > CLOSE * self.length]

    def stations(self, divisions: int) -> list[Station]:
        """Enough to draw it by, with both sides of every jump. A straight stretch has only its ends."""
        stations = []
        for start, end in self.stretches():
            middle = (start + end) / 2
            curved = any(n > 1 and a < middle for _, a, n in self.brackets)
            count = max(2, round(divisions * (end - start) / self.length)) if curved else 1
            places = [start + (end - start) * i / count for i in range(count + 1)]
            stations += [Station(x, self.at(x, middle), middle) for x in places]
        return stations

    def key_stations(self) -> list[Station]:
        """The ends of each stretch, and every peak between them."""
        slope, stations = self.slope(), []
        for start, end in self.stretches():
            middle = (start + end) / 2
            curved = any(n > 1 and a < middle for _, a, n in self.brackets)
            stations.append(Station(start, self.at(start, middle), middle))
            if curved:
                stations += [Station(x, self.at(x, middle), middle, True) for x in slope.zeros(start, end)]
            stations.append(Station(end, self.at(end, middle), middle))
        return stations

    def turning_points(self) -> list[Station]:
        """The peaks of a curve that has no corners, such as a deflection. One may lie under a load."""
        return [Station(x, self.at(x), x, True) for x in self.slope().zeros(0, self.length)]

    def slope(self) -> Trace:
        return Trace(self.length, [(c * n, a, n - 1) for c, a, n in self.brackets if n])

    def zeros(self, start: float, end: float) -> list[float]:
        """Where it changes sign, over a part in which it has no jump."""
        margin = 1e-6 * self.length
        places = [start + margin + (end - start - 2 * margin) * i / 12 for i in range(13)]
        values = [self.at(x) for x in places]
        noise = 1e-12 * sum(abs(c) * self.length**n for c, _, n in self.brackets)
        signed = [(x, value) for x, value in zip(places, values, strict=True) if abs(value) > noise]
        found = []
        for (low, first), (high, second) in pairwise(signed):
            if (first < 0) != (second < 0):
                for _ in range(12):  # halvings, and then the chord, which is exact for a straight line
                    value = self.at(x := (low + high) / 2)
                    if (value < 0) == (first < 0):
                        low, first = x, value
                    else:
                        high, second = x, value
                found.append(low + (high - low) * first / (first - second))
        return found


def bending_moment(member: Member, loads: Iterable[Load], start: Expr, end: Expr) -> Curve:
    """From the moments on its two ends. Its slope is the shear."""
    brackets = []
    for load in loads:
        if isinstance(load, PointLoad) and load.member is member:
            brackets += [
                Bracket(_local(member, load.fx, load.fy)[1], load.at, 1),
                Bracket(-load.mz, load.at, 0),
            ]
        elif isinstance(load, SpreadLoad) and load.member is member:
            first, last = (_local(member, load.wx[i], load.wy[i])[1] + load.wn[i] for i in (0, 1))
            brackets += _spread(load, first, last, 2)
    return Curve(member.length, ()).plus(brackets).between(-start, end)


def axial_force(member: Member, loads: Iterable[Load], start: Expr) -> Curve:
    """From the tension at its start."""
    brackets = [Bracket(start, ZERO, 0)]
    for load in loads:
        if isinstance(load, PointLoad) and load.member is member:
            brackets.append(Bracket(-_local(member, load.fx, load.fy)[0], load.at, 0))
        elif isinstance(load, SpreadLoad) and load.member is member:
            first, last = (-_local(member, load.wx[i], load.wy[i])[0] for i in (0, 1))
            brackets += _spread(load, first, last, 1)
    return Curve(member.length, ()).plus(brackets)


def displacements(
    member: Member, moment: Curve, start: tuple[Expr, Expr], end: tuple[Expr, Expr]
) -> tuple[Curve, Curve]:
    """Along local x and y, from the global displacements of its nodes. Its stretch is spread evenly."""
    straight = Curve(member.length, ())
    bent = straight if member.ei is None else moment.integral(member.ei).integral(ONE)
    (u_start, v_start), (u_end, v_end) = _local(member, *start), _local(member, *end)
    return straight.between(u_start, u_end), bent.between(v_start, v_end)


def _local(member: Member, x: Expr, y: Expr) -> tuple[Expr, Expr]:
    cos, sin = member.direction
    return x * cos + y * sin, y * cos - x * sin


def _spread(load: SpreadLoad, first: Expr, last: Expr, times: int) -> list[Bracket]:
    """A linearly varying load integrated once or twice, with its opposite laid on from where it stops."""
    rate = (last - first) / (load.end - load.start)
    even, rising = (1, 2) if times == 1 else (2, 6)
    return [
        Bracket(first / even, load.start, times),
        Bracket(rate / rising, load.start, times + 1),
        Bracket(-last / even, load.end, times),
        Bracket(-rate / rising, load.end, times + 1),
    ]
