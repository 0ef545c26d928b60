"""One hit in the engine's order (`BattleUnit::damage`), over terms: the same code serves one pairing and the matrix."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial

from auditor.damage import arithmetic
from auditor.damage.power import reduce_by_range
from auditor.model.armors import Armor, Facing
from auditor.model.attacks import Attack
from auditor.model.rolls import dice
from auditor.scripts.hooks import Scene, Variables, Watch, on_hit
from auditor.scripts.objects.scene import NEVER, BodyPart, rules_of
from auditor.scripts.objects.units import (
    OVERKILL_PER_HEALTH,
    STAT_LIMIT,
    STUN_PER_HEALTH,
    reduce_by_bravery,
    set_fire,
    special_ability,
    stat,
)
from auditor.scripts.runtime import Run
from auditor.scripts.terms import Stage, Term, Value, apply, select
from auditor.scripts.values import (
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
_EXPLODES_ON_DEATH = (1, 3)  # values of `specab`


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


def roll_power(run: Run, attack: Attack, power: Value, tiles: int) -> tuple[Value, Value]:
    """From the power with its bonus: the power at that range, and the roll."""
    constants = rules_of(run).model.constants
    power = run.lift(partial(reduce_by_range, attack, tiles=tiles), power)
    roll = 0
    for low, high in run.lift(lambda known: dice(attack.damage, max(known, 1), constants), power):
        roll = add(roll, run.draw(low, high))
    return power, roll


def strike(
    run: Run, scene: Scene, roll: Value, facing: Value, shields: Shields | None = None, watch: Watch | None = None
) -> Hit:
    """Hit the scene's target with a roll. The run is left with the scene as it is afterwards."""
    return _Strike(run, scene).carry_out(roll, facing, shields, watch)


def is_down(run: Run, scene: Scene) -> Value:
    health = run.get(scene.unit, "health")
    return either(less(health, 1), negate(less(run.get(scene.unit, "stun"), health)))


