"""An attack's accuracy in percent, and how far it reaches."""

from collections import Counter

from auditor.model.actions import Mode
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant
from auditor.model.handling import USE_GLOBAL, CombatSettings, Handling
from auditor.model.integers import percent_of

_MOST_PELLETS = 1_000  # that are told apart; any more are like the last of these
_NO_DROPOFF = 200  # tiles


def accuracy(attack: Attack, attacker: Combatant, skill: int, handling: Handling, settings: CombatSettings) -> int:
    """`BattleUnit::getFiringAccuracy`, for an attacker who is unhurt."""
    result = percent_of(skill, attack.fire_mode.accuracy)
    if attacker.kneeling and attack.mode.ranged:
        result = percent_of(result, _own_or(handling.kneel_bonus, settings.kneel_bonus))
    if attack.weapon.two_handed and attack.mode is not Mode.THROW and (attacker.left_hand or handling.uses_empty_hand):
        result = percent_of(result, _own_or(handling.one_handed_penalty, settings.one_handed_penalty))
    return result


def range_loss(attack: Attack, tiles: int, handling: Handling, settings: CombatSettings) -> int:
    """The accuracy that is lost too far away or too close (`RuleItem::calculateLimits`)."""
    if attack.mode is Mode.MELEE:
        return 0
    if attack.mode is Mode.THROW:
        far = handling.throw_dropoff_range if settings.extended_accuracy else _NO_DROPOFF
        return handling.throw_dropoff * max(0, tiles - far)
    far = attack.weapon.modes[attack.mode if settings.extended_accuracy else Mode.AIMED].range
    return handling.dropoff * (tiles - far if tiles > far else max(0, attack.weapon.min_range - tiles))


def further_pellets(attack: Attack, first: int, weapon: Handling, ammo: Handling) -> Counter[int]:
    """How many pellets after the first have each accuracy, before range counts."""
    further = attack.pellets - 1
    if ammo.shotgun_behavior == 1:
        return +Counter({max(0, round((100 - ammo.shotgun_spread) * weapon.shotgun_choke / 100)): further})
    accuracies = [max(0, first - 5 * ammo.shotgun_spread * (index + 1)) for index in range(min(further, _MOST_PELLETS))]
    return Counter(accuracies) + Counter(dict.fromkeys(accuracies[-1:], further - len(accuracies)))


def reaches(attack: Attack, attacker: Combatant, strength: int, tiles: int, handling: Handling) -> bool:
    """Whether the game allows the attack at this distance. A melee attacker is taken to stand next to the target."""
    if attack.mode is not Mode.THROW:
        return attack.reach is None or tiles <= attack.reach
    height = attacker.height("kneel_height" if attacker.kneeling else "stand_height") + attacker.height("float_height")
    voxels = _longest_throw(attack.weapon.weight, strength, height - 5) if strength > 0 else -8
    return tiles <= abs(handling.throw_range) and tiles <= (voxels + 8) / 16


def _longest_throw(weight: int, strength: int, above_ground: int) -> int:
    """In voxels (`ProjectileFlyBState::getMaxThrowDistance`): the item climbs less with each half tile."""
    height, climb, distance = above_ground + 0.5, 1.0, 0
    while distance < 4000 and climb > -2:
        distance += 8
        height += 8 * max(climb, -1)
        if height < 0 and climb < 0:
            return int(distance - height / max(climb, -1)) if climb < -1e-10 else distance
        climb -= int(50 * weight / strength) / 100
    return distance


def _own_or(own: int, usual: int) -> int:
    return usual if own == USE_GLOBAL else own
