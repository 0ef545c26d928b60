"""One hit, as a JSON line or stage by stage."""

from collections.abc import Iterator, Sequence

from tabulate import tabulate

from auditor.damage.power import range_reduction
from auditor.damage.repeated import MOST_HITS
from auditor.damage.shield import PHYSICAL
from auditor.model.armors import Facing
from auditor.model.combatants import Combatant
from auditor.model.damage_types import damage_type_name
from auditor.output.escape import json_text, printable, terminal
from auditor.queries.hits import HitResult, ScriptEffect
from auditor.words import counted

Row = tuple[str, float, str]  # a label, a mean, and what brought it about

_AMOUNTS = ("stun", "armor", "wounds", "time", "energy", "mana", "morale", "extra_morale")
_CHANCES = {"p_penetrate": "gets through armor", "p_kill": "kills", "p_down": "kills or knocks out"}
_DIGITS = 9  # past these, a mean holds only the noise of adding up its chances


def asked(result: HitResult) -> dict[str, object]:
    """The case with all that was left out filled in."""
    case, attack, target, attacker = result.case, result.attack, result.target, result.wielder
    named = {"unit": target.unit, "left_hand": target.left_hand, "right_hand": target.right_hand}
    named |= {"attacker_unit": attacker.unit}
    chosen = None if case.soldier else attacker.soldier  # as the wielder of its own built-in weapon
    return {
        "weapon": attack.weapon.id,
        "ammo": attack.ammo_id,
        "mode": attack.mode.value,
        "armor": target.armor.id,
        **{key: entry and entry.id for key, entry in named.items()},
        "attacker_armor": attacker.armor.id or None,
        **{
            key: getattr(case, key)
            for key in ("soldier", "target_soldier", "soldier_type", "difficulty", "range", "facing", "formula")
        },
        **({"soldier": "recruit", "soldier_type": chosen.id} if chosen else {}),
        "attacker": result.attacker.by_key(),
        "target": target.stats.by_key(),
        **{layer: shield._asdict() for layer, shield in case.shields.items()},
    }


def who(combatant: Combatant, training: str | None) -> str:
    if combatant.soldier:
        return f"a {training or 'recruit'} {combatant.soldier.id}"
    return combatant.unit.id if combatant.unit else "the default soldier"


def doubts(exact: bool, unsupported: Sequence[str]) -> Iterator[str]:
    if not exact:
        yield "The random draws have too many outcomes to go through, so some figures come from a seeded sample."
    if unsupported:
        yield f"The figures may be wrong: they depend on what cannot be worked out ({', '.join(unsupported)})."


def hit_json(result: HitResult) -> str:
    sequence = {"hits_to_down": result.hits_to_down, "hits_to_down_stderr": result.hits_to_down_stderr}
    line = {
        "case": asked(result),  # a block of its own, as `armor` is also the damage to armor
        **result.figures,
        **(sequence if result.case.sequence else {}),
        **({"first_pellet": result.first_pellet} if result.first_pellet else {}),
        "area": result.area,
        "exact": result.exact,
        "unsupported": result.unsupported,
        "scripts": [effect._asdict() for effect in result.scripts],
        "shields": result.shields,
        "errors": [error._asdict() for error in result.errors],
        "remarks": result.remarks,
    }
    return json_text(rounded(line))


def rounded(value: object) -> object:
    if isinstance(value, dict):
        return {key: rounded(inner) for key, inner in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(inner) for inner in value]
    return round(value, _DIGITS) + 0.0 if isinstance(value, float) else value


def hit_text(result: HitResult) -> str:
    figures = result.figures
    dealt = [("health", figures["health"], f"{figures['health_min']} to {figures['health_max']}")]
    dealt += [(name.replace("_", " "), figures[name], "") for name in _AMOUNTS if figures[name]]
    blocks = [
        list(_heading(result)),
        ["Mean power after each stage", *_table(list(_stages(result)))],
        list(_later_scripts(result)),
        ["Mean damage of a hit that lands", *_table(dealt)],
        list(_outcome(result)),
        list(_caveats(result)),
    ]
    return "\n\n".join("\n".join(map(terminal, block)) for block in blocks if block) + "\n"


def _table(rows: Sequence[Row]) -> list[str]:
    cells = [(label, f"{mean:.2f}", printable(note)) for label, mean, note in rows]
    table = tabulate(cells, tablefmt="plain", disable_numparse=True, colalign=("left", "right", "left"))
    return [f"  {line}" for line in table.split("\n")]


