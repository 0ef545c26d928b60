"""Hits to down: a seeded simulation of hit after hit on one facing, with armor wear and shield drain.

All trials run side by side. One hit is a graph whose inputs are the fields that earlier hits have written, and only
the fields that can reach a later hit's outcome are carried along.
"""

import math
from collections.abc import Hashable
from dataclasses import dataclass

import numpy as np

from auditor.damage.effects import is_down
from auditor.damage.pairing import Pairing, attack_once, doubts, set_scene
from auditor.scripts.run.hooks import Scene
from auditor.scripts.runtime import GameObject, Heap, Run
from auditor.symbolic.graphs import leaves
from auditor.symbolic.outcomes import SEED, sampler
from auditor.symbolic.terms import Array, Input, Term, Value, graph, is_number

TRIALS = 10_000
MOST_HITS = 100  # past this mean the target counts as out of reach
CHANGED_POINTER = "a pointer or text that a script changes from hit to hit"
TOO_LONG = "scripts that are too long to simulate hit after hit"
_LONGEST_TRIAL = 20 * MOST_HITS
_FEWEST_TRIALS = 1_000
_MOST_WORK = 2_000_000_000  # terms times trials times hits
_WORK_PER_TERM = 2_000  # what it costs to visit a term at all, in trials

Place = tuple[GameObject, Hashable]


@dataclass(frozen=True)
class HitsToDown:
    mean: float | None  # None past `MOST_HITS`
    standard_error: float
    unsupported: tuple[str, ...]
    by_trial: Array  # the hits that each took; infinite where the target was still up at the end


@dataclass(frozen=True)
class _Step:
    """One hit: whether the target is down after it, and the new value of each field that matters."""

    down: Value
    fields: dict[Place, Value]
    doubts: dict[str, Value]


def hits_to_down(pairing: Pairing) -> HitsToDown:
    generator = np.random.default_rng(SEED)
    created, scene = set_scene(pairing)
    step = _next_hit(pairing, scene, created)
    outputs = [step.down, *step.fields.values(), *step.doubts.values()]
    size = len(graph(outputs)) + 1
    trials = min(TRIALS, max(_FEWEST_TRIALS, _MOST_WORK // (2 * MOST_HITS * size)))

    inputs = [Input.of(place) for place in step.fields]
    first = [created.get(*place) for place in step.fields]
    met = doubts(created, first)
    start = sampler([*first, *met.values()], generator)({}, trials)
    state, reached = start[: len(first)], start[len(first) :]
    unsupported = {name for name, when in zip(met, reached, strict=True) if when.any()}

    hit_all = sampler(outputs, generator)
    hits, standing, work = np.zeros(trials), np.arange(trials), 0
    while len(standing) and hits.mean() <= MOST_HITS and hits[standing[0]] < _LONGEST_TRIAL:
        if (work := work + size * (len(standing) + _WORK_PER_TERM)) > _MOST_WORK:
            unsupported.add(TOO_LONG)
            break
        hits[standing] += 1
        down, *rest = hit_all(dict(zip(inputs, state, strict=True)), len(standing))
        unsupported |= {name for name, when in zip(step.doubts, rest[len(state) :], strict=True) if when.any()}
        standing, state = standing[down == 0], [values[down == 0] for values in rest[: len(state)]]
    mean = None if len(standing) or hits.mean() > MOST_HITS else float(hits.mean())
    error = float(hits.std()) / math.sqrt(trials)
    hits[standing] = math.inf
    return HitsToDown(mean, error, tuple(sorted(unsupported)), hits)


def _next_hit(pairing: Pairing, scene: Scene, created: Run) -> _Step:
    """Make an input of each field that a hit changes, until a hit changes no others."""
    heap: Heap = {
        place: Input.of(place) if isinstance(value, Term) and value.numeric else value
        for place, value in created.heap.items()
    }
    while True:
        run = Run(created.world, heap=dict(heap), draws=created.draws)
        attack_once(run, scene, pairing)
        before = Run(created.world, heap=heap)
        changed = [place for place, value in run.heap.items() if value != before.get(*place)]
        new = [place for place in changed if is_number(run.heap[place]) and not isinstance(heap.get(place), Input)]
        if not new:
            break
        heap |= {place: Input.of(place) for place in new}
    down = is_down(run, scene)
    fields = _carried(run, [down, *(when for _, when in run.gaps)])
    conditions = doubts(run, [down, *fields.values()])
    if not all(is_number(run.heap[place]) for place in changed):
        conditions[CHANGED_POINTER] = 1
    return _Step(down, fields, conditions)


def _carried(run: Run, results: list[Value]) -> dict[Place, Value]:
    """The fields on which the results depend, at once or over several hits."""
    fields: dict[Place, Value] = {}
    while results:
        places = [leaf.label for leaf in leaves(results) if leaf.label not in fields]
        results = [run.heap[place] for place in places]
        fields.update(zip(places, results, strict=True))
    return fields
