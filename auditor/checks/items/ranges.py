"""`powerRangeReduction`: with the wrong sign, where it is never read, or too steep."""

import math
from collections.abc import Iterator

from auditor.findings import magnitude
from auditor.lint.audit import Audit
from auditor.lint.places import wrong_everywhere
from auditor.lint.registry import rule
from auditor.model.attacks import Attack
from auditor.model.bonuses import NO_BONUS
from auditor.model.items import BattleType, Item
from auditor.syntax.nodes import Node
from auditor.syntax.problems import Problem, reported

_KEY = "powerRangeReduction"
_UNLIMITED = 99  # tiles; mods write 99 or keep the default of 200 for "any distance"
_SNAP_RANGE = 15  # the default, which stands in for the range of a weapon that states none


@rule("negative-range-reduction")
def negative_range_reduction(audit: Audit) -> Iterator[Problem]:
    for item in audit.model.items.values():
        if item.power_range_reduction < 0:
            gain = -item.power_range_reduction
            message = f"`{_KEY}` is {-gain:g}, so `{item.id}` gains {gain:g} power with each tile."
            yield Problem(item.place(_KEY), message, item.entry, magnitude=magnitude(gain))


@rule("unread-range-reduction", rests_on=reported("orphan-patch"))
def unread_range_reduction(audit: Audit) -> Iterator[Problem]:
    shots = [attack for attack in audit.model.attacks if attack.mode.ranged]
    read = {attack.power_item for attack in shots}
    weapons, clips = {attack.weapon for attack in shots}, {attack.ammo for attack in shots}

    def reason(item: Item) -> str | None:
        if item in read or not item.entry.whole:
            return None
        if item in weapons:
            return "fires clips, and the game takes the reduction from the clip"
        if item in clips:
            unsure = audit.ruleset.might_mention(item.id)
            return None if unsure else "is only fired by weapons with `ignoreAmmoPower`, which use their own reduction"
        if item.battle_type not in (BattleType.FIREARM, BattleType.AMMO):
            return "is not shot, and only shots lose power with distance"
        return None

    def verdicts() -> Iterator[tuple[Node, tuple[Item, str, str] | None]]:
        for item in audit.model.items.values():
            if item.power_range_reduction or item.power_range_threshold:
                key = _KEY if item.power_range_reduction else "powerRangeThreshold"
                yield item.place(key), (item, key, why) if (why := reason(item)) else None

    for node, (item, key, why) in wrong_everywhere(verdicts()):
        message = f"`{key}` has no effect here: `{item.id}` {why}."
        yield Problem(node, message, item.entry)


@rule("no-power-in-range")
def no_power_in_range(audit: Audit) -> Iterator[Problem]:
    allowance = audit.threshold("no-power-in-range", "bonus")
    share = audit.threshold("no-power-in-range", "share")
    for attack in audit.model.attacks:
        item = attack.power_item
        if not (
            attack.mode.ranged and item.power_range_reduction > 0 and item.entry.whole and attack.weapon.entry.whole
        ):
            continue
        if attack.is_shotgun and attack.pellets == 1:
            continue  # its only pellet is the first
        if attack.ammo.spawn_unit or attack.ammo.spawn_item:
            continue  # it is fired for what it leaves behind
        power = attack.base_power + (0 if attack.bonus == NO_BONUS else allowance)
        spent_at = item.power_range_threshold + power / item.power_range_reduction
        key, reach = _own_range(attack)
        if power > 0 and math.isfinite(spent_at) and spent_at < max(reach * share, min(reach, 2)):
            # The first pellet loses no power with range.
            shots = f"All but the first pellet of `{item.id}`" if attack.pellets > 1 else f"Shots of `{item.id}`"
            message = (
                f"{shots} have no power left after about {spent_at:.1f} tiles,"
                f" but `{attack.weapon.id}` has a range of {reach}."
            )
            related = ((attack.weapon.place(key), "its range"),) if attack.weapon.entry.get(key) else ()
            yield Problem(item.place(_KEY), message, item.entry, related=related)


def _own_range(attack: Attack) -> tuple[str, int]:
    """The distance for which the weapon is made, with its key: as far as it shoots without losing accuracy."""
    weapon = attack.weapon
    if weapon.entry.get("maxRange") and attack.reach is not None and attack.reach < _UNLIMITED:
        return "maxRange", attack.reach
    key = {"aimed": "aimRange"}.get(attack.mode, f"{attack.mode}Range")
    reach = attack.fire_mode.range
    return key, reach if reach < _UNLIMITED else _SNAP_RANGE
