"""The marks on a sheet that are for the scanner, as SVG: corner markers and the QR code."""

import re

import cv2
import numpy as np
import zxingcpp

from grader.intake.scans.code import encode
from grader.intake.scans.layout import Page
from grader.intake.scans.pixels import Grey
from grader.intake.scans.registration import DICTIONARY


def marker_svg(number: int) -> str:
    return _squares(cv2.aruco.generateImageMarker(DICTIONARY, number, DICTIONARY.markerSize + 2))


def code_svg(page: Page) -> str:
    code = zxingcpp.create_barcode(encode(page), zxingcpp.BarcodeFormat.QRCode, ec_level="M")
    return _squares(np.array(code.to_image(add_quiet_zones=False)))


def _squares(grid: Grey) -> str:
    """One path, so that no seam shows between the squares."""
    runs = (
        f"M{run.start()} {top}h{len(run[0])}v1h-{len(run[0])}z"
        for top, row in enumerate(grid)
        for run in re.finditer(b"\0+", row.tobytes())
    )
    size, path = len(grid), "".join(runs)
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {size} {size}"><path d="{path}"/></svg>'
