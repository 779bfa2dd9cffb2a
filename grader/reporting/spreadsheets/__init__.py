"""The marks and the roster as files that a spreadsheet opens, and the care that any cell needs."""
