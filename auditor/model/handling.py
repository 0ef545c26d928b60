"""How a weapon handles: what its accuracy depends on, what its actions cost besides time, and how it is reloaded.

Only a duel needs these, so they are read on demand.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from auditor.model.actions import AMMO_SLOTS, COST_PARTS, Cost, Mode
from auditor.model.items import BattleType, Item
from auditor.model.reading import in_read_order, is_null, keyed, keyed_values, or_default
from auditor.ruleset.merged import Entry, Ruleset
from auditor.syntax.nodes import Node
from auditor.syntax.scalars import as_bool, as_int, as_text

USE_GLOBAL = -1  # as an item's `kneelBonus` or `oneHandedPenalty`


@dataclass(frozen=True)
class Handling:
    """The plain keys of one item."""

    kneel_bonus: int = keyed("kneelBonus", USE_GLOBAL)
    one_handed_penalty: int = keyed("oneHandedPenalty", USE_GLOBAL)
    uses_empty_hand: bool = keyed("specialUseEmptyHand", False)
    dropoff: int = keyed("dropoff", 2)
    throw_range: int = keyed("throwRange", 200)
    throw_dropoff: int = keyed("throwDropoff", 5)
    throw_dropoff_range: int = keyed("throwDropoffRange", 99)
    arcing: bool = keyed("arcingShot", False)
    shotgun_behavior: int = keyed("shotgunBehavior", 0)
    shotgun_spread: int = keyed("shotgunSpread", 100)
    shotgun_choke: int = keyed("shotgunChoke", 100)
    rechargeable: bool = keyed("isAmmoRechargeable", False)


@dataclass(frozen=True)
class CombatSettings:
    """What holds for every weapon. An option is as the mod's `fixedUserOptions` set it, or else off."""

    extended_accuracy: bool  # `battleUFOExtenderAccuracy`
    uniform_spread: bool  # `oxceUniformShootingSpread`
    reload_moves_clip: bool  # `extendedItemReloadCost`
    belt_to_hand: int  # time units
    kneel_bonus: int = keyed("kneelBonusGlobal", 115)
    one_handed_penalty: int = keyed("oneHandedPenaltyGlobal", 80)
    close_quarters: int = keyed("enableCloseQuartersCombat", 0)


def read_handling(item: Item) -> Handling:
    usual: dict[str, Any] = {"dropoff": 1} if item.battle_type == BattleType.PSI_AMP else {}
    return Handling(**usual | keyed_values(Handling, item.entry.merged))


def read_combat_settings(ruleset: Ruleset) -> CombatSettings:
    settings, belt = ruleset.settings, ruleset.entries("invs").get("STR_BELT")
    return CombatSettings(
        as_text(settings.get("fixedUserOptions", "battleUFOExtenderAccuracy")) == "true",
        as_text(settings.get("fixedUserOptions", "oxceUniformShootingSpread")) == "true",
        bool(as_bool(settings.get("constants", "extendedItemReloadCost"))),
        or_default(as_int(belt.get("costs", "STR_RIGHT_HAND")), 0) if belt else 0,
        **keyed_values(CombatSettings, settings),
    )


def rounds_per_shot(weapon: Item, mode: Mode) -> int:
    return or_default(_last(weapon.entry, as_int, (f"conf{mode.title()}", "spendPerShot")), 1)


def is_arcing(weapon: Item, mode: Mode) -> bool:
    return read_handling(weapon).arcing or bool(_last(weapon.entry, as_bool, (f"conf{mode.title()}", "arcing")))


def slot_time(weapon: Item, slot: int, key: str) -> int:
    """The `tuLoad` or `tuUnload` of an ammo slot. Those at the top of the entry are for slot 0."""
    paths = [(key,)] * (slot == 0) + [("ammo", str(slot), key)] * (slot in range(AMMO_SLOTS))
    return or_default(_last(weapon.entry, as_int, *paths), 15 if key == "tuLoad" else 8)


def other_costs(weapon: Item, mode: Mode) -> dict[str, Cost]:
    """What an action costs in energy, morale, health, stun and mana. A snap or auto shot falls back on the aimed."""
    suffixes = [mode.title(), "Aimed"] if mode in (Mode.SNAP, Mode.AUTO) else [mode.title()]
    amounts: dict[str, int | None] = {}
    for suffix in reversed(suffixes):
        amounts |= _given(_parts(weapon.entry, f"cost{suffix}", as_int))
    if not any(amounts.values()):
        return {}
    # Unlike time, these are flat unless a key says otherwise.
    flat = _parts(weapon.entry, "flatThrow" if mode is Mode.THROW else "flatUse", as_bool)
    for suffix in reversed(suffixes):
        flat |= _given(_parts(weapon.entry, f"flat{suffix}", as_bool))
    return {part: Cost(amount, bool(flat.get(part, True))) for part, amount in amounts.items() if amount}


def _parts(entry: Entry, key: str, read: Callable[[Node], int | None]) -> dict[str, int | None]:
    """The last word on each part of a cost but time. It is None where that word is null."""
    parts = {}
    for layer in entry.layers:
        for part, node in in_read_order(layer.by_key.get(key), COST_PARTS).items():
            if part in COST_PARTS[1:] and ((value := read(node)) is not None or is_null(node)):
                parts[part] = value
    return parts


def _given(parts: Mapping[str, int | None]) -> dict[str, int]:
    return {part: value for part, value in parts.items() if value is not None}


def _last(entry: Entry, read: Callable[[Node | None], int | None], *paths: tuple[str, ...]) -> int | None:
    values = [read(layer.get(*path)) for layer in entry.layers for path in paths]
    return next((value for value in reversed(values) if value is not None), None)
