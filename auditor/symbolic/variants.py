"""Work out all that is not random in a graph, for many origins at once, and sort the origins by what is left.

What is left for an origin is a small graph of draws and inputs: the branches that it does not take are gone, and so
is everything that only they read. That is what lets most origins share their result.
"""

from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from auditor.symbolic.arithmetic import less
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import replaced
from auditor.symbolic.outcomes import distinct
from auditor.symbolic.terms import Array, Chance, Column, Draw, Formula, Input, Select, Term, Value, graph

Given = Mapping[Term, Value]  # for each column and input: a number, or an array that broadcasts to the origins
Shape = tuple[int, ...]

_REWRITING = 3  # times as dear as working a term out
_PER_VARIANT = 30  # in terms


class Variant(NamedTuple):
    origins: Array | slice  # flat positions
    size: int
    value: Value  # a number, an input, or a graph with draws
    given: dict[Term, Value]  # for its inputs: a number, or one for each origin

    def alike(self, inputs: Iterable[Term]) -> tuple[Array, Array]:
        """One origin for each distinct set of these inputs, and which of those sets each origin has."""
        return distinct([self.given[name] for name in inputs if np.ndim(self.given[name])], self.size)

    def given_at(self, origins: Array, inputs: Iterable[Term]) -> dict[Term, Value]:
        return {name: value[origins] if np.ndim(value := self.given[name]) else value for name in inputs}


def variants(value: Value, given: Given, shape: Shape, effort: Effort) -> Iterator[Variant]:
    size = int(np.prod(shape))
    if not isinstance(value, Term):
        yield Variant(slice(None), size, value, {})
        return
    plan = _plan(value)
    effort.spend(plan.open_size, size)
    known = plan.work_out(given, effort)
    choices = plan.choices(known)
    open_choices = {name: _flat(taken, shape) for name, taken in choices.items() if np.ndim(taken)}
    firsts, numbers = distinct(list(open_choices.values()), size) if open_choices else ([0], None)
    for number, first in enumerate(firsts):
        origins = np.flatnonzero(numbers == number) if len(firsts) > 1 else slice(None)
        made = choices | {name: taken[first] for name, taken in open_choices.items()}
        way = tuple((name, int(taken)) for name, taken in made.items())
        effort.spend(_PER_VARIANT)
        effort.spend_once((value, way), plan.open_size * _REWRITING if way else 0)
        rest, inputs = plan.rest(way)
        own = {name: _flat(x, shape)[origins] if np.ndim(x := known[name.label]) else x for name in inputs}
        count = size if isinstance(origins, slice) else len(origins)
        if isinstance(rest, Term) and not _plan(rest).is_settled:
            # A term that was random only by a branch that is not taken can now be worked out, and may be a choice.
            for inner in variants(rest, own, (count,), effort):
                yield inner._replace(origins=inner.origins if isinstance(origins, slice) else origins[inner.origins])
        else:
            yield Variant(origins, count, rest, own)


def _flat(array: Array, shape: Shape) -> Array:
    return (array if array.shape == shape else np.broadcast_to(array, shape)).ravel()


class _Choice(Input):
    """Whether the term `label`, which is not random, holds."""

    __slots__ = ()


class _Plan:
    def __init__(self, value: Term) -> None:
        skeleton: dict[Term, Value] = {}  # the random terms, over inputs that stand for the others
        self._known: list[Term] = []

        def outline(arg: Value) -> Value:
            return skeleton[arg] if arg in skeleton else Input.of(arg) if isinstance(arg, Term) else arg

        for term in graph([value]):
            args = [outline(arg) for arg in term.args]
            if not isinstance(term, Draw | Chance) and not any(arg in skeleton for arg in term.args):
                self._known.append(term)
            elif isinstance(term, Chance):
                skeleton[term] = less(Draw.of(term.label, 0, 99), args[0])
            elif isinstance(term, Select) and term.args[0] not in skeleton:
                skeleton[term] = Select.of(None, _Choice.of(term.args[0]), *args[1:])
            else:
                skeleton[term] = (
                    type(term).of(term.label, *args) if isinstance(term, Formula | Select | Draw) else args[0]
                )
        self._skeleton = outline(value)
        self._from_the_top = graph([self._skeleton])[::-1]
        self.open_size = len(self._from_the_top)
        self.is_settled = all(isinstance(term, Input) for term in self._known) and not any(
            isinstance(term, _Choice) for term in self._from_the_top
        )
        self._rests: dict[tuple[tuple[Term, int], ...], tuple[Value, list[Term]]] = {}

        kept = {term.label for term in self._from_the_top if isinstance(term, Input)}
        last_user = {arg: term for term in self._known for arg in term.args if isinstance(arg, Term)}
        self._spent: dict[Term, list[Term]] = {term: [] for term in self._known}
        for arg, user in last_user.items():
            self._spent[user] += [] if arg in kept else [arg]
        # Truth values stay as they are unless something calculates with them.
        self._numbers = {arg for term in self._known for arg in term.args[type(term) is Select :]}
        self._numbers |= {term.label for term in self._from_the_top if type(term) is Input}

    def work_out(self, given: Given, effort: Effort) -> dict[Term, Value]:
        effort.spend(len(self._known))
        known: dict[Term, Value] = {}
        for term in self._known:
            args = [known[arg] if isinstance(arg, Term) else arg for arg in term.args]
            if type(term) is Select:
                result = np.where(*args) if np.ndim(args[0]) else args[1] if args[0] else args[2]
            elif type(term) is Formula:
                result = term.label(*args)
                if term in self._numbers and getattr(result, "dtype", None) == np.bool_:
                    result = result.astype(np.int64)
            else:
                result = given[term] if isinstance(term, Column | Input) else args[0]
            numbers = getattr(result, "size", 0)  # most terms vary along only some axes
            effort.charge(numbers, held=numbers * len(known))
            known[term] = result
            for spent in self._spent[term]:
                del known[spent]
        return known

    def choices(self, known: Mapping[Term, Value]) -> dict[Term, Value]:
        """For each choice, where it is both reached and true. Those that are never reached are left out."""
        reached: dict[Value, Value] = {self._skeleton: True}

        def reach(arg: Value, where: Value) -> None:
            if isinstance(arg, Term) and where is not False:
                before = reached.get(arg, False)
                reached[arg] = where if before is False or before is where else before | where

        for term in self._from_the_top:
            if term not in reached:
                continue
            where = reached[term]
            if type(term) is Select and type(term.args[0]) is _Choice:
                taken = _truth(known[term.args[0].label])
                parts = where, _both(where, taken), _both(where, taken ^ True)
            else:
                parts = (where,) * len(term.args)
            for arg, part in zip(term.args, parts, strict=True):
                reach(arg, part)
        choices = [term for term in reached if type(term) is _Choice]
        return {choice: _both(reached[choice], _truth(known[choice.label])) for choice in choices}

    def rest(self, made: tuple[tuple[Term, int], ...]) -> tuple[Value, list[Term]]:
        if made not in self._rests:
            [rest] = replaced([self._skeleton], dict(made))
            self._rests[made] = rest, [term for term in graph([rest]) if isinstance(term, Input)]
        return self._rests[made]


def _truth(value: Value) -> Value:
    return value != 0 if np.ndim(value) else bool(value)


def _both(one: Value, other: Value) -> Value:
    return False if one is False or other is False else other if one is True else one if other is True else one & other


_plan = lru_cache(4096)(_Plan)
