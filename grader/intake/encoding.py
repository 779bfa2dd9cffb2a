"""Bytes to text, whichever way the file was saved."""

import codecs
import re
from typing import NamedTuple

from grader.errors import GraderError

WESTERN = "cp1252"
# The mark of UTF-32 begins with that of UTF-16, so it is tried first.
_BOMS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_OTHER_PAGES = [f"cp{page}" for page in (874, 932, 936, 949, 950, 1250, 1251, 1253, 1254, 1255, 1256, 1257)]
_FOREIGN_WORD = re.compile(rb"[\x80-\xff]{4,}")  # no Western word has four accented letters running
_FOREIGN_WORDS_NEEDED = 4
_STRAY_BYTES = re.compile("[\udc80-\udcff]+")
_BINARY = re.compile(rb"[\0-\x08\x0e-\x19]")
_STRAY_CONTROLS = 8


class Decoded(NamedTuple):
    text: str
    encoding: str
    guessed: bool = False


def check_encoding(encoding: str | None) -> None:
    try:
        "a".encode(encoding or "utf-8")
    except (LookupError, ValueError):
        raise GraderError(f"{encoding!r} is not an encoding; try utf-8, utf-16, cp1250 or cp1251") from None


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """What the file shows of its own encoding wins over `encoding`, as one batch may hold several kinds."""
    if shown := _shown_encoding(data):
        return Decoded(_decode_as(data, shown), shown)
    if len(_BINARY.findall(data, 0, 4096)) > _STRAY_CONTROLS and not encoding:
        raise GraderError("it is not text, a workbook, a zip, a PDF or a picture")
    try:
        return Decoded(data.decode("utf-8"), "utf-8")
    except UnicodeDecodeError:
        if mended := _mostly_utf8(data, encoding or WESTERN):
            return Decoded(mended, "utf-8", guessed=True)
        page = encoding or _code_page(data)
        return Decoded(_decode_as(data, page), page, guessed=not encoding)


def _shown_encoding(data: bytes) -> str | None:
    for bom, encoding in _BOMS:
        if data.startswith(bom):
            return encoding
    head = data[:2000]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 and min(even, odd) < len(head) / 50:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _mostly_utf8(data: bytes, page: str) -> str | None:
    """UTF-8 into which a few characters were pasted from a file in a code page."""
    text = data.decode("utf-8", "surrogateescape")
    stray = sum(map(len, _STRAY_BYTES.findall(text)))
    sound = len(text) - stray - len(text.encode("ascii", "ignore"))
    if sound < 2 * stray:
        return None
    return _STRAY_BYTES.sub(
        lambda run: run[0].encode("utf-8", "surrogateescape").decode(page, "replace"), text
    )


def _code_page(data: bytes) -> str:
    """Windows-1252 unless the bytes rule it out, because detectors guess badly on a short file."""
    sample = b"\n".join(line for line in data[:1_000_000].splitlines() if not line.isascii())
    undefined = "\ufffd" in sample.decode(WESTERN, "replace")
    if not undefined and len(_FOREIGN_WORD.findall(sample)) < _FOREIGN_WORDS_NEEDED:
        return WESTERN
    from charset_normalizer import from_bytes

    best = from_bytes(sample, cp_isolation=_OTHER_PAGES).best()
    return best.encoding if best else WESTERN


def _decode_as(data: bytes, encoding: str) -> str:
    try:
        return data.decode(encoding)
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise GraderError(
            f"line {line} is not {encoding} text; save the file as UTF-8, or give --encoding"
        ) from None
