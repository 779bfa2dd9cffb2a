"""A simulated pen, scanner and phone camera, for the benchmark of scans and for the tests.

A piece of writing is a grey picture with white paper. Pages are grey pictures too, and rects are in points.
"""

import io
from importlib.util import find_spec
from pathlib import Path

import cv2
import numpy as np
import pypdfium2 as pdfium
from PIL import Image

# Strokes on a grid 6 wide and 10 high, y downwards. Curves are rounded off; a repeated point is a corner.
STROKES = {
    "0": ["3,0 0,1 0,9 3,10.5 6,9 6,1 3,0 2.4,0.3"],
    "1": ["3.3,0 2.8,10"],
    "2": ["0,2 2,-0.5 6,0 6,4 0,10 0,10 6,10"],
    "3": ["0,1 3,-0.6 6,1 5.5,4 2,4.7 2,4.7 6.4,5.5 6,10 2,10.4 0,9"],
    "4": ["2,0 0,6.5 0,6.5 6.3,6.5", "4.8,1.5 4.5,10"],
    "5": ["5.6,0 1,0 1,0 0.5,4.6 0.5,4.6 5,3.4 6.8,8 3,10.8 0,9"],
    "6": ["5,0 1,2 -0.5,8 3,10.8 6.5,8.5 5,4.5 0.5,6.3"],
    "7": ["0,0 6,0 6,0 2,10"],
    "8": ["3,0 0,0.5 0.4,3.6 6,6 6,10 0,10 0,6 5.6,3.6 6,0.5 3,0"],
    "9": ["5.6,1 3,-0.6 -0.3,1.5 0.6,5.6 5,4.6 5.7,0.8 5.7,0.8 5,10"],
    "-": ["0,5.2 5,5"],
    "+": ["0,5 6,5", "3,2 3,8"],
    ".": ["0.6,9.5 1,9.5 1,9.9 0.6,9.9 0.6,9.5"],
    ",": ["1.4,9 1.3,10.5 0.2,12"],
    "/": ["5.5,-1.5 0,11.5"],
    "L": ["0.5,0 0.3,10 0.3,10 6,10"],
    "x": ["0,3.5 5,10", "5,3.5 0,10"],
    "e": ["0.3,7 5,6.6 5,6.6 4.6,3.4 0,4 0,10 5,9.8"],
}
_UNIT = 6  # pixels to a step of the grid
_PEN = 5


def packaged_model():
    """The copy of the recogniser that the rapidocr package carries."""
    return Path(find_spec("rapidocr").origin).parent / "models" / "PP-OCRv6_rec_small.onnx"


def handwrite(text, rng):
    """Our own hand, a little different each time. What follows `^` is small and raised."""
    canvas = np.full((24 * _UNIT, (10 * len(text) + 10) * _UNIT), 255, np.uint8)
    left, top, size, slant = 4.0, 8.0, 1.0, rng.uniform(0, 0.15)
    for char in text:
        if char == "^":
            top, size = 5.0, 0.6
            continue
        for stroke in STROKES.get(char, ()):
            points = np.array([point.split(",") for point in stroke.split()], float)
            for _ in range(3):  # Chaikin's corner cutting
                cuts = np.stack(
                    [0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], 1
                )
                points = np.vstack([points[:1], cuts.reshape(-1, 2), points[-1:]])
            points[:, 0] -= slant * (points[:, 1] - 5)
            _draw(canvas, (points * size + [left, top + rng.normal(0, 0.15)]) * _UNIT, _PEN)
        left += size * (4.2 if char in ".," else rng.uniform(8.3, 9))
    return cropped(canvas)


def _draw(canvas, points, pen):
    cv2.polylines(canvas, [np.round(points * 16).astype(np.int32)], False, 30, pen, cv2.LINE_AA, 4)


def cropped(writing):
    left, top, width, height = cv2.boundingRect((writing < 190).astype(np.uint8))
    return writing[max(0, top - 2) : top + height + 2, max(0, left - 2) : left + width + 2]


def struck(writing, rng, manner="line"):
    """Crossed out with a `line`, a `double` line, a `slash`, a `cross`, a `wave` or a `scribble`."""
    height, width = writing.shape
    over = round(height * rng.uniform(0.1, 0.3))
    canvas = np.pad(writing, ((0, 0), (over, over)), constant_values=255)
    along = np.linspace(0, 1, 60)
    level = rng.uniform(0.4, 0.6) + rng.uniform(-0.2, 0.2) * (along - 0.5)
    bow = rng.uniform(-0.05, 0.05) * np.sin(np.pi * along)
    paths = {
        "line": [level + bow],
        "double": [level - 0.12 + bow, level + 0.12 - bow],
        "slash": [0.95 - 0.9 * along + bow],
        "cross": [0.95 - 0.9 * along + bow, 0.05 + 0.9 * along],
        "wave": [level + 0.12 * np.sin(along * 5 * width / height)],
        "scribble": [0.5 + 0.42 * np.sin(along * min(45, 16 * width / height))],
    }
    for path in paths[manner]:
        points = np.stack([2 + along * (canvas.shape[1] - 4), path * height], 1)
        _draw(canvas, points, max(2, round(height / 17)))
    return canvas


