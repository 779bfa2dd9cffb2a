"""How each kind of line is drawn. What a colour tells apart is also told apart by weight or by dashes."""

from typing import NamedTuple

INK, GREY, RED, BLUE = "#1c2330", "#596273", "#a3271f", "#1f4e8c"


class Pen(NamedTuple):
    layer: int
    colour: str
    width: float = 1
    fill: str = "none"
    dashes: str | None = None

    @property
    def solid(self) -> "Pen":
        return self._replace(fill=self.colour, width=0.6, dashes=None)


SHADE = Pen(0, "none", fill="#e3ecf8")
GUIDE = Pen(1, "#aab1bd", 0.7)
DIMENSION = Pen(1, GREY, 0.8)
LEADER = Pen(1, GREY, 1, dashes="0.5 2.5")  # dotted, or it would pass for a minus sign
UNDEFORMED = Pen(1, "#aab1bd", 1.2, dashes="5 4")
CURVE = Pen(2, BLUE, 1.5)
SUPPORT = Pen(3, GREY, 1.2)
SUPPORT_BODY = Pen(3, GREY, 1.2, fill="#fff")
AXIS = Pen(4, INK, 1.8)
BAR = Pen(4, INK, 1.8)
BEAM = Pen(4, INK, 3.2)
DEFLECTED = Pen(4, BLUE, 2.2)
SPREAD = Pen(5, RED, 0.9)
LOAD = Pen(5, RED, 1.8)
MOVEMENT = Pen(5, RED, 1.4, dashes="4 3")
STUDENT = Pen(6, RED, 2, dashes="6 4")
COORDINATE = Pen(6, BLUE, 1.3)
HINGE = Pen(7, INK, 1.3, fill="#fff")
