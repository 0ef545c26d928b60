"""What the scripts make of each attacker of a grid, whoever the target is."""

from dataclasses import dataclass, replace

import numpy as np

from auditor.damage.matrix.grid import Grid
from auditor.damage.matrix.joint_scene import joint_scene
from auditor.damage.pairing import doubts
from auditor.model.combatants import plain_attacker
from auditor.model.stats import Stats
from auditor.scripts.bindings.unit_stats import stat
from auditor.scripts.run.action_hooks import RECOVERY, recovery, skill
from auditor.symbolic.outcomes import outcomes
from auditor.symbolic.terms import Array, Column, Term, Value, graph

_MOST_OUTCOMES = 200_000


@dataclass(frozen=True)
class ReadyAttacker:
    stats: Stats  # after `createUnit`
    skill: int  # what the weapon's accuracy is multiplied by
    recovery: dict[str, int]
    exact: bool  # or else a script draws some of these at random, and they are rounded means
    unsupported: tuple[str, ...]


def ready_attackers(grid: Grid) -> list[ReadyAttacker]:
    """One for each attack."""
    run, scene = joint_scene(replace(grid, targets=[plain_attacker(grid.attacker)]))
    stats = [stat(run, scene.attacker, name) for name in Stats._fields]
    terms = [skill(run, scene), *stats, *(recovery(run, scene.attacker, pool) for pool in RECOVERY)]
    count = len(grid.attacks)
    numbers, certain = zip(*(_by_attack(term, count) for term in terms), strict=True)
    gaps = {name: _by_attack(when, count)[0] > 0 for name, when in doubts(run, terms).items()}
    attackers = []
    for row, (multiplier, *rest) in enumerate(np.rint(numbers).astype(np.int64).T.tolist()):
        recovered = dict(zip(RECOVERY, rest[len(stats) :], strict=True))
        unsupported = tuple(name for name, met in gaps.items() if met[row])
        exact = all(each[row] for each in certain)
        attackers.append(ReadyAttacker(Stats(*rest[: len(stats)]), multiplier, recovered, exact, unsupported))
    return attackers


def _by_attack(value: Value, count: int) -> tuple[Array, Array]:
    """The mean for each attack, and whether that is its only outcome."""
    given: dict[Term, Array] = {term: term.values for term in graph([value]) if isinstance(term, Column)}
    found = outcomes([value], given, count, _MOST_OUTCOMES)
    mean = np.bincount(found.origin, found.weight * found.values[0], count)
    scatter = np.bincount(found.origin, found.weight * np.abs(found.values[0] - mean[found.origin]), count)
    return mean, scatter < 1e-9
