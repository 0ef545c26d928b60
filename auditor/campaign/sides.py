"""What follows when a side has a unit, an armor or an item in battle. After `SavedBattleGame::initUnit`."""

from collections import defaultdict
from collections.abc import Iterator

from auditor.campaign.bodies import corpse_ways, survivor_ways
from auditor.campaign.graph import CIVILIAN, ENEMY, NOBODY, PLAYER, SIDES, Fact, Facts, Timing, Way, on, one_of
from auditor.campaign.item_levels import ItemLevels
from auditor.campaign.loot import CORPSE, is_picked_up, recovered
from auditor.campaign.reading import itself, named, text, under
from auditor.ruleset.merged import Entry, Ruleset
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Node, Scalar, items_of, pairs_of
from auditor.syntax.scalars import as_int

_BY_FACTION = {0: PLAYER, 1: ENEMY, 2: CIVILIAN}
# For each table of zombies, the kinds of fact that say that its victims are there.
_WORN = [on(side, "armors") for side in SIDES]
_ZOMBIE_TABLES = {
    "zombieUnitByType": ["soldiers", *(on(side, "units") for side in SIDES)],
    "zombieUnitByArmorMale": _WORN,
    "zombieUnitByArmorFemale": _WORN,
}
_SPAWN_KEYS = frozenset(("zombieUnit", *_ZOMBIE_TABLES, "spawnUnit", "spawnItem"))
_DEFAULT_PSI_WEAPON = "ALIEN_PSI_WEAPON"


def equipment_ways(ruleset: Ruleset) -> Iterator[Way]:
    """The player can take into battle what is in the stores, once its `requires` is researched."""
    units = ruleset.entries("units")
    for item in ruleset.entries("items").values():
        is_vehicle = item.id in units and flag(item, "fixedWeapon")
        if is_vehicle or is_equipment(item):
            gives = itself(item, on(PLAYER, "items")) | (itself(item, on(PLAYER, "units")) if is_vehicle else {})
            yield Way("fit for battle", item, itself(item) | under("research", item, "requires"), gives)
        elif "recoveryTransformations" in item.merged.by_key:
            yield Way("brought back as {}", item, itself(item), recovered(ruleset, itself(item)))


def is_equipment(item: Entry) -> bool:
    """Whether it has a use in battle."""
    return integer(item, "battleType") not in (0, CORPSE)


def built_in_items(ruleset: Ruleset, unit: Entry, side: str, levels: ItemLevels) -> dict[int, Facts]:
    """A unit's own items and weapon sets, by the month from which it may have them. Its armor's are not among them."""
    kind = on(side, "items")
    by_month: defaultdict[int, Facts] = defaultdict(dict)
    by_month[0] = under(kind, unit, "meleeWeapon", "builtInWeapons")
    if side == ENEMY and _has_psi_skill(ruleset, unit):
        default: Facts = {(kind, _DEFAULT_PSI_WEAPON): unit.names[-1]}
        by_month[0] |= under(kind, unit, "psiWeapon") if unit.get("psiWeapon") else default
    if flag(unit, "livingWeapon"):
        by_month[0][kind, f"{text(unit, 'race')[4:]}_WEAPON"] = unit.place("livingWeapon")
    for month, weapons in levels.in_use(items_of(unit.get("builtInWeaponSets"))):
        by_month[month] |= named(kind, weapons)
    for month, weights in levels.in_use(items_of(unit.get("weightedBuiltInWeaponSets"))):
        for fact, node in named("weaponSets", weights).items():
            weapon_set = ruleset.entries("weaponSets").get(fact[1])
            by_month[month] |= {fact: node} | (under(kind, weapon_set, "weapons") if weapon_set else {})
    return by_month


def _has_psi_skill(ruleset: Ruleset, unit: Entry) -> bool:
    armor = ruleset.entries("armors").get(text(unit, "armor"))
    layers = [*unit.layers, *(armor.layers if armor else ())]
    return "psiWeapon" in unit.merged.by_key or any(as_int(layer.get("stats", "psiSkill")) for layer in layers)


def armor_items(armor: Entry, side: str) -> Facts:
    return under(on(side, "items"), armor, "builtInWeapons", "specialWeapon", "selfDestructItem")


