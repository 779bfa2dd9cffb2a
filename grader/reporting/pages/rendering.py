"""The Jinja environment. Every value is escaped unless a template marks it `safe`."""

from __future__ import annotations

import re
from base64 import b64encode
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, SupportsBytes

from grader.notation.printing import counted, listed, marks_text, number_text, percent_text

if TYPE_CHECKING:
    from jinja2 import Environment

_HERE = Path(__file__).parent
_PACKAGE = _HERE.parents[1]

# A verdict is always shown as a sign and a word, and only then by colour.
SIGNS = {"correct": "✓", "carried": "→", "wrong": "✗", "review": "?", "blank": "–"}


def render(template: str, /, **context: object) -> str:
    """Fill a template, named by its path under `grader/`, such as `reporting/student/report.html`.

    It may extend `base.html` and import `parts.html`. The filters are `number`, `marks`, `percent`,
    `counted`, `listed` and `png`, which makes an address of a picture's bytes.
    """
    page = _environment().get_template(template).render(context)
    try:
        page.encode()
    except UnicodeEncodeError:  # half a surrogate pair, as in a file name that is not UTF-8
        return page.encode(errors="replace").decode()
    return page


@cache
def _environment() -> Environment:
    from jinja2 import Environment, FileSystemLoader, StrictUndefined

    environment = Environment(
        loader=FileSystemLoader([_HERE, _PACKAGE]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters.update(
        number=number_text, marks=marks_text, percent=percent_text, counted=counted, listed=listed, png=_png
    )
    environment.globals.update(stylesheet=_stylesheet(), signs=SIGNS)
    return environment


def _stylesheet() -> str:
    css = (_HERE / "style.css").read_text(encoding="utf-8")
    return re.sub(r"\s+", " ", re.sub(r"/\*.*?\*/", "", css, flags=re.DOTALL))


def _png(picture: SupportsBytes) -> str:
    return "data:image/png;base64," + b64encode(bytes(picture)).decode()
