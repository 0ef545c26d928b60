"""One scene that stands for many: its attacker is every attack at once, and its target every target."""

from collections.abc import Hashable, Sequence

from auditor.model.attacks import Attack
from auditor.model.stats import Stats
from auditor.model.targets import Target
from auditor.scripts.hooks import Scene
from auditor.scripts.lanes import distinct
from auditor.scripts.objects.scene import new_attacker, new_target
from auditor.scripts.runtime import Thing
from auditor.scripts.terms import Column, Term, Value, column, graph, select

ATTACK, TARGET, FACING = "attack", "target", "facing"


def crowd_scene(attacks: Sequence[Attack], attacker: Stats, targets: Sequence[Target]) -> Scene:
    attackers = _Crowd(ATTACK)
    parts = zip(*(new_attacker(attack, attacker) for attack in attacks), strict=True)
    unit, weapon, ammo = (attackers.merge(part) for part in parts)
    return Scene(column(ATTACK, attacks), unit, weapon, ammo, _Crowd(TARGET).merge(list(map(new_target, targets))))


class _Crowd:
    """Things that play the same part, such as the item in each target's left hand, become one thing."""

    def __init__(self, axis: str) -> None:
        self._axis = axis
        self._parts: dict[Hashable, Thing] = {}

    def merge(self, values: Sequence[Value]) -> Value:
        """One value for each member of the axis: all of them things or None, or none of them a thing."""
        if Thing not in set(map(type, values)):
            return column(self._axis, values)
        parts = [value and (value.kind, value.fields["id"]) for value in values]
        merged = None
        for index, part in enumerate(dict.fromkeys(parts)):
            plays = [int(other == part) for other in parts]
            thing = part and self._thing(part, values, plays)
            merged = select(column(self._axis, plays), thing, merged) if index else thing
        return merged

    def _thing(self, part: Hashable, values: Sequence[Thing], plays: list[int]) -> Thing:
        if part not in self._parts:
            # Where nobody plays the part, nothing can read it, so any stand-in will do.
            stand_in = values[plays.index(1)]
            members = [
                value.fields if playing else stand_in.fields for value, playing in zip(values, plays, strict=True)
            ]
            thing = self._parts[part] = Thing(stand_in.kind)
            for key in {key: None for fields in members for key in fields}:
                thing.fields[key] = self.merge([fields.get(key, 0) for fields in members])
        return self._parts[part]


def attack_kinds(value: Value, attacks: Sequence[int]) -> tuple[list[dict[Term, Value]], list[int]]:
    """Sort some attacks by all that a value reads of them: the columns of each kind, and the kind of each attack."""
    columns = _columns(value, ATTACK)
    picked = [each.values[attacks] for each in columns]
    firsts, kinds = distinct(picked, len(attacks))
    rows = zip(*(values[firsts].tolist() for values in picked), strict=True) if columns else [()]
    return [dict(zip(columns, row, strict=True)) for row in rows], kinds.tolist()


def target_columns(value: Value) -> dict[Term, Value]:
    """All else that a value reads, as arrays by target and facing."""
    by_target: dict[Term, Value] = {each: each.values[:, None] for each in _columns(value, TARGET)}
    return by_target | {each: each.values[None, :] for each in _columns(value, FACING)}


def _columns(value: Value, axis: str) -> list[Column]:
    return [term for term in graph([value]) if isinstance(term, Column) and term.label == axis]
