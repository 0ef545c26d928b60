"""Run-time errors in the scripts of a hit: whose fault each one is, and whether it lets a hit past a shield."""

from collections.abc import Iterator
from functools import reduce
from itertools import compress
from typing import NamedTuple

from auditor.checks.scripts.matrix.divisions import rests_on_stand_in, scales_power_back, takes_off_power
from auditor.checks.scripts.matrix.trial import in_hands, trial
from auditor.damage.matrix.blocks import effort_for, where_possible
from auditor.damage.matrix.grid import full_grid
from auditor.damage.matrix.sweep import Sweep
from auditor.limits import SCRIPT_STEPS
from auditor.lint.audit import Audit
from auditor.lint.causes import key_or_name
from auditor.lint.registry import Needs, rule
from auditor.model.combatants import Combatant
from auditor.model.damage_types import damage_type_name
from auditor.model.reading import TypedEntry
from auditor.scripts.bindings.scene import BLANK_ARMOR
from auditor.scripts.compile.program import Call
from auditor.scripts.runtime import Fault
from auditor.symbolic.arithmetic import both, either, equal, negate
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import guessed
from auditor.symbolic.terms import Array, Value
from auditor.syntax.problems import Problem

_FEW = 3


class _Culprits(NamedTuple):
    """The damage types that lead to an error."""

    by_rule: dict[TypedEntry, set[int]]  # for each armor or item
    general: set[int]  # for many armors, and even for a blank one: the script is at fault


@rule("", Needs.MATRIX)
def script_faults(audit: Audit) -> Iterator[Problem]:
    if not audit.scripts.compiled:
        return
    swept = trial(full_grid(audit.model, audit.scripts, audit.settings))
    by_statement: dict[object, list[Fault]] = {}
    for fault in swept.run.faults:
        by_statement.setdefault((fault.script, fault.statement.at), []).append(fault)
    effort = effort_for(swept, 1)
    at_all = reduce(either, (fault.when for fault in swept.run.faults), 0)
    if any(where_possible(swept, at_all, effort, in_doubt=True)):
        for faults in by_statement.values():
            yield from _problems(swept, faults, effort)


def _problems(swept: Sweep, faults: list[Fault], effort: Effort) -> Iterator[Problem]:
    """The faults are those of one statement, each time that it runs."""
    fault = faults[0]
    script, statement = fault.script, fault.statement
    if not isinstance(statement, Call):
        when = reduce(either, (each.when for each in faults))
        yield from _stopped(fault, _culprits(swept, when, effort, in_doubt=True))
        return
    if rests_on_stand_in(script, statement):
        return
    scales_back, takes_off = scales_power_back(script, statement), takes_off_power(script, statement)
    bypassed = other = 0
    for each in faults:
        when = both(each.when, negate(reduce(either, guessed([each.when]).values(), 0)))
        shielded = 1 if scales_back else negate(equal(each.dividend, 0)) if takes_off else 0
        bypassed, other = either(bypassed, both(when, shielded)), either(other, both(when, negate(shielded)))
    yield from _bypassed(fault, _culprits(swept, bypassed, effort))
    yield from _stopped(fault, _culprits(swept, other, effort))


def _culprits(swept: Sweep, condition: Value, effort: Effort, in_doubt: bool = False) -> _Culprits:
    by_type: dict[int, Array] = {}
    for attack, where in where_possible(swept, condition, effort, in_doubt):
        by_type[attack.damage.resist_type] = where | by_type.get(attack.damage.resist_type, False)
    culprits = _Culprits({}, set())
    for resist_type, where in by_type.items():
        blamed = _to_blame(list(compress(swept.grid.targets[1:], where[1:])), bool(where[0]))
        for rule in blamed:
            culprits.by_rule.setdefault(rule, set()).add(resist_type)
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
        yield Problem(line, text, magnitude=len(culprits.general), rule="zero-shield-resist-coeff")
    where = f"{line.source.name}:{line.line}"
    for rule, resist_types in culprits.by_rule.items():
        if not resist_types <= culprits.general:
            yield Problem(
                key_or_name(rule.entry, "tags"),
                message(f"the shield of `{rule.id}`", resist_types),
                entry=rule.entry,
                help=f"Make the script set a coefficient for this shield before {where}, or mend its tags.",
                related=((line, "the script divides by it here"),),
                magnitude=len(resist_types),
                rule="zero-shield-resist-coeff",
            )


def _type_label(number: int) -> str:
    name = damage_type_name(number)
    return str(number) if name.startswith("type") else f"{number} ({name})"


def _stopped(fault: Fault, culprits: _Culprits) -> Iterator[Problem]:
    if not culprits.by_rule:
        return
    line = fault.script.place(fault.statement.at)
    # An error in a master's script is shown in a mod that adds a culprit, or that has changed all of them.
    changed = all(rule.entry.names[-1].source.mod != line.source.mod for rule in culprits.by_rule)
    names = [rule.entry.names[-1 if changed else 0] for rule in culprits.by_rule]
    names.sort(key=lambda name: name.source.mod == line.source.mod)
    related = tuple((name, f"it happens with `{name.text}`") for name in names[:_FEW])
    if isinstance(fault.statement, Call):
        divisor = f"`{fault.divisor}`" if fault.divisor else "The divisor"
        yield Problem(
            line, f"{divisor} can be 0 here, which stops the script.", related=related, rule="division-by-zero"
        )
    else:
        yield Problem(line, f"This loop can run for over {SCRIPT_STEPS:,} steps.", related=related, rule="runaway-loop")
