"""The server: a self-check for students, and a review queue for the instructor. It needs the extra `web`."""
