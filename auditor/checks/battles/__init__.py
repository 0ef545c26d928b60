"""Rules on deployments, terrains and map scripts."""
