"""Traps in the presets that `damageType` loads: blasts, rolls of zero, and armor that does not count."""

from collections import Counter, defaultdict
from collections.abc import Iterator

from auditor.checks.assets.art import frames
from auditor.lint.audit import Audit, fact
from auditor.lint.registry import rule
from auditor.model.attacks import Attack
from auditor.model.damage_types import DamageType, RandomType, Resist, damage_type_name
from auditor.model.items import Item
from auditor.ruleset.reading import is_known
from auditor.syntax.problems import Problem, unset
from auditor.syntax.scalars import as_int

_FEWEST_BULLETS = 3  # that share a hit picture, before it counts as the picture of a bullet
_FEWEST_FOR_A_CUSTOM = 4  # items of one damage type that ignore armor, before that is how it works in this mod
_ORIGINAL_BULLETS = (26, 36, 46)  # the first hit pictures of the original game's bullets, lasers and plasma
_BLAST_PRESETS = (Resist.INCENDIARY, Resist.HIGH_EXPLOSIVE, Resist.STUN, Resist.SMOKE)
_HARM = ("ToHealth", "ToStun", "ToMorale", "ToEnergy", "ToTime", "ToMana", "ToWound", "ToArmor", "ToArmorPre")


@fact
def _damaging_items(audit: Audit) -> dict[Item, Attack]:
    """The items whose `damageType` some attack uses."""
    attacks = audit.model.attacks
    return {attack.ammo: attack for attack in attacks if not attack.is_butt and attack.ammo.entry.whole}


def _altered(item: Item, key: str) -> bool:
    return f"damage.{key}" in item.places


def _problem(item: Item, trap: str) -> Problem:
    number = as_int(item.entry.get("damageType")) or 0
    message = f"`damageType: {number}` ({damage_type_name(number)}) {trap}"
    return Problem(item.place("damageType"), message, item.entry)


@rule("unintended-blast")
def unintended_blast(audit: Audit) -> Iterator[Problem]:
    shots = {item: attack for item, attack in _damaging_items(audit).items() if attack.mode.ranged}
    pictures = {item: as_int(item.entry.get("hitAnimation")) or 0 for item in shots}
    bullets = Counter(pictures[item] for item, attack in shots.items() if not attack.explodes)
    blasts = Counter(
        pictures[item] for item, attack in shots.items() if attack.explodes and _altered(item, "FixRadius")
    )
    for item, attack in shots.items():
        if not attack.explodes or _altered(item, "FixRadius") or _altered(item, "RadiusEffectiveness"):
            continue
        picture = pictures[item]
        painter = audit.ruleset.mod_of(item.place("hitAnimation"))
        is_bullet = picture in _ORIGINAL_BULLETS or (picture > 0 and bullets[picture] >= _FEWEST_BULLETS)
        if item.shotgun_pellets > 0:
            sign = "a blast fires no `shotgunPellets`"
        elif (is_bullet and not blasts[picture]) or frames(audit).is_hit_picture(painter, picture):
            sign = "its `hitAnimation` is that of a bullet"
        else:
            continue
        yield _problem(item, f"makes `{item.id}` explode, but {sign}.")


@rule("grenade-without-blast", rests_on=unset("damageType", "blastRadius"))
def grenade_without_blast(audit: Audit) -> Iterator[Problem]:
    for item in audit.model.items.values():
        if not (item.is_grenade and item.power > 0 and item.damage.fix_radius == 0 and item.entry.whole):
            continue
        if not (_altered(item, "FixRadius") or _has_side_effect(item)) and is_known(item.entry, "damageType"):
            given = "its `damageType` has no radius" if item.entry.get("damageType") else "it has no `damageType`"
            message = f"`{item.id}` is a grenade, but does not explode: {given}, and no `blastRadius` is set."
            node = item.entry.get("damageType") or item.place("power")
            yield Problem(node, message, item.entry)


def _always_zero(damage: DamageType) -> bool:
    by_resist_type = damage.random_type == RandomType.DEFAULT and damage.resist_type in (Resist.NONE, Resist.SMOKE)
    return by_resist_type or damage.random_type == RandomType.NONE


@rule("preset-rolls-zero")
def preset_rolls_zero(audit: Audit) -> Iterator[Problem]:
    for item, attack in _damaging_items(audit).items():
        chosen = _altered(item, "RandomType") and item.damage.random_type == RandomType.NONE
        if chosen or attack.base_power <= 0 or not _always_zero(item.damage):
            continue
        values = item.damage.by_key()
        harm = next((key for key in _HARM if _altered(item, key) and values[key] > 0), None)
        preset = as_int(item.entry.get("damageType"))
        if harm:
            yield _problem(item, f"always rolls 0, so `{harm}` of `{item.id}` does nothing.")
        elif _has_side_effect(item) or is_for_terrain(item, attack):
            continue
        elif preset == Resist.NONE or (preset == Resist.SMOKE and not attack.explodes):
            yield _problem(item, f"always rolls 0, whatever the `power` of `{item.id}`.")


def is_for_terrain(item: Item, attack: Attack) -> bool:
    """Whether it is set up to break, burn or smoke tiles, which goes by the power and not by the roll."""
    breaks = _altered(item, "ToTile") and item.damage.to_tile > 0
    if not attack.explodes:
        usual_method = (
            2 if as_int(item.entry.get("damageType")) in _BLAST_PRESETS else 1
        )  # 2 goes by the roll after all
        return breaks and (as_int(item.entry.get("damageAlter", "TileDamageMethod")) or usual_method) == 1
    thresholds = (as_int(item.entry.get("damageAlter", key)) for key in ("FireThreshold", "SmokeThreshold"))
    return breaks or any(threshold is not None and threshold < attack.base_power for threshold in thresholds)


def _has_side_effect(item: Item) -> bool:
    scripted = item.entry.get("scripts") or item.entry.get("tags")
    return bool(item.spawn_unit or item.spawn_item or item.zombie_unit or item.fire_extinguisher or scripted)


@rule("preset-ignores-armor")
def preset_ignores_armor(audit: Audit) -> Iterator[Problem]:
    by_type: dict[tuple[str, int], list[Item]] = defaultdict(list)
    for item in _damaging_items(audit):
        # The presets get away with it by rolling 5 to 10, or nothing.
        rolls_power = item.damage.random_type not in (RandomType.DEFAULT, RandomType.FIRE, RandomType.NONE)
        if rolls_power and item.damage.to_health > 0:
            by_type[item.place("damageType").source.mod, item.damage.resist_type].append(item)
    for items in by_type.values():
        odd = [each for each in items if not (each.damage.armor_effectiveness or _altered(each, "ArmorEffectiveness"))]
        if len(odd) < _FEWEST_FOR_A_CUSTOM or 2 * len(odd) <= len(items):
            yield from (_problem(item, f"ignores armor, and `{item.id}` rolls its full power.") for item in odd)
