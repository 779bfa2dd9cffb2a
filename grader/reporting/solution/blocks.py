"""What a worked solution is made of, whichever way it is then set."""

from dataclasses import dataclass, field
from itertools import pairwise

from grader.reporting.solution.maths import EQUALS, MINUS, PLUS, SPACE, TIMES, Maths, row


@dataclass(frozen=True)
class Line:
    """An equation, in pieces between which it may break."""

    pieces: list[Maths]
    unit: str = ""
    remark: str = ""
    kind: str = "line"


@dataclass(frozen=True)
class Table:
    headings: list[Maths]
    rows: list[list[Maths]]
    rules: list[int] = field(default_factory=list)  # the rows that have a line above them
    bars: list[int] = field(default_factory=list)  # the columns that have a line before them
    remark: str = ""
    kind: str = "table"


Block = Line | Table


@dataclass(frozen=True)
class Section:
    heading: str
    marks: str
    blocks: list[Block]


def equation(*sides: Maths, unit: str = "", remark: str = "") -> Line:
    """A side that only repeats the one before it is left out."""
    pieces = [sides[0]]
    for before, side in pairwise(sides):
        if _bare(side) != _bare(before):
            terms: list[list[Maths]] = [[EQUALS]]
            for part in side.parts if side.kind == "row" else (side,):
                terms += [[]] * (part in (PLUS, MINUS))
                terms[-1].append(part)
            pieces += [row(*term) for term in terms]
    return Line(pieces, unit, remark)


def _bare(maths: Maths) -> Maths:
    """Without the signs of multiplication, which change nothing that it says."""
    return maths._replace(parts=tuple(_bare(part) for part in maths.parts if part not in (SPACE, TIMES)))
