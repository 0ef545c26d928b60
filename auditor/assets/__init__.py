"""Readers of maps, routes, tile sets, pictures, sounds and name lists."""
