"""What a user can tune about the rules and the matrix."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

FACINGS = ("front", "left", "right", "rear", "under")
DIFFICULTIES = ("Beginner", "Experienced", "Veteran", "Genius", "Superhuman")
SIDES = ("player", "enemy", "civilian")
TRAININGS = ("recruit", "veteran")
RANGES = (1, 5, 10, 20, 30)


@dataclass(frozen=True, kw_only=True)
class Forces:
    """Who attacks whom in a matrix. What is left out takes all."""

    side: str | None = None  # one of `SIDES`, which must have the weapon and its ammo
    stages: Sequence[int] = ()  # of the campaign, in which it first has both
    target_side: str | None = None  # the same for the armor
    target_stages: Sequence[int] = ()
    difficulty: int | None = None  # by default hostile units are as the rulesets write them


@dataclass(frozen=True)
class Settings:
    ranges: tuple[int, ...] = RANGES
    facings: tuple[str, ...] = FACINGS
    attacker: Mapping[str, int] = field(default_factory=dict)  # stats that replace the default attacker's
    thresholds: Mapping[str, Mapping[str, float]] = field(default_factory=dict)  # by rule, then by name
    undefined_names: tuple[str, ...] = ()  # patterns of names that are left undefined on purpose
    extra_keys: Mapping[str, tuple[str, ...]] = field(default_factory=dict)  # an engine fork's keys, by dotted path
