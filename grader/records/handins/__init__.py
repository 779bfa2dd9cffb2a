"""What the server keeps: links, drafts, checks, hand-ins and settings, in one SQLite file."""
