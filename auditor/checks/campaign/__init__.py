"""What the player is meant to get or meet, and cannot."""
