"""Tables onto a worksheet, a row at a time, so that a large class needs little memory."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from openpyxl import Workbook
from openpyxl.cell import Cell, WriteOnlyCell
from openpyxl.formatting.rule import Rule
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter

from grader.reporting.spreadsheets.cells import storable

Style = Mapping[str, object]  # a cell's attributes

PERCENT: Style = {"number_format": "0%"}
WRAPPED: Style = {"alignment": Alignment(wrap_text=True, vertical="top")}
RIGHT: Style = {"alignment": Alignment(horizontal="right")}
INDENTED: Style = {"alignment": Alignment(horizontal="left", indent=1)}  # text that follows a number
TITLE: Style = {"font": Font(name="Calibri", bold=True, size=13, color="1F4E8C")}
_HEADING: Style = {
    "font": Font(name="Calibri", bold=True, size=11, color="FFFFFF"),
    "fill": PatternFill("solid", fgColor="1F4E8C"),
}
_TINTS = {
    "carried": ("1F5BA8", "E8F0FB"),
    "wrong": ("B3261E", "FCEBE9"),
    "review": ("805300", "FDF2D6"),
    "blank": ("596273", "EEF0F3"),
}
WIDEST = 60  # characters


class Worksheet:
    """Text is always stored as text: `=1+1` is no formula, and `#N/A` no error."""

    def __init__(self, book: Workbook, title: str, widths: Iterable[float]) -> None:
        self.sheet: Any = book.create_sheet(title)  # openpyxl's stubs don't describe a write-only sheet
        self.rows = 0
        for column, width in enumerate(widths, 1):
            self.sheet.column_dimensions[get_column_letter(column)].width = width
        self.sheet.page_setup.orientation = "landscape"
        self.sheet.page_setup.fitToHeight = 0
        self.sheet.sheet_properties.pageSetUpPr.fitToPage = True

    @classmethod
    def of_table(
        cls, book: Workbook, title: str, table: pd.DataFrame, styles: Mapping[int, Style], frozen: str = "C2"
    ) -> "Worksheet":
        """A sheet that holds one table, with frozen headings and filters."""
        sheet = cls(book, title, [_width(heading, column) for heading, column in table.items()])
        sheet.sheet.freeze_panes = frozen
        sheet.sheet.print_title_rows = "1:1"
        sheet.sheet.auto_filter.ref = f"A1:{get_column_letter(table.shape[1])}{len(table) + 1}"
        sheet.table(table, styles)
        return sheet

    def line(self, *values: object, style: Style | None = None) -> None:
        self._append([self._cell(value, style or {}) for value in values])

    def table(self, table: pd.DataFrame, styles: Mapping[int, Style] | None = None) -> None:
        """`styles` is by the position of the column."""
        styles = styles or {}
        # A filter's button would cover the end of a heading that is set to the right.
        right = (
            {"alignment": Alignment(horizontal="right", indent=2)} if self.sheet.auto_filter.ref else RIGHT
        )
        headings = []
        for position, (heading, column) in enumerate(table.items()):
            style = styles.get(position, {})
            is_right = style is RIGHT or pd.api.types.is_numeric_dtype(column)
            headings.append(self._cell(heading, {**_HEADING, **(right if is_right else style)}))
        self._append(headings)
        # A styled cell is slow to make, so each column has one, which every row fills again.
        styled = {position: self._cell(None, style) for position, style in styles.items()}
        for values in table.itertuples(index=False, name=None):
            row = [self._stored(value) for value in values]
            for position, cell in styled.items():
                if row[position] is not None:
                    row[position] = _filled(cell, values[position])
            self._append(row)

    def tint(self, column: int, condition: str, verdict: str) -> None:
        """Colour a column's cells as a verdict where a formula, written for row 2, holds."""
        ink, wash = _TINTS[verdict]
        style = DifferentialStyle(font=Font(color=ink), fill=PatternFill(bgColor=wash))
        letter = get_column_letter(column + 1)
        rule = Rule(type="expression", dxf=style, formula=[condition])
        self.sheet.conditional_formatting.add(f"{letter}2:{letter}{max(self.rows, 2)}", rule)

    def _append(self, row: Sequence[object]) -> None:
        self.sheet.append(row)
        self.rows += 1

    def _stored(self, value: object) -> object:
        if not isinstance(value, str):
            return value if value == value else None
        return self._cell(value, {}) if value.startswith(("=", "#")) else storable(value) or None

    def _cell(self, value: object, style: Style) -> Cell:
        cell = WriteOnlyCell(self.sheet)
        for attribute, setting in style.items():
            setattr(cell, attribute, setting)
        return _filled(cell, value)


def _filled(cell: Cell, value: Any) -> Cell:
    if isinstance(value, str):
        cell.value = storable(value)
        cell.data_type = "s"
    else:
        cell.value = value
    return cell


def _width(heading: object, column: pd.Series) -> float:
    """Enough for the heading beside its filter button, and for the text of the first rows."""
    longest = 6 if column.dtype == float else max(map(len, map(str, column.head(5000).unique())), default=0)
    return min(max(len(str(heading)) + 5, longest + 3), WIDEST)
