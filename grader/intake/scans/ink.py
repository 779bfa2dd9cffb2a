"""The ink inside a box, told apart from paper, grain and dust."""

from dataclasses import dataclass
from typing import NamedTuple

import cv2
import numpy as np

from grader.intake.scans.pixels import SCALE, Grey, Mask, quantile

_VISIBLE = 18  # darkness beyond the paper's, out of 255
_FIRM = 75  # the darkness of the faintest writing that is trusted
_DUST = 3.4 * SCALE  # a mark no larger than this says nothing by itself


class Mark(NamedTuple):
    """One connected piece of ink, in pixels."""

    left: int
    top: int
    mask: Mask

    @property
    def height(self) -> int:
        return int(self.mask.shape[0])

    @property
    def width(self) -> int:
        return int(self.mask.shape[1])

    @property
    def right(self) -> int:
        return self.left + self.width

    @property
    def bottom(self) -> int:
        return self.top + self.height

    @property
    def size(self) -> int:
        return max(self.width, self.height)

    @property
    def window(self) -> tuple[slice, slice]:
        return slice(self.top, self.bottom), slice(self.left, self.right)


@dataclass(frozen=True)
class Ink:
    writing: Grey  # cropped to the marks, at full contrast
    marks: list[Mark]  # from left to right
    faint: bool  # whether some or all of it is too pale to trust
    stroke: float  # the pen's width, in pixels
    specks: list[tuple[int, int]]  # where there are dots too small or pale to be marks


def find_ink(inside: Grey) -> Ink | None:
    """None if the box is empty."""
    dark = 255 - inside.astype(np.float32)
    smooth = cv2.GaussianBlur(dark, (0, 0), 1.0)
    low, paper = (quantile(smooth[::2, ::2], share) for share in (0.05, 0.35))
    least = max(_VISIBLE, 4.5 * (paper - low))
    visible = _marks(smooth > paper + least)
    visible = [mark for mark in visible if mark.size > _DUST]
    if not visible:
        return None
    dark -= paper
    depth = quantile(np.concatenate([dark[mark.window][mark.mask] for mark in visible]), 0.92)
    sharp = cv2.GaussianBlur(dark, (0, 0), 0.6)
    firm = sharp > 0.38 * depth
    marks = _without_dust(_marks(firm))
    if not marks:
        return None if depth > _FIRM else Ink(inside, visible, faint=True, stroke=1, specks=[])
    # A pale minus sign, or the remains of something rubbed out.
    pale = any(
        mark.size > 1.5 * _DUST
        and not firm[mark.window][mark.mask].any()
        and smooth[mark.window].max() - paper > 0.17 * depth  # print shows through from the back more weakly
        for mark in visible
    )
    kept = np.zeros(inside.shape, np.uint8)
    for mark in marks:
        kept[mark.window] |= mark.mask
    left, top, width, height = cv2.boundingRect(kept)
    stretched = 255 - np.clip(dark * (230 / max(depth, 1)), 0, 255).astype(np.uint8)
    # A lightly made decimal point is no darker than grain, so nothing within the writing is cleaned away.
    peaks = (sharp >= cv2.dilate(sharp, np.ones((5, 5), np.uint8))) & (sharp > max(least, 0.15 * depth))
    rows, columns = np.nonzero(peaks & (kept == 0))
    return Ink(
        stretched[max(0, top - 1) : top + height + 3, max(0, left - 1) : left + width + 1],
        marks,
        faint=depth < _FIRM or pale,
        stroke=pen_width(kept > 0),
        specks=list(zip(columns.tolist(), rows.tolist(), strict=True)),
    )


def pen_width(ink: Mask) -> float:
    """A long thin stroke has half its outline on each side."""
    outlines = cv2.findContours(ink.astype(np.uint8), cv2.RETR_LIST, cv2.CHAIN_APPROX_NONE)[0]
    return 2 * float(ink.sum()) / max(1, sum(cv2.arcLength(outline, True) for outline in outlines))


def _marks(ink: Mask) -> list[Mark]:
    _, labels, stats, _ = cv2.connectedComponentsWithStats(ink.astype(np.uint8))
    marks = [
        Mark(left, top, labels[top : top + height, left : left + width] == label)
        for label, (left, top, width, height, area) in enumerate(stats.tolist())
        if label and area > 2
    ]
    return sorted(marks, key=lambda mark: mark.left)


def _without_dust(marks: list[Mark]) -> list[Mark]:
    """Small marks count only where a decimal point or a short minus sign could stand."""
    large = [mark for mark in marks if mark.size > _DUST - 2]
    if not large:
        return []
    top, bottom = min(mark.top for mark in large), max(mark.bottom for mark in large)
    left, right = large[0].left, max(mark.right for mark in large)
    height = bottom - top
    return [
        mark
        for mark in marks
        if left - height < mark.right
        and mark.left < right + height / 4
        and top < mark.bottom
        and mark.top < bottom + height / 3
    ]
