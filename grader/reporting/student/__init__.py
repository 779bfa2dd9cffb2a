"""A student's own report: the mark, where each mistake began, and what it reached."""
