"""The command line: a thin front end over `grader.api`."""

from grader.cli.app import main

__all__ = ["main"]
