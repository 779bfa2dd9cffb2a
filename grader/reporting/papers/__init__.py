"""Each student's question paper, with their own numbers, as a page or a PDF."""

from grader.reporting.papers.paper import Papers, paper_page, paper_pdfs

__all__ = ["Papers", "paper_page", "paper_pdfs"]