class _Strike:
    def __init__(self, run: Run, scene: Scene) -> None:
        self.run = run
        self.scene = scene
        self.unit = scene.unit

    def carry_out(self, roll: Value, facing: Value, shields: Shields | None, watch: Watch | None) -> Hit:
        run = self.run
        alive = less(0, run.get(self.unit, "health"))
        modifier = run.lift(Armor.modifier, run.get(self.unit, "rule"), self._damage("resist_type"))
        resisted = Stage.of("resisted", apply(arithmetic.resisted, roll, modifier))

        aim = {"power": resisted, "orig_power": resisted, "part": _part_hit(facing), "side": facing}
        aim = on_hit(run, self.scene, "hitUnit", aim, watch)
        side = Stage.of("side", aim["side"])
        place = {"orig_power": resisted, "side": apply(valid_side, side), "part": apply(_valid_part, aim["part"])}
        power = Stage.of("power", shields(run, aim["power"], place["side"]) if shields else aim["power"])

        lands = Stage.of("lands", less(0, power))
        armor, effectiveness = self._armor_of(place["side"]), self._damage("armor_effectiveness")
        net = Stage.of("net", apply(arithmetic.past_armor, power, armor, effectiveness))
        through = Stage.of("through", maximum(net, 0))
        transform = run.lift(_transform_chance, self.scene.attack)
        transform = select(self._armor_rule("zombie_immune"), 0, transform)

        def deal() -> tuple[Value, ...]:
            amounts = self._amounts(power, through) | {"to_transform": transform, "currPower": net}
            amounts = self._suffer(on_hit(run, self.scene, "damageUnit", amounts | place))
            return amounts["to_transform"], *(amounts[variable] for variable in AMOUNTS.values())

        chance, *dealt = run.branch(lands, deal, lambda: (transform, *[0] * len(AMOUNTS)))
        results = dict(zip(AMOUNTS, dealt, strict=True))
        results["extra_morale"] = self._aftermath(select(lands, results["health"], power), chance, place)
        results["p_penetrate"] = both(lands, less(0, through))
        results["p_kill"] = less(run.get(self.unit, "health"), 1)
        results["p_down"] = is_down(run, self.scene)
        results = {name: select(alive, value, 0) for name, value in results.items()}
        return Hit(modifier, resisted, power, side, lands, armor, effectiveness, net, through, results)

    def _damage(self, attribute: str) -> Value:
        return self.scene.of_attack(self.run, f"damage.{attribute}")

    def _armor_rule(self, attribute: str) -> Value:
        return self.run.lift(getattr, self.run.get(self.unit, "rule"), attribute)

    def _armor_of(self, side: Value) -> Value:
        armor = self.run.get(self.unit, ("armor", 0))
        for other in range(1, len(Facing)):
            armor = select(equal(side, other), self.run.get(self.unit, ("armor", other)), armor)
        return armor

    def _amounts(self, power: Value, through: Value) -> Variables:
        amounts = {variable: self._share(variable, through) for variable in AMOUNTS.values() if variable != "to_wound"}
        amounts["to_armor"] = add(self._share("to_armor_pre", power), amounts["to_armor"])
        factor = self._damage("to_wound")
        wounded = both(less(0, through), less(self.run.draw(0, 10), scale(through, factor)))
        by_chance = select(wounded, self.run.draw(1, 3), 0)
        wounds = select(self._damage("random_wound"), by_chance, apply(arithmetic.rounded, through, factor))
        return amounts | {"to_wound": select(equal(factor, 0), 0, wounds)}

    def _share(self, name: str, damage: Value) -> Value:
        """What one `To...` factor makes of the damage."""
        factor = self._damage(name)
        most = damage if name != "to_armor_pre" else maximum(damage, 0)
        base = select(self._damage(name.replace("to_", "random_", 1)), self.run.draw(0, most), damage)
        return select(equal(factor, 0), 0, apply(arithmetic.rounded, base, factor))

    def _suffer(self, amounts: Variables) -> Variables:
        """Take the amounts from the unit. Those to which it is immune become 0."""
        run, unit = self.run, self.unit
        full_health, health = stat(run, unit, "health"), run.get(unit, "health")
        feels_pain = either(negate(self._armor_rule("pain_immune")), self._damage("ignore_pain_immunity"))
        bleeds = negate(self._armor_rule("bleed_immune"))
        self._change("stun", amounts["to_stun"], multiply(full_health, STUN_PER_HEALTH), feels_pain)
        self._lose_morale(reduce_by_bravery(run, unit, amounts["to_morale"]))
        lowest = select(self._damage("ignore_over_kill"), 0, multiply(full_health, -OVERKILL_PER_HEALTH))
        run.set(unit, "health", clamp(subtract(health, amounts["to_health"]), minimum(lowest, health), full_health))
        for pool, variable, most in (
            ("tu", "to_time", "tu"),
            ("mana", "to_mana", "mana"),
            ("energy", "to_energy", "stamina"),
        ):
            self._change(pool, subtract(0, amounts[variable]), stat(run, unit, most))
        for part in range(len(BodyPart)):
            self._change(("wounds", part), amounts["to_wound"], STAT_LIMIT, both(bleeds, equal(amounts["part"], part)))
        self._lose_morale(select(bleeds, amounts["to_wound"], 0))
        for side in range(len(Facing)):
            most_armor = run.get(unit, ("max_armor", side))
            self._change(("armor", side), subtract(0, amounts["to_armor"]), most_armor, equal(amounts["side"], side))
        felt = {
            "to_stun": select(feels_pain, amounts["to_stun"], 0),
            "to_wound": select(bleeds, amounts["to_wound"], 0),
        }
        return amounts | felt

    def _change(self, key: Hashable, change: Value, most: Value, when: Value = 1) -> None:
        old = self.run.get(self.unit, key)
        self.run.set(self.unit, key, select(when, clamp(add(old, change), 0, most), old))

    def _lose_morale(self, loss: Value) -> None:
        self._change("morale", subtract(0, loss), 100, negate(self._armor_rule("fear_immune")))

    def _aftermath(self, damage: Value, transform_chance: Value, place: Variables) -> Value:
        """The special effects, as far as scripts or a later hit can see them. Gives the morale that is lost."""
        run, unit = self.run, self.unit
        loss = divide(multiply(damage, reduce_by_bravery(run, unit, 10)), 10)
        explodes = run.lift(_EXPLODES_ON_DEATH.__contains__, special_ability(run, unit))
        triggered = both(both(explodes, is_down(run, self.scene)), negate(self._damage("ignore_self_destruct")))
        spotted = run.get(self.scene.attacker, ("turns_since_spotted", 1), NEVER)
        effects = {
            "transform": both(run.lift(_transforms, self.scene.attack), negate(self._armor_rule("zombie_immune"))),
            "transform_chance": transform_chance,
            "self_destruct": explodes,
            "self_destruct_chance": select(triggered, 100, 0),
            "morale_loss": select(self._damage("ignore_normal_morale_lose"), 0, loss),
            "fire": self._fire(damage),
            "attacker_turns_since_spotted": select(run.lift(_gives_away, self.scene.attack), 0, spotted),
            "attacker_turns_left_spotted_for_snipers": 0,
            "health_damage": damage,
        }
        effects = on_hit(run, self.scene, "damageSpecialUnit", effects | place)
        self._lose_morale(effects["morale_loss"])
        set_fire(run, unit, effects["fire"])
        return effects["morale_loss"]

    def _fire(self, damage: Value) -> Value:
        run = self.run
        modifier = run.lift(Armor.modifier, run.get(self.unit, "rule"), self._damage("resist_type"))
        catches = both(negate(less(damage, self._damage("fire_threshold"))), less(0, modifier))
        burning = run.get(self.unit, "fire")
        turns = select(catches, maximum(burning, run.draw(0, maximum(scale(5, modifier), 0))), burning)
        return select(run.lift(_extinguishes, self.scene.attack), 0, turns)


def valid_side(side: Value) -> Value:
    """The engine keeps a side in one byte, and takes an unknown one for the front."""
    byte = side & 0xFF
    return byte * (byte < len(Facing))


def _valid_part(part: Value) -> Value:
    return part * (part < len(BodyPart))


def _part_hit(facing: Value) -> Value:
    other = select(equal(facing, Facing.RIGHT.value), BodyPart.RIGHT_ARM.value, BodyPart.TORSO.value)
    return select(equal(facing, Facing.LEFT.value), BodyPart.LEFT_ARM.value, other)


def _transforms(attack: Attack) -> int:
    return int(bool(attack.ammo.zombie_unit))


def _transform_chance(attack: Attack) -> int:
    chances = attack.fire_mode.zombie_chance, attack.ammo.zombie_chance
    chance = next((chance for chance in chances if chance not in (None, -1)), attack.ammo.special_chance)
    return chance if chance and _transforms(attack) else 0


def _gives_away(attack: Attack) -> int:
    """A direct shot shows the target where the attacker is."""
    return int(attack.mode.ranged and not attack.explodes)


def _extinguishes(attack: Attack) -> int:
    return int(attack.weapon.fire_extinguisher or attack.ammo.fire_extinguisher)
