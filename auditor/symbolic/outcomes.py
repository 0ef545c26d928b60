"""Turn terms into numbers. A lane is one way in which the draws can fall, with its chance as its weight.

Each draw multiplies the lanes. Only the draws that a value depends on are made, and lanes that agree in all that is
still needed are merged. Where that would still give too many, each lane takes a seeded sample of the next draw.
"""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from auditor.symbolic.effort import Effort
from auditor.symbolic.terms import Array, Chance, Column, Draw, Formula, Input, Select, Term, Value, graph

SEED = 1994
MOST_LANES = 1_000_000
_MOST_WORK = 200_000_000  # lanes times arrays worked out or copied, so that a huge script gets fewer lanes
_FEWEST_SAMPLES = 4
_PASSES_PER_DRAW = 30  # over the lanes, to merge and to multiply them
_WORTH_MERGING = 20_000


@dataclass(frozen=True)
class Outcomes:
    """The lanes of several starting points, called origins. The weights of each origin add up to 1."""

    origin: Array
    weight: Array
    values: list[Array]
    sampled: Array  # for each origin


def outcomes(
    values: Sequence[Value],
    given: Mapping[Term, Array],
    origins: int = 1,
    budget: int = MOST_LANES,
    effort: Effort | None = None,
) -> Outcomes:
    """Every joint outcome of the values. `given` has the value of each column and input for each origin.

    The result is exact if `budget` lanes, in all, are enough.
    """
    plan = _Plan(values)
    each = max(_FEWEST_SAMPLES, min(budget, _MOST_WORK // max(1, plan.work)) // origins) if plan.draws else 1
    step = max(1, MOST_LANES // each)
    generator = np.random.default_rng(SEED) if plan.draws else None
    parts = []
    for start in range(0, origins, step):
        origin = np.arange(start, min(origins, start + step))
        parts.append(_Lanes(origin, len(origin) * each, generator, effort).evaluate(plan, given))
    if len(parts) == 1:
        return parts[0]
    return Outcomes(
        np.concatenate([part.origin for part in parts]),
        np.concatenate([part.weight for part in parts]),
        [np.concatenate(arrays) for arrays in zip(*(part.values for part in parts), strict=True)],
        np.concatenate([part.sampled for part in parts]),
    )


def sampler(
    values: Sequence[Value], generator: np.random.Generator
) -> Callable[[Mapping[Term, Array], int], list[Array]]:
    """A function of `given` and the number of origins that gives one random outcome for each origin."""
    plan = _Plan(values)
    return lambda given, origins: _Lanes(np.arange(origins), origins, generator).evaluate(plan, given).values


def distinct(arrays: Sequence[Array], size: int) -> tuple[Array, Array]:
    """For arrays side by side: one position for each distinct row, and which of those rows each position has."""
    key, span = np.zeros(size, np.int64), 1
    for array in arrays:
        if array.dtype.kind == "f":
            array = np.unique(array, return_inverse=True)[1]
        low = int(array.min())
        width = int(array.max()) - low + 1
        if span * width >= 2**62:
            key, span = np.unique(key, return_inverse=True)[1], size
        key, span = key * width + (array - low), span * width
    if span > 8 * size:
        _, first, row = np.unique(key, return_index=True, return_inverse=True)
        return first, row
    position = np.full(span, -1)  # a table is quicker than sorting
    position[key] = np.arange(size)
    used = position >= 0
    return position[used], (np.cumsum(used) - 1)[key]


class _Plan:
    """The terms in the order of evaluation."""

    def __init__(self, values: Sequence[Value]) -> None:
        self.values = values
        terms = _deepest_first(values)
        uses = Counter(arg for term in terms for arg in term.args if isinstance(arg, Term))
        uses.update(value for value in values if isinstance(value, Term))
        # A draw that is only compared with a number, say, is a draw with two outcomes.
        self.tables: dict[Term, tuple[Array, Array]] = {}
        skipped = set()
        for term in terms:
            unknown = [arg for arg in term.args if isinstance(arg, Term)]
            if isinstance(term, Formula) and len(unknown) == 1 and uses[unknown[0]] == 1 and _is_small(unknown[0]):
                low, high = unknown[0].args
                results = term.label(*(np.arange(low, high + 1) if arg is unknown[0] else arg for arg in term.args))
                numbers, counts = np.unique(results * 1, return_counts=True)
                if len(numbers) <= 2:
                    self.tables[term] = numbers[[0, -1]], counts[-1] / counts.sum()
                    skipped.add(unknown[0])
        self.terms = [term for term in terms if term not in skipped]
        self.uses = uses
        self.draws = any(isinstance(term, Draw | Chance) for term in terms)
        self.work = _work(terms, uses.copy())


def _deepest_first(values: Sequence[Value]) -> list[Term]:
    """In this order a loop is worked out round by round, so that lanes can merge in between."""
    depth: dict[Term, int] = {}
    for term in graph(values):
        depth[term] = 1 + max((depth[arg] for arg in term.args if isinstance(arg, Term)), default=0)
    ordered: dict[Term, None] = {}
    stack = [value for value in reversed(values) if isinstance(value, Term)]
    while stack:
        if waiting := [arg for arg in stack[-1].args if isinstance(arg, Term) and arg not in ordered]:
            stack.append(max(waiting, key=depth.__getitem__))
        else:
            ordered[stack.pop()] = None
    return list(ordered)


def _work(terms: list[Term], uses: Counter[Term]) -> int:
    """Each term makes one array, and each draw copies all those that are still needed."""
    work = live = 0
    for term in terms:
        work += 1 + live * isinstance(term, Draw | Chance)
        used = [arg for arg in term.args if isinstance(arg, Term)]
        uses.subtract(used)
        live += 1 - sum(not uses[arg] for arg in set(used))
    return work


def _is_small(term: Term) -> bool:
    known = isinstance(term, Draw) and not any(isinstance(limit, Term) for limit in term.args)
    return known and term.args[1] - term.args[0] < _WORTH_MERGING


class _Lanes:
    def __init__(
        self, origin: Array, limit: int, generator: np.random.Generator | None, effort: Effort | None = None
    ) -> None:
        self.effort = effort or Effort()
        self.first = int(origin[0])
        self.origin = origin
        self.weight = np.ones(len(origin))
        self.sampled = np.zeros(len(origin), bool)
        self.live: dict[Term, Array] = {}
        self.limit = limit
        self.generator = generator

    def evaluate(self, plan: _Plan, given: Mapping[Term, Array]) -> Outcomes:
        uses = plan.uses.copy()
        for term in plan.terms:
            self.effort.spend(_PASSES_PER_DRAW + len(self.live) if isinstance(term, Draw) else 1, len(self.origin))
            if isinstance(term, Column | Input):
                result = given[term][self.origin]
            elif term in plan.tables:
                numbers, chance = plan.tables[term]
                self._make_room(2)
                result = numbers[self._toss(np.full(len(self.origin), chance))]
            else:
                result = self._compute(term)
            self.live[term] = result
            for arg in term.args:
                if isinstance(arg, Term):
                    uses[arg] -= 1
                    if not uses[arg]:
                        self.live.pop(arg, None)
        return Outcomes(self.origin, self.weight, [self._array(value) for value in plan.values], self.sampled)

    def _array(self, value: Value) -> Array:
        return self.live[value] if isinstance(value, Term) else np.full(len(self.origin), value)

    def _compute(self, term: Term) -> Array:
        if isinstance(term, Draw):
            self._make_room(int((self._array(term.args[1]) - self._array(term.args[0])).max()) + 1)
            return self._draw(self._array(term.args[0]), self._array(term.args[1]))
        if isinstance(term, Chance):
            self._make_room(2)
            return self._toss(np.clip(self._array(term.args[0]), 0, 100) / 100)
        args = [self.live[arg] if isinstance(arg, Term) else arg for arg in term.args]
        if isinstance(term, Select):
            return np.where(args[0] != 0, args[1], args[2])
        if not isinstance(term, Formula):
            return self._array(term.args[0])
        result = np.broadcast_to(term.label(*args), self.origin.shape)
        return result.astype(np.int64) if result.dtype == bool else result

    def _make_room(self, factor: int) -> None:
        """Merge lanes that nothing tells apart any more."""
        size = len(self.origin)
        if size > len(self.sampled) and size * factor > min(_WORTH_MERGING, self.limit):
            kept, lane = distinct([self.origin, *self.live.values()], size)
            self._take(kept, np.bincount(lane, self.weight))

    def _take(self, lanes: Array, weight: Array) -> None:
        self.origin, self.weight = self.origin[lanes], weight
        self.live = {term: array[lanes] for term, array in self.live.items()}

    def _random(self, size: int) -> Array:
        assert self.generator is not None
        return self.generator.random(size)

    def _draw(self, low: Array, high: Array) -> Array:
        sizes = np.maximum(high - low + 1, 1)  # limits can cross in lanes that do not use the draw
        taken = sizes if sizes.sum() <= self.limit else np.minimum(sizes, max(1, self.limit // len(sizes)))
        self.sampled[self.origin[taken < sizes] - self.first] = True
        lanes = np.repeat(np.arange(len(sizes)), taken)
        picks = np.arange(len(lanes)) - (np.cumsum(taken) - taken)[lanes]
        if taken is not sizes:  # one pick from each of `taken` equal stretches
            spread = (picks + self._random(len(lanes))) * (sizes / taken)[lanes]
            picks = np.minimum(spread.astype(np.int64), sizes[lanes] - 1)
        self._take(lanes, (self.weight / taken)[lanes])
        result: Array = low[lanes] + picks
        return result

    def _toss(self, chance: Array) -> Array:
        """1 with the chance given, else 0."""
        open_lanes = np.flatnonzero((chance > 0) & (chance < 1))
        if len(chance) + len(open_lanes) > self.limit:
            self.sampled[self.origin[open_lanes] - self.first] = True
            return (self._random(len(chance)) < chance).astype(np.int64)
        certain = chance >= 1
        weights = self.weight * np.where(certain, 1, 1 - chance), (self.weight * chance)[open_lanes]
        self._take(np.concatenate([np.arange(len(chance)), open_lanes]), np.concatenate(weights))
        return np.concatenate([certain, np.ones(len(open_lanes), np.int64)])
