"""What every HTML page shares: the templates' environment and the stylesheet."""

from grader.reporting.pages.rendering import render

__all__ = ["render"]
