"""Getting the recogniser's weights: from a file the user names, or once from their author's page."""

import hashlib
import http.client
import os
import tempfile
import urllib.request
from pathlib import Path

from platformdirs import user_cache_path

from grader.errors import GraderError

VARIABLE = "GRADER_OCR_MODEL"
HUB = "https://huggingface.co"
REPOSITORY = "PaddlePaddle/PP-OCRv6_small_rec_onnx"
# Pinned, so that a later upload can't change anyone's marks.
REVISION = "b8f84f0b80c529de40b4fbb3544b84fa7233a513"
SHA256 = "5435fd747c9e0efe15a96d0b378d5bd157e9492ed8fd80edf08f30d02fa24634"
HOW_TO_SUPPLY = f"Download inference.onnx from {HUB}/{REPOSITORY} and set {VARIABLE} to its path."


class ModelError(GraderError):
    """The recogniser can't be had. No page is to blame, and none can be read."""


def model_file() -> Path:
    if named := os.environ.get(VARIABLE):
        path = Path(named).expanduser()
        if not path.is_file():
            raise ModelError(f"{VARIABLE} names {named}, which is not a file. {HOW_TO_SUPPLY}")
        return path
    path = user_cache_path("grader", appauthor=False) / "PP-OCRv6_small_rec.onnx"
    hub = (os.environ.get("HF_ENDPOINT") or HUB).rstrip("/")
    try:
        if not (path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == SHA256):
            _download(f"{hub}/{REPOSITORY}/resolve/{REVISION}/inference.onnx", path)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise ModelError(
            f"The model that reads handwriting could not be fetched from {hub} ({error}). {HOW_TO_SUPPLY}"
        ) from None
    return path


def _download(url: str, path: Path) -> None:
    with urllib.request.urlopen(url, timeout=30) as response:
        weights = response.read()
    if hashlib.sha256(weights).hexdigest() != SHA256:
        raise ValueError("what arrived has the wrong checksum")
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=path.parent) as folder:
        partial = Path(folder, path.name)
        partial.write_bytes(weights)
        partial.replace(path)
