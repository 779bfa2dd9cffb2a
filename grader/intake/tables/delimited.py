"""CSV and its relatives: finding the separator, and splitting the rows."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterator
from itertools import islice

from grader.intake import limits
from grader.intake.tables.table import HEADER_WITHIN, Dialect, Table
from grader.notation.encoding import Decoded

HeaderTest = Callable[[Table], bool]

ALIGNED = "  "  # columns lined up with runs of spaces
_SEPARATORS = ("\t", ";", ",", "|")  # on a tie the earlier wins: commas are also found inside values
_RARE_SEPARATORS = (ALIGNED, ":", " ")  # too common in prose to be taken without a header
_DECLARATION = re.compile(r'"?sep=([^"\r\n])"?[,;\t]*(?:\r\n|\r|\n)', re.IGNORECASE)
_LINE_END = re.compile(r"\r\n|\r|\n")
_SAMPLE_CHARACTERS = 300_000


def split_table(decoded: Decoded, file: str, is_header: HeaderTest | None = None) -> Table:
    text = decoded.text.lstrip("\ufeff").rstrip("\x1a\0")
    separator = find_separator(text, is_header) or _most_regular(_samples(text, _SEPARATORS))
    if declaration := _DECLARATION.match(text):
        text = text[declaration.end() :]
    limits.hold(text.count(separator), limits.TABLE_CELLS, "the table's size", "cells")
    table = _split(_lines(text), separator, file)
    limits.hold(max(map(len, table.rows), default=0), limits.TABLE_COLUMNS, "the table's width", "columns")
    line_end = _LINE_END.search(text)
    table.dialect = Dialect(decoded.encoding, separator, line_end[0] if line_end else "\n", bool(declaration))
    return table


def find_separator(text: str, is_header: HeaderTest | None) -> str | None:
    """The separator that the text declares, or else one that reveals a header."""
    if declaration := _DECLARATION.match(text):
        return declaration[1]
    if is_header is None:
        return None
    for separators in (_SEPARATORS, *((rare,) for rare in _RARE_SEPARATORS)):
        samples = _samples(text, separators)
        if headed := {separator: sample for separator, sample in samples.items() if is_header(sample)}:
            return _most_regular(headed)
    return None


def _samples(text: str, separators: tuple[str, ...]) -> dict[str, Table]:
    head = text[:_SAMPLE_CHARACTERS]
    lines = list(islice(filter(str.strip, _lines(head)), 2 * HEADER_WITHIN))
    return {separator: _split(lines, separator, "") for separator in separators if separator in head}


def _most_regular(samples: dict[str, Table]) -> str:
    def rows_of_one_width(separator: str) -> int:
        widths = Counter(len(row) for row in samples[separator].rows if len(row) > 1)
        return max(widths.values(), default=0) - len(samples[separator].broken)

    return max(samples, key=rows_of_one_width, default=",")


def _lines(text: str) -> list[str]:
    breaks = max(text.count("\n"), text.count("\r"))
    limits.hold(breaks, limits.TABLE_ROWS, "its length", "lines")
    return io.StringIO(text, newline="").readlines()


def _split(lines: list[str], separator: str, file: str) -> Table:
    table = Table(file, [])
    if separator in ("|", ALIGNED):
        lines = ["" if _is_rule(line) else line for line in lines]
    if separator.strip(" ") == "":
        lines = [line.strip(" \r\n") + "\n" for line in lines]
    for row, fault in _records(lines, separator):
        if fault:
            table.broken[len(table.rows)] = fault
        table.rows.append(row)
    return table


def _is_rule(line: str) -> bool:
    """Such as stands under the header of a Markdown table."""
    return "--" in line and not line.strip("-|:+= \t\r\n")


def _records(lines: list[str], separator: str) -> Iterator[tuple[list[str], str]]:
    """Each row, and what is wrong with it. A stray quote spoils its own line and swallows no others."""
    if separator == ALIGNED:
        yield from ((re.split(" {2,}", line.strip()), "") for line in lines)
        return
    csv.field_size_limit(max(csv.field_size_limit(), limits.CELL_CHARACTERS))
    start = 0
    while start < len(lines):
        rest = map(lines.__getitem__, range(start, len(lines)))
        reader = csv.reader(rest, delimiter=separator, skipinitialspace=True, strict=True)
        done = 0
        try:
            for row in reader:
                yield row, ""
                done = reader.line_num
            return
        except csv.Error:
            yield _misquoted(lines[start + done], separator)
            start += done + 1


def _misquoted(line: str, separator: str) -> tuple[list[str], str]:
    if len(line) > limits.CELL_CHARACTERS:
        return [line[:80]], str(limits.LimitError("a cell's length", limits.CELL_CHARACTERS, "characters"))
    if line.count('"') % 2:
        return line.rstrip("\r\n").split(separator), "a quotation mark is not closed"
    return next(csv.reader([line], delimiter=separator, skipinitialspace=True)), ""
