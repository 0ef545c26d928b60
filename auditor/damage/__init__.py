"""One hit, stage by stage, and the matrix of all hits."""
