"""Files, then located nodes, then the stack of mods, then merged entries."""
