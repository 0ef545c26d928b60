"""The mean of a value over its draws, for many origins at once.

Draws are taken out one at a time. Origins that differ only in the limits of a draw share one table of what follows
from each number, and prefix sums give each its mean. A draw that is only compared needs one number from each stretch
between its thresholds. What is too much even so is left to `outcomes`, which may sample.
"""

import math
from typing import NamedTuple

import numpy as np

from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import leaves, replaced
from auditor.symbolic.outcomes import outcomes
from auditor.symbolic.outline import Given
from auditor.symbolic.terms import COMPARISONS, Array, Draw, Input, Term, Value, graph
from auditor.symbolic.variants import Shape, Variant, variants

CHUNK = 32_768  # origins for one call: their arrays stay in the processor's cache
_MOST_ROWS = 4_000_000  # in the table for each draw of one call
_MOST_DRAWS = 8  # each can double the number of variants
_PASSES_PER_STEP = 40  # over the origins, to take one draw out
_PLANNING = 6  # times as dear as working a term out
_SAMPLED_SHARE = 8  # a sample is this much smaller than the largest enumeration


class Means(NamedTuple):
    values: Array
    sampled: Array


def means(value: Value, given: Given, shape: Shape, effort: Effort | None = None, budget: int = _MOST_ROWS) -> Means:
    """Both arrays are flat."""
    size, effort = math.prod(shape), effort or Effort()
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
    edges: list[tuple[Value, int]] | None  # each stretch starts at a threshold plus 0 or 1


def _first_step(value: Term, effort: Effort) -> _Step | None:
    """None if there are too many draws. One that is only compared goes first: it is cheap, and settles branches."""
    terms = graph([value])
    effort.spend(len(terms) * _PLANNING)
    users: dict[Term, list[Term]] = {term: [] for term in terms if isinstance(term, Draw)}
    if len(users) > _MOST_DRAWS:
        return None
    for term in terms:
        for draw in users.keys() & set(term.args):
            users[draw].append(term)
    ready = [draw for draw in users if all(isinstance(limit, Input | int) for limit in draw.args)]
    compared = [draw for draw in ready if users[draw] and all(map(_is_threshold, users[draw]))]
    draw = (compared or list(users))[0]
    number = Input.of(draw)
    [rest] = replaced([value], {draw: number})
    edges = [edge for user in users[draw] for edge in _edges(user, draw)] if compared else None
    return _Step(draw, number, rest, [leaf for leaf in leaves([rest]) if leaf is not number], edges)


def _is_threshold(term: Term) -> bool:
    fixed = [arg for arg in term.args if isinstance(arg, Input | int)]
    return term.label in COMPARISONS and len(fixed) == 1


def _edges(comparison: Term, draw: Term) -> list[tuple[Value, int]]:
    """Where the answer changes: at the threshold, just after it, or both."""
    below, at, above = (comparison.label(*(n if arg is draw else 0 for arg in comparison.args)) for n in (-1, 0, 1))
    threshold = next(arg for arg in comparison.args if arg is not draw)
    return [(threshold, offset) for offset, changes in enumerate((below != at, at != above)) if changes]


def _over_first_draw(variant: Variant, effort: Effort, budget: int) -> Means:
    effort.spend(_PASSES_PER_STEP, variant.size)
    if step := effort.once(_first_step, variant.value):
        method = _by_prefix_sums if step.edges is None else _by_stretches
        if exact := method(variant, step, effort, budget):
            return exact
    return _by_outcomes(variant, effort, budget)


def _by_outcomes(variant: Variant, effort: Effort, budget: int) -> Means:
    """This is dear, so each mean is kept for the next call that has the same inputs."""
    firsts, row = variant.alike(variant.given, effort)
    effort.spend(len(firsts), len(variant.given) * _PASSES_PER_STEP)
    given = {name: _each(variant, name)[firsts] for name in variant.given}
    keys = [inputs.tobytes() for inputs in np.column_stack([np.zeros(len(firsts)), *given.values()])]
    found: dict[bytes, tuple[float, bool]] = effort.kept.setdefault((_by_outcomes, variant.value), {})
    if new := [at for at, key in enumerate(keys) if key not in found]:
        given = {name: values[new] for name, values in given.items()}
        listed = outcomes([variant.value], given, len(new), budget // _SAMPLED_SHARE, effort)
        values = np.bincount(listed.origin, listed.weight * listed.values[0])
        found.update(zip([keys[at] for at in new], zip(values, listed.sampled, strict=True), strict=True))
    return Means(*(np.array(column)[row] for column in zip(*map(found.__getitem__, keys), strict=True)))


def _by_prefix_sums(variant: Variant, step: _Step, effort: Effort, budget: int) -> Means | None:
    low, high = _limits(variant, step)
    firsts, row = variant.alike(step.inputs, effort)
    lowest, highest = low[firsts], high[firsts]
    np.minimum.at(lowest, row, low)
    np.maximum.at(highest, row, high)
    sizes = highest - lowest + 1
    if sizes.sum() > budget:
        return None
    effort.charge(int(sizes.sum()) * _PASSES_PER_STEP)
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
    firsts, row = variant.alike(variant.given, effort)
    low, high = (limit[firsts] for limit in _limits(variant, step))
    inner = [np.clip(_each(variant, at)[firsts] + offset, low, high + 1) for at, offset in step.edges or ()]
    edges = np.sort(np.stack([low, *inner, high + 1], axis=1))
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
