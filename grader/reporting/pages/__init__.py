"""What every HTML page shares: the templates' environment, the stylesheet and the way numbers are printed."""

from grader.reporting.pages.numbers import counted, listed, marks_text, number_text, percent_text
from grader.reporting.pages.rendering import render

__all__ = ["counted", "listed", "marks_text", "number_text", "percent_text", "render"]
