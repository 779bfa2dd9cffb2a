"""From the lines of one question to readings of its steps, one way of laying out working to a file."""
