"""The class report: how the marks are spread, what the class got wrong, and what waits for a person."""