def overwritten(writing, other):
    return np.minimum(writing, cv2.resize(other, writing.shape[::-1], interpolation=cv2.INTER_AREA))


def stacked(upper, lower, bar):
    """A fraction if there is a bar, and otherwise two lines of writing."""
    width = max(upper.shape[1], lower.shape[1]) + 20
    between = np.full((21, width), 255, np.uint8)
    between[8:13] = 30 if bar else 255

    def centred(part):
        spare = width - part.shape[1]
        return np.pad(part, ((0, 0), (spare // 2, spare - spare // 2)), constant_values=255)

    return np.vstack([centred(upper), between, centred(lower)])


def printed(pdf, index, dpi):
    with pdfium.PdfDocument(pdf) as document:
        return np.array(document[index].render(scale=dpi / 72, grayscale=True).to_pil())


def write_in(page, dpi, rect, writing, rng, height=None, shift=(0, 0)):
    """Put writing somewhere in a box, `height` points high if it fits, and then moved by `shift` points."""
    left, top, right, bottom = (side * dpi / 72 for side in rect)
    gap = 3 * dpi / 72
    room = np.array([right - left, bottom - top]) - 2 * gap
    wanted = (height or rng.uniform(14, 22)) * dpi / 72 / writing.shape[0]
    factor = min(wanted, *(room / writing.shape[::-1]))
    writing = cv2.resize(writing, None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)
    spare = (room - writing.shape[::-1]) * rng.uniform(0.1, 0.9, 2)
    x, y = np.round(spare + gap + [left, top] + np.multiply(shift, dpi / 72)).astype(int)
    under = page[y : y + writing.shape[0], x : x + writing.shape[1]]
    under[:] = cv2.multiply(under, writing, scale=1 / 255)


def scanned(page, rng, upside_down=False):
    """Crooked, shifted, a little blurred, on grey paper, with grain and dust."""
    height, width = page.shape
    turn = cv2.getRotationMatrix2D((width / 2, height / 2), rng.uniform(-2.5, 2.5) + 180 * upside_down, 0.98)
    turn[:, 2] += rng.uniform(-0.008, 0.008, 2) * width
    page = cv2.warpAffine(page, turn, (width, height), borderValue=255)
    for x, y in rng.integers(0, [width, height], (40, 2)).tolist():
        cv2.circle(page, (x, y), round(width / 2000), int(rng.integers(60, 200)), -1)
    return _exposed(page, rng.uniform(0.86, 0.97), rng.uniform(0.5, 0.8), rng)


def photographed(page, rng):
    """In perspective and slightly curled, on a dark desk, lit from one side."""
    height, width = page.shape
    columns, rows = np.meshgrid(np.arange(width, dtype=np.float32), np.arange(height, dtype=np.float32))
    page = cv2.remap(page, columns, rows + 0.003 * height * np.sin(np.pi * columns / width), cv2.INTER_LINEAR)
    corners = np.float32([[0, 0], [width, 0], [width, height], [0, height]])
    seen = corners + 0.14 * width + rng.uniform(-0.1, 0.1, (4, 2)) * width
    size = (round(1.28 * width), round(height + 0.28 * width))
    page = cv2.warpPerspective(
        page, cv2.getPerspectiveTransform(corners, np.float32(seen)), size, borderValue=70
    )
    return _exposed(page, np.linspace(0.55, 0.92, size[0], dtype=np.float32), 0.9, rng)


def _exposed(page, light, blur, rng):
    page = cv2.GaussianBlur(page, (0, 0), blur) * np.float32(light) + 8
    return np.clip(page + 4 * rng.standard_normal(page.shape, np.float32), 0, 255).astype(np.uint8)


def save_pdf(path, pages):
    """One JPEG to a page, as a scanner makes them. `pages` gives each picture with its resolution."""
    with pdfium.PdfDocument.new() as document:
        for picture, dpi in pages:
            Image.fromarray(picture).save(file := io.BytesIO(), "JPEG", quality=70)
            height, width = (side * 72 / dpi for side in picture.shape)
            image = pdfium.PdfImage.new(document)
            image.load_jpeg(io.BytesIO(file.getvalue()), inline=True)
            image.set_matrix(pdfium.PdfMatrix().scale(width, height))
            page = document.new_page(width, height)
            page.insert_obj(image)
            page.gen_content()
            page.close()
        document.save(path)
