"""Cutting a box out of a sheet: finding its printed border, and parting the ink inside from that outside."""

from typing import NamedTuple

import cv2
import numpy as np

from grader.intake.scans.layout import CLEAR_ABOVE, CLEAR_BELOW, CLEAR_BESIDE, Rect
from grader.intake.scans.pixels import SCALE, Grey, evenly_lit, quantile
from grader.intake.scans.registration import Sheet

_SEARCH = 7  # points by which curled paper may move a border
_BORDER = 1.6  # points erased on each side of a border's centre line
_LEAST_BORDER = 25  # darkness, out of 255
_WRITTEN = 150  # grey; darker than this outside a box is ink
_DUST = 3.2  # points; a mark outside a box that is smaller than this is ignored


class Cutting(NamedTuple):
    picture: Grey  # the box and its surroundings, as a person should see them
    inside: Grey  # within the border
    found: bool  # whether all four sides of the border are there
    spills: bool  # whether there is ink just outside


def cut_box(sheet: Sheet, rect: Rect) -> Cutting:
    snapped = _snapped(sheet, rect)
    around = Rect(
        rect.left - CLEAR_BESIDE, rect.top - CLEAR_ABOVE, rect.right + CLEAR_BESIDE, rect.bottom + CLEAR_BELOW
    ).grown(-1)
    picture = evenly_lit((snapped or sheet).view(around))

    def part(inner: Rect) -> tuple[slice, slice]:
        left, top, right, bottom = (round(side * SCALE) for side in inner.moved(-around.left, -around.top))
        return slice(top, bottom), slice(left, right)

    outside = (picture < _WRITTEN).astype(np.uint8)
    outside[part(rect.grown(_BORDER))] = 0
    marks = cv2.connectedComponentsWithStats(outside)[2][1:]
    spills = (marks[:, [cv2.CC_STAT_WIDTH, cv2.CC_STAT_HEIGHT]] > _DUST * SCALE).any()
    return Cutting(picture, picture[part(rect.grown(-_BORDER))], snapped is not None, bool(spills))


def _snapped(sheet: Sheet, rect: Rect) -> Sheet | None:
    """The sheet with its map corrected to put this box's border exactly on `rect`."""
    dark = 255 - evenly_lit(sheet.view(rect.grown(_SEARCH)))
    across = _offsets(dark, rect.height)
    upright = _offsets(dark.T, rect.width)
    if across is None or upright is None:
        return None
    (top, bottom), (left, right) = across, upright
    shifts = [(left[0], top[0]), (right[0], top[1]), (right[1], bottom[1]), (left[1], bottom[0])]
    corners = np.array(rect.corners, np.float32)
    correction = cv2.getPerspectiveTransform(corners, corners + np.array(shifts, np.float32))
    return Sheet(sheet.picture, sheet.to_pixels @ correction)


def _offsets(dark: Grey, apart: float) -> list[tuple[float, float]] | None:
    """How far each end of the two level sides of a box, `apart` points from each other, is from its place."""
    reach, gap = round(_SEARCH * SCALE), round(apart * SCALE)
    sides = []
    for start in (0, gap):
        band = dark[start : start + 2 * reach, reach:-reach]
        halves = []
        for half in np.array_split(band, 2, axis=1):
            # The lower quartile along the side: a border runs all the way, and handwriting does not.
            quartile = half.shape[1] // 4
            profile = np.partition(cv2.blur(half, (1, 3)), quartile, axis=1)[:, quartile].astype(float)
            peak = int(profile.argmax())
            if profile[peak] - quantile(profile, 0.5) < _LEAST_BORDER:
                return None
            near = np.arange(max(0, peak - 2), min(len(profile), peak + 3))
            halves.append(float(near @ profile[near] / profile[near].sum() + 0.5) / SCALE - _SEARCH)
        first, second = halves
        sides.append((1.5 * first - 0.5 * second, 1.5 * second - 0.5 * first))
    return sides
