"""Call the hooks that decide how often an attack is made and lands: accuracy, recovery and melee dodge."""

from functools import partial

from auditor.model.actions import Mode
from auditor.model.bonuses import NO_BONUS, Bonus, bonus_at, plain_bonus
from auditor.model.reading import TypedEntry
from auditor.scripts.bindings.scene import loaded_mod
from auditor.scripts.load.script import Script
from auditor.scripts.run.hooks import Scene, Variables, run_around, run_chain
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import add, clamp, equal, less, maximum, multiply, scale, subtract
from auditor.symbolic.terms import Value

# What a unit gets back each turn if its armor does not say.
RECOVERY = {
    "time": plain_bonus("tu"),
    "energy": plain_bonus("energyRegen"),
    "morale": NO_BONUS,
    "health": NO_BONUS,
    "stun": plain_bonus("flatOne"),
    "mana": NO_BONUS,
}
_WIDEST_ARC = 4  # in eighths of a circle: from behind


def skill(run: Run, scene: Scene) -> Value:
    """What the weapon's accuracy is multiplied by, in percent. By default it is one of the attacker's stats."""
    action, weapon = scene.of_attack(run, "mode.action.value"), scene.of_attack(run, "weapon")
    variables = {"unit": scene.attacker, "weapon": scene.weapon, "ammo": scene.ammo, "battle_action": action}

    def by(key: str, stat: str) -> Value:
        return _stat_bonus(run, f"{key}BonusStats", weapon, (key,), plain_bonus(stat), variables)

    def from_afar() -> Value:
        throw, shot = partial(by, "throwMultiplier", "throwing"), partial(by, "accuracyMultiplier", "firing")
        return run.branch(equal(action, Mode.THROW.action.value), throw, shot)

    return run.branch(equal(action, Mode.MELEE.action.value), partial(by, "meleeMultiplier", "melee"), from_afar)


def recovery(run: Run, unit: GameObject, pool: str) -> Value:
    """What a unit gets back of one of `RECOVERY` as its turn starts."""
    hook, armor = f"{pool}RecoveryBonusStats", run.get(unit, "rule")
    return _stat_bonus(run, hook, armor, ("recovery", pool), RECOVERY[pool], {"unit": unit, "battle_action": 0})


def melee_lands(run: Run, scene: Scene, accuracy: Value, arc: Value) -> Value:
    """`TileEngine::meleeAttackCalculate`: 1 or 0. `arc` is how far the target looks away, in eighths of a circle."""
    armor = run.get(scene.unit, "rule")
    of_target = {"unit": scene.unit, "battle_action": 0}
    dodge = _stat_bonus(run, "meleeDodgeBonusStats", armor, ("meleeDodge",), NO_BONUS, of_target)
    lost = scale(dodge, multiply(scene.of_armor(run, "dodge_back_penalty"), multiply(arc, 1 / _WIDEST_ARC)))
    variables = {
        "melee_attack_success": 0,
        "item": scene.weapon,
        "attacker": scene.attacker,
        "victim": scene.unit,
        "attack_strength": accuracy,
        "defense_strength": dodge,
        "battle_action": Mode.MELEE.action.value,
        "random": GameObject("RandomState"),
        "arc_to_attacker": arc,
        "defense_strength_penalty": clamp(lost, 0, maximum(dodge, 0)),
        "is_same_faction": 0,
    }

    def own(weapon: TypedEntry) -> object:
        return loaded_mod(run).scripts.own("tryMeleeAttackItem", weapon.entry) or _usual_melee_roll

    variables = run_around(run, "tryMeleeAttackItem", run.lift(own, scene.of_attack(run, "weapon")), variables)
    return less(0, run_chain(run, "tryMeleeAttackUnit", armor, variables)["melee_attack_success"])


def _usual_melee_roll(run: Run, variables: Variables) -> Value:
    dodge = subtract(variables["defense_strength"], variables["defense_strength_penalty"])
    margin = add(variables["melee_attack_success"], subtract(variables["attack_strength"], dodge))
    return subtract(margin, run.draw(0, 99))


def _stat_bonus(
    run: Run, hook: str, owner: Value, path: tuple[str, ...], default: Bonus, variables: Variables
) -> Value:
    """The bonus that an item or armor, the `owner`, has under the keys of `path`."""

    def own(known: TypedEntry) -> Script | Bonus:
        bonus = bonus_at(known.entry, path, default)
        return (loaded_mod(run).scripts.own(hook, known.entry) if bonus.script else None) or bonus

    variables = variables | {"bonus": 0, "external_bonuses": 0}
    return run_around(run, hook, run.lift(own, owner), variables)["bonus"]
