"""One layered view of folders, zips and git trees, which finds a file as the game does."""
