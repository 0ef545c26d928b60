"""What a difficulty does to a hostile unit (`BattleUnit::adjustStats`)."""

from dataclasses import dataclass, replace

from auditor.errors import AuditError
from auditor.model.combatants import Combatant, Faction
from auditor.model.integers import to_int, to_short
from auditor.model.reading import in_read_order, or_default
from auditor.model.stats import STAT_KEYS, Stats
from auditor.ruleset.merged import Ruleset
from auditor.settings import DIFFICULTIES
from auditor.syntax.nodes import Map, Node, items_of
from auditor.syntax.scalars import as_float, as_int

_NO_STATS = Stats()


@dataclass(frozen=True)
class Difficulty:
    level: int  # from 0 to 4
    coefficient: int
    aim_factor: float
    armor_factor: float
    armor_added: int = 0
    growth: Stats = _NO_STATS  # in percent, for each step of `coefficient`
    stats_added: Stats = _NO_STATS

    def applied_to(self, combatant: Combatant) -> Combatant:
        """Only hostile units change."""
        if combatant.faction != Faction.HOSTILE or combatant.unit is None:
            return combatant
        pairs = zip(combatant.stats, self.growth, strict=True)
        grown = Stats(*(to_short(stat + int(stat * percent * self.coefficient / 100)) for stat, percent in pairs))
        grown = grown._replace(firing=to_int(grown.firing * self.aim_factor))
        stats = Stats(*(to_short(stat + added) for stat, added in zip(grown, self.stats_added, strict=True)))
        sides = tuple(to_int(side * self.armor_factor) + self.armor_added for side in combatant.sides)
        return replace(combatant, stats=stats, adjusted_sides=sides)


def check_difficulty(level: object) -> None:
    if type(level) is not int or level not in range(len(DIFFICULTIES)):
        raise AuditError("`difficulty` must be a whole number from 0 (Beginner) to 4 (Superhuman).")


def read_difficulty(ruleset: Ruleset, level: int) -> Difficulty:
    """Replayed file by file: two keys can set one factor, and a short list keeps the earlier values."""
    check_difficulty(level)
    factor = 0.5 if level == 0 else 1.0
    difficulty = Difficulty(level, level, factor, factor)
    for document in ruleset.documents:
        if isinstance(document.root, Map):
            difficulty = _after_file(difficulty, document.root)
    return difficulty


def _after_file(earlier: Difficulty, root: Map) -> Difficulty:
    def own(key: str) -> Node | None:
        listed = items_of(root.by_key.get(key))
        return listed[earlier.level] if earlier.level < len(listed) else None

    both = as_float(own("aimAndArmorMultipliers"))
    return Difficulty(
        earlier.level,
        or_default(as_int(own("difficultyCoefficient")), earlier.coefficient),
        or_default(as_float(own("aimMultipliers")), or_default(both, earlier.aim_factor)),
        or_default(as_float(own("armorMultipliers")), or_default(both, earlier.armor_factor)),
        or_default(as_int(own("armorMultipliersAbs")), earlier.armor_added),
        _overwritten(earlier.growth, root.by_key.get("statGrowthMultipliers")),
        _overwritten(earlier.stats_added, own("statGrowthMultipliersAbs")),
    )


def _overwritten(stats: Stats, block: Node | None) -> Stats:
    """Unlike in a unit's `stats`, a 0 counts here."""
    written = {key: as_int(node) for key, node in in_read_order(block, STAT_KEYS).items()}
    return stats.updated({key: to_short(value) for key, value in written.items() if value is not None})
