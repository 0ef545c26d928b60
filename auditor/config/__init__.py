"""`oxce-audit.toml`."""
