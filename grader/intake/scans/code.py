"""The content of a page's QR code. This is a stored format: add versions, and never change one.

Version 1 is the bytes `GS`, the byte 1, and then this JSON, deflated with no header:

    [exam, student, spare, number, count, question, posed, [[top, height, pitch, width, slot, ...], ...]]

A slot is a step's name, followed by `|` and the factor if one is printed beside the box: `D_1|1/EI`.
"""

import json
import zlib

from grader.errors import GraderError
from grader.intake.scans.layout import FRAME, VERSION, Page, Row, Slot

MAGIC = b"GS"


def encode(page: Page) -> bytes:
    rows = [
        [row.top, row.height, row.pitch, row.width, *("|".join(filter(None, slot)) for slot in row.slots)]
        for row in page.rows
    ]
    fields = [page.exam, page.student, page.spare, page.number, page.count, page.question, page.posed, rows]
    text = json.dumps(fields, separators=(",", ":"), ensure_ascii=False)
    return MAGIC + bytes([VERSION]) + zlib.compress(text.encode(), 9, wbits=-15)


def decode(code: bytes) -> Page:
    if not code.startswith(MAGIC) or len(code) <= len(MAGIC):
        raise GraderError("its code is not an answer sheet's")
    if (version := code[len(MAGIC)]) != VERSION:
        raise GraderError(f"it has sheet layout {version}, which needs a newer release of grader")
    try:
        return _version_1(zlib.decompress(code[len(MAGIC) + 1 :], wbits=-15))
    except (zlib.error, ValueError, TypeError, OverflowError, RecursionError):
        raise GraderError("its code is damaged") from None


def _version_1(text: bytes) -> Page:
    exam, student, spare, number, count, question, posed, written = json.loads(text)
    rows = tuple(
        Row(int(top), int(height), int(pitch), int(width), tuple(_slot(str(slot)) for slot in slots))
        for top, height, pitch, width, *slots in written
    )
    page = Page(str(exam), str(student), int(spare), int(number), int(count), str(question), str(posed), rows)
    on_the_page = all(
        0 <= left < right - 10 and right <= FRAME.right and 0 <= top < bottom - 10 and bottom <= FRAME.bottom
        for _, _, (left, top, right, bottom) in page.boxes
    )
    if not (on_the_page and 1 <= page.number <= page.count < 1000):
        raise ValueError("no such page")
    return page


def _slot(text: str) -> Slot:
    name, _, factor = text.partition("|")
    return Slot(name, factor)
