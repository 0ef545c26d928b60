"""The exact outcome of one attack on one target: the mean over every way in which the dice can fall."""

from dataclasses import dataclass

import numpy as np

from auditor.damage.formula import Hit, Shields, roll_power, strike
from auditor.damage.power import is_blast
from auditor.model.armors import Facing
from auditor.model.attacks import Attack
from auditor.model.model import Model
from auditor.model.stats import Stats
from auditor.model.targets import Target
from auditor.scripts.graphs import guessed
from auditor.scripts.hooks import Scene, Watch, create, power_with_bonus
from auditor.scripts.lanes import Outcomes, outcomes
from auditor.scripts.library import Scripts
from auditor.scripts.objects.scene import new_attacker, new_battle, new_target
from auditor.scripts.runtime import Fault, Run, merge_heaps
from auditor.scripts.script import Script
from auditor.scripts.terms import Value, select
from auditor.scripts.values import both, either, less


@dataclass(frozen=True)
class Pairing:
    model: Model
    scripts: Scripts
    attack: Attack
    attacker: Stats
    target: Target
    tiles: int = 1
    facing: Facing = Facing.FRONT
    shields: Shields | None = None  # applied after the `hitUnit` scripts


@dataclass(frozen=True)
class Expectation:
    """`figures` has the means by name: `power`, `after_resistance`, `after_scripts`, `after_armor`, each of
    `formula.AMOUNTS`, `extra_morale`, `p_penetrate`, `p_kill` and `p_down`; and `health_min` and `health_max`.
    """

    figures: dict[str, float]
    area: bool
    exact: bool  # or else there were too many outcomes, and some figures come from a seeded sample
    unsupported: tuple[str, ...]  # script operations that could have changed a figure
    trace: tuple[tuple[Script, float], ...]  # the mean power after each `hitUnit` script
    faults: tuple[tuple[Fault, float], ...]  # the run-time errors that can happen, each with its chance


def set_scene(pairing: Pairing) -> tuple[Run, Scene]:
    """Both units as they enter the battle."""
    run = Run(new_battle(pairing.model, pairing.scripts))
    scene = Scene(pairing.attack, *new_attacker(pairing.attack, pairing.attacker), new_target(pairing.target))
    create(run, scene)
    return run, scene


def attack_once(run: Run, scene: Scene, pairing: Pairing, watch: Watch | None = None) -> tuple[Value, Hit]:
    """The power and the hit. With no power the target is not hit at all, and the hit's terms mean nothing."""
    power, roll = roll_power(run, pairing.attack, power_with_bonus(run, scene), pairing.tiles)
    when, heap = run.when, dict(run.heap)
    run.when = both(when, less(0, power))
    hit = strike(run, scene, roll, pairing.facing.value, pairing.shields, watch)
    run.when, run.heap = when, merge_heaps(less(0, power), run.heap, heap)
    return power, hit


def doubts(run: Run, values: list[Value]) -> dict[str, Value]:
    """For each unsupported operation, the condition under which it could have changed one of the values."""
    conditions = guessed(values)
    for name, when in run.gaps:
        conditions[name] = either(conditions.get(name, 0), when)
    return dict(sorted(conditions.items()))


def expected(pairing: Pairing) -> Expectation:
    run, scene = set_scene(pairing)
    steps: list[tuple[Script, Value]] = []
    power, hit = attack_once(run, scene, pairing, lambda script, variables: steps.append((script, variables["power"])))

    def if_hit(value: Value) -> Value:
        return select(less(0, power), value, 0)

    stages = {
        "after_resistance": hit.resisted,
        "after_scripts": hit.power,
        "after_armor": select(hit.lands, hit.through, 0),
    }
    terms = {"power": power} | {name: if_hit(value) for name, value in (stages | hit.results).items()}
    means = _Means()
    figures = {name: means.of(term) for name, term in terms.items()}
    exact = means.exact
    health = means.lanes(terms["health"]).values[0]
    figures |= {"health_min": int(health.min()), "health_max": int(health.max())}
    return Expectation(
        figures,
        is_blast(pairing.attack, int(means.lanes(power).values[0].max())),
        exact,
        tuple(name for name, when in doubts(run, list(terms.values())).items() if means.of(when)),
        tuple((script, means.of(if_hit(value))) for script, value in steps),
        tuple((fault, chance) for fault in run.faults if (chance := means.of(fault.when))),
    )


class _Means:
    """Each term is enumerated by itself, over only the draws that it depends on."""

    def __init__(self) -> None:
        self.exact = True
        self._found: dict[Value, Outcomes] = {}

    def lanes(self, value: Value) -> Outcomes:
        if value not in self._found:
            self._found[value] = outcomes([value], {})
            self.exact &= not self._found[value].sampled[0]
        return self._found[value]

    def of(self, value: Value) -> float:
        lanes = self.lanes(value)
        return float(np.sum(lanes.weight * lanes.values[0]))
