"""The mean of a value over its draws, for many origins at once.

Draws are taken out one at a time. Origins that differ only in the limits of a draw share one table of what follows
from each number, and prefix sums give each its mean. A draw that is only compared needs one number from each stretch
between its thresholds. What is too much even so is left to `lanes`, which may sample.
"""

import operator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import leaves, replaced
from auditor.symbolic.outcomes import outcomes
from auditor.symbolic.terms import Array, Draw, Input, Term, Value, graph
from auditor.symbolic.variants import Given, Shape, Variant, variants

_COMPARISONS = (operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge)
CHUNK = 32_768  # origins for one call: their arrays stay in the processor's cache
_MOST_LANES = 4_000_000  # for each draw of one call
_MOST_DRAWS = 8  # each can double the number of variants
_SAMPLED_SHARE = 8  # a sample is this much smaller than the largest enumeration


class Means(NamedTuple):
    values: Array
    sampled: Array


def means(value: Value, given: Given, shape: Shape, effort: Effort | None = None, budget: int = _MOST_LANES) -> Means:
    """Both arrays are flat."""
    size, effort = int(np.prod(shape)), effort or Effort()
    result = Means(np.empty(size), np.zeros(size, bool))
    for variant in variants(value, given, shape, effort):
        if isinstance(variant.value, Input) or not isinstance(variant.value, Term):
            result.values[variant.origins] = variant.given.get(variant.value, variant.value)
        else:
            part = _over_first_draw(variant, effort, budget * variant.size // size)
            result.values[variant.origins], result.sampled[variant.origins] = part
    return result


class _Step(NamedTuple):
    draw: Term
    number: Term  # the input that stands for the draw in `rest`
    rest: Value
    inputs: list[Term]  # the others that `rest` reads
    cuts: list[tuple[Value, int]] | None  # each stretch starts at a threshold plus 0 or 1


@lru_cache(4096)
def _draws(value: Term) -> list[Term]:
    return [term for term in graph([value]) if isinstance(term, Draw)]


@lru_cache(4096)
def _first_step(value: Term) -> _Step:
    draw = _draws(value)[0]
    number = Input.of(draw)
    [rest] = replaced([value], {draw: number})
    users = [term for term in graph([value]) if draw in term.args]
    cuts = [cut for user in users for cut in _cuts(user, draw)] if users and all(map(_is_threshold, users)) else None
    return _Step(draw, number, rest, [leaf for leaf in leaves([rest]) if leaf is not number], cuts)


def _is_threshold(term: Term) -> bool:
    fixed = [arg for arg in term.args if isinstance(arg, Input | int)]
    return term.label in _COMPARISONS and len(fixed) == 1


def _cuts(comparison: Term, draw: Term) -> list[tuple[Value, int]]:
    """Where the answer changes: at the threshold, just after it, or both."""
    below, at, above = (comparison.label(*(n if arg is draw else 0 for arg in comparison.args)) for n in (-1, 0, 1))
    threshold = next(arg for arg in comparison.args if arg is not draw)
    return [(threshold, offset) for offset, changes in enumerate((below != at, at != above)) if changes]


def _over_first_draw(variant: Variant, effort: Effort, budget: int) -> Means:
    if len(_draws(variant.value)) <= _MOST_DRAWS:
        step = _first_step(variant.value)
        if exact := (_by_prefix_sums if step.cuts is None else _by_stretches)(variant, step, effort, budget):
            return exact
    firsts, row = variant.alike(variant.given)
    given = {name: _each(variant, name)[firsts] for name in variant.given}
    lanes = outcomes([variant.value], given, len(firsts), budget // _SAMPLED_SHARE, effort)
    return Means(np.bincount(lanes.origin, lanes.weight * lanes.values[0])[row], lanes.sampled[row])


def _by_prefix_sums(variant: Variant, step: _Step, effort: Effort, budget: int) -> Means | None:
    low, high = _limits(variant, step)
    firsts, row = variant.alike(step.inputs)
    lowest, highest = low[firsts], high[firsts]
    np.minimum.at(lowest, row, low)
    np.maximum.at(highest, row, high)
    sizes = highest - lowest + 1
    if sizes.sum() > budget:
        return None
    zero = np.cumsum(sizes) - sizes - lowest  # where the number 0 would lie in the table
    numbers = np.arange(sizes.sum()) - np.repeat(zero, sizes)
    table = _follow(variant, step, np.repeat(firsts, sizes), numbers, effort, budget)
    start, end = zero[row] + low, zero[row] + high + 1

    def total(array: Array) -> Array:
        sums = np.concatenate([[0], np.cumsum(array)])
        result: Array = sums[end] - sums[start]
        return result

    sampled = total(table.sampled) > 0 if table.sampled.any() else np.zeros(variant.size, bool)
    return Means(total(table.values) / (end - start), sampled)


def _by_stretches(variant: Variant, step: _Step, effort: Effort, budget: int) -> Means | None:
    firsts, row = variant.alike(variant.given)
    low, high = (limit[firsts] for limit in _limits(variant, step))
    cuts = [np.clip(_each(variant, at)[firsts] + offset, low, high + 1) for at, offset in step.cuts or ()]
    edges = np.sort(np.stack([low, *cuts, high + 1], axis=1))
    widths = np.diff(edges)
    rows, stretches = np.nonzero(widths)
    if len(rows) > budget:
        return None
    table = _follow(variant, step, firsts[rows], edges[rows, stretches], effort, budget)
    values = np.bincount(rows, table.values * widths[rows, stretches]) / (high - low + 1)
    return Means(values[row], np.bincount(rows, table.sampled)[row] > 0)


def _follow(variant: Variant, step: _Step, origins: Array, numbers: Array, effort: Effort, budget: int) -> Means:
    """The mean of the rest, for pairs of an origin and a number drawn."""
    parts = []
    for start in range(0, len(origins), CHUNK):
        some = origins[start : start + CHUNK]
        given = variant.given_at(some, step.inputs) | {step.number: numbers[start : start + CHUNK]}
        parts.append(means(step.rest, given, some.shape, effort, budget * len(some) // len(origins)))
    return Means(*map(np.concatenate, zip(*parts, strict=True)))


def _limits(variant: Variant, step: _Step) -> tuple[Array, Array]:
    """They can cross for an origin that does not use the draw."""
    low, high = (_each(variant, limit) for limit in step.draw.args)
    return low, np.maximum(low, high)


def _each(variant: Variant, value: Value) -> Array:
    return np.broadcast_to(variant.given[value] if isinstance(value, Term) else value, variant.size)
