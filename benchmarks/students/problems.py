"""Exam-sized problems, each as plain numbers for a simulated student and as a rubric's question."""

import itertools
import math
from typing import NamedTuple

from benchmarks.structures import UNITS

NODES = "ABCDE"


class Span(NamedTuple):
    near: str
    far: str
    length: float
    ei: float  # in units of EI
    w: float  # downward
    p: float
    a: float

    @property
    def name(self):
        return self.near + self.far

    def fixed_end_moments(self, hand):
        """Clockwise."""
        (_, _, length, _, w, p, a), b = self, self.length - self.a
        uniform = hand.part(w * length**2 / 12)
        return -uniform - hand.part(p * a * b**2 / length**2), uniform + hand.part(p * a**2 * b / length**2)

    def simple_reactions(self, hand):
        half = hand.part(self.w * self.length / 2)
        return [half + hand.part(self.p * arm / self.length) for arm in (self.length - self.a, self.a)]

    def loads(self):
        loads = [{"member": self.name, "wy": -self.w}] * bool(self.w)
        return loads + [{"member": self.name, "at": self.a, "fy": -self.p}] * bool(self.p)


def _span(draw, near, far):
    length = draw.randint(4, 9)
    w, p = draw.choice([(1, 0), (0, 1), (1, 1)])
    at = draw.randint(1, length - 1)
    return Span(
        near, far, length, draw.choice([1, 1, 2, 3]), w * draw.randint(5, 40), p * draw.randint(20, 120), at
    )


def beam(draw):
    """Fixed at A, and on a roller at every other node."""
    spans = [_span(draw, *ends) for ends in itertools.pairwise(NODES[: draw.randint(3, 4)])]
    places = itertools.accumulate([0, *(span.length for span in spans)])
    return spans, {
        "units": UNITS,
        "symbols": ["EI"],
        "nodes": {name: [x, 0] for name, x in zip(NODES, places, strict=False)},
        "members": {span.name: {"EI": f"{span.ei} EI"} for span in spans},
        "supports": {"A": "fixed"} | {span.far: "roller" for span in spans},
        "loads": [load for span in spans for load in span.loads()],
    }


class Portal(NamedTuple):
    beam: Span
    left: float  # the height of the leg AB, which is fixed at A
    right: float
    push: float  # at B, to the right


def portal(draw):
    frame = Portal(_span(draw, "B", "C"), draw.randint(3, 6), draw.randint(3, 6), draw.randint(10, 60))
    width = frame.beam.length
    return frame, {
        "units": UNITS,
        "symbols": ["EI"],
        "nodes": {"A": [0, -frame.left], "B": [0, 0], "C": [width, 0], "D": [width, -frame.right]},
        "members": {"AB": {"EI": "EI"}, "BC": {"EI": f"{frame.beam.ei} EI"}, "CD": {"EI": "EI"}},
        "supports": {"A": "fixed", "D": "fixed"},
        "loads": [*frame.beam.loads(), {"node": "B", "fx": frame.push}],
        "coordinates": ["B.rz", "C.rz", "B.x"],
    }


class Bar(NamedTuple):
    name: str
    length: float
    ea: float
    cos: float  # of the direction from its support to the joint O
    sin: float


def fan(draw):
    """Three bars from pinned supports to one loaded joint."""
    bars, nodes = [], {"O": [0, 0]}
    for name, least in zip("ABC", (15, 70, 130), strict=True):
        length, angle = draw.randint(3, 6), least + 5 * draw.randint(0, 7)
        nodes[name] = {"from": "O", "length": length, "angle": angle}
        cos, sin = -math.cos(math.radians(angle)), -math.sin(math.radians(angle))
        bars.append(Bar(f"{name}O", length, draw.choice([1, 2, 3]) * 40_000, cos, sin))
    load = [draw.randint(10, 60), -draw.randint(30, 150)]
    return (bars, load), {
        "units": UNITS,
        "nodes": nodes,
        "members": {bar.name: {"EA": bar.ea} for bar in bars},
        "supports": dict.fromkeys("ABC", "pin"),
        "loads": [{"node": "O", "fx": load[0], "fy": load[1]}],
    }


def section(draw):
    """A stress and a deflection, by `formulas`."""
    sizes = {"w": draw.randint(5, 40), "P": draw.randint(20, 90), "L": draw.randint(4, 9)}
    sizes |= {"b": draw.choice([0.25, 0.3, 0.35]), "d": draw.choice([0.45, 0.5, 0.6])}
    formulas = {
        "moment": "w*L^2/8 + P*L/4",
        "area": "b*d",
        "modulus": "area*d/6",
        "bending": "moment/modulus",
    }
    formulas |= {"prestress": "900/area", "bottom": "bending - prestress", "top": "-bending - prestress"}
    return sizes, {"parameters": sizes, "formulas": formulas}
