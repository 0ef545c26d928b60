"""Work out all that is not random in a graph, for many origins at once, and sort the origins by what is left.

An origin is one set of values for the columns and inputs: one target and facing, say. What is left for it is a small
graph of draws and inputs. The branches that it does not take are gone, and so is everything that only they read.
That is what lets most origins share their result.
"""

import math
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from auditor.symbolic.arrays import distinct, flattened, is_array
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import replaced
from auditor.symbolic.outline import Given, Outline
from auditor.symbolic.terms import Array, Input, Term, Value, graph

Shape = tuple[int, ...]

_REWRITING = 3  # times as dear as working a term out
_PER_WAY = 8  # in terms
_PER_VARIANT = 30
_PASSES_TO_SORT = 8
_MANY_WAYS = 16
_LONG_LOOP = 100  # draws


class Variant(NamedTuple):
    origins: Array | slice  # flat positions
    size: int
    value: Value  # a number, an input, or a graph with draws
    given: dict[Term, Value]  # for its inputs: a number, or one for each origin

    def alike(self, inputs: Iterable[Term], effort: Effort) -> tuple[Array, Array]:
        """One origin for each distinct set of these inputs, and which of those sets each origin has."""
        arrays = [self.given[name] for name in inputs if is_array(self.given[name])]
        effort.spend(len(arrays), self.size * _PASSES_TO_SORT)
        return distinct(arrays, self.size)

    def given_at(self, origins: Array, inputs: Iterable[Term]) -> dict[Term, Value]:
        return {name: _at(self.given[name], origins) for name in inputs}


class _Rest(NamedTuple):
    """What is left of an outline once its choices are made."""

    value: Value
    inputs: tuple[Term, ...]


def variants(value: Value, given: Given, shape: Shape, effort: Effort) -> Iterator[Variant]:
    size = math.prod(shape)
    if not isinstance(value, Term):
        yield Variant(slice(None), size, value, {})
        return
    outline = effort.once(Outline, value)
    known = outline.work_out(given, effort)
    flat: dict[Term, Value] = {}
    for rest, origins in _rests(outline, outline.choices(known, effort), shape, effort):
        count = size if isinstance(origins, slice) else len(origins)
        effort.spend(_PER_VARIANT + len(rest.inputs), count)
        flat |= {name: flattened(known[name.label], shape) for name in rest.inputs if name not in flat}
        own = {name: _at(flat[name], origins) for name in rest.inputs}
        is_rewritten = isinstance(rest.value, Term) and rest.value is not outline.value
        if not is_rewritten or effort.once(Outline, rest.value).is_settled:
            yield Variant(origins, count, rest.value, own)
            continue
        # A term that was random only by a branch that is not taken can now be worked out, and may be a choice.
        for inner in variants(rest.value, own, (count,), effort):
            yield inner if isinstance(origins, slice) else inner._replace(origins=origins[inner.origins])


def _rests(
    outline: Outline, choices: Mapping[Term, Value], shape: Shape, effort: Effort
) -> Iterator[tuple[_Rest, Array | slice]]:
    """Each distinct rest, with its origins. Many ways through the choices leave the same one."""
    size = math.prod(shape)
    always = frozenset(choice for choice, taken in choices.items() if taken is True)
    sometimes = {choice: flattened(taken, shape) for choice, taken in choices.items() if is_array(taken)}
    if not sometimes:
        yield effort.once(_rest, outline, always), slice(None)
        return
    effort.spend(len(sometimes), size)
    firsts, way_of_origin = distinct(list(sometimes.values()), size)
    if len(firsts) > _MANY_WAYS and outline.draws > _LONG_LOOP:
        # Each number of rounds would have a long rest of its own. It is quicker to go through the loop once for all.
        yield _Rest(outline.value, outline.inputs), slice(None)
        return
    effort.spend(len(firsts) * _PER_WAY, len(sometimes) * _PER_WAY)
    numbers: dict[_Rest, int] = {}
    rest_of_way = []
    for way in np.array([taken[firsts] for taken in sometimes.values()]).T.tolist():
        made = always.union([choice for choice, taken in zip(sometimes, way, strict=True) if taken])
        rest_of_way.append(numbers.setdefault(effort.once(_rest, outline, made), len(numbers)))
    effort.spend(len(numbers), size)
    rest_of_origin = np.array(rest_of_way)[way_of_origin]
    for rest, number in numbers.items():
        yield rest, np.flatnonzero(rest_of_origin == number) if len(numbers) > 1 else slice(None)


def _rest(outline: Outline, made: frozenset[Term], effort: Effort) -> _Rest:
    """`made` has the choices that hold."""
    effort.spend(outline.size * _REWRITING)
    [value] = replaced([outline.value], {choice: int(choice in made) for choice in outline.all_choices})
    return _Rest(value, tuple(term for term in graph([value]) if isinstance(term, Input)))


def _at(value: Value, origins: Array | slice) -> Value:
    return value[origins] if is_array(value) else value
