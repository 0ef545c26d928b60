"""Numbers that look like another number with a digit too many or too few."""
