"""Rules on pictures, sounds, maps and the mod's other files."""
