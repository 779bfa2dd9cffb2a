import tempfile
import tracemalloc
from pathlib import Path

import pytest

from grader.intake.scans.spool import Spool


def test_pictures_come_back_whole_in_any_order_and_take_no_memory():
    spool = Spool()
    tracemalloc.start()
    kept = [spool.keep(bytes([n]) * 50_000) for n in range(100)]
    held, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert held < 500_000
    assert all(bytes(kept[n]) == bytes([n]) * 50_000 for n in (99, 0, 41, 0))
    assert not spool.keep(b"")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_a_full_disk_loses_no_picture(monkeypatch):
    with Path("/dev/full").open("r+b", buffering=0) as full:
        monkeypatch.setattr(tempfile, "TemporaryFile", lambda buffering: full)
        assert bytes(Spool().keep(b"PNG")) == b"PNG"
