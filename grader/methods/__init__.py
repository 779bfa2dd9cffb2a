"""The hand methods, which turn a rubric's question into its working."""

from grader.methods.exam import Exam, load_exam
from grader.methods.question import Question

__all__ = ["Exam", "Question", "load_exam"]
