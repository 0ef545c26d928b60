"""Every attack against every armor, at each range and facing."""
