"""The rules that need the damage matrix or a run of the mod's scripts."""
