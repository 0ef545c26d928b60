"""Rules on bases, craft, missions, research and the UFOpaedia."""
