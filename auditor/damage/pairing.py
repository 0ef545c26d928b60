"""The exact outcome of one attack on one target: the mean over every way in which the dice can fall."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np

from auditor.damage.averages import Averages
from auditor.damage.formula import Hit, strike
from auditor.damage.power import is_blast
from auditor.damage.rolling import Rolled, roll_power
from auditor.damage.shield import Shield
from auditor.damage.shielding import through_shields
from auditor.model.armors import Facing
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant
from auditor.model.model import Model
from auditor.scripts.bindings.scene import new_attacker, new_battle, new_target
from auditor.scripts.load.library import Scripts
from auditor.scripts.load.script import Script
from auditor.scripts.run.hooks import Scene, Variables, create, power_with_bonus
from auditor.scripts.runtime import Fault, Run, merge_heaps
from auditor.symbolic.arithmetic import both, either, less, maximum, scale_down
from auditor.symbolic.graphs import guessed
from auditor.symbolic.terms import Value, apply, select

_NEGLIGIBLE = 1e-15  # such as the chance that a loop loses a toss fifty times in a row

Changes = dict[str, tuple[float, float]]  # the mean of each variable that a script can change, before and after it


@dataclass(frozen=True)
class Pairing:
    model: Model
    scripts: Scripts
    attack: Attack
    attacker: Combatant
    target: Combatant
    tiles: int = 1
    facing: Facing = Facing.FRONT
    shields: Mapping[str, Shield] = field(default_factory=dict)  # by layer; they follow the `hitUnit` scripts
    published: bool = False  # whether to take the write-up's order of steps
    difficulty: int | None = None  # what scripts see; the combatants are already adjusted to it


@dataclass(frozen=True)
class Expectation:
    """`figures` has the means by name: `with_bonus`, `power`, `roll`, `after_resistance`, `after_scripts`,
    `after_armor`, each of `formula.AMOUNTS`, `extra_morale`, `p_penetrate`, `p_kill` and `p_down`; in the write-up's
    order also `after_range`. `roll` and `health` have a `_min` and a `_max` too.
    """

    figures: dict[str, float]
    area: bool
    exact: bool  # or else there were too many outcomes, and some figures come from a seeded sample
    unsupported: tuple[str, ...]  # script operations that could have changed a figure
    scripts: tuple[tuple[Script, Changes], ...]  # those that the hit sets off, in order
    shields: dict[str, float]  # the mean power after each what-if shield
    faults: tuple[tuple[Fault, float], ...]  # the run-time errors that can happen, each with its chance


@dataclass(frozen=True)
class Attempt:
    """The terms of one attack. With no power the target is not hit at all, and those of `hit` mean nothing."""

    with_bonus: Value
    rolled: Rolled
    hit: Hit
    scripts: list[tuple[Script, Value, Variables, Variables]]  # each with when it runs, and its outputs around it
    shields: dict[str, Value]


def set_scene(pairing: Pairing) -> tuple[Run, Scene]:
    """Both units as they enter the battle."""
    run = Run(new_battle(pairing.model, pairing.scripts, pairing.difficulty))
    scene = Scene(pairing.attack, *new_attacker(pairing.attack, pairing.attacker), new_target(pairing.target))
    create(run, scene)
    return run, scene


def attack_once(run: Run, scene: Scene, pairing: Pairing) -> Attempt:
    scripts: list[tuple[Script, Value, Variables, Variables]] = []
    shielded: dict[str, Value] = {}

    def watch(script: Script, before: Variables, after: Variables) -> None:
        scripts.append((script, run.when, before, after))

    with_bonus = power_with_bonus(run, scene)
    rolled = roll_power(run, pairing.attack, with_bonus, pairing.tiles, pairing.published)
    when, heap, hits = run.when, dict(run.heap), less(0, rolled.power)
    run.when = both(when, hits)
    shields = partial(through_shields, pairing.shields, shielded.__setitem__)
    hit = strike(run, scene, rolled.arriving, pairing.facing.value, shields, watch, pairing.published)
    run.when, run.heap = when, merge_heaps(hits, run.heap, heap)
    return Attempt(with_bonus, rolled, hit, scripts, shielded)


def doubts(run: Run, values: list[Value]) -> dict[str, Value]:
    """For each unsupported operation, the condition under which it could have changed one of the values."""
    conditions = guessed(values)
    for name, when in run.gaps:
        conditions[name] = either(conditions.get(name, 0), when)
    return dict(sorted(conditions.items()))


def greatest_power(pairing: Pairing) -> int:
    """Before the roll. This is quick however strong the attack is."""
    run, scene = set_scene(pairing)
    rolled = roll_power(run, pairing.attack, power_with_bonus(run, scene), pairing.tiles, pairing.published)
    return int(Averages().outcomes(rolled.power).values[0].max())


def expected(pairing: Pairing) -> Expectation:
    run, scene = set_scene(pairing)
    attempt = attack_once(run, scene, pairing)
    power = attempt.rolled.power
    hits = less(0, power)
    terms = {"with_bonus": attempt.with_bonus, "power": maximum(power, 0)}
    terms |= {name: select(hits, value, 0) for name, value in _stages(attempt, pairing.published).items()}
    means = Averages()
    figures = {name: means.of(term) for name, term in terms.items()}
    exact = means.exact
    for name in ("roll", "health"):
        found = means.outcomes(terms[name])
        figures |= {f"{name}_min": int(found.values[0].min()), f"{name}_max": int(found.values[0].max())}
        exact &= not found.sampled[0]
    return Expectation(
        figures,
        is_blast(pairing.attack, int(means.outcomes(power).values[0].max())),
        exact,
        tuple(name for name, when in doubts(run, list(terms.values())).items() if means.of(when) > _NEGLIGIBLE),
        tuple((script, _changes(means, *around)) for script, *around in attempt.scripts if means.of(around[0])),
        {layer: means.of(select(hits, value, 0)) for layer, value in attempt.shields.items()},
        tuple((fault, chance) for fault in run.faults if (chance := means.of(fault.when)) > _NEGLIGIBLE),
    )


def _stages(attempt: Attempt, published: bool) -> dict[str, Value]:
    hit = attempt.hit
    stages = {"roll": attempt.rolled.roll, "after_resistance": hit.resisted, "after_scripts": hit.power}
    if published:
        stages["after_range"] = attempt.rolled.arriving
        stages["after_resistance"] = scale_down(hit.power, hit.modifier)
    return stages | {"after_armor": hit.through} | hit.results


def _changes(means: Averages, when: Value, before: Variables, after: Variables) -> Changes:
    changes = {}
    for name, value in after.items():
        if value is not before[name] and means.of(both(when, apply(np.not_equal, value, before[name]))):
            changes[name] = means.of(select(when, before[name], 0)), means.of(select(when, value, 0))
    return changes
