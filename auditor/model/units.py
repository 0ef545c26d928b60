"""Units (aliens, civilians, tanks) and soldier types."""

from dataclasses import dataclass

from auditor.model.reading import Places, TypedEntry, as_name, as_names, keyed, keyed_values
from auditor.model.stats import Stats, merge_stats
from auditor.ruleset.merged import Entry
from auditor.syntax.nodes import Node, Seq


@dataclass(frozen=True, eq=False, kw_only=True)
class Unit(TypedEntry):
    stats: Stats  # without the armor's bonus
    built_in_weapon_sets: tuple[tuple[str, ...], ...]  # one for each item level

    armor: str = keyed("armor", "", as_name)
    race: str = keyed("race", "")
    rank: str = keyed("rank", "")
    living_weapon: bool = keyed("livingWeapon", False)
    stand_height: int = keyed("standHeight", 0)
    kneel_height: int = keyed("kneelHeight", 0)
    float_height: int = keyed("floatHeight", 0)
    intelligence: int = keyed("intelligence", 0)
    aggression: int = keyed("aggression", 0)
    spotter: int = keyed("spotter", 0)
    energy_recovery: int = keyed("energyRecovery", 30)
    special_ability: int = keyed("specab", 0)
    spawn_unit: str = keyed("spawnUnit", "", as_name)

    @property
    def race_weapon(self) -> str | None:
        """A living weapon has an item that is named for its race."""
        return self.race[len("STR_") :] + "_WEAPON" if self.living_weapon else None


@dataclass(frozen=True, eq=False, kw_only=True)
class Soldier(TypedEntry):
    min_stats: Stats
    max_stats: Stats
    stat_caps: Stats

    armor: str = keyed("armor", "", as_name)
    stand_height: int = keyed("standHeight", 0)
    kneel_height: int = keyed("kneelHeight", 0)
    float_height: int = keyed("floatHeight", 0)

    @property
    def recruit(self) -> Stats:
        """The middle of what a new soldier can have. The game rolls bravery in tens, and never rolls `psiSkill`."""
        middle = Stats(*((low + high) // 2 for low, high in zip(self.min_stats, self.max_stats, strict=True)))
        return middle._replace(bravery=middle.bravery // 10 * 10, psi_skill=self.min_stats.psi_skill)

    @property
    def veteran(self) -> Stats:
        """Every stat at its cap."""
        return Stats(*map(max, self.recruit, self.stat_caps))


def read_unit(entry: Entry) -> Unit:
    places: Places = {}
    return Unit(
        id=entry.id,
        entry=entry,
        places=places,
        stats=_stats(entry, "stats", places),
        built_in_weapon_sets=tuple(map(as_names, written_weapon_sets(entry))),
        **keyed_values(Unit, entry.merged),
    )


def read_soldier(entry: Entry) -> Soldier:
    places: Places = {}
    return Soldier(
        id=entry.id,
        entry=entry,
        places=places,
        min_stats=_stats(entry, "minStats", places),
        max_stats=_stats(entry, "maxStats", places),
        stat_caps=_stats(entry, "statCaps", places),
        **keyed_values(Soldier, entry.merged),
    )


def _stats(entry: Entry, key: str, places: Places) -> Stats:
    return merge_stats((layer.by_key.get(key) for layer in entry.layers), places, key)


def written_weapon_sets(unit: Entry) -> list[Node]:
    """`builtInWeaponSets` replaces the sets; `builtInWeapons` adds one more."""
    sets: list[Node] = []
    for layer in unit.layers:
        if isinstance(written := layer.by_key.get("builtInWeaponSets"), Seq):
            sets = list(written.items)
        if "builtInWeapons" in layer.by_key:
            sets.append(layer.by_key["builtInWeapons"])
    return sets
