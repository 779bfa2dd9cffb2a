"""From a transcript's markup to lines, tables and chains of equal terms. Nothing here knows a rubric."""
