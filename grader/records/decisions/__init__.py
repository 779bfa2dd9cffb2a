"""What an instructor has decided about single answers: the file that holds it, and its effect on marks."""
