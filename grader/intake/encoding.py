"""A submission's bytes to text. A class sheet may be pasted together from several files."""

import re

from grader.notation import encoding as plain
from grader.notation.encoding import WESTERN, Decoded

_STRAY_BYTES = re.compile("[\udc80-\udcff]+")


def decode(data: bytes, encoding: str | None = None) -> Decoded:
    """UTF-8 with a few characters of a code page in it is still read as UTF-8."""
    text = "" if data.isascii() or b"\0" in data[:4096] else data.decode("utf-8-sig", "surrogateescape")
    stray = sum(map(len, _STRAY_BYTES.findall(text)))
    sound = len(text) - stray - len(text.encode("ascii", "ignore"))
    if not stray or sound < 2 * stray:
        return plain.decode(data, encoding)

    def mended(run: re.Match[str]) -> str:
        return run[0].encode("utf-8", "surrogateescape").decode(encoding or WESTERN, "replace")

    return Decoded(_STRAY_BYTES.sub(mended, text), "utf-8", guessed=True)
