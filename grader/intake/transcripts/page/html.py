"""An HTML table to rows of cells."""

from html.parser import HTMLParser

_WIDEST = 64


def table_rows(source: str) -> list[tuple[int, list[str]]]:
    """Each row with the number of source lines before it. A cell keeps its inline tags."""
    reader = _TableReader()
    reader.feed(source)
    reader.close()
    return reader.rows


class _TableReader(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.rows: list[tuple[int, list[str]]] = []
        self._cell: int | None = None
        self._spanned: set[tuple[int, int]] = set()  # places that a cell above reaches down into

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag == "tr" or (tag in ("td", "th") and not self.rows):
            self.rows.append((self.getpos()[0] - 1, []))
            self._cell = None
        if tag in ("td", "th"):
            self._open_cell(dict(attrs))
        else:
            self.handle_data(f"<{tag}>")

    def handle_endtag(self, tag: str) -> None:
        if tag in ("td", "th"):
            self._cell = None
        self.handle_data(f"</{tag}>")

    def handle_data(self, data: str) -> None:
        if self._cell is not None:
            self.rows[-1][1][self._cell] += data.replace("\n", " ").replace("\t", " ")

    def _open_cell(self, attributes: dict[str, str | None]) -> None:
        row, cells = len(self.rows), self.rows[-1][1]
        while (row, len(cells)) in self._spanned:
            cells.append("")
        self._cell = len(cells)
        across, down = _span(attributes.get("colspan")), _span(attributes.get("rowspan"))
        cells += [""] * across
        self._spanned |= {(row + i, self._cell + j) for i in range(1, down) for j in range(across)}


def _span(text: str | None) -> int:
    return max(1, min(int(text[:3]), _WIDEST)) if text and text.isdecimal() else 1
