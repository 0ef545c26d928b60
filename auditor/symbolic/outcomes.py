"""List the outcomes of some terms: the ways in which their draws can fall, each with its chance as its weight.

Each draw multiplies the outcomes. Only the draws that a value depends on are made, and outcomes that agree in all
that is still needed are merged. Where that would still give too many, each takes a seeded sample of the next draw.
"""

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain

import numpy as np

from auditor.symbolic.arrays import counting_up, distinct
from auditor.symbolic.effort import Effort
from auditor.symbolic.terms import (
    COMPARISONS,
    Array,
    Chance,
    Column,
    Draw,
    Formula,
    Input,
    Select,
    Term,
    Value,
    apply,
    graph,
    rebuilt,
)

SEED = 1994
MOST_OUTCOMES = 1_000_000
_MOST_WORK = 200_000_000  # outcomes times arrays worked out or copied, so that a huge script gets fewer outcomes
_FEWEST_SAMPLES = 4
_PASSES_PER_DRAW = 40  # over the outcomes, to merge and to multiply them
_PASSES_PER_TERM = 3
_PLANNING = 8  # times as dear as working a term out
_WORTH_MERGING = 20_000


@dataclass(frozen=True)
class Outcomes:
    """The outcomes of several starting points, called origins. The weights of each origin add up to 1."""

    origin: Array
    weight: Array
    values: list[Array]
    sampled: Array  # for each origin


def outcomes(
    values: Sequence[Value],
    given: Mapping[Term, Array],
    origins: int = 1,
    budget: int = MOST_OUTCOMES,
    effort: Effort | None = None,
) -> Outcomes:
    """Every joint outcome of the values. `given` has the value of each column and input for each origin.

    The result is exact if `budget` outcomes, in all, are enough.
    """
    effort = effort or Effort()
    plan = effort.once(_Plan, tuple(values))
    each = max(plan.fewest, min(budget, _MOST_WORK // max(1, plan.work)) // origins) if plan.draws else 1
    step = max(1, MOST_OUTCOMES // each)
    generator = np.random.default_rng(SEED) if plan.draws else None
    parts = []
    for start in range(0, origins, step):
        origin = np.arange(start, min(origins, start + step))
        parts.append(_Listing(origin, len(origin) * each, generator, effort).evaluate(plan, given))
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
    plan = _Plan(values, Effort())
    return lambda given, origins: _Listing(np.arange(origins), origins, generator).evaluate(plan, given).values


def most_outcomes(value: Value) -> float:
    """For one origin. It is infinite if the limits of some draw are not plain numbers."""
    count = 1.0
    for term in graph(_with_tosses([value])):
        if isinstance(term, Chance):
            count *= 2
        elif isinstance(term, Draw):
            low, high = term.args
            count *= math.inf if isinstance(low, Term) or isinstance(high, Term) else max(1, high - low + 1)
    return count


class _Plan:
    """The terms in the order of evaluation."""

    def __init__(self, values: Sequence[Value], effort: Effort) -> None:
        effort.spend(len(graph(values)) * _PLANNING)
        self.values = _with_tosses(values)
        self.terms = _deepest_first(self.values)
        self.uses = _uses(self.terms, self.values)
        self.draws = any(isinstance(term, Draw | Chance) for term in self.terms)
        # For each origin. This is enough to count how many of a row of tosses succeed.
        self.fewest = _FEWEST_SAMPLES + 2 * sum(isinstance(term, Chance) for term in self.terms)
        self.work = _work(self.terms, self.uses.copy())


def _uses(terms: list[Term], values: Sequence[Value]) -> Counter[Term]:
    return Counter(arg for arg in chain(values, *(term.args for term in terms)) if isinstance(arg, Term))


def _with_tosses(values: Sequence[Value]) -> list[Value]:
    """A draw that is only compared, and only once, is a toss with two outcomes."""
    terms = graph(values)
    uses = _uses(terms, values)
    done: dict[Term, Value] = {}
    for term in terms:
        args = tuple(done[arg] if isinstance(arg, Term) else arg for arg in term.args)
        done[term] = rebuilt(term, args)
        for side in (0, 1) if term.label in COMPARISONS else ():
            if type(draw := args[side]) is Draw and type(term.args[side]) is Draw and uses[term.args[side]] == 1:
                answers = [int(term.label(*((n, 0), (0, n))[side])) for n in (-1, 0, 1)]
                done[term] = Chance.of(draw.label, apply(_percent, *draw.args, args[1 - side], *answers))
                break
    return [done[value] if isinstance(value, Term) else value for value in values]


def _percent(low: Value, high: Value, threshold: Value, if_below: int, if_at: int, if_above: int) -> Value:
    """The chance that a draw passes a comparison, from the answers for numbers below, at and above the threshold."""
    size = np.maximum(high - low + 1, 1)
    below = np.clip(np.ceil(threshold) - low, 0, size)
    above = np.clip(low + size - 1 - np.floor(threshold), 0, size)
    return 100 * (below * if_below + (size - below - above) * if_at + above * if_above) / size


def _deepest_first(values: Sequence[Value]) -> list[Term]:
    """In this order a loop is worked out round by round, so that outcomes can merge in between."""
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


class _Listing:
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
            passes = _PASSES_PER_DRAW + len(self.live) if isinstance(term, Draw | Chance) else _PASSES_PER_TERM
            self.effort.spend(passes, len(self.origin))
            result = given[term][self.origin] if isinstance(term, Column | Input) else self._compute(term)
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
        """Merge outcomes that nothing tells apart any more."""
        size = len(self.origin)
        if size > len(self.sampled) and size * factor > min(_WORTH_MERGING, self.limit):
            kept, merged = distinct([self.origin, *self.live.values()], size)
            self._take(kept, np.bincount(merged, self.weight))

    def _take(self, parents: Array, weight: Array) -> None:
        self.origin, self.weight = self.origin[parents], weight
        self.live = {term: array[parents] for term, array in self.live.items()}

    def _random(self, size: int) -> Array:
        assert self.generator is not None
        return self.generator.random(size)

    def _draw(self, low: Array, high: Array) -> Array:
        sizes = np.maximum(high - low + 1, 1)  # limits can cross in outcomes that do not use the draw
        taken = sizes if sizes.sum() <= self.limit else np.minimum(sizes, max(1, self.limit // len(sizes)))
        self.sampled[self.origin[taken < sizes] - self.first] = True
        parents = np.repeat(np.arange(len(sizes)), taken)
        picks = counting_up(taken)
        if taken is not sizes:  # one pick from each of `taken` equal stretches
            spread = (picks + self._random(len(parents))) * (sizes / taken)[parents]
            picks = np.minimum(spread.astype(np.int64), sizes[parents] - 1)
        self._take(parents, (self.weight / taken)[parents])
        result: Array = low[parents] + picks
        return result

    def _toss(self, chance: Array) -> Array:
        """1 with the chance given, else 0."""
        uncertain = np.flatnonzero((chance > 0) & (chance < 1))
        if len(chance) + len(uncertain) > self.limit:
            self.sampled[self.origin[uncertain] - self.first] = True
            return (self._random(len(chance)) < chance).astype(np.int64)
        certain = chance >= 1
        weights = self.weight * np.where(certain, 1, 1 - chance), (self.weight * chance)[uncertain]
        self._take(np.concatenate([np.arange(len(chance)), uncertain]), np.concatenate(weights))
        return np.concatenate([certain, np.ones(len(uncertain), np.int64)])
