"""What a hit does to its target once the amounts are known: the second half of `BattleUnit::damage`."""

from collections.abc import Hashable

from auditor.model.armors import Facing
from auditor.model.attacks import Attack
from auditor.model.items import ZOMBIES_BY_VICTIM
from auditor.scripts.bindings.scene import NEVER, BodyPart
from auditor.scripts.bindings.unit_stats import (
    OVERKILL_PER_HEALTH,
    STAT_CAP,
    STUN_PER_HEALTH,
    reduce_by_bravery,
    set_fire,
    special_ability,
    stat,
)
from auditor.scripts.run.hooks import Scene, Variables, Watch, on_hit
from auditor.scripts.runtime import Run
from auditor.symbolic.arithmetic import (
    add,
    both,
    clamp,
    divide,
    either,
    equal,
    less,
    maximum,
    minimum,
    multiply,
    negate,
    scale,
    subtract,
)
from auditor.symbolic.terms import Value, select

_EXPLODES_ON_DEATH = (1, 3)  # values of `specab`
# What the target's side knows of the attacker, and the `damageSpecialUnit` variable that holds each.
_SPOTTING = {
    "turns_since_spotted": "attacker_turns_since_spotted",
    "turns_left_spotted": "attacker_turns_left_spotted_for_snipers",
}


def is_down(run: Run, scene: Scene) -> Value:
    health = run.get(scene.unit, "health")
    return either(less(health, 1), negate(less(run.get(scene.unit, "stun"), health)))


def suffer(run: Run, scene: Scene, amounts: Variables) -> Variables:
    """Take the amounts from the unit. Those to which it is immune become 0."""
    unit = scene.unit
    full_health, health = stat(run, unit, "health"), run.get(unit, "health")
    feels_pain = either(negate(scene.of_armor(run, "pain_immune")), scene.of_damage(run, "ignore_pain_immunity"))
    bleeds = negate(scene.of_armor(run, "bleed_immune"))
    _change(run, scene, "stun", amounts["to_stun"], multiply(full_health, STUN_PER_HEALTH), feels_pain)
    _lose_morale(run, scene, reduce_by_bravery(run, unit, amounts["to_morale"]))
    lowest = select(scene.of_damage(run, "ignore_over_kill"), 0, multiply(full_health, -OVERKILL_PER_HEALTH))
    run.set(unit, "health", clamp(subtract(health, amounts["to_health"]), minimum(lowest, health), full_health))
    for pool, variable, most in (
        ("tu", "to_time", "tu"),
        ("mana", "to_mana", "mana"),
        ("energy", "to_energy", "stamina"),
    ):
        _change(run, scene, pool, subtract(0, amounts[variable]), stat(run, unit, most))
    for part in range(len(BodyPart)):
        wounded = both(bleeds, equal(amounts["part"], part))
        _change(run, scene, ("wounds", part), amounts["to_wound"], STAT_CAP, wounded)
    _lose_morale(run, scene, select(bleeds, amounts["to_wound"], 0))
    for side in range(len(Facing)):
        wear, most_armor = subtract(0, amounts["to_armor"]), run.get(unit, ("max_armor", side))
        _change(run, scene, ("armor", side), wear, most_armor, equal(amounts["side"], side))
    felt = {"to_stun": select(feels_pain, amounts["to_stun"], 0), "to_wound": select(bleeds, amounts["to_wound"], 0)}
    return amounts | felt


def transformation(run: Run, scene: Scene) -> tuple[Value, Value]:
    """Whether the attack can make a zombie of the target, and the chance in percent."""
    transforms = run.lift(_has_zombie, scene.attack)
    transforms = select(run.lift(_picks_victims, scene.attack), run.guess(ZOMBIES_BY_VICTIM[0]), transforms)
    transforms = select(scene.of_armor(run, "zombie_immune"), 0, transforms)
    return transforms, select(transforms, run.lift(_zombie_chance, scene.attack), 0)


def aftermath(run: Run, scene: Scene, modifier: Value, variables: Variables, watch: Watch | None) -> Value:
    """The special effects, as far as scripts or a later hit can see them. Gives the morale that is lost.

    `variables` are those of `damageSpecialUnit` that the hit has already settled.
    """
    unit, damage = scene.unit, variables["health_damage"]
    loss = divide(multiply(damage, reduce_by_bravery(run, unit, 10)), 10)
    explodes = run.lift(_EXPLODES_ON_DEATH.__contains__, special_ability(run, unit))
    triggered = both(both(explodes, is_down(run, scene)), negate(scene.of_damage(run, "ignore_self_destruct")))
    since_spotted, left_spotted = (run.get(scene.attacker, key) for key in _SPOTTING)
    effects = {
        "self_destruct": explodes,
        "self_destruct_chance": select(triggered, 100, 0),
        "morale_loss": select(scene.of_damage(run, "ignore_normal_morale_lose"), 0, loss),
        "fire": _fire(run, scene, damage, modifier),
        "attacker_turns_since_spotted": select(run.lift(_gives_away, scene.attack), 0, since_spotted),
        "attacker_turns_left_spotted_for_snipers": left_spotted,
    }
    effects = on_hit(run, scene, "damageSpecialUnit", effects | variables, watch)
    _lose_morale(run, scene, effects["morale_loss"])
    set_fire(run, unit, effects["fire"])
    for key, variable in _SPOTTING.items():
        run.set(scene.attacker, key, clamp(effects[variable], 0, NEVER))
    return effects["morale_loss"]


def _change(run: Run, scene: Scene, key: Hashable, change: Value, most: Value, when: Value = 1) -> None:
    old = run.get(scene.unit, key)
    run.set(scene.unit, key, select(when, clamp(add(old, change), 0, most), old))


def _lose_morale(run: Run, scene: Scene, loss: Value) -> None:
    _change(run, scene, "morale", subtract(0, loss), 100, negate(scene.of_armor(run, "fear_immune")))


def _fire(run: Run, scene: Scene, damage: Value, modifier: Value) -> Value:
    catches = both(negate(less(damage, scene.of_damage(run, "fire_threshold"))), less(0, modifier))
    burning = run.get(scene.unit, "fire")
    turns = select(catches, maximum(burning, run.draw(0, maximum(scale(5, modifier), 0))), burning)
    return select(run.lift(_extinguishes, scene.attack), 0, turns)


def _has_zombie(attack: Attack) -> int:
    return int(bool(attack.ammo.zombie_unit))


def _picks_victims(attack: Attack) -> int:
    """Whether it makes zombies of some units only, which depends on a type and a gender that the scene lacks."""
    return int(not attack.ammo.zombie_unit and any(map(attack.ammo.entry.get, ZOMBIES_BY_VICTIM)))


def _zombie_chance(attack: Attack) -> int:
    chances = attack.fire_mode.zombie_chance, attack.ammo.zombie_chance
    return next((chance for chance in chances if chance is not None and chance != -1), attack.ammo.special_chance)


def _gives_away(attack: Attack) -> int:
    """A direct shot shows the target where the attacker is."""
    return int(attack.mode.ranged and not attack.explodes)


def _extinguishes(attack: Attack) -> int:
    return int(attack.weapon.fire_extinguisher or attack.ammo.fire_extinguisher)
