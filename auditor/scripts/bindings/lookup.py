"""Finds what an operation of a script does, and adapts it to the evaluator."""

from functools import cache

from auditor.scripts.bindings import (
    battle,
    bonus_terms,
    entries,
    items,
    unit_inventory,
    unit_sight,
    unit_spawning,
    unit_state,
    unit_stats,
)
from auditor.scripts.bindings.operation import Operation, Operations, always
from auditor.scripts.compile.program import Signature, Type
from auditor.scripts.runtime import Binding, Run
from auditor.symbolic.terms import Value

_WITH_RUN = {
    name: operation
    for module in (
        entries,
        unit_stats,
        unit_state,
        unit_inventory,
        unit_sight,
        unit_spawning,
        items,
        battle,
        bonus_terms,
    )
    for name, operation in module.OPERATIONS.items()
}

# The scene has none of these, so a pointer to one is always null.
ABSENT = ("Tile.", "GeoscapeSoldier.")

# Operations that read the variable which they write. The first two kinds leave it alone when their object is null.
_ADJUSTING = ("BonusStats", ".reduceByBravery", ".reduceByResistance")
_READING = (*_ADJUSTING, ".randomChance", ".getSmokeReduction")
_MINUS_ONE_IF_NULL = (".getActionCost.getTimeUnits", ".getFuseTimerDefault", ".getDistanceTile", ".getDistanceVoxel")


def find_binding(signature: Signature) -> Binding | None:
    """None for an unsupported operation. That of a list gets the loop's arguments, and returns its members,
    among which None stands for no member.
    """
    # Only the stand-in for an unchecked script has no object. Its name quotes the mod, and so stays out of the cache.
    return _binding(signature) if signature.parameters else None


@cache
def _binding(signature: Signature) -> Binding | None:
    if signature.name.startswith(ABSENT):
        return Binding(_adapted(signature, always(None), takes_run=False), pure=True)
    if operation := _look_up(entries.PURE, signature):
        return Binding(_adapted(signature, operation, takes_run=False), pure=True)
    if operation := _look_up(_WITH_RUN, signature):
        return Binding(_adapted(signature, operation, takes_run=True))
    return None


def _look_up(table: Operations, signature: Signature) -> Operation | None:
    """Overloads are listed with the types of the arguments that they read, as in `getInventoryItem RuleItem`."""
    inputs = [parameter.name for parameter in signature.parameters[1:] if not parameter.writable]
    return table.get(" ".join((signature.name, *inputs))) or table.get(signature.name)


def _adapted(signature: Signature, operation: Operation, takes_run: bool) -> Operation:
    name, parameters = signature.name, signature.parameters
    is_list = name.endswith(".list")
    written = None if is_list else next((i for i, each in enumerate(parameters) if each.writable), None)
    dropped = written if written and not name.endswith(_READING) else None

    def if_null(args: tuple[Value, ...]) -> Value:
        if written is None:
            return [] if is_list else None
        if name.endswith(_ADJUSTING):
            return args[written]
        return -1 if name.endswith(_MINUS_ONE_IF_NULL) else _empty(parameters[written])

    def inputs(args: tuple[Value, ...]) -> tuple[Value, ...]:
        return args if dropped is None else args[:dropped] + args[dropped + 1 :]

    def pure(*args: Value) -> Value:
        return if_null(args) if args[0] is None else operation(*inputs(args))

    def with_run(run: Run, *args: Value) -> Value:
        return if_null(args) if args[0] is None else operation(run, *inputs(args))

    return with_run if takes_run else pure


def _empty(kind: Type) -> Value:
    return None if kind.pointer else {"text": "", "Position": (0, 0, 0)}.get(kind.name, 0)
