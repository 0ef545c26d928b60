"""Run-time errors in the scripts of a hit: whose fault each one is, and whether it lets a hit past a shield."""

from collections.abc import Callable, Iterator
from functools import partial, reduce
from itertools import compress
from typing import NamedTuple

from auditor.checks.scripts.matrix.divisions import rests_on_stand_in, scales_power_back, takes_off_power
from auditor.checks.scripts.matrix.equipment import hit_on_all_equipment, in_hands
from auditor.damage.matrix.batches import effort_for
from auditor.damage.matrix.conditions import where_possible
from auditor.damage.matrix.grid import full_grid, some_attacks
from auditor.damage.matrix.joint_hit import JointHit
from auditor.limits import SCRIPT_STEPS
from auditor.lint.audit import Audit, fact
from auditor.lint.places import key_or_name
from auditor.lint.registry import Needs, part_of, rule
from auditor.model.combatants import BLANK_ARMOR, Combatant
from auditor.model.damage_types import damage_type_name
from auditor.model.reading import TypedEntry
from auditor.scripts.compile.program import Call
from auditor.scripts.runtime import Fault, too_much_work_in
from auditor.symbolic.arithmetic import both, either, equal, negate
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import guessed
from auditor.symbolic.terms import Array, Value
from auditor.syntax.problems import Problem

_FEW = 3


class _Culprits(NamedTuple):
    """The damage types that lead to an error."""

    by_entry: dict[TypedEntry, set[int]]  # for each armor or item
    general: set[int]  # for many armors, and even for a blank one: the script is at fault


class _Failure(NamedTuple):
    """A statement that fails in some hit."""

    fault: Fault
    bypassing: _Culprits  # where that lets the hit past a shield
    stopping: _Culprits  # where it only stops the script


@rule("zero-shield-resist-coeff", Needs.MATRIX, apart=True)
def zero_shield_resist_coeff(audit: Audit) -> Iterator[Problem]:
    for failure in _failures(audit):
        yield from _bypassed(failure.fault, failure.bypassing)


@part_of("division-by-zero", Needs.MATRIX, apart=True)
def division_by_zero(audit: Audit) -> Iterator[Problem]:
    """By a variable. A constant 0 is found when the script is compiled."""
    for fault, _, culprits in _failures(audit):
        if isinstance(fault.statement, Call) and culprits.by_entry:
            divisor = f"`{fault.divisor}`" if fault.divisor else "The divisor"
            yield _stopped(fault, culprits, f"{divisor} can be 0 here, which stops the script.")


@rule("runaway-loop", Needs.MATRIX, apart=True)
def runaway_loop(audit: Audit) -> Iterator[Problem]:
    for fault, _, culprits in _failures(audit):
        if not isinstance(fault.statement, Call) and culprits.by_entry:
            yield _stopped(fault, culprits, f"This loop can run for over {SCRIPT_STEPS:,} steps.")


@fact
def _failures(audit: Audit) -> list[_Failure]:
    if not audit.scripts.compiled:
        return []
    hit = hit_on_all_equipment(full_grid(audit.model, audit.scripts, audit.settings))
    by_statement: dict[object, list[Fault]] = {}
    for fault in hit.run.faults:
        by_statement.setdefault((fault.script, fault.statement.at), []).append(fault)
    failures = []
    for effort, faults in zip(effort_for(hit.grid, 1).shares(len(by_statement)), by_statement.values(), strict=True):
        failures.append(_failure(partial(_culprits, audit, hit, effort), faults))
    for script in sorted(map(too_much_work_in, hit.run.costs.hopeless)):
        audit.remarks.append(f"A script was not tried for run-time errors: there is {script}.")
    return failures


