"""Duels, as a JSON line each or as a table of a weapon's modes."""

from collections.abc import Iterator, Sequence
from dataclasses import fields

from tabulate import tabulate

from auditor.model.armors import Facing
from auditor.model.combatants import Combatant
from auditor.output.escape import json_text, terminal
from auditor.output.hit import asked, doubts, percent, rounded, who
from auditor.queries.duels import DuelResult
from auditor.words import counted

_HEADINGS = (
    *("mode", "time\nunits", "shots", "accuracy", "at this\nrange", "chance\nto hit", "hits\na turn"),
    *("health\na hit", "health\na turn", "stun\na turn", "turns\nto down", "down in\nturn 1"),
)


def duel_json(result: DuelResult) -> str:
    case = asked(result.hit) | {"kneeling": result.case.kneeling, "other_hand_full": result.case.other_hand_full}
    figures = {each.name: getattr(result, each.name) for each in fields(result) if each.name not in ("case", "hit")}
    return json_text(rounded({"case": case, **figures, "health_per_hit": result.hit.figures["health"]}))


def duel_text(results: Sequence[DuelResult]) -> str:
    """The results differ only in their mode."""
    sides = ["left", *["right"] * (len(_HEADINGS) - 1)]
    table = tabulate(map(_row, results), _HEADINGS, disable_numparse=True, colalign=sides)
    unsupported = sorted({name for result in results for name in result.unsupported})
    errors = (f"{error.file}:{error.line}: {error.message}" for result in results for error in result.hit.errors)
    remarks = [*errors, *doubts(all(result.exact for result in results), unsupported)]
    remarks += [remark for result in results for remark in result.remarks]
    blocks = [list(_heading(results)), table.split("\n"), list(dict.fromkeys(remarks)), list(_assumed(results))]
    return "\n\n".join("\n".join(map(terminal, block)) for block in blocks if block) + "\n"


def _heading(results: Sequence[DuelResult]) -> Iterator[str]:
    case, attacker, target = results[0].case, results[0].hit.wielder, results[0].hit.target
    ammo = " or ".join(dict.fromkeys(filter(None, (result.hit.attack.ammo_id for result in results))))
    stats, left = attacker.stats, attacker.left_hand
    pose = ", kneeling" * case.kneeling + (f", with {left.id or 'something'} in the other hand" if left else "")
    skills = ", ".join(f"{getattr(stats, name)} {name}" for name in ("tu", "firing", "throwing", "melee", "strength"))
    yield f"{case.weapon}{ammo and f' with {ammo}'} from {counted(case.range, 'tile')}"
    yield f"Attacker: {_described(attacker, case.soldier)}{pose}; {skills}"
    armor = f"{case.facing} armor {target.sides[Facing[case.facing.upper()]]}"
    held = "".join(f", holding {item.id}" for item in (target.right_hand, target.left_hand) if item)
    yield f"Target: {_described(target, case.target_soldier)}{held}; {target.stats.health} health, {armor}"


def _described(combatant: Combatant, training: str | None) -> str:
    return who(combatant, training) + (f" in {combatant.armor.id}" if combatant.armor.id else "")


def _row(result: DuelResult) -> list[str]:
    attack = result.hit.attack
    means = result.hits_per_turn, result.hit.figures["health"]
    return [
        attack.mode.value,
        str(result.time_cost) + (f" +{result.energy_cost} energy" if result.energy_cost else ""),
        str(result.shots) + (f" x {attack.pellets}" if attack.pellets > 1 else ""),
        f"{result.accuracy}%",
        f"{result.accuracy_at_range}%" if result.in_range else "too far",
        percent(result.p_hit),
        *(f"{mean:.1f}" for mean in (*means, result.health_per_turn, result.stun_per_turn)),
        "-" if result.turns_to_down is None else f"{result.turns_to_down:.2f}",
        "-" if result.p_down_first_turn is None else f"{result.p_down_first_turn:.0%}",
    ]


def _assumed(results: Sequence[DuelResult]) -> Iterator[str]:
    yield "Turns to down are simulated. It is assumed that:"
    for assumption in dict.fromkeys(each for result in results for each in result.assumptions):
        yield f"- {assumption}"
