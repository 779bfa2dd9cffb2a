"""The worked solution: each step of the graph as a formula, with numbers put in, and as a result."""
