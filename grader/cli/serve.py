"""`grader serve`."""

import sys
from contextlib import suppress
from importlib.util import find_spec
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import complain, say
from grader.errors import GraderError


def serve(
    rubric: Annotated[Path, typer.Argument(help="The rubric.")],
    roster: Annotated[
        Path | None, typer.Option(help="The class: a link for each student. Without it, a practice page.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(help="The folder for hand-ins and marks; a graded one opens. By default, in reports/."),
    ] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="0 takes any free port.")] = 8000,
    host: Annotated[str, typer.Option(help="The address to listen on.")] = "127.0.0.1",
    url: Annotated[str | None, typer.Option(help="The address that students use, behind a proxy.")] = None,
    encoding: Annotated[str | None, typer.Option(help="The roster's code page, such as cp1250.")] = None,
    new_secret: Annotated[
        bool, typer.Option("--new-secret", help="Replace the instructor's secret, and sign everyone out.")
    ] = False,
) -> None:
    """Serve the students' self-check and the instructor's review queue."""
    if not all(map(find_spec, ("fastapi", "uvicorn", "python_multipart"))):
        raise GraderError(
            'the server needs the extra `web`; in a checkout of grader, run: pip install ".[web]"'
        )
    from grader.reporting.template import counts_shown
    from grader.web.server import Server, default_folder
    from grader.web.site import Site

    server = Server(host, port, url)
    site = Site(rubric, out or default_folder(rubric), roster, encoding)
    if new_secret:
        site.renew_secret()
    say(f"Serving {site.exam.title} on {server.local_url}")
    if site.is_practice:
        say(f"Practice page: {server.url}/ (open to anyone, as there is no roster)")
    else:
        say(f"Students:      {len(site.visitors)} links, on the instructor's page")
    say(f"Instructor:    {server.url}/instructor/enter?secret={site.secret}")
    say(f"Kept in:       {site.out}")
    for warning in counts_shown(site.exam):
        complain(f"Note: {warning}")
    if not server.is_private and not server.url.startswith("https:"):
        complain(
            "Warning: links and answers cross the network unencrypted; docs/server.md shows how to add HTTPS."
        )
    sys.stdout.flush()
    with suppress(KeyboardInterrupt):
        server.run(site)