class Sides:
    """Each method gives the ways that start from one fact, such as that the enemy has a certain unit."""

    def __init__(self, ruleset: Ruleset, levels: ItemLevels) -> None:
        self._ruleset = ruleset
        self._levels = levels
        self._loot: dict[Entry, Facts] = {}
        # By armor, and by the armor that it turns into: the `enviroEffects` that do so.
        self._changes: defaultdict[str, dict[str, Facts]] = defaultdict(dict)
        for effects in ruleset.entries("enviroEffects").values():
            for old, new in pairs_of(effects.get("armorTransformations")):
                for _, name in named("armors", new):
                    self._changes[old.text].setdefault(name, {})["enviroEffects", effects.id] = new

    def unit_ways(self, fact: Fact, node: Node) -> Iterator[Way]:
        side = fact[0].partition(":")[2]
        if unit := self._ruleset.entries("units").get(fact[1]):
            in_battle: Facts = {fact: node}
            by_month = built_in_items(self._ruleset, unit, side, self._levels)
            by_month[0] |= under(on(side, "armors"), unit, "armor")
            for month, gives in by_month.items():
                yield Way("part of the unit {}", unit, in_battle, gives, Timing.AT_ONCE, month)
            if successor := under(on(NOBODY if side == NOBODY else ENEMY, "units"), unit, "spawnUnit"):
                yield Way("what {} turns into", unit, in_battle, successor)
            yield from survivor_ways(self._ruleset, unit, side, in_battle)

    def armor_ways(self, fact: Fact, node: Node) -> Iterator[Way]:
        if armor := self._ruleset.entries("armors").get(fact[1]):
            if items := armor_items(armor, fact[0].partition(":")[2]):
                yield Way("built into the armor {}", armor, {fact: node}, items)
            yield from corpse_ways(self._ruleset, armor, {fact: node})
            for name, effects in self._changes.get(armor.id, {}).items():
                gives: Facts = {(fact[0], name): next(iter(effects.values()))}
                yield Way("what {} turns into in some battles", armor, {fact: node} | one_of(effects), gives)

    def item_ways(self, fact: Fact, node: Node) -> Iterator[Way]:
        if item := self._ruleset.entries("items").get(fact[1]):
            if item not in self._loot:
                self._loot[item] = recovered(self._ruleset, itself(item)) if is_picked_up(item) else {}
            if self._loot[item]:
                yield Way("recovered after a battle", item, {fact: node}, self._loot[item])
            if not _SPAWN_KEYS.isdisjoint(item.merged.by_key):
                owner = fact[0].partition(":")[2]
                yield Way("spawned by {}", item, {fact: node}, self._spawned(item, owner))
                yield from _zombies_by_victim(item, owner, {fact: node})

    def _spawned(self, item: Entry, owner: str) -> Facts:
        """After `BattleUnit::damage` and `BattlescapeGame::spawnNewUnit`. A faction of -1 is the owner's."""
        gives = under(_zombie_kind(item, owner), item, "zombieUnit") | under(on(NOBODY, "items"), item, "spawnItem")
        side = _side(integer(item, "spawnUnitFaction", -1), owner)
        gives |= under(on(side, "units"), item, "spawnUnit")
        turret = self._ruleset.entries("items").get(text(item, "spawnUnit"))
        if turret and flag(turret, "fixedWeapon"):
            gives |= under(on(side, "items"), item, "spawnUnit") | under(on(side, "items"), turret, "compatibleAmmo")
        return gives


def _zombies_by_victim(item: Entry, owner: str, in_battle: Facts) -> Iterator[Way]:
    """`RuleItem::getZombieUnit`. Such a zombie comes no sooner than its victim does."""
    zombie_kind = _zombie_kind(item, owner)
    for key, kinds in _ZOMBIE_TABLES.items():
        zombies: Facts = {}
        victims: defaultdict[Fact, list[Scalar]] = defaultdict(list)  # hundreds of them may share a few zombies
        for victim, name in pairs_of(item.get(key)):
            for zombie, node in named(zombie_kind, name).items():
                zombies.setdefault(zombie, node)
                victims[zombie].append(victim)
        for zombie, node in zombies.items():
            for kind in kinds:
                any_victim = one_of({(kind, victim.text): victim for victim in victims[zombie]})
                yield Way("spawned by {}", item, in_battle | any_victim, {zombie: node})
        if zombies:  # whether the two ever meet is not followed, so an unknown victim proves nothing
            yield Way("spawned by {}", item, in_battle, zombies, assumed=True)


def _zombie_kind(item: Entry, owner: str) -> str:
    return on(_side(integer(item, "zombieUnitFaction", 1), owner), "units")


def _side(faction: int, owner: str) -> str:
    return owner if faction == -1 else _BY_FACTION.get(faction, ENEMY)
