"""What a user can tune about the rules and the matrix."""

from collections.abc import Mapping
from dataclasses import dataclass, field

FACINGS = ("front", "left", "right", "rear", "under")
DIFFICULTIES = ("Beginner", "Experienced", "Veteran", "Genius", "Superhuman")
TRAININGS = ("recruit", "veteran")
RANGES = (1, 5, 10, 20, 30)


@dataclass(frozen=True)
class Settings:
    ranges: tuple[int, ...] = RANGES
    facings: tuple[str, ...] = FACINGS
    attacker: Mapping[str, int] = field(default_factory=dict)  # stats that replace the default attacker's
    thresholds: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by rule, then by name
    undefined_names: tuple[str, ...] = ()  # patterns of names that are left undefined on purpose
    extra_keys: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # an engine fork's keys, by dotted path
