"""Who handed a file in, from the name it has in Canvas's or Moodle's "download all" zip."""

import re
from typing import NamedTuple

_MOODLE = re.compile(r"(?:^|/)(?P<name>[^_/]+)_(?:[^/]*_)?(?P<id>\d+)_assignsubmission_[a-z]+[_/]")
_CANVAS = re.compile(
    r"(?:(?P<name>[^_\s]+)_)?(?P<late>LATE_)?(?:anon_(?P<anon>[^_]+)|(?P<user>\d+))"
    r"_(?:(?P<upload>\d{1,18})_.+|(?:text|link)\.html)"
)


class Owner(NamedTuple):
    """The platform's own number for a student, which is not their student number."""

    id: str
    name: str
    late: bool = False
    upload: int = 0  # Canvas numbers its files in the order of their uploading


def owner_of(path: str) -> Owner | None:
    if moodle := _MOODLE.search(path):
        return Owner(moodle["id"], moodle["name"])
    for part in reversed(path.split("/")):
        canvas = _CANVAS.fullmatch(part)
        if canvas and (canvas["name"] or canvas["anon"]):
            name = "" if canvas["name"] in (None, "anon", "LATE") else canvas["name"]
            late = bool(canvas["late"]) or canvas["name"] == "LATE"
            return Owner(canvas["user"] or canvas["anon"], name, late, int(canvas["upload"] or 0))
    return None
