"""What can make a weapon worth having, although another does more damage."""

import math
from collections.abc import Iterator
from functools import cache, cached_property

from auditor.balance.firepower import Load
from auditor.balance.roster import Roster
from auditor.balance.supply import Supply
from auditor.model.actions import Mode
from auditor.model.handling import is_arcing
from auditor.model.items import Item
from auditor.model.reading import as_names
from auditor.ruleset.merged import Entry
from auditor.ruleset.reading import flag, integer
from auditor.syntax.nodes import Map, Node, Scalar, items_of, pairs_of

# Factors of a damage type that no figure of damage shows, with what more of each is good for.
_EFFECTS = {
    "to_armor": "wears armor down more",
    "to_armor_pre": "wears armor down more",
    "to_wound": "wounds more",
    "to_tile": "breaks walls better",
    "to_time": "drains more time units",
    "to_energy": "drains more energy",
    "to_morale": "drains more morale",
    "to_mana": "drains more mana",
}
# Keys whose worth is not measured here. Any difference in them may be the point of a weapon.
_UNMEASURED = {
    "has scripts or tags of its own": ("scripts", "tags"),
    "grows with other stats": ("damageBonus", "strengthApplied", "accuracyMultiplier", "meleeMultiplier"),
    "trains other stats": ("experienceTrainingMode",),
    "spawns something": ("spawnUnit", "spawnItem", "zombieUnit"),
    "is guided or sprayed": ("waypoints", "sprayWaypoints"),
    "has another fuse": ("fuseType", "fuseTriggerEvents", "isExplodingInHands"),
    "has another use": ("battleType", "psiAttackName", "isFireExtinguisher", "isAmmoRechargeable"),
}
# The key, its default, and whether more is better.
_HANDLING = {
    "gains more from kneeling": ("kneelBonus", 115, True),
    "is better in close quarters": ("accuracyCloseQuarters", 100, True),
    "is better out of sight": ("noLOSAccuracyPenalty", 0, True),
    "keeps its accuracy farther": ("dropoff", 2, False),
    "is better in one hand": ("oneHandedPenalty", 80, True),
    "reloads faster": ("tuLoad", 15, False),
}


class Merits:
    def __init__(self, roster: Roster, supply: Supply) -> None:
        self._roster, self._supply = roster, supply
        self._allowed = cache(self._conditions_that_allow)
        self._written = cache(_written)

    def of(self, load: Load, over: Load) -> list[str]:
        """What a load has that another lacks, as clauses."""
        return list(dict.fromkeys([*self._in_hand(load, over), *self._on_target(load, over), *self._else(load, over)]))

    def _in_hand(self, load: Load, over: Load) -> Iterator[str]:
        ours, theirs = load.attack.weapon, over.attack.weapon
        if weight(load) < weight(over):
            yield "is lighter"
        if any(own < other for own, other in zip(size(ours), size(theirs), strict=True)):
            yield "is smaller"
        if hands(ours) < hands(theirs):
            yield "leaves a hand free"
        if _shots(load) > _shots(over):
            yield "needs no ammo" if math.isinf(_shots(load)) else "holds more shots"
        yield from _in_some_mode(load, over)
        if min(pace.cost.energy for pace in load.paces) < min(pace.cost.energy for pace in over.paces):
            yield "tires less"
        for merit, (key, usual, more_is_better) in _HANDLING.items():
            own, other = (integer(item.entry, key, usual) for item in (ours, theirs))
            if own != other and (own > other) == more_is_better:
                yield merit

    def _on_target(self, load: Load, over: Load) -> Iterator[str]:
        ours, theirs = load.attack, over.attack
        if ours.damage.resist_type != theirs.damage.resist_type:
            yield "does another type of damage"
        if ours.damage.to_health < theirs.damage.to_health and ours.damage.to_stun > 0:
            yield "is less likely to kill"
        if _radius(load) > _radius(over):
            yield "has a wider blast"
        elif 0 < _radius(load) < _radius(over):
            yield "has a tighter blast"
        yield from (text for key, text in _EFFECTS.items() if getattr(ours.damage, key) > getattr(theirs.damage, key))
        if load.accuracy > over.accuracy:
            yield "has a more accurate attack"
        if (ours.reach or 0) > (theirs.reach or 0):
            yield "reaches farther"
        if ours.mode.ranged and is_arcing(ours.weapon, ours.mode) != is_arcing(theirs.weapon, theirs.mode):
            yield "shoots in an arc" if is_arcing(ours.weapon, ours.mode) else "shoots straight"

    def _else(self, load: Load, over: Load) -> Iterator[str]:
        ours, theirs = load.attack, over.attack
        if self._supply.choices(theirs.weapon) - self._supply.choices(ours.weapon):
            yield "is there for a player who chose another path"
        if self._conditions(load) - self._conditions(over):
            yield "is allowed in more missions"
        for key, merit in (("landOnly", "works under water"), ("underwaterOnly", "works on land")):
            if flag(theirs.weapon.entry, key) and not flag(ours.weapon.entry, key):
                yield merit
        if any(
            flag(theirs.weapon.entry, key) > flag(ours.weapon.entry, key) for key in ("psiRequired", "manaRequired")
        ):
            yield "needs no gift"
        if ours.ammo_id and theirs.ammo_id and self._shot_price(load) < self._shot_price(over):
            yield "has cheaper ammo"
        if self._roster.has_campaign and self._supply.sources(theirs.weapon)[0].how == "found":
            yield "may be found more often"
        elif self._roster.carriers(ours.weapon):
            yield "comes free as loot"
        for merit, keys in _UNMEASURED.items():
            own, other = (
                {self._written(item.entry, keys) for item in (each.weapon, each.ammo)} for each in (ours, theirs)
            )
            if own != other and (any(map(any, own)) or "damageBonus" in keys):
                yield merit
        if load.doubtful.any() or over.doubtful.any():
            yield "has figures that are not exact"

    def _shot_price(self, load: Load) -> float:
        return self._supply.sources(load.attack.ammo)[0].price / max(1, _shots(load))

    def _conditions(self, load: Load) -> frozenset[str]:
        return self._allowed(load.attack.weapon) & self._allowed(load.attack.ammo)

    @cached_property
    def _limits(self) -> dict[str, list[set[str]]]:
        keys = ("forbiddenItems", "allowedItems", "forbiddenItemCategories", "allowedItemCategories")
        conditions = self._roster.model.ruleset.entries("startingConditions").values()
        return {entry.id: [set(as_names(entry.get(key))) for key in keys] for entry in conditions}

    def _conditions_that_allow(self, item: Item) -> frozenset[str]:
        """After `RuleStartingCondition::isItemPermitted`: a list that names the item decides, else its categories."""
        allowing = set()
        for name, (forbidden, allowed, forbidden_kinds, allowed_kinds) in self._limits.items():
            if item.id in (forbidden or allowed):
                permitted = not forbidden
            elif forbidden_kinds:
                permitted = forbidden_kinds.isdisjoint(item.categories) and (bool(forbidden) or not allowed)
            elif allowed_kinds:
                permitted = not allowed_kinds.isdisjoint(item.categories)
            else:
                permitted = bool(forbidden) or not allowed
            if permitted:
                allowing.add(name)
        return frozenset(allowing)


