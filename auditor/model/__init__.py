"""Items, armors and units as the engine holds them, with its defaults."""
