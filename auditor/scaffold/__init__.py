"""`init`: the files that take a repository to a working CI."""
