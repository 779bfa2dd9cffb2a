"""Grey pictures of paper: evening out their light, and saving them small."""

import io
from collections.abc import Sequence
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray
from PIL import Image

Grey = NDArray[Any]  # bytes, 0 for black; OpenCV's own annotations are no narrower
Mask = NDArray[np.bool_]

SCALE = 2.5  # pixels to a point, once a page is straightened
_SHADES = 8


def quantile(values: NDArray[Any], share: float) -> float:
    """Without interpolating, which would take most of the time on arrays this small."""
    rank = int(share * (values.size - 1))
    return float(np.partition(values, rank, axis=None)[rank])


def evenly_lit(picture: Grey) -> Grey:
    """Divide out shadows and the paper's tint, so that paper is white everywhere."""
    height, width = picture.shape
    coarse = cv2.resize(picture, (max(1, width // 4), max(1, height // 4)), interpolation=cv2.INTER_AREA)
    paper = cv2.blur(cv2.morphologyEx(coarse, cv2.MORPH_CLOSE, np.ones((7, 7), np.uint8)), (3, 3))
    # A blot too broad to be closed over must not pass for a shadow.
    paper = np.maximum(paper, np.uint8(max(1, 0.6 * quantile(paper, 0.9))))
    return cv2.divide(picture, cv2.resize(paper, (width, height)), scale=255)


def small_png(picture: Grey) -> bytes:
    shades = np.round(np.arange(256) * (_SHADES - 1) / 255).astype(np.uint8)
    image = Image.fromarray(shades[picture])
    image.putpalette([round(255 * shade / (_SHADES - 1)) for shade in range(_SHADES) for _ in "rgb"])
    image.save(file := io.BytesIO(), "PNG", bits=4)
    return file.getvalue()


def jpeg(picture: Grey) -> bytes:
    return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, 50])[1].tobytes()


def one_above_another(pngs: Sequence[bytes]) -> bytes:
    pictures = [np.asarray(Image.open(io.BytesIO(png)).convert("L")) for png in dict.fromkeys(pngs)]
    width = max(picture.shape[1] for picture in pictures)
    padded = [np.pad(each, ((0, 0), (0, width - each.shape[1])), constant_values=255) for each in pictures]
    return small_png(np.vstack(padded))
