"""Rules on numbers that look wrong."""
