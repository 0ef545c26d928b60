"""The form in which this package writes an operation; `lookup` adapts it to the evaluator.

An operation takes its object, which is never null, then the script's arguments except those that only receive a
result, and returns the result. One in an `OPERATIONS` table also takes the run first, and may meet terms. One in a
`PURE` table sees only known values.
"""

from collections.abc import Callable, Hashable
from functools import partial

from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arithmetic import both, equal, less
from auditor.symbolic.terms import Value, select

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
    return lambda run, game_object: run.get(game_object, key)


def setter(key: Hashable) -> Operation:
    return lambda run, game_object, value: run.set(game_object, key, value)


def of_rule(read: Operation, key: str = "rule") -> Operation:
    """An operation that only reads the object's rule."""
    return lambda run, game_object, *args: run.lift(read, run.get(game_object, key), *args)


def numbered(count: int, operation: Callable[[int], Operation], otherwise: Value = None) -> Operation:
    """An operation whose first argument picks a side, a slot or the like, and that does nothing for other numbers."""

    def dispatch(first: int, run: Run, game_object: GameObject, number: Value, *args: Value) -> Value:
        if first == count:
            return otherwise
        rest = partial(dispatch, first + 1, run, game_object, number, *args)
        return run.branch(equal(number, first), partial(operation(first), run, game_object, *args), rest)

    return partial(dispatch, 0)


def exists(pointer: object) -> int:
    return int(pointer is not None)


def is_below(number: Value, count: int) -> Value:
    """Whether a number is one of 0 to `count` - 1."""
    return both(less(-1, number), less(number, count))


def set_if(condition: Value, run: Run, game_object: GameObject, key: str, value: Value) -> None:
    run.set(game_object, key, select(condition, value, run.get(game_object, key)))


def get_tag(run: Run, game_object: GameObject, tag: Value) -> Value:
    return run.each(lambda name: run.get(game_object, ("tag", name)) if name else 0, tag)


def set_tag(run: Run, game_object: GameObject, tag: Value, value: Value) -> None:
    run.each(lambda name: run.set(game_object, ("tag", name), value) if name else None, tag)


def named(kind: str, operations: Operations) -> Operations:
    return {f"{kind}.{name}": operation for name, operation in operations.items()}
