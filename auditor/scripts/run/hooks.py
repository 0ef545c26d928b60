"""Call the hooks that one hit sets off, with the arguments that the engine gives them."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from operator import attrgetter

from auditor.model.attacks import Attack
from auditor.model.bonuses import Bonus
from auditor.model.combatants import BLANK_ARMOR, Faction
from auditor.model.reading import TypedEntry
from auditor.scripts.bindings.bonus_terms import apply_terms
from auditor.scripts.bindings.scene import HANDS, TURN, loaded_mod
from auditor.scripts.compile import vocabulary
from auditor.scripts.load.script import Script
from auditor.scripts.run.evaluator import execute
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import equal
from auditor.symbolic.terms import Value, select

Variables = dict[str, Value]
Watch = Callable[[Script, Variables, Variables], None]  # told a hook's outputs before and after each script
BuiltIn = Callable[[Run, Variables], Value]  # the one output of a script that the engine brings itself


@dataclass(frozen=True)
class Scene:
    """Who hits whom. In the matrix, each part stands for all attacks or all targets at once."""

    attack: Value  # an Attack
    attacker: GameObject
    weapon: GameObject
    ammo: Value  # a GameObject: the weapon itself when it needs none
    unit: GameObject

    def of_attack(self, run: Run, attribute: str) -> Value:
        """An attribute of the attack, such as `mode.action`."""
        return run.lift(attrgetter(attribute), self.attack)

    def of_damage(self, run: Run, attribute: str) -> Value:
        return self.of_attack(run, f"damage.{attribute}")

    def of_armor(self, run: Run, attribute: str) -> Value:
        return run.lift(attrgetter(attribute), run.get(self.unit, "rule"))


def create(run: Run, scene: Scene) -> None:
    """Bring both units into the battle, as enemies. `createItem` runs on every item, then `createUnit` on each unit."""
    run.set(run.world, "attacker", scene.attacker)
    run.set(run.world, "target", scene.unit)
    is_hostile = equal(run.get(scene.attacker, "faction"), Faction.HOSTILE.value)
    run.set(scene.unit, "faction", select(is_hostile, Faction.PLAYER.value, Faction.HOSTILE.value))
    _create_item(run, scene.weapon)
    run.each(lambda ammo: None if ammo is scene.weapon else _create_item(run, ammo), scene.ammo)
    for hand in ("left_hand", "right_hand"):
        run.each(partial(_create_item, run), run.get(scene.unit, hand, None))
    run.each(partial(_create_item, run), run.get(scene.attacker, "left_hand", None))
    # An attacker that is nothing but its stats has no tags.
    has_armor = run.lift(lambda armor: int(armor is not BLANK_ARMOR), run.get(scene.attacker, "rule"))
    run.branch(has_armor, partial(create_unit, run, scene.attacker), lambda: None)
    create_unit(run, scene.unit)


def create_unit(run: Run, unit: GameObject) -> None:
    run_chain(run, "createUnit", run.get(unit, "rule"), {"unit": unit, "turn": TURN})


def new_turn(run: Run, unit: GameObject, side: Value) -> None:
    """The start of a side's turn, for one unit and what it holds."""
    variables = {"turn": TURN + 1, "side": side}

    def for_item(item: GameObject | None) -> None:
        if item:
            run_chain(run, "newTurnItem", run.get(item, "rule"), variables | {"item": item})

    run_chain(run, "newTurnUnit", run.get(unit, "rule"), variables | {"unit": unit})
    for hand in HANDS:
        run.each(for_item, run.get(unit, hand, None))


def _create_item(run: Run, item: GameObject | None) -> None:
    if item:
        variables = {"item": item, "unit": run.get(item, "owner", None), "turn": TURN}
        run_chain(run, "createItem", run.get(item, "rule"), variables)


def power_with_bonus(run: Run, scene: Scene) -> Value:
    """The item's power and its damage or melee bonus, before range counts."""
    power = scene.of_attack(run, "base_power")
    variables = {
        "bonus": power,
        "external_bonuses": power,
        "unit": scene.attacker,
        "weapon": scene.weapon,
        "ammo": scene.ammo,
        "battle_action": scene.of_attack(run, "mode.action.value"),
    }

    def through(hook: str) -> Value:
        def own(attack: Attack) -> Script | Bonus:
            script = loaded_mod(run).scripts.own(hook, attack.power_item.entry) if attack.bonus.script else None
            return script or attack.bonus

        return run_around(run, hook, run.lift(own, scene.attack), variables)["bonus"]

    is_butt = scene.of_attack(run, "is_butt")
    return run.branch(is_butt, partial(through, "meleeBonusBonusStats"), partial(through, "damageBonusBonusStats"))


def on_hit(run: Run, scene: Scene, hook: str, variables: Variables, watch: Watch | None = None) -> Variables:
    """Run `hitUnit`, `damageUnit` or `damageSpecialUnit`: the ammo's form of it first, then the armor's.

    `variables` are the numbers that are particular to the hook. The result has them as the scripts left them.
    """
    variables = variables | {
        "unit": scene.unit,
        "damaging_item": scene.ammo,
        "weapon_item": scene.weapon,
        "attacker": scene.attacker,
        "damaging_type": scene.of_damage(run, "resist_type"),
        "battle_action": scene.of_attack(run, "mode.action.value"),
    }
    variables = run_chain(run, f"{hook}Ammo", scene.of_attack(run, "ammo"), variables, watch)
    return run_chain(run, hook, run.get(scene.unit, "rule"), variables, watch)


def run_chain(run: Run, hook: str, rule: Value, variables: Variables, watch: Watch | None = None) -> Variables:
    def own(known: TypedEntry) -> Script | None:
        return loaded_mod(run).scripts.own(hook, known.entry)

    return run_around(run, hook, run.lift(own, rule), variables, watch)


def run_around(run: Run, hook: str, own: Value, variables: Variables, watch: Watch | None = None) -> Variables:
    """The global scripts of a hook, around an entry's own script, the terms of its bonus, or a `BuiltIn`."""
    rules = loaded_mod(run)
    variables = variables | {"rules": rules, "battle_game": run.world}
    outputs = [output.name for output in vocabulary.hook(hook).outputs]

    def step(script: Script | Bonus | BuiltIn | None) -> tuple[Value, ...]:
        if isinstance(script, Bonus):
            return (apply_terms(run, script, variables["unit"], variables["bonus"]),)
        if callable(script):
            return (script(run, variables),)
        changed = execute(run, script, variables) if script else variables
        return tuple(changed[name] for name in outputs)

    for script in (*rules.scripts.before(hook), own, *rules.scripts.after(hook)):
        if script is not None:
            changed = dict(zip(outputs, run.each(step, script), strict=True))
            if watch and isinstance(script, Script):
                watch(script, {name: variables[name] for name in outputs}, changed)
            variables |= changed
    return variables
