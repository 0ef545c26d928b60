"""Terms, and their means over random draws. Nothing here knows of the game."""
