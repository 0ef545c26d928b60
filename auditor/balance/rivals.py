"""Player weapons against each other: which are outdone, and which outdo the rest of their stage."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from auditor.balance.firepower import BUTT, Load
from auditor.balance.merits import Merits, is_tool
from auditor.balance.supply import Supply
from auditor.model.attacks import Attack
from auditor.model.items import Item
from auditor.symbolic.terms import Array

_NOISE = 1 + 1e-5
_SKETCH = 32
_FEWEST_RIVALS = 2
_NO_WEAPON = 20  # what does this many times less damage than all its rivals is not there for its damage


class Outdone(NamedTuple):
    """`by` comes no later, costs no more, and does as much in a turn to every enemy, at every range, from all sides."""

    weapon: Item
    by: Item
    stage: int
    pairs: list[tuple[Attack, Attack]]  # each load of the weapon, and the load of the other that outdoes it
    ratio: float  # of the damage per turn, summed over all those cells; for the load that comes closest
    merits: list[str]  # what still speaks for the weapon; with none it is pointless


class Leader(NamedTuple):
    """The weapon that outdoes most others of its stage and role against the enemies of that stage, at any price."""

    weapon: Item
    stage: int
    role: str
    outdoes: list[Item]
    rest: list[Item]
    no_dearer_than: int  # how many of those that it outdoes come no sooner and cost no less

    @property
    def dominates(self) -> bool:
        """Whether it leaves at most a quarter of the others standing."""
        return len(self.outdoes) >= 3 * len(self.rest)


class Rivals:
    def __init__(self, loads: Sequence[tuple[Load, int]], supply: Supply, merits: Merits) -> None:
        self._supply, self._merits = supply, merits
        tools = {load.attack.weapon for load, _ in loads if is_tool(load)}
        held = [(load, stage) for load, stage in loads if load.is_handed_out and load.attack.weapon not in tools]
        self._butts = {load.attack.weapon: load for load, _ in held if load.role == BUTT}
        self._loads = [load for load, _ in held if load.role != BUTT]
        self._stages = [stage for load, stage in held if load.role != BUTT]
        self._of_weapon: defaultdict[Item, list[int]] = defaultdict(list)
        for index, load in enumerate(self._loads):
            self._of_weapon[load.attack.weapon].append(index)

    def outdone(self) -> list[Outdone]:
        """The pointless ones first. A weapon with a load that harms nobody has some other purpose."""
        betters = self._betters(range(len(self._loads)), slice(None))
        found = []
        for weapon, own in self._of_weapon.items():
            others = [other for other in self._outdoing(own, betters) if self._supply.is_no_harder(other, weapon)]
            cases = [case for other in others if (case := self._case(own, other, betters))]
            if cases and min(case.ratio for case in cases) < _NO_WEAPON:
                found.append(min(cases, key=lambda case: (len(case.merits), -case.ratio)))
        # Of two that are the same in everything, only one is pointless.
        by_weapon = {case.weapon: case for case in found}
        for case in found:
            twin = by_weapon.get(case.by)
            if twin and twin.by is case.weapon and case.weapon in by_weapon:
                del by_weapon[min(case, twin, key=lambda each: -len(each.merits)).weapon]
        return sorted(by_weapon.values(), key=lambda case: (len(case.merits), case.stage, -case.ratio))

    def leaders(self, stage: int, enemies: list[int]) -> Iterator[Leader]:
        by_role: defaultdict[str, dict[Item, list[int]]] = defaultdict(dict)
        for weapon, indexes in self._of_weapon.items():
            for index in indexes if enemies and self._first_stage(indexes) == stage else ():
                if self._stages[index] == stage and self._loads[index].harm[enemies].any():
                    by_role[self._loads[index].role].setdefault(weapon, []).append(index)
        for role, weapons in by_role.items():
            betters = self._betters([index for own in weapons.values() for index in own], np.array(enemies))
            beaten: dict[Item, list[Item]] = {weapon: [] for weapon in weapons}
            for weapon, own in weapons.items():
                for other in self._outdoing(own, betters):
                    beaten[other].append(weapon)
            first = max(beaten, key=lambda weapon: len(beaten[weapon]))
            if len(beaten[first]) >= _FEWEST_RIVALS:
                rest = [weapon for weapon in weapons if weapon is not first and weapon not in beaten[first]]
                no_dearer = sum(self._supply.is_no_harder(first, weapon) for weapon in beaten[first])
                yield Leader(first, stage, role, beaten[first], rest, no_dearer)

    def _first_stage(self, indexes: list[int]) -> int:
        return min(self._stages[index] for index in indexes)

    def _betters(self, indexes: Sequence[int], enemies: Array | slice) -> dict[int, list[int]]:
        """For each load, those of its role that do as much in every cell."""
        loads = [self._loads[index] for index in indexes]
        # A few figures rule out most pairs, and a few hundred nearly all.
        outlines = np.array([_outline(load.harm[enemies]) for load in loads])
        sketches = outlines[:, :: max(1, outlines.shape[-1] // _SKETCH)].copy() if loads else outlines
        roles = np.array([load.role for load in loads])
        betters: dict[int, list[int]] = {}
        for at, load in enumerate(loads):
            likely = np.flatnonzero((sketches >= sketches[at] / _NOISE).all(axis=1) & (roles == load.role))
            likely = likely[(outlines[likely] >= outlines[at] / _NOISE).all(axis=1) & outlines[at].any()]
            betters[indexes[at]] = [
                indexes[each] for each in likely.tolist() if _does_as_much(loads[each], load, enemies)
            ]
        return betters

    def _outdoing(self, own: list[int], betters: dict[int, list[int]]) -> list[Item]:
        """The other weapons that have a better load for each of these."""
        first, *rest = ([self._loads[at].attack.weapon for at in betters[index]] for index in own)
        weapon = self._loads[own[0]].attack.weapon
        return [other for other in dict.fromkeys(first) if other is not weapon and all(other in each for each in rest)]

    def _case(self, own: list[int], other: Item, betters: dict[int, list[int]]) -> Outdone | None:
        pairs, ratios, merits = [], [], []
        for index in own:
            load = self._loads[index]
            rivals = [self._loads[at] for at in betters[index] if self._loads[at].attack.weapon is other]
            judged = [(self._merits.of(load, rival), rival) for rival in rivals if self._is_in_time(rival, load)]
            if not judged:
                return None
            found, rival = min(judged, key=lambda each: len(each[0]))
            pairs.append((load.attack, rival.attack))
            ratios.append(float(rival.harm.sum() / load.harm.sum()))
            merits += found
        weapon = pairs[0][0].weapon
        butt, other_butt = self._butts.get(weapon), self._butts.get(other)
        if butt and butt.harm.any() and not (other_butt and _does_as_much(other_butt, butt, slice(None))):
            merits.append("strikes a better blow")
        return Outdone(weapon, other, self._first_stage(own), pairs, min(ratios), list(dict.fromkeys(merits)))

    def _is_in_time(self, rival: Load, load: Load) -> bool:
        """Whether its ammo comes no later, and can be bought or made no later either."""

        def times(attack: Attack) -> tuple[float, float]:
            items = (attack.weapon, attack.ammo)
            steady = ([each.since for each in self._supply.sources(item) if each.how != "found"] for item in items)
            return max(map(self._supply.since, items)), max(min(each, default=np.inf) for each in steady)

        return all(ours <= theirs for ours, theirs in zip(times(rival.attack), times(load.attack), strict=True))


def _outline(harm: Array) -> Array:
    return np.concatenate([harm[:, 0, 0], harm[:, -1, -1], harm[:, :, 0].max(axis=0, initial=0)])


def _does_as_much(load: Load, other: Load, enemies: Array | slice) -> bool:
    pairs = ((load.harm, other.harm), (load.health, other.health))
    return load is other or all((ours[enemies] * _NOISE >= theirs[enemies]).all() for ours, theirs in pairs)
