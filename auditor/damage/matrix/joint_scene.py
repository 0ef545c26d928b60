"""One scene that stands for many: its attacker is every attack at once, and its target every target."""

from collections.abc import Hashable, Sequence
from itertools import chain

from auditor.damage.matrix.grid import Grid
from auditor.scripts.bindings.scene import new_attacker, new_battle, new_target
from auditor.scripts.run.hooks import Scene, create
from auditor.scripts.runtime import GameObject, Run
from auditor.symbolic.arrays import distinct
from auditor.symbolic.terms import Array, Column, Term, Value, column, graph, select

ATTACK, TARGET, FACING = "attack", "target", "facing"
_ALL = slice(None)


def joint_scene(grid: Grid) -> tuple[Run, Scene]:
    """All units as they enter the battle."""
    unit, weapon, ammo = _Merger(ATTACK, [new_attacker(each, grid.attacker_of(each)) for each in grid.attacks]).merged()
    [target] = _Merger(TARGET, [(new_target(target),) for target in grid.targets]).merged()
    run = Run(new_battle(grid.model, grid.scripts, grid.difficulty))
    scene = Scene(column(ATTACK, grid.attacks), unit, weapon, ammo, target)
    create(run, scene)
    return run, scene


class _Merger:
    """Things that play the same part, such as the item in each target's left hand, become one thing."""

    def __init__(self, axis: str, members: Sequence[Sequence[GameObject]]) -> None:
        self._axis = axis
        self._members = members
        casts = list(map(_cast, members))
        stand_ins = {part: thing for cast in casts for part, thing in cast.items()}
        self._things = {part: GameObject(thing.kind) for part, thing in stand_ins.items()}
        for part, thing in self._things.items():
            # Where nobody plays the part, nothing can read it, so any stand-in will do.
            players = [cast.get(part, stand_ins[part]).fields for cast in casts]
            for key in dict.fromkeys(chain.from_iterable(players)):
                thing.fields[key] = self._merge([fields.get(key, 0) for fields in players])

    def merged(self) -> list[Value]:
        return [self._merge(things) for things in zip(*self._members, strict=True)]

    def _merge(self, values: Sequence[Value]) -> Value:
        """One value for each member of the axis: all of them things or None, or none of them a thing."""
        if GameObject not in set(map(type, values)):
            return column(self._axis, values)
        things = [value and self._things[_part(value)] for value in values]
        merged, *others = dict.fromkeys(things)
        for other in others:
            merged = select(column(self._axis, [int(thing is other) for thing in things]), other, merged)
        return merged


def _part(thing: GameObject) -> Hashable:
    return thing.kind, thing.fields["id"]


def _cast(things: Sequence[GameObject]) -> dict[Hashable, GameObject]:
    """These things and all that they point to."""
    cast: dict[Hashable, GameObject] = {}
    waiting = list(things)
    while waiting:
        thing = waiting.pop()
        if (part := _part(thing)) not in cast:
            cast[part] = thing
            waiting += [value for value in thing.fields.values() if type(value) is GameObject]
    return cast


def attack_kinds(values: Sequence[Value], attacks: Sequence[int]) -> tuple[list[dict[Term, Value]], list[int]]:
    """Sort some attacks by all that the values read of them: the columns of each kind, and the kind of each attack."""
    columns = _columns(values, ATTACK)
    picked = [each.values[attacks] for each in columns]
    firsts, kinds = distinct(picked, len(attacks))
    rows = zip(*(each[firsts].tolist() for each in picked), strict=True) if columns else [()]
    return [dict(zip(columns, row, strict=True)) for row in rows], kinds.tolist()


def target_kinds(values: Sequence[Value], targets: Array) -> tuple[Array, Array]:
    """Sort some targets by all that the values read of them: the place of one of each kind, and the kind of each."""
    return distinct([each.values[targets] for each in _columns(values, TARGET)], len(targets))


def target_columns(value: Value, targets: Array | slice = _ALL) -> dict[Term, Value]:
    """All else that a value reads, as arrays by facing and target. NumPy is quickest with the long axis last."""
    by_target: dict[Term, Value] = {each: each.values[None, targets] for each in _columns([value], TARGET)}
    return by_target | {each: each.values[:, None] for each in _columns([value], FACING)}


def _columns(values: Sequence[Value], axis: str) -> list[Column]:
    return [term for term in graph(values) if isinstance(term, Column) and term.label == axis]
