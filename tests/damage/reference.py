"""One hit without scripts, in the plainest way: every roll in turn, with ordinary integers and 32-bit floats.

The product's evaluators share their arithmetic with each other, but none of it with this one.
"""

import math
from collections import Counter

from numpy import float32

FIGURES = (
    *("after_resistance", "health", "stun", "armor", "time", "energy", "mana", "morale", "wounds", "extra_morale"),
    *("p_penetrate", "p_kill", "p_down"),
)
NOTHING = {0: 1.0}  # a distribution maps each value to its chance
FRONT = 0


def expected(attack, attacker, target, tiles, facing, constants):
    """The mean of each figure, with the power before the roll and the extremes of health damage."""
    power = power_of(attack, attacker, tiles)
    totals, healths = dict.fromkeys(FIGURES, 0.0), set()
    for roll, chance in rolls(attack.damage, power, constants).items() if power > 0 else ():
        figures, health = one_roll(attack.damage, roll, target, facing)
        healths.update(health)
        for name, value in figures.items():
            totals[name] += chance * value
    extremes = {"health_min": min(healths, default=0), "health_max": max(healths, default=0)}
    return totals | extremes | {"power": max(power, 0)}


def power_of(attack, attacker, tiles):
    weapon, ammo = attack.weapon, attack.ammo
    if attack.mode == "melee" and ammo.battle_type != 3:
        return with_bonus(ammo.melee_power, ammo.melee_bonus, attacker)
    item = weapon if weapon.ignore_ammo_power else ammo
    voxels = 0 if attack.mode in ("melee", "throw") else tiles * 16
    beyond = max(float32(voxels) - float32(item.power_range_threshold) * 16, float32(0))
    reduction = float32(item.power_range_reduction) / 16 * beyond
    power = int(float32(with_bonus(item.power, item.damage_bonus, attacker)) - reduction)
    explodes = attack.mode != "melee" and ammo.battle_type != 3 and ammo.damage.fix_radius != 0
    return power // 2 if explodes and ammo.damage.fire_blast_calc and power > 0 else power


def with_bonus(power, bonus, attacker):
    """For the terms that are a constant or a plain stat. The engine counts in thousandths."""
    stats = attacker.by_key() | {"flatOne": 1, "flatHundred": 100}
    total = power * 1000
    for term, factors in bonus.terms:
        polynomial = float32(0)
        for factor in reversed(factors):
            polynomial = (polynomial + float32(int(float32(factor) * 1000 * 1000))) * float32(stats[term])
        total = int(float32(total) + polynomial / 1000)
    return int((total + (500 if total >= 0 else -500)) / 1000)


def rolls(damage, power, constants):
    kind = damage.random_type or {0: 5, 2: 4, 3: 9, 9: 5}.get(damage.resist_type, 8)
    percent = {1: 100, 2: 50, 3: 0, 8: constants.damage_range, 9: constants.explosive_damage_range}.get(kind)
    if percent is not None:
        return uniform(int(power * (100 - percent) / 100), int(power * (100 + percent) / 100))
    if kind == 4:
        return uniform(*constants.fire_damage_range)
    if kind == 6:
        return tally(first + second for first in range(power + 1) for second in range(power + 1))
    if kind == 7:
        return uniform(power // 2, power * 2)
    return NOTHING


def one_roll(damage, roll, target, facing):
    """The mean of each figure for this roll, and the distribution of health damage."""
    armor, stats = target.armor, target.stats
    resisted = math.floor(float32(roll) * float32(armor.damage_modifier[damage.resist_type]))
    net = resisted
    if resisted > 0 and damage.armor_effectiveness > 0:
        plate = armor.sides[FRONT if damage.ignore_direction else facing]
        net = int(float32(resisted) - float32(plate) * float32(damage.armor_effectiveness))

    health = share(net, damage.to_health, damage.random_health)
    feels_pain = not armor.pain_immune or damage.ignore_pain_immunity
    stun = share(net, damage.to_stun, damage.random_stun) if feels_pain else NOTHING
    wear = mean(share(resisted, damage.to_armor_pre, damage.random_armor_pre))
    # Where no power is left, morale follows that power, so a negative one cheers the target up.
    felt = health if resisted > 0 else {resisted: 1.0}
    timidity = int((110 - stats.bravery) * 10 / 100)
    shock = sum(chance * int(amount * timidity / 10) for amount, chance in felt.items())
    return {
        "after_resistance": resisted,
        "health": mean(health),
        "stun": mean(stun),
        "armor": wear + mean(share(net, damage.to_armor, damage.random_armor)),
        "time": mean(share(net, damage.to_time, damage.random_time)),
        "energy": mean(share(net, damage.to_energy, damage.random_energy)),
        "mana": mean(share(net, damage.to_mana, damage.random_mana)),
        "morale": mean(share(net, damage.to_morale, damage.random_morale)),
        "wounds": 0 if armor.bleed_immune else wounds(net, damage),
        "extra_morale": 0 if damage.ignore_normal_morale_lose else shock,
        "p_penetrate": net > 0,
        "p_kill": sum(chance for amount, chance in health.items() if amount >= stats.health),
        "p_down": chance_to_down(stats.health, health, stun),
    }, health


def share(amount, factor, random):
    if amount <= 0:
        return NOTHING
    return tally(rounded(base, factor) for base in (range(amount + 1) if random else [amount]))


def wounds(net, damage):
    if net <= 0:
        return 0
    if not damage.random_wound:
        return rounded(net, damage.to_wound)
    threshold = int(float32(net) * float32(damage.to_wound))
    return sum(draw < threshold for draw in range(11)) / 11 * mean(uniform(1, 3))


def chance_to_down(full_health, health, stun):
    total = 0.0
    for lost, first in health.items():
        for stunned, second in stun.items():
            if min(full_health - lost, full_health) <= max(stunned, 0):
                total += first * second
    return total


def rounded(amount, factor):
    """Halves go away from zero."""
    product = float(float32(amount) * float32(factor))
    return int(product + math.copysign(0.5, product))


def uniform(low, high):
    return tally(range(low, high + 1))


def tally(values):
    counts = Counter(values)
    total = counts.total()
    return {value: count / total for value, count in counts.items()}


def mean(distribution):
    return sum(value * chance for value, chance in distribution.items())
