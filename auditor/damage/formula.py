"""One hit in the engine's order (`BattleUnit::damage`), over terms: the same code serves one pairing and the matrix."""

from collections.abc import Callable
from dataclasses import dataclass

from auditor.damage import arithmetic
from auditor.damage.effects import aftermath, is_down, suffer, transformation
from auditor.model.armors import Armor, Facing
from auditor.scripts.hooks import Scene, Variables, Watch, on_hit
from auditor.scripts.objects.scene import BodyPart
from auditor.scripts.runtime import Run
from auditor.scripts.terms import Stage, Term, Value, apply, select
from auditor.scripts.values import add, both, equal, less, maximum, scale, subtract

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
    """The terms of one hit. Those that are a `Stage` are the places where the matrix cuts it up."""

    modifier: Value  # the armor's `damageModifier`
    resisted: Term  # the roll after it
    power: Term  # after the `hitUnit` scripts
    side: Term  # as they leave it
    lands: Term  # whether any power is left
    armor: Value  # of that side
    effectiveness: Value
    net: Term  # the power less the armor, which may be negative
    through: Term  # the same, but at least 0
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
    resisted = Stage.of("resisted", roll if published else apply(arithmetic.resisted, roll, modifier))

    facing = select(scene.of_damage(run, "ignore_direction"), Facing.FRONT.value, facing)
    aim = on_hit(run, scene, "hitUnit", {"power": resisted, "orig_power": resisted} | _aim(facing), watch)
    side = Stage.of("side", aim["side"])
    place = {"orig_power": resisted, "side": apply(valid_side, side), "part": apply(_valid_part, aim["part"])}
    power = Stage.of("power", shields(run, aim["power"], place["side"]) if shields else aim["power"])

    lands = Stage.of("lands", less(0, power))
    pre_damage = _share(run, scene, "to_armor_pre", power, maximum(power, 0))
    armor, effectiveness = _armor_of(run, scene, place["side"]), scene.of_damage(run, "armor_effectiveness")
    reaching = power
    if published:
        armor, reaching = maximum(subtract(armor, pre_damage), 0), apply(arithmetic.resisted, power, modifier)
    net = Stage.of("net", apply(arithmetic.past_armor, reaching, armor, effectiveness))
    through = Stage.of("through", maximum(net, 0))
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
    return Hit(modifier, resisted, power, side, lands, armor, effectiveness, net, through, results)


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
    wounds = select(scene.of_damage(run, "random_wound"), by_chance, apply(arithmetic.rounded, through, factor))
    return amounts | {"to_wound": select(equal(factor, 0), 0, wounds)}


def _share(run: Run, scene: Scene, name: str, damage: Value, most: Value) -> Value:
    """What one `To...` factor makes of the damage, or of a draw up to `most`."""
    factor = scene.of_damage(run, name)
    base = select(scene.of_damage(run, name.replace("to_", "random_", 1)), run.draw(0, most), damage)
    return select(equal(factor, 0), 0, apply(arithmetic.rounded, base, factor))


def valid_side(side: Value) -> Value:
    """The engine keeps a side in one byte, and takes an unknown one for the front."""
    byte = side & 0xFF
    return byte * (byte < len(Facing))


def _valid_part(part: Value) -> Value:
    return part * (part < len(BodyPart))