def is_tool(load: Load) -> bool:
    """Whether a hit gives something back, as a spell or a drug does."""
    return any(getattr(load.attack.damage, key) < 0 for key in (*_EFFECTS, "to_health", "to_stun"))


def weight(load: Load) -> int:
    return sum(item.weight for item in {load.attack.weapon, load.attack.ammo})


def size(item: Item) -> tuple[int, int]:
    return integer(item.entry, "invWidth", 1), integer(item.entry, "invHeight", 1)


def hands(item: Item) -> int:
    """3 stands for two hands that cannot hold anything else."""
    return 3 if item.block_both_hands else 2 if item.two_handed else 1


def _shots(load: Load) -> float:
    pace = load.paces[0]
    return math.inf if pace.clip is None else pace.clip // max(1, pace.rounds_per_shot)


def _in_some_mode(load: Load, over: Load) -> Iterator[str]:
    """Damage per turn is that of the best mode, but one shot in another may be just what is needed."""
    others = {attack.mode: (attack.fire_mode, pace) for attack, pace in zip(over.attacks, over.paces, strict=True)}
    for attack, pace in zip(load.attacks, load.paces, strict=True):
        if attack.mode not in others:
            yield f"has {'a' if attack.mode is Mode.SNAP else 'an'} {attack.mode} shot"
            continue
        mode, other = others[attack.mode]
        if pace.cost.time + pace.prime_time < other.cost.time + other.prime_time:
            yield "has a quicker attack"
        if attack.fire_mode.accuracy > mode.accuracy:
            yield "has a more accurate attack"
        if attack.mode.ranged and attack.fire_mode.range > mode.range:
            yield "keeps its accuracy farther"
        if pace.burst != other.burst:
            yield "fires another length of burst"


def _radius(load: Load) -> float:
    attack = load.attack
    by_power = attack.base_power * attack.damage.radius_effectiveness
    return 0 if not attack.explodes else int(by_power) if attack.damage.fix_radius < 0 else attack.damage.fix_radius


def _written(entry: Entry, keys: tuple[str, ...]) -> tuple[object, ...]:
    return tuple(_plain(entry.get(key)) for key in keys)


def _plain(node: Node | None, depth: int = 4) -> object:
    if isinstance(node, Scalar) or node is None or not depth:
        return node.text if isinstance(node, Scalar) else None
    if isinstance(node, Map):
        return frozenset((key.text, _plain(value, depth - 1)) for key, value in pairs_of(node))
    return tuple(_plain(item, depth - 1) for item in items_of(node))
