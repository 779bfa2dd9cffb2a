import socket

import pytest

from grader.cli import serve
from grader.errors import GraderError
from grader.web.server import Server, default_folder


def test_without_the_extra_it_says_what_to_install(course, monkeypatch):
    monkeypatch.setattr(serve, "find_spec", lambda name: None)
    with pytest.raises(GraderError, match=r'pip install "\.\[web\]"'):
        serve.serve(course.rubric)


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(GraderError, match="another --port"):
        Server("127.0.0.1", taken.getsockname()[1])


@pytest.mark.parametrize("url", ["exam.example", "https://exam.example/path", "https://["])
def test_a_public_address_has_a_scheme_and_no_path(url):
    with pytest.raises(GraderError, match="--url"):
        Server("127.0.0.1", 0, url)


def test_rubrics_of_one_name_get_folders_of_their_own(tmp_path):
    assert default_folder(tmp_path / "a/rubric.yaml") != default_folder(tmp_path / "b/rubric.yaml")
