"""Text out of HTML: an answer typed into Canvas or Moodle, or a table that a site saved as `.xls`."""

import re
from html.parser import HTMLParser

from grader.intake import limits

_PAGE = re.compile(
    r"\s*(?:<\?xml[^>]*>\s*)?<(?:!doctype html|html|head|body|meta|table|div|p)\b", re.IGNORECASE
)
_BLOCKS = {"p", "div", "br", "li", "tr", "pre", "h1", "h2", "h3", "h4", "h5", "h6"}
_UNSEEN = {"script", "style", "title"}
# Without these, 10<sup>3</sup> would be 103.
_OPENINGS, _CLOSINGS = {"sup": "^(", "sub": "_"}, {"sup": ")"}


def is_webpage(text: str) -> bool:
    return _PAGE.match(text) is not None


class Webpage(HTMLParser):
    """A page's `text`, and the `rows` of its tables."""

    def __init__(self, source: str) -> None:
        limits.hold(source.count("<"), limits.WEBPAGE_TAGS, "the web page's size", "tags")
        super().__init__()
        self.rows: list[list[str]] = []
        self._pieces: list[str] = []
        self._in_cell = self._in_pre = self._unseen = False
        self._span = 1
        self.feed(source)
        self.close()
        self.text = re.sub(r"\n ", "\n", "".join(self._pieces)).replace("\xa0", " ").strip("\n")

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self._unseen |= tag in _UNSEEN
        self._in_pre |= tag == "pre"
        if tag == "tr":
            self.rows.append([])
            self._span = 1
        if tag in ("td", "th") and self.rows:
            self.rows[-1] += [""] * self._span
            limits.hold(len(self.rows[-1]), limits.TABLE_COLUMNS, "the table's width", "columns")
            span = dict(attrs).get("colspan") or ""
            self._in_cell, self._span = True, int(span) if re.fullmatch("[1-9][0-9]?", span) else 1
            self._pieces.append("| ")
        self._write("\n" if tag in _BLOCKS else _OPENINGS.get(tag, ""))

    def handle_endtag(self, tag: str) -> None:
        self._unseen &= tag not in _UNSEEN
        self._in_pre &= tag != "pre"
        self._in_cell &= tag not in ("td", "th", "tr", "table")
        self._write("\n" if tag in _BLOCKS else _CLOSINGS.get(tag, ""))

    def handle_data(self, data: str) -> None:
        if not self._unseen:
            self._write(data.replace(" ", "\xa0") if self._in_pre else re.sub(r"[ \t\r\n]+", " ", data))

    def _write(self, text: str) -> None:
        self._pieces.append(text)
        if self._in_cell and self.rows[-1]:
            self.rows[-1][-1] += text
