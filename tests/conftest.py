import pytest


@pytest.fixture(autouse=True, scope="session")
def recogniser():
    """Any test may come upon a scan, and none may download the recogniser."""
    from benchmarks.paper import packaged_model

    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("GRADER_OCR_MODEL", str(packaged_model()))
        yield
