"""Boxes' pictures, set aside on disk so that a large pile needs no more memory than a small one."""

import os
import tempfile
import threading
import weakref
from dataclasses import dataclass
from typing import SupportsBytes

from grader.errors import GraderError


class Spool:
    """A nameless temporary file, which goes when the last of its pictures does."""

    def __init__(self) -> None:
        try:
            self._file = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        except OSError as error:
            raise GraderError(f"no temporary file can be made for the scans ({error.strerror})") from None
        self._lock = threading.Lock()
        weakref.finalize(self, self._file.close)

    def keep(self, picture: bytes) -> SupportsBytes:
        """On a full disk the picture stays in memory."""
        with self._lock:
            try:
                start = self._file.seek(0, os.SEEK_END)
                is_kept = bool(picture) and self._file.write(picture) == len(picture)
            except OSError:
                return picture
        return _Spooled(self, start, len(picture)) if is_kept else picture

    def read(self, start: int, size: int) -> bytes:
        with self._lock:
            self._file.seek(start)
            return self._file.read(size)


@dataclass(frozen=True, slots=True, eq=False)
class _Spooled:
    spool: Spool
    start: int
    size: int

    def __bytes__(self) -> bytes:
        return self.spool.read(self.start, self.size)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, bytes | _Spooled) and bytes(self) == bytes(other)

    def __hash__(self) -> int:
        return hash(bytes(self))
