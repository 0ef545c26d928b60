"""One pairing: from the ids that a user gives to all that can be said about the hit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from auditor.errors import AuditError
from auditor.limits import POWER, SCRIPT_STEPS, LimitError
from auditor.lint.audit import Audit
from auditor.model.actions import Mode
from auditor.model.armors import Facing
from auditor.model.attacks import Attack, modes_of
from auditor.model.combatants import Combatant, combatant_in, plain_attacker
from auditor.model.items import Item
from auditor.model.stats import DEFAULT_SOLDIER, Stats
from auditor.queries.entries import no_such
from auditor.queries.hit_case import EMPTY_HAND, HitCase
from auditor.queries.selection import in_range
from auditor.scripts.compile.program import Call

if TYPE_CHECKING:
    from auditor.scripts.runtime import Fault

T = TypeVar("T")


class ScriptEffect(NamedTuple):
    hook: str
    name: str  # the one that `new` gave a global script, or empty
    file: str
    line: int
    changes: dict[str, tuple[float, float]]  # the mean of each variable that it changes, before and after


class ScriptError(NamedTuple):
    """A run-time error. It stops that one script, and the hit goes on."""

    message: str
    file: str
    line: int
    chance: float


@dataclass(frozen=True)
class HitResult:
    case: HitCase
    attack: Attack
    attacker: Stats
    target: Combatant
    figures: dict[str, float]  # the means for one hit that lands: `power`, `health`, `p_kill` and so on
    area: bool  # whether it explodes
    exact: bool  # or else some figures come from a seeded sample
    unsupported: tuple[str, ...]  # script operations that could have changed a figure
    scripts: tuple[ScriptEffect, ...]
    shields: dict[str, float]  # the mean power after each what-if shield
    errors: tuple[ScriptError, ...]
    hits_to_down: float | None  # None if not asked for, or out of reach
    hits_to_down_stderr: float | None
    remarks: tuple[str, ...]  # where the case is one that the game would not bring about


def hit(project: Audit, case: HitCase) -> HitResult:
    """What one hit that lands does, as the mean over every roll."""
    from auditor.damage.pairing import Pairing, expected, greatest_power  # these need NumPy
    from auditor.damage.repeated import hits_to_down

    attack, target = _attack(project, case), _target(project, case)
    attacker = DEFAULT_SOLDIER.updated({**project.settings.attacker, **case.attacker})
    how = case.range, Facing[case.facing.upper()], case.shields, case.formula == "published"
    pairing = Pairing(project.model, project.scripts, attack, plain_attacker(attacker), target, *how)
    _refuse_too_strong(attack, greatest_power(pairing))
    found = expected(pairing)
    repeated = hits_to_down(pairing) if case.sequence else None
    return HitResult(
        case,
        attack,
        attacker,
        target,
        found.figures,
        found.area,
        found.exact,
        tuple(sorted({*found.unsupported, *(repeated.unsupported if repeated else ())})),
        tuple(
            ScriptEffect(script.hook, script.name, script.code.source.path, script.code.line, changes)
            for script, changes in found.scripts
        ),
        found.shields,
        tuple(_error(fault, chance) for fault, chance in found.faults),
        repeated.mean if repeated else None,
        repeated.standard_error if repeated and repeated.mean else None,
        tuple(_remarks(case, attack)),
    )


def hits(project: Audit, cases: Mapping[str, HitCase]) -> Iterator[HitResult]:
    """The result of each case from `read_cases`. An error starts with the case's place."""
    for place, case in cases.items():
        try:
            yield hit(project, case)
        except AuditError as error:
            raise AuditError(f"{place}: {error}") from None


def _find(project: Audit, section: str, rules: Mapping[str, T], name: str) -> T:
    if name not in rules:
        raise AuditError(no_such(project.ruleset, section.removesuffix("s"), name, [section]))
    return rules[name]


def _attack(project: Audit, case: HitCase) -> Attack:
    items = project.model.items
    weapon = _find(project, "items", items, case.weapon)
    ammo = None if case.ammo is None else _find(project, "items", items, case.ammo)
    modes = modes_of(weapon) if case.mode is None else [Mode(case.mode)]
    if not modes:
        fired_by = [item.id for item in items.values() if any(weapon.id in slot for slot in item.ammo)]
        hint = f" It is ammo for `{fired_by[0]}`: give that as the weapon." if fired_by else ""
        raise AuditError(f"`{weapon.id}` has no attack that the game offers.{hint}")
    mode = next((mode for mode in modes if case.ammo in weapon.ammo_for(mode)), modes[0])
    if ammo is None and (fitting := weapon.ammo_for(mode)):
        ammo = _find(project, "items", items, next(filter(items.__contains__, fitting), fitting[0]))
    return Attack(weapon, ammo or weapon, mode)


def _target(project: Audit, case: HitCase) -> Combatant:
    model = project.model
    unit = None if case.unit is None else _find(project, "units", model.units, case.unit)
    armor = _find(project, "armors", model.armors, case.armor or (unit.armor if unit else ""))
    target = combatant_in(armor, unit, model.items) if unit else model.targets[armor.id]
    if case.bare:
        target = Combatant(armor, target.stats, unit)

    def held(name: str | None, built_in: Item | None) -> Item | None:
        if name is None:
            return built_in
        return None if name == EMPTY_HAND else _find(project, "items", model.items, name)

    return replace(
        target,
        stats=target.stats.updated(case.target),
        left_hand=held(case.left_hand, target.left_hand),
        right_hand=held(case.right_hand, target.right_hand),
    )


def _refuse_too_strong(attack: Attack, power: int) -> None:
    if power > POWER:
        place = attack.power_place
        reached = f"{attack} has a power of {power:,}, bonus and range included"
        raise LimitError(f"{place.source.path}:{place.line}: {reached}. `hit` works out powers up to {POWER:,}.")


def _error(fault: "Fault", chance: float) -> ScriptError:
    place = fault.script.place(fault.statement.at)
    if not isinstance(fault.statement, Call):
        cause = f"is still in this loop after {SCRIPT_STEPS:,} steps, and was cut off"
    elif fault.statement.signature.name.startswith("wavegen"):
        cause = "stops here, because the period of the wave is not above 0"
    else:
        cause = "stops here, because it divides by zero" + (f": `{fault.divisor}` is 0" if fault.divisor else "")
    return ScriptError(f"The {fault.script.hook} script {cause}.", place.source.path, place.line, chance)


def _remarks(case: HitCase, attack: Attack) -> Iterator[str]:
    weapon, fitting = attack.weapon, attack.weapon.ammo_for(attack.mode)
    if attack.mode not in (offered := modes_of(weapon)):
        yield f"The game offers no {attack.mode} attack with `{weapon.id}`; it has {', '.join(offered) or 'none'}."
    if attack.ammo.id not in (fitting or [weapon.id]):
        takes = ", ".join(fitting) or "no ammo"
        yield f"`{attack.ammo.id}` does not fit the {attack.mode} attack of `{weapon.id}`, which takes {takes}."
    if not in_range(attack, case.range):
        yield f"The weapon cannot fire that far: its `maxRange` is {weapon.max_range}."
    if attack.damage.ignore_direction and case.facing != "front":
        yield "This damage has `IgnoreDirection`, so it always meets the front."
