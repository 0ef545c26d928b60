"""What surrounds a mod: its configuration, accepted findings, its repository and the installed game."""
