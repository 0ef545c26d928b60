"""The scripts and tags that the rulesets hold, read in load order."""
