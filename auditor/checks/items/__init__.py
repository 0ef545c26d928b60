"""Rules on weapons, ammunition and other items."""
