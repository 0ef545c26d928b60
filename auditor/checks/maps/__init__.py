"""Rules on the files that battles are built from: maps, routes and tile sets."""
