"""Kinds of quantity, a question's units, and the senses in which a value can act."""

from enum import StrEnum
from typing import NamedTuple


class Kind(NamedTuple):
    """A dimension, as powers of force and length. Angles and counts have none."""

    force: int = 0
    length: int = 0

    def times(self, other: "Kind", power: int = 1) -> "Kind":
        return Kind(self.force + power * other.force, self.length + power * other.length)

    def over(self, other: "Kind") -> "Kind":
        return self.times(other, -1)


NUMBER = Kind()
FORCE = Kind(1, 0)
LENGTH = Kind(0, 1)
MOMENT = Kind(1, 1)
RIGIDITY = Kind(1, 2)


class Units(NamedTuple):
    """The units of a question's bare numbers, as the rubric spells them."""

    force: str
    length: str


class Sense(StrEnum):
    UP = "up"
    DOWN = "down"
    RIGHT = "right"
    LEFT = "left"
    CLOCKWISE = "clockwise"
    ANTICLOCKWISE = "anticlockwise"
    TENSION = "tension"
    COMPRESSION = "compression"
    SAGGING = "sagging"
    HOGGING = "hogging"

    @property
    def opposite(self) -> "Sense":
        senses = list(Sense)
        return senses[senses.index(self) ^ 1]
