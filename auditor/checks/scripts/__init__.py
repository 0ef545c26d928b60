"""Rules on scripts and tags."""
