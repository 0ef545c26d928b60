"""Running compiled scripts over terms."""
