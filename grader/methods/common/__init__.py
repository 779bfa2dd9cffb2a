"""The parts of the working that several methods share."""
