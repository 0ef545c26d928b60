"""The lines that are worked out together. A line is what one attack does at one range."""

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from auditor.damage.matrix.cuts import Cut
from auditor.damage.matrix.joint_hit import JointHit
from auditor.damage.matrix.joint_scene import attack_kinds, target_columns
from auditor.damage.matrix.power_chances import PowerChances, power_chances
from auditor.damage.matrix.rolls import Roll
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.terms import Array, Value

_MOST_OUTCOMES = 8_000_000  # of the first halves that are kept
_SMALL_DICE = 2_048  # larger ones get chances of their own, so that they slow no others


class Line(NamedTuple):
    attack: int  # stands for all that agree with it
    roll: Roll


class Lines:
    def __init__(self, hit: JointHit, lines: Sequence[Line], targets: Array) -> None:
        """`targets` are positions among those of the grid."""
        self.hit = hit
        self.each = lines
        self.shape = len(hit.grid.facings), len(targets)
        self.targets = targets
        self._chances: dict[Hashable, PowerChances | None] = {}  # they are the same for every value
        self._outcomes = 0

    def kinds(self, values: Sequence[Value], lines: list[int]) -> list[tuple[dict[Value, Value], list[int]]]:
        """Some lines, sorted by what the values read of their attacks."""
        columns, kinds = attack_kinds(values, [self.each[line].attack for line in lines])
        members: list[list[int]] = [[] for _ in columns]
        for line, kind in zip(lines, kinds, strict=True):
            members[kind].append(line)
        return list(zip(columns, members, strict=True))

    def chances(self, cut: Cut, lines: list[int], wanted: set[int], effort: Effort) -> dict[int, PowerChances | None]:
        """For each of the wanted lines. Raises nothing: None says that the next cut must do."""
        groups: dict[Hashable, tuple[dict[Value, Value], list[int]]] = {}
        for own, members in self.kinds([cut.first_half], lines):
            for line in members:
                size = (self.each[line].roll.dice.most // _SMALL_DICE).bit_length()
                groups.setdefault((*own.values(), size), (own, []))[1].append(line)
        needed = [(own, members) for own, members in groups.values() if not wanted.isdisjoint(members)]
        shared = target_columns(cut.first_half, self.targets)
        found: dict[int, PowerChances | None] = {}
        for share, (own, members) in zip(effort.shares(len(needed)), needed, strict=True):
            if (key := (cut.first_half, *members)) not in self._chances:
                self._chances[key] = self._new_chances(cut, own | shared, members, share)
            found |= dict.fromkeys(members, self._chances[key])
        return found

    def _new_chances(
        self, cut: Cut, given: dict[Value, Value], lines: list[int], effort: Effort
    ) -> PowerChances | None:
        if self._outcomes > _MOST_OUTCOMES and not cut.is_last:
            return None
        dice = {self.each[line].roll.dice for line in lines}
        try:
            chances = power_chances(cut.first_half, self.hit.rolls.stand_in, given, self.shape, dice, effort)
        except TooMuchWorkError:
            return None
        self._outcomes += chances.size if chances else 0
        return chances
