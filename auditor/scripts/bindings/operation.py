"""The form in which this package writes an operation; `bindings` adapts it to the evaluator.

An operation takes its object, which is never null, then the script's arguments except those that only receive a
result, and returns the result. One in an `OPERATIONS` table also takes the run first, and may meet terms. One in a
`PURE` table sees only known values.
"""

from collections.abc import Callable, Hashable
from functools import partial

from auditor.scripts.runtime import Run, Thing
from auditor.symbolic.arithmetic import equal
from auditor.symbolic.terms import Value

Operation = Callable[..., Value]
Operations = dict[str, Operation]

# What scripts call each stat.
STAT_NAMES = {
    "TimeUnits": "tu",
    "Stamina": "stamina",
    "Health": "health",
    "Bravery": "bravery",
    "Reactions": "reactions",
    "Firing": "firing",
    "Throwing": "throwing",
    "Strength": "strength",
    "PsiStrength": "psi_strength",
    "PsiSkill": "psi_skill",
    "Melee": "melee",
    "ManaPool": "mana",
}


def always(value: Value) -> Operation:
    return lambda *_: value


def getter(key: Hashable) -> Operation:
    return lambda run, thing: run.get(thing, key)


def setter(key: Hashable) -> Operation:
    return lambda run, thing, value: run.set(thing, key, value)


def of_rule(read: Operation, key: str = "rule") -> Operation:
    """An operation that only reads the thing's rule."""
    return lambda run, thing, *args: run.lift(read, run.get(thing, key), *args)


def numbered(count: int, operation: Callable[[int], Operation], otherwise: Value = None) -> Operation:
    """An operation whose first argument picks a side, a slot or the like, and that does nothing for other numbers."""

    def dispatch(first: int, run: Run, thing: Thing, number: Value, *args: Value) -> Value:
        if first == count:
            return otherwise
        rest = partial(dispatch, first + 1, run, thing, number, *args)
        return run.branch(equal(number, first), partial(operation(first), run, thing, *args), rest)

    return partial(dispatch, 0)


def get_tag(run: Run, thing: Thing, tag: Value) -> Value:
    return run.each(lambda name: run.get(thing, ("tag", name)) if name else 0, tag)


def set_tag(run: Run, thing: Thing, tag: Value, value: Value) -> None:
    run.each(lambda name: run.set(thing, ("tag", name), value) if name else None, tag)


def named(kind: str, operations: Operations) -> Operations:
    return {f"{kind}.{name}": operation for name, operation in operations.items()}
