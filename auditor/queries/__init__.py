"""A loaded project, and the questions that can be asked of it."""
