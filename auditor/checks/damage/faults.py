"""Run-time errors in the scripts of a hit, found by running them for every armor and every item in a hand."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce
from itertools import compress

import numpy as np

from auditor.checks.causes import key_or_name
from auditor.checks.context import Audit, check
from auditor.damage.matrix.blocks import effort_for, where_possible
from auditor.damage.matrix.grid import full_grid
from auditor.damage.matrix.sweep import Sweep, sweep
from auditor.loading.limits import SCRIPT_STEPS
from auditor.loading.problems import Problem
from auditor.model.damage_types import damage_type_name
from auditor.model.items import Item
from auditor.model.model import Model
from auditor.model.reading import Rule
from auditor.model.stats import DEFAULT_SOLDIER
from auditor.model.targets import Target
from auditor.scripts.effort import Effort
from auditor.scripts.objects.scene import BLANK_ARMOR
from auditor.scripts.program import Call, walk
from auditor.scripts.runtime import Fault
from auditor.scripts.terms import Array, Value
from auditor.scripts.values import both, either, equal, negate

_COEFFICIENT = "shieldresistcoeff"
_PLAIN = Target(BLANK_ARMOR, DEFAULT_SOLDIER)  # shows what a script does whatever is worn or held

Culprits = dict[Rule, list[int]]  # each armor or item, with the damage types that lead to the error


@check
def script_faults(audit: Audit) -> Iterator[Problem]:
    model = audit.model
    if not (audit.scripts.compiled and model.attacks):
        return
    grid = full_grid(model, audit.scripts, audit.settings)
    worn = [replace(target, left_hand=None, right_hand=None) for target in grid.targets]
    items = _worth_holding(model)
    held = [replace(_PLAIN, left_hand=item) for item in items] + [replace(_PLAIN, right_hand=item) for item in items]
    swept = sweep(replace(grid, targets=[_PLAIN, *worn, *held]), primed=True)
    effort = effort_for(swept.grid, 1)
    at_all = reduce(either, (fault.when for fault in swept.run.faults), 0)
    if not any(where_possible(swept, at_all, effort, in_doubt=True)):
        return
    by_statement: dict[object, list[Fault]] = {}
    for fault in swept.run.faults:
        by_statement.setdefault((fault.script, fault.statement.at), []).append(fault)
    for faults in by_statement.values():
        yield from _problems(swept, faults, effort)


def _worth_holding(model: Model) -> list[Item]:
    """Every item that says something to scripts, and one of each kind among the rest."""
    kinds: dict[object, Item] = {}
    for item in model.items.values():
        is_marked = item.entry.get("tags") or item.entry.get("scripts")
        kinds.setdefault(item if is_marked else (item.battle_type, item.categories), item)
    return list(kinds.values())


def _problems(swept: Sweep, faults: list[Fault], effort: Effort) -> Iterator[Problem]:
    """The faults are those of one statement, each time that it runs."""
    fault, bypassed, other = faults[0], 0, 0
    divides_shield = _divides_shield(fault)
    for each in faults:
        shielded = negate(equal(each.dividend, 0)) if divides_shield else 0
        bypassed = either(bypassed, both(each.when, shielded))
        other = either(other, both(each.when, negate(shielded)))
    for rule, resist_types in _culprits(swept, bypassed, effort).items():
        yield _bypassed(fault, rule, resist_types)
    if culprits := _culprits(swept, other, effort, in_doubt=not isinstance(fault.statement, Call)):
        yield _stopped(fault, culprits)


def _divides_shield(fault: Fault) -> bool:
    """Whether the divisor has the usual name, or the quotient is what a `hitUnit` script takes off the power."""
    statement = fault.statement
    if not isinstance(statement, Call) or fault.script.hook not in ("hitUnit", "hitUnitAmmo"):
        return False
    taken_off = (fault.script.program.outputs[0], statement.arguments[0])
    calls = (call for call in walk(fault.script.program.body) if isinstance(call, Call) and call.at > statement.at)
    subtracted = any(call.signature.name == "sub" and call.arguments == taken_off for call in calls)
    return subtracted or fault.divisor.lower() == _COEFFICIENT


def _culprits(swept: Sweep, condition: Value, effort: Effort, in_doubt: bool = False) -> Culprits:
    grid = swept.grid
    by_type: dict[int, Array] = {}
    holders = np.array([bool(target.left_hand or target.right_hand) for target in grid.targets])
    for attack, where in where_possible(swept, condition, effort, in_doubt):
        own = where & ~(holders & where[0])
        by_type[attack.damage.resist_type] = own | by_type.get(attack.damage.resist_type, False)
    culprits: dict[Rule, set[int]] = {}
    for resist_type, where in by_type.items():
        for target in compress(grid.targets[1:], where[1:]):
            culprits.setdefault(target.left_hand or target.right_hand or target.armor, set()).add(resist_type)
    return {rule: sorted(resist_types) for rule, resist_types in culprits.items()}


def _bypassed(fault: Fault, rule: Rule, resist_types: list[int]) -> Problem:
    line = fault.script.place(fault.statement.at)
    names = ", ".join(map(_type_label, resist_types))
    message = (
        f"`{fault.divisor or 'The coefficient'}` is 0 when the shield of `{rule.id}` is hit, so the shield is bypassed"
        f" by damage type{'s' * (len(resist_types) > 1)} {names}."
    )
    help_line = (
        f"Make the script set a coefficient for this shield before {line.source.name}:{line.line}, or mend its tags."
    )
    related = ((line, "the script divides by it here"),)
    place = key_or_name(rule.entry, "tags")
    return Problem("zero-shield-resist-coeff", place, message, entry=rule.entry, help=help_line, related=related)


def _type_label(number: int) -> str:
    name = damage_type_name(number)
    return str(number) if name.startswith("type") else f"{number} ({name})"


def _stopped(fault: Fault, culprits: Culprits) -> Problem:
    first, *others = culprits
    line = fault.script.place(fault.statement.at)
    related = tuple((rule.entry.names[-1], f"it happens with `{rule.id}`") for rule in (first, *others[:2]))
    if not isinstance(fault.statement, Call):
        return Problem("runaway-loop", line, f"This loop can run for over {SCRIPT_STEPS:,} steps.", related=related)
    divisor = f"`{fault.divisor}`" if fault.divisor else "The divisor"
    return Problem("division-by-zero", line, f"{divisor} can be 0 here, which stops the script.", related=related)
