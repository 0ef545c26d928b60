"""Rules on the text of a file."""
