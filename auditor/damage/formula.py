"""One hit in the engine's order (`BattleUnit::damage`), over terms: the same code serves one pairing and the matrix."""

from collections.abc import Callable
from dataclasses import dataclass

from auditor.damage.effects import aftermath, is_down, suffer, transformation
from auditor.model.armors import Armor, Facing
from auditor.scripts.bindings.scene import BodyPart
from auditor.scripts.run.hooks import Scene, Variables, Watch, on_hit
from auditor.scripts.runtime import Run
from auditor.symbolic.arithmetic import (
    add,
    both,
    equal,
    less,
    maximum,
    scale,
    scale_down,
    scale_rounded,
    subtract,
    subtract_scaled,
)
from auditor.symbolic.terms import Value, apply, select

Shields = Callable[[Run, Value, Value], Value]  # the power that is left, from the run, the power and the side

# What a hit deals, and the `damageUnit` variable that holds each.
AMOUNTS = {
    "health": "to_health",
    "stun": "to_stun",
    "armor": "to_armor",
    "time": "to_time",
    "energy": "to_energy",
    "morale": "to_morale",
    "wounds": "to_wound",
    "mana": "to_mana",
}


@dataclass(frozen=True)
class Hit:
    """The terms of one hit."""

    modifier: Value  # the armor's `damageModifier`
    resisted: Value  # the roll after it
    power: Value  # after the `hitUnit` scripts
    through: Value  # what is left of that after armor
    results: dict[str, Value]  # the amounts, `extra_morale`, `p_penetrate`, `p_kill` and `p_down`


def strike(
    run: Run,
    scene: Scene,
    roll: Value,
    facing: Value,
    shields: Shields | None = None,
    watch: Watch | None = None,
    published: bool = False,
) -> Hit:
    """Hit the scene's target with a roll. The run is left with the scene as it is afterwards.

    `published` takes the write-up's order instead: resistance after the shields, and pre-damage before the armor.
    """
    alive = less(0, run.get(scene.unit, "health"))
    modifier = run.lift(Armor.modifier, run.get(scene.unit, "rule"), scene.of_damage(run, "resist_type"))
    resisted = roll if published else scale_down(roll, modifier)

    facing = select(scene.of_damage(run, "ignore_direction"), Facing.FRONT.value, facing)
    aim = on_hit(run, scene, "hitUnit", {"power": resisted, "orig_power": resisted} | _aim(facing), watch)
    place = {"orig_power": resisted, "side": apply(_valid_side, aim["side"]), "part": apply(_valid_part, aim["part"])}
    power = shields(run, aim["power"], place["side"]) if shields else aim["power"]

    lands = less(0, power)
    pre_damage = _share(run, scene, "to_armor_pre", power, maximum(power, 0))
    armor, effectiveness = _armor_of(run, scene, place["side"]), scene.of_damage(run, "armor_effectiveness")
    reaching = power
    if published:
        armor, reaching = maximum(subtract(armor, pre_damage), 0), scale_down(power, modifier)
    net = select(less(0, effectiveness), subtract_scaled(reaching, armor, effectiveness), reaching)
    through = maximum(net, 0)
    transforms, chance = transformation(run, scene)

    def deal() -> tuple[Value, ...]:
        amounts = _amounts(run, scene, pre_damage, through) | {"to_transform": chance, "currPower": net}
        amounts = suffer(run, scene, on_hit(run, scene, "damageUnit", amounts | place, watch))
        return amounts["to_transform"], *(amounts[variable] for variable in AMOUNTS.values())

    final_chance, *dealt = run.branch(lands, deal, lambda: (chance, *[0] * len(AMOUNTS)))
    results = dict(zip(AMOUNTS, dealt, strict=True))
    damage = select(lands, results["health"], power)
    special = {"transform": transforms, "transform_chance": final_chance, "health_damage": damage}
    results["extra_morale"] = aftermath(run, scene, modifier, special | place, watch)
    results["p_penetrate"] = both(lands, less(0, through))
    results["p_kill"] = less(run.get(scene.unit, "health"), 1)
    results["p_down"] = is_down(run, scene)
    results = {name: select(alive, value, 0) for name, value in results.items()}
    return Hit(modifier, resisted, power, select(lands, through, 0), results)


def _aim(facing: Value) -> Variables:
    """A hit lands on the torso, or from the side on an arm."""
    other = select(equal(facing, Facing.RIGHT.value), BodyPart.RIGHT_ARM.value, BodyPart.TORSO.value)
    return {"side": facing, "part": select(equal(facing, Facing.LEFT.value), BodyPart.LEFT_ARM.value, other)}


def _armor_of(run: Run, scene: Scene, side: Value) -> Value:
    armor = run.get(scene.unit, ("armor", 0))
    for other in range(1, len(Facing)):
        armor = select(equal(side, other), run.get(scene.unit, ("armor", other)), armor)
    return armor


def _amounts(run: Run, scene: Scene, pre_damage: Value, through: Value) -> Variables:
    amounts = {name: _share(run, scene, name, through, through) for name in AMOUNTS.values() if name != "to_wound"}
    amounts["to_armor"] = add(pre_damage, amounts["to_armor"])
    factor = scene.of_damage(run, "to_wound")
    wounded = both(less(0, through), less(run.draw(0, 10), scale(through, factor)))
    by_chance = select(wounded, run.draw(1, 3), 0)
    wounds = select(scene.of_damage(run, "random_wound"), by_chance, scale_rounded(through, factor))
    return amounts | {"to_wound": select(equal(factor, 0), 0, wounds)}


def _share(run: Run, scene: Scene, name: str, damage: Value, most: Value) -> Value:
    """What one `To...` factor makes of the damage, or of a draw up to `most`."""
    factor = scene.of_damage(run, name)
    base = select(scene.of_damage(run, name.replace("to_", "random_", 1)), run.draw(0, most), damage)
    return select(equal(factor, 0), 0, scale_rounded(base, factor))


def _valid_side(side: Value) -> Value:
    """The engine keeps a side in one byte, and takes an unknown one for the front."""
    byte = side & 0xFF
    return byte * (byte < len(Facing))


def _valid_part(part: Value) -> Value:
    return part * (part < len(BodyPart))
