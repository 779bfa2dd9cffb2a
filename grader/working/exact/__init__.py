"""The graph evaluated exactly: fractions, square roots of integers, and unknown symbols.

Importing this loads python-flint, so import it where it is needed.
"""

from grader.working.exact.evaluation import Exact
from grader.working.exact.forms import Factors, Form, Term, text

__all__ = ["Exact", "Factors", "Form", "Term", "text"]
