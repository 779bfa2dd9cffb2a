"""The names of students' pages. An id is a student's own text, and must never choose a path."""

import hashlib
import re
from collections import Counter
from collections.abc import Iterable

_ORDINARY = re.compile(r"[A-Za-z0-9](?:[A-Za-z0-9_.@+-]{0,78}[A-Za-z0-9_])?")
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)  # not files, on Windows


def page_names(ids: Iterable[str]) -> dict[str, str]:
    """A file stem for each id: an ordinary id is its own, and no two differ only in case."""
    unique = list(dict.fromkeys(ids))
    spellings = Counter(id.lower() for id in unique)
    return {id: id if spellings[id.lower()] == 1 and _is_ordinary(id) else _made_safe(id) for id in unique}


def _is_ordinary(id: str) -> bool:
    return bool(_ORDINARY.fullmatch(id)) and not _DEVICE.match(id)


def _made_safe(id: str) -> str:
    """No ordinary id holds a `~`, and the digest keeps a page's name the same from run to run."""
    legible = re.sub(r"[^A-Za-z0-9]+", "-", id).strip("-")[:40] or "student"
    return f"{legible}~{hashlib.sha256(id.encode(errors='surrogatepass')).hexdigest()[:16]}"
