"""The most that is read. Each limit is far above real use, and a file past one is refused by its name."""

from grader.errors import GraderError

MEGABYTE = 1_000_000

FILE_BYTES = 250 * MEGABYTE
DOCUMENT_BYTES = 20 * MEGABYTE  # YAML, JSON, web pages and transcripts

ZIP_ENTRIES = 50_000
ZIP_BYTES = 2_000 * MEGABYTE
ZIP_DEPTH = 3
ZIP_RATIO = 200
ZIP_RATIO_FROM_BYTES = 10 * MEGABYTE  # a small file can do no harm, however well it packs

WORKBOOK_BYTES = 500 * MEGABYTE
TABLE_CELLS = 20_000_000
TABLE_ROWS = 5_000_000
TABLE_COLUMNS = 16_384
CELL_CHARACTERS = MEGABYTE

STRAY_NAMES = 200  # different ones in one script or long sheet, each needing a search for its nearest
WEBPAGE_TAGS = 500_000


class LimitError(GraderError):
    """Input past one of the limits."""

    def __init__(self, what: str, limit: int, unit: str) -> None:
        amount = f"{limit // MEGABYTE:,} MB" if unit == "bytes" else f"{limit:,} {unit}"
        super().__init__(f"{what} is over the limit of {amount}")


def hold(amount: int, limit: int, what: str, unit: str) -> None:
    if amount > limit:
        raise LimitError(what, limit, unit)
