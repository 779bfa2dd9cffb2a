"""Zips that are the same, byte for byte, whenever they hold the same files."""

import io
import zipfile
from collections.abc import Iterable

_UNIX = 3


def zipped(files: Iterable[tuple[str, bytes]]) -> bytes:
    """A file that begins with `#!` is made executable."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files:
            entry = zipfile.ZipInfo(name)
            entry.create_system = _UNIX
            entry.external_attr = (0o100755 if data.startswith(b"#!") else 0o100644) << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()
