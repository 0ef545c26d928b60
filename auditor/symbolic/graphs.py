"""Questions about a graph of terms, and ways to rewrite one. Graphs can be very deep, so nothing here recurses."""

import math
import operator
from collections.abc import Hashable, Iterable, Mapping, Sequence

import numpy as np

from auditor.symbolic.arithmetic import both, either
from auditor.symbolic.effort import Effort
from auditor.symbolic.terms import (
    Array,
    Chance,
    Column,
    Draw,
    Formula,
    Guess,
    Input,
    Select,
    Term,
    Value,
    column,
    graph,
    rebuilt,
    select,
)

_MOST_COMBINATIONS = 4_000_000
_PER_STEP = 8  # in terms
_PASSES_TO_SORT = 40


def replaced(values: Sequence[Value], replacements: Mapping[Term, Value]) -> list[Value]:
    """The values with some terms replaced, and worked out as far as is then possible."""
    done = dict(replacements)
    stack = [value for value in values if isinstance(value, Term)]
    while stack:
        term = stack[-1]
        if term in done:
            stack.pop()
            continue
        args = term.args
        if type(term) is Select:  # a branch that is no longer taken is not visited
            if args[0] not in done:
                stack.append(args[0])
                continue
            if not isinstance(done[args[0]], Term):
                args = (args[1] if done[args[0]] else args[2],)
        waiting = [arg for arg in args if isinstance(arg, Term) and arg not in done]
        if waiting:
            stack += waiting
        else:
            done[term] = rebuilt(term, tuple([done[arg] if isinstance(arg, Term) else arg for arg in args]))
    return [done[value] if isinstance(value, Term) else value for value in values]


def leaves(values: Iterable[Value]) -> list[Term]:
    """The columns and inputs that the values depend on."""
    return [term for term in graph(values) if isinstance(term, Column | Input)]


def possible_values(value: Value, effort: Effort | None = None) -> Array | None:
    """Sorted numbers among which a number always is, or None if there are too many to list."""
    found: dict[Term, Array | None] = {}
    for term in graph([value], conditions=False):
        args = term.args[1:] if isinstance(term, Select) else term.args
        arguments = [found[arg] if isinstance(arg, Term) else np.array([arg]) for arg in args]
        found[term] = _possible(term, arguments, effort or Effort())
    return found[value] if isinstance(value, Term) else np.array([value])


def _possible(term: Term, arguments: list[Array | None], effort: Effort) -> Array | None:
    effort.spend(_PER_STEP)
    if isinstance(term, Chance):
        return np.arange(2)
    args = [arg for arg in arguments if arg is not None]
    if len(args) < len(arguments):
        return None
    if isinstance(term, Column):
        return np.unique(term.values)
    if not args:
        return None
    if isinstance(term, Draw | Input):
        low, high = args[0][0], args[1][-1]
        return np.arange(low, max(low, high) + 1) if high - low < _MOST_COMBINATIONS else None
    if not isinstance(term, Formula):
        effort.charge(sum(map(len, args)) * _PASSES_TO_SORT)
        return np.unique(np.concatenate(args))
    if (combinations := math.prod(map(len, args))) > _MOST_COMBINATIONS:
        return None
    effort.charge(combinations * _PASSES_TO_SORT)
    return np.unique(term.label(*np.meshgrid(*args)) * 1)


def guessed(values: Sequence[Value]) -> dict[str, Value]:
    """For each unsupported operation, the condition under which the guess at its result reaches one of the values."""
    terms = graph(values)
    names = sorted({term.label for term in terms if isinstance(term, Guess)})
    return {name: _reaches(name, terms, values) for name in names}


def _reaches(name: str, terms: list[Term], values: Sequence[Value]) -> Value:
    reached: dict[Term, Value] = {}

    def any_of(args: Iterable[Value]) -> Value:
        result = 0
        for arg in args:
            if isinstance(arg, Term):
                result = either(result, reached[arg])
        return result

    for term in terms:
        if isinstance(term, Guess) and term.label == name:
            reached[term] = 1
        elif isinstance(term, Select):
            condition, then, otherwise = term.args
            reached[term] = either(reached[condition], select(condition, any_of([then]), any_of([otherwise])))
        else:
            reached[term] = any_of(term.args)
    return any_of(values)


def may_hold(condition: Value, axis: Hashable) -> Value:
    """A column or a number that is 0 where the condition is false, whatever the draws and the other axes bring."""
    may: dict[Term, tuple[Value, Value]] = {}  # be true, and be false

    def of(value: Value) -> tuple[Value, Value]:
        return may[value] if isinstance(value, Term) else (int(bool(value)), int(not value))

    for term in graph([condition]):
        if isinstance(term, Column) and term.label == axis:
            may[term] = column(axis, term.values != 0), column(axis, term.values == 0)
        elif isinstance(term, Column):
            may[term] = 1, int(not term.values.all())
        elif isinstance(term, Select):
            (taken, not_taken), then, otherwise = map(of, term.args)
            true, false = (either(both(taken, a), both(not_taken, b)) for a, b in zip(then, otherwise, strict=True))
            may[term] = true, false
        elif term.label is operator.eq and term.args[1] == 0:
            false, true = of(term.args[0])
            may[term] = true, false
        else:
            may[term] = 1, 1
    return of(condition)[0]