def _failure(culprits: Callable[..., _Culprits], faults: list[Fault]) -> _Failure:
    """The faults are those of one statement, each time that it runs."""
    fault, nobody = faults[0], _Culprits({}, set())
    script, statement = fault.script, fault.statement
    if not isinstance(statement, Call):
        when = reduce(either, (each.when for each in faults))
        return _Failure(fault, nobody, culprits(when, in_doubt=True))
    if rests_on_stand_in(script, statement):
        return _Failure(fault, nobody, nobody)
    scales_back, takes_off = scales_power_back(script, statement), takes_off_power(script, statement)
    bypassed = other = 0
    for each in faults:
        when = both(each.when, negate(reduce(either, guessed([each.when]).values(), 0)))
        shielded = 1 if scales_back else negate(equal(each.dividend, 0)) if takes_off else 0
        bypassed, other = either(bypassed, both(when, shielded)), either(other, both(when, negate(shielded)))
    return _Failure(fault, culprits(bypassed), culprits(other))


def _culprits(audit: Audit, hit: JointHit, effort: Effort, condition: Value, in_doubt: bool = False) -> _Culprits:
    by_type: dict[int, Array] = {}
    possible = where_possible(hit, condition, effort, in_doubt)
    for reason, rows in possible.too_heavy.items():
        attacks = some_attacks(hit.grid, rows)
        audit.remarks.append(f"Some run-time errors were not looked for with {attacks}: there is {reason}.")
    for row, where in possible.by_attack.items():
        resist_type = hit.grid.attacks[row].damage.resist_type
        by_type[resist_type] = where | by_type.get(resist_type, False)
    culprits = _Culprits({}, set())
    for resist_type, where in by_type.items():
        blamed = _to_blame(list(compress(hit.grid.targets[1:], where[1:])), bool(where[0]))
        for culprit in blamed:
            culprits.by_entry.setdefault(culprit, set()).add(resist_type)
        if where[0] and len(blamed) > _FEW:
            culprits.general.add(resist_type)
    return culprits


def _to_blame(failing: list[Combatant], plain_fails: bool) -> list[TypedEntry]:
    """Armors and items that fail alone, and armors that fail only with their built-in items."""
    blamed: dict[TypedEntry, None] = {}
    for target in failing:
        if target.armor is BLANK_ARMOR:
            blamed |= dict.fromkeys(() if plain_fails else in_hands(target))
        elif not any(item in blamed for item in in_hands(target)):
            blamed[target.armor] = None
    return list(blamed)


def _bypassed(fault: Fault, culprits: _Culprits) -> Iterator[Problem]:
    line = fault.script.place(fault.statement.at)
    coefficient = f"`{fault.divisor}`" if fault.divisor else "The coefficient"

    def message(shield: str, resist_types: set[int]) -> str:
        names = ", ".join(map(_type_label, sorted(resist_types)))
        plural = "s" * (len(resist_types) > 1)
        return f"{coefficient} is 0 when {shield} is hit, so the shield is bypassed by damage type{plural} {names}."

    if culprits.general and fault.divisor:  # a constant 0 is found without running anything
        text = message("a shield of this script", culprits.general)
        yield Problem(line, text, magnitude=len(culprits.general))
    where = f"{line.source.name}:{line.line}"
    for culprit, resist_types in culprits.by_entry.items():
        if not resist_types <= culprits.general:
            yield Problem(
                key_or_name(culprit.entry, "tags"),
                message(f"the shield of `{culprit.id}`", resist_types),
                entry=culprit.entry,
                help=f"Make the script set a coefficient for this shield before {where}, or mend its tags.",
                related=((line, "the script divides by it here"),),
                magnitude=len(resist_types),
            )


def _type_label(number: int) -> str:
    name = damage_type_name(number)
    return str(number) if name.startswith("type") else f"{number} ({name})"


def _stopped(fault: Fault, culprits: _Culprits, message: str) -> Problem:
    line = fault.script.place(fault.statement.at)
    # An error in a master's script is shown in a mod that adds a culprit, or that has changed all of them.
    changed = all(culprit.entry.names[-1].source.mod != line.source.mod for culprit in culprits.by_entry)
    names = [culprit.entry.names[-1 if changed else 0] for culprit in culprits.by_entry]
    names.sort(key=lambda name: name.source.mod == line.source.mod)
    related = tuple((name, f"it happens with `{name.text}`") for name in names[:_FEW])
    return Problem(line, message, related=related)
