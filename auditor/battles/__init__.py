"""Which deployment, race, terrain, map script, craft and UFO can meet in a battle. Start at `battles.py`."""
