"""One pairing: from the ids that a user gives to all that can be said about the hit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from auditor.damage.power import first_pellet_differs
from auditor.limits import POWER, SCRIPT_STEPS, LimitError
from auditor.lint.audit import Audit
from auditor.model.attacks import Attack, modes_of
from auditor.model.combatants import Combatant
from auditor.model.stats import Stats
from auditor.queries.hit_case import HitCase, answers
from auditor.queries.matchups import pairing_of
from auditor.queries.selection import in_range
from auditor.scripts.compile.program import Call

if TYPE_CHECKING:
    from auditor.damage.pairing import Pairing
    from auditor.scripts.runtime import Fault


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
    wielder: Combatant  # who has the stats of `attacker`
    first_pellet: dict[str, float] | None = None  # its figures, where range makes them differ from the other pellets'


def hit(project: Audit, case: HitCase) -> HitResult:
    """What one hit that lands does, as the mean over every roll."""
    pairing = pairing_of(project, case)
    result = hit_of(pairing, case)
    if not first_pellet_differs(pairing.attack, case.range):
        return result
    first = hit_of(replace(pairing, tiles=0), replace(case, sequence=False))
    unsupported = tuple(sorted({*result.unsupported, *first.unsupported}))
    return replace(result, first_pellet=first.figures, exact=result.exact and first.exact, unsupported=unsupported)


def hit_of(pairing: "Pairing", case: HitCase) -> HitResult:
    from auditor.damage.pairing import expected, greatest_power  # these need NumPy
    from auditor.damage.repeated import hits_to_down

    attack = pairing.attack
    _refuse_too_strong(attack, greatest_power(pairing))
    found = expected(pairing)
    repeated = hits_to_down(pairing) if case.sequence else None
    return HitResult(
        case,
        attack,
        pairing.attacker.stats,
        pairing.target,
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
        pairing.attacker,
    )


def hits(project: Audit, cases: Mapping[str, HitCase]) -> Iterator[HitResult]:
    """The result of each case from `read_cases`. An error starts with the case's place."""
    return answers(lambda case: hit(project, case), cases)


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
