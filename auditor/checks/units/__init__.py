"""Rules on units, soldiers and their armors."""
