"""Call a function that needs known values with terms: once for each value that they can have."""

from collections.abc import Callable, Sequence
from itertools import repeat, zip_longest

import numpy as np

from auditor.symbolic.arithmetic import less
from auditor.symbolic.arrays import distinct
from auditor.symbolic.effort import Effort
from auditor.symbolic.graphs import possible_values
from auditor.symbolic.terms import Array, Column, Guess, Select, Term, Value, as_array, column, graph, select

Branch = Callable[[Value, Callable[[], Value], Callable[[], Value]], Value]

_PER_CASE = 20  # in terms
_PER_CALL = 600  # of a plain function, in units of effort
MOST_CASES = 2_000
TOO_MANY_CASES = "an operation whose argument can have too many values"


def merge(condition: Value, then: Value, otherwise: Value) -> Value:
    """`select`, also for tuples (positions, several results) and lists, in which None is no member."""
    if then is not otherwise and isinstance(then, tuple | list) and type(then) in (tuple, list):
        return type(then)(merge(condition, a, b) for a, b in zip_longest(then, otherwise or ()))
    return select(condition, then, otherwise)


def for_each_value(
    function: Callable[..., Value], args: Sequence[Value], branch: Branch, effort: Effort, is_pure: bool
) -> Value:
    """`function(*args)`. A pure one is mapped over columns of one axis, with no need to branch."""
    unknown = [arg for arg in args if isinstance(arg, Term)]
    if not unknown:
        return function(*args)
    if is_pure and all(isinstance(arg, Column) and arg.label == unknown[0].label for arg in unknown):
        return effort.once(_mapped, function, tuple(args))
    term = min(unknown, key=_cost_of_splitting) if len(unknown) > 1 else unknown[0]

    def given(value: Value) -> Value:
        effort.spend(_PER_CASE)
        return for_each_value(function, [value if arg is term else arg for arg in args], branch, effort, is_pure)

    return _split(term, given, branch, effort)


def _mapped(function: Callable[..., Value], args: tuple[Value, ...], effort: Effort) -> Value:
    """It is called once for each distinct set of arguments."""
    columns = [arg for arg in args if isinstance(arg, Column)]
    firsts, picks = columns[0].distinct()
    if len(columns) > 1:
        firsts, picks = distinct([each.distinct()[1] for each in columns], len(picks))
    effort.spend(_PER_CASE)
    effort.charge(len(firsts) * _PER_CALL)
    lists = [arg.values[firsts].tolist() if isinstance(arg, Column) else repeat(arg) for arg in args]
    return _gather(columns[0].label, list(map(function, *lists)), picks)


def _gather(axis: Value, results: Sequence[Value], picks: Array) -> Value:
    kind = type(results[0])
    if kind is tuple or kind is list:
        return kind(_gather(axis, each, picks) for each in zip_longest(*results))
    return column(axis, as_array(results)[picks])


def _cost_of_splitting(term: Term) -> int:
    """Columns come last, as they may not need to be split at all."""
    return len(_members(term)[0]) if isinstance(term, Column) else 0


def _members(term: Column) -> tuple[list[Value], Array]:
    """The values that are not equal, in the order in which they come, and which of them each member has."""
    firsts, picks = term.distinct()
    numbers: dict[Value, int] = {}
    renumbered = np.empty(len(firsts), np.int64)
    for pick in np.argsort(firsts).tolist():
        renumbered[pick] = numbers.setdefault(term.values.item(firsts[pick]), len(numbers))
    return list(numbers), renumbered[picks]


def _split(term: Term, given: Callable[[Value], Value], branch: Branch, effort: Effort) -> Value:
    if isinstance(term, Column):
        members, picks = _members(term)
        return _bisect(column(term.label, picks), range(len(members)), lambda pick: given(members[pick]), branch)
    if not term.numeric:
        return for_each_pointee(term, given, branch)
    numbers = possible_values(term, effort)
    if numbers is None or len(numbers) > MOST_CASES:
        return doubted(TOO_MANY_CASES, given(0))
    result = _bisect(term, numbers.tolist(), given, branch)
    for guess in graph([term]):  # with another value than the guess, there could have been other cases
        if isinstance(guess, Guess):
            result = doubted(guess.label, result)
    return result


def for_each_pointee(pointer: Term, given: Callable[[Value], Value], branch: Branch) -> Value:
    """`given(object)` for each object that the pointer can be. A column of rules counts as one object."""
    objects: dict[Value, int] = {}
    picks: dict[Term, Value] = {}
    guesses = []

    def pick(value: Value) -> Value:
        return picks[value] if isinstance(value, Select | Guess) else objects.setdefault(value, len(objects))

    for term in graph([pointer], conditions=False):
        if isinstance(term, Select):
            picks[term] = select(term.args[0], pick(term.args[1]), pick(term.args[2]))
        elif isinstance(term, Guess):
            picks[term] = pick(term.args[0])
            guesses.append(term.label)
    number, members = pick(pointer), list(objects)
    result = _bisect(number, range(len(members)), lambda index: given(members[index]), branch)
    for name in guesses:
        result = doubted(name, result)
    return result


def _bisect(number: Value, choices: Sequence[int], given: Callable[[int], Value], branch: Branch) -> Value:
    if len(choices) == 1:
        return given(choices[0])
    middle = len(choices) // 2
    return branch(
        less(number, choices[middle]),
        lambda: _bisect(number, choices[:middle], given, branch),
        lambda: _bisect(number, choices[middle:], given, branch),
    )


def doubted(operation: str, result: Value) -> Value:
    """A result that rests on a guess."""
    if isinstance(result, tuple | list) and type(result) in (tuple, list):
        return type(result)(doubted(operation, each) for each in result)
    return Guess.of(operation, result)
