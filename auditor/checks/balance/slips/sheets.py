"""The numbers that decide a fight, entry by entry, and what each may be compared with."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from auditor.model.actions import Mode
from auditor.model.items import BattleType, Item
from auditor.model.model import Model
from auditor.model.reading import TypedEntry
from auditor.ruleset.reading import integer
from auditor.syntax.nodes import Node
from auditor.syntax.scalars import as_int

FACINGS = ("frontArmor", "sideArmor", "rearArmor", "underArmor")
# Psi and mana are left out: one member of a race often has what the others lack.
_STATS = ("tu", "health", "reactions", "firing", "stamina", "bravery", "throwing", "strength", "melee")
_STAT_KEYS = [f"stats.{stat}" for stat in _STATS]
_RECRUIT_BLOCKS = ("minStats", "maxStats", "statCaps")
_RECRUIT_STATS = [stat for stat in _STATS if stat != "bravery"]  # which runs from 10 to 100 by design
_ROLES: dict[int, str] = {BattleType.MELEE: "melee weapons", BattleType.FLARE: "flares"}
_SHOTS = ("Snap", "Aimed", "Auto")
_MODE_KEYS = [
    (mode, f"tu{mode.title()}", f"modes.{mode}.time", f"accuracy{mode.title()}", f"modes.{mode}.accuracy")
    for mode in (Mode.SNAP, Mode.AIMED, Mode.AUTO, Mode.MELEE)
]
_FAMILIES = [
    FACINGS,
    tuple(f"tu{shot}" for shot in _SHOTS),
    tuple(f"accuracy{shot}" for shot in _SHOTS),
    *(tuple(f"{block}.{stat}" for block in _RECRUIT_BLOCKS) for stat in _RECRUIT_STATS),
]
# The keys of the same entry that say what to expect of a key.
SIBLINGS = {key: [other for other in family if other != key] for family in _FAMILIES for key in family}


class Number(NamedTuple):
    value: int
    node: Node
    role: str  # a plural, such as "shotgun shells": only numbers of one key and role are compared


@dataclass(eq=False)
class Sheet:
    """An item, armor, unit or soldier type."""

    rule: TypedEntry
    numbers: dict[str, Number] = field(default_factory=dict)  # by key; only those above 0
    signs: dict[str, int] = field(default_factory=dict)  # other measures of its might, which are not judged themselves

    def measure(self, name: str) -> int:
        """0 if it has none."""
        return self.numbers[name].value if name in self.numbers else self.signs.get(name, 0)

    def add(self, key: str, node: Node | None, role: str) -> None:
        if node and (value := as_int(node) or 0) > 0:
            self.numbers[key] = Number(value, node, role)


def read_sheets(model: Model) -> list[Sheet]:
    return [sheet for sheet in _sheets(model) if sheet.numbers]


def _sheets(model: Model) -> Iterator[Sheet]:
    yield from (_item_sheet(item) for item in model.items.values() if item.power or item.melee_power or item.is_weapon)
    for armor in model.armors.values():
        sheet, role = Sheet(armor), "large armors" if armor.size > 1 else "armors"
        for key in FACINGS:
            sheet.add(key, armor.entry.merged.by_key.get(key), role)
        yield sheet
    for unit in model.units.values():
        is_large = unit.armor in model.armors and model.armors[unit.armor].size > 1
        sheet, role = Sheet(unit, signs={"value": integer(unit.entry, "value")}), "large units" if is_large else "units"
        for key in _STAT_KEYS:
            sheet.add(key, unit.places.get(key), role)
        yield sheet
    for soldier in model.soldiers.values():
        sheet = Sheet(soldier)
        for key in (f"{block}.{stat}" for block in _RECRUIT_BLOCKS for stat in _RECRUIT_STATS):
            sheet.add(key, soldier.places.get(key), "soldier types")
        yield sheet


def _item_sheet(item: Item) -> Sheet:
    sheet, written = Sheet(item, signs={"radius": item.damage.fix_radius}), item.entry.merged.by_key
    if item.power:
        sheet.add("power", written.get("power"), _kind_of_hit(item))
    sheet.add("meleePower", written.get("meleePower"), "weapons")
    for mode, time_key, time_place, accuracy_key, accuracy_place in _MODE_KEYS:
        # A mode without accuracy is there for the AI or a script, and so is its cost.
        if (node := item.places.get(time_place)) and item.modes[mode].accuracy:
            sheet.add(time_key, node, "weapons with flat costs" if item.modes[mode].cost.flat else "weapons")
        if node := item.places.get(accuracy_place):
            sheet.add(accuracy_key, node, "weapons")
    return sheet


def _kind_of_hit(item: Item) -> str:
    if item.battle_type in _ROLES:
        return _ROLES[item.battle_type]
    if item.damage.fix_radius:
        return "explosives"
    return "shotgun shells" if item.shotgun_pellets > 1 else "single shots"