def _heading(result: HitResult) -> Iterator[str]:
    case, target = result.case, result.target
    distance = f"from {counted(case.range, 'tile')}, " if result.attack.mode.ranged else ""
    yield f"{result.attack} on {target.armor.id}, {distance}{case.facing} side"
    hands = {"left": target.left_hand, "right": target.right_hand}
    held = "".join(f", {item.id} in the {hand} hand" for hand, item in hands.items() if item)
    wearer = "a unit" if case.bare and not (target.unit or target.soldier) else who(target, case.target_soldier)
    yield f"Worn by {wearer} with {target.stats.health} health and {target.stats.bravery} bravery{held}"
    if result.wielder.armor.id:
        yield f"Made by {who(result.wielder, case.soldier)} in {result.wielder.armor.id}"
    if case.formula == "published":
        yield "The steps are in the write-up's order, which is not the game's."


def _stages(result: HitResult) -> Iterator[Row]:
    attack, figures, armor = result.attack, result.figures, result.target.armor
    damage, published = attack.damage, result.case.formula == "published"
    yield "power", attack.base_power, f"of {attack.power_item.id}"
    if figures["with_bonus"] != attack.base_power:
        yield "bonus", figures["with_bonus"], "meleeBonus" if attack.is_butt else "damageBonus"
    reduction = range_reduction(attack, result.case.range)
    by_range = f"{-reduction:+.4g} by powerRangeReduction" if reduction else ""
    halved = "halved by FireBlastCalc" if result.area and damage.fire_blast_calc else ""
    if causes := {label: note for label, note in (("range", "" if published else by_range), ("blast", halved)) if note}:
        yield ", ".join(causes), figures["power"], ", ".join(causes.values())
    centre = ", at the centre of the blast" if result.area else ""
    yield "roll", figures["roll"], f"{figures['roll_min']} to {figures['roll_max']}{centre}"
    modifier = f"x {armor.modifier(damage.resist_type):g} against {damage_type_name(damage.resist_type)}"
    resistance = [("resistance", figures["after_resistance"], modifier)]
    if published and reduction:
        yield "range", figures["after_range"], by_range
    yield from [*_shields(result), *resistance] if published else [*resistance, *_shields(result)]
    side = Facing.FRONT if damage.ignore_direction else Facing[result.case.facing.upper()]
    effect = "" if damage.armor_effectiveness == 1 else f" x {damage.armor_effectiveness:g} ArmorEffectiveness"
    worn = ", less pre-damage" if published and damage.to_armor_pre else ""
    yield "armor", figures["after_armor"], f"{side.label} armor {result.target.sides[side]}{effect}{worn}"


def _shields(result: HitResult) -> Iterator[Row]:
    for effect in result.scripts:
        if "power" in effect.changes:
            yield "script", effect.changes["power"][1], _script(effect)
    for layer, shield in result.case.shields.items():
        strength = f"{'shieldArmor' if layer == PHYSICAL else 'shieldHp'} {shield.strength}"
        bypassed = "" if shield.coefficient else ": bypassed"
        note = f"what-if, {strength}, shieldResistCoeff {shield.coefficient}{bypassed}"
        yield layer.replace("_", " "), result.shields[layer], note


def _script(effect: ScriptEffect) -> str:
    return f"{effect.hook} {effect.name}".rstrip() + f" at {effect.file}:{effect.line}"


def _later_scripts(result: HitResult) -> Iterator[str]:
    """What scripts change besides the power."""
    for effect in result.scripts:
        changes = [
            f"{name} from {old:.2f} to {new:.2f}" for name, (old, new) in effect.changes.items() if name != "power"
        ]
        if changes:
            yield f"{_script(effect)} changes {', '.join(changes)}."
    if idle := sum(not effect.changes for effect in result.scripts):
        yield f"{counted(idle, 'script')} ran and left the hit's numbers as they were."


def _outcome(result: HitResult) -> Iterator[str]:
    yield "One hit " + "; ".join(f"{verb}: {percent(result.figures[name])}" for name, verb in _CHANCES.items())
    if result.hits_to_down is not None:
        yield f"Hits to down: {result.hits_to_down:.2f} (simulated, standard error {result.hits_to_down_stderr:.2f})"
    elif result.case.sequence:
        yield f"Hits to down: more than {MOST_HITS} (simulated)"


def percent(chance: float) -> str:
    """Rounding must not turn a rare thing into one that never happens."""
    chance = round(chance, _DIGITS)
    return "under 0.1%" if 0 < chance < 0.001 else "over 99.9%" if 0.999 < chance < 1 else f"{chance:.1%}"


def _caveats(result: HitResult) -> Iterator[str]:
    if result.figures["power"] <= 0:
        yield "No power is left before the roll, so the target is not hit at all."
    for error in result.errors:
        yield f"{error.file}:{error.line}: {error.message} Chance: {percent(error.chance)}."
    yield from doubts(result.exact, result.unsupported)
    if first := result.first_pellet:
        yield (
            "These figures are for each pellet after the first. The first loses no power with range: it has"
            f" {first['power']:g} power, and deals {first['health']:.1f} health and {first['stun']:.1f} stun damage."
        )
    yield from result.remarks
