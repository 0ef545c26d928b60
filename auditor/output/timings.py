"""Where the time of a check went."""

from collections.abc import Mapping

_LEAST_SHOWN = 0.005  # seconds


def timings_table(seconds: Mapping[str, float]) -> str:
    """The slowest first. A name in brackets is work that several rules share."""
    slow = sorted((name for name in seconds if seconds[name] >= _LEAST_SHOWN), key=lambda name: -seconds[name])
    rows = [(seconds[name], name) for name in slow]
    rest = [spent for spent in seconds.values() if spent < _LEAST_SHOWN]
    rows += [(sum(rest), f"{len(rest)} others"), (sum(seconds.values()), "in all, after loading")]
    return "\n".join(["CPU seconds  rule, or (shared work)", *(f"{spent:11.3f}  {name}" for spent, name in rows)])
