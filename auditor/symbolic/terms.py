"""Values that are not known yet: they depend on a random draw, or on which attack or target is meant.

Scripts and the damage formula run once over terms and leave a graph of them behind, which `means` and `outcomes` turn
into numbers. Whatever the graph of a result does not contain cannot have changed that result.

Equal terms are the same object, so a term is a cheap key for a cache.
"""

import operator
from collections.abc import Callable, Hashable, Iterable, Sequence
from itertools import repeat
from typing import Any, TypeAlias
from weakref import WeakValueDictionary

import numpy as np
from numpy.typing import NDArray

Value: TypeAlias = Any  # whatever a script variable holds (an int, a text, a rule, a Thing, None), or a Term for one
Array: TypeAlias = NDArray[Any]
Operation: TypeAlias = Callable[..., Any]  # takes plain numbers and NumPy arrays alike

COMPARISONS = frozenset((operator.eq, operator.ne, operator.lt, operator.le, operator.gt, operator.ge))

# Only a way to find a term that somebody still holds. It keeps none alive, and a term never changes.
_interned: WeakValueDictionary[object, "Term"] = WeakValueDictionary()


class Term:
    __slots__ = ("__weakref__", "args", "label", "numeric")

    def __init__(self, label: Any, args: tuple[Value, ...]) -> None:
        self.label = label
        self.args = args
        self.numeric: bool = all(map(is_number, args))  # or else it stands for a pointer or a text

    def __bool__(self) -> bool:
        raise TypeError("a term has no truth value yet: use select()")

    @classmethod
    def of(cls, label: Hashable, *args: Value) -> "Term":
        key = (cls.__name__, label, *map(_identity, args))
        term = _interned.get(key)
        if term is None:
            term = _interned[key] = cls(label, args)
        return term


def _identity(arg: Value) -> Hashable:
    """An object counts by its address, which the term itself keeps in use. A key that held it might never be freed."""
    return arg if arg is None or isinstance(arg, (int, float, str)) else (id(arg),)


class Formula(Term):
    """The operation `label`, applied to `args`."""

    __slots__ = ()


class Select(Term):
    """`args[1]` where `args[0]` is not 0, else `args[2]`."""

    __slots__ = ()


class Draw(Term):
    """A whole number from `args[0]` to `args[1]`, each as likely as the next. `label` tells draws apart."""

    __slots__ = ()


class Chance(Term):
    """1 with a chance of `args[0]` percent, else 0. `label` tells draws apart."""

    __slots__ = ()


class Input(Term):
    """A whole number named `label` that is supplied later. `args`, if any, are its limits."""

    __slots__ = ()


class Guess(Term):
    """`args[0]`, standing in for the result of the unsupported operation `label`."""

    __slots__ = ()


class Column(Term):
    """One of `values` for each member of the axis `label`: each attack, say, or each target."""

    __slots__ = ("_distinct", "values")

    def __init__(self, axis: Hashable, values: Array) -> None:
        super().__init__(axis, ())
        self.values = values
        self.numeric = values.dtype != object
        self._distinct: tuple[Array, Array] | None = None

    def distinct(self) -> tuple[Array, Array]:
        """One member for each distinct number or object, and which of those each member has."""
        if self._distinct is None:
            keys = self.values if self.numeric else np.frombuffer(self.values.tobytes(), np.intp)  # their addresses
            _, firsts, picks = np.unique(keys, return_index=True, return_inverse=True)
            self._distinct = firsts, picks
        return self._distinct


def is_number(value: Value) -> bool:
    return value.numeric if isinstance(value, Term) else isinstance(value, int | float)


def column(axis: Hashable, values: Array | Sequence[Value]) -> Value:
    """A column, or the plain value if all members agree."""
    array = values if isinstance(values, np.ndarray) else as_array(values)
    if array.dtype == object:
        if all(map(operator.is_, array, repeat(array[0]))):
            return array[0]
    else:
        array = array.astype(np.float64 if array.dtype.kind == "f" else np.int64, copy=False)
        if (array == array[0]).all():
            return array[0].item()
    key = (axis, array.dtype.kind, array.tobytes())
    term = _interned.get(key)
    if term is None:
        term = _interned[key] = Column(axis, array)
    return term


def as_array(values: Sequence[Value]) -> Array:
    if all(issubclass(kind, int | float) for kind in set(map(type, values))):
        return np.array(values)
    return np.fromiter(values, dtype=object, count=len(values))


def apply(operation: Operation, *args: Value) -> Value:
    """`operation(*args)` for numbers: at once if they are known, else as a term."""
    axis = None
    for arg in args:
        if isinstance(arg, Term):
            if type(arg) is not Column or axis not in (None, arg.label):
                return Formula.of(operation, *args)
            axis = arg.label
    if axis is None:
        result = operation(*args)
        result = result.item() if isinstance(result, np.generic | np.ndarray) else result
        return int(result) if isinstance(result, bool) else result
    return column(axis, np.atleast_1d(operation(*(arg.values if isinstance(arg, Column) else arg for arg in args))))


def select(condition: Value, then: Value, otherwise: Value) -> Value:
    """`then` where `condition` is not 0, else `otherwise`. These two may be values of any kind."""
    if not isinstance(condition, Term):
        return then if condition else otherwise
    if type(then) is Select and then.args[0] is condition:
        then = then.args[1]
    if type(otherwise) is Select and otherwise.args[0] is condition:
        otherwise = otherwise.args[2]
    if then is otherwise or (isinstance(then, int | float | str) and then == otherwise):
        return then
    if type(condition) is Column and all(_is_number_along(condition.label, each) for each in (then, otherwise)):
        return apply(np.where, condition, then, otherwise)
    return Select.of(None, condition, then, otherwise)


def _is_number_along(axis: Hashable, value: Value) -> bool:
    if type(value) is Column:
        return value.numeric and value.label == axis
    return isinstance(value, int | float)


def rebuilt(term: Term, args: tuple[Value, ...]) -> Value:
    """The term with other arguments, worked out if they allow it. A `Select` may be given just the branch taken."""
    kind = type(term)
    if args == term.args:
        return term
    if kind is Formula:
        return apply(term.label, *args)
    if kind is Select:
        return args[0] if len(args) == 1 else select(*args)
    if kind is Draw and args[0] == args[1]:
        return args[0]
    if kind is Chance and not isinstance(args[0], Term) and not 0 < args[0] < 100:
        return int(args[0] > 0)
    return kind.of(term.label, *args)


def graph(values: Iterable[Value], conditions: bool = True) -> list[Term]:
    """Every term that the values are made of, each after its arguments; with or without those that only choose."""
    ordered: dict[Term, None] = {}
    seen: set[Term] = set()
    stack = [(value, False) for value in reversed(list(values)) if isinstance(value, Term)]
    while stack:
        term, expanded = stack.pop()
        if expanded:
            ordered[term] = None
        elif term not in seen:
            seen.add(term)
            stack.append((term, True))
            args = term.args if conditions or type(term) is not Select else term.args[1:]
            stack += [(arg, False) for arg in args[::-1] if isinstance(arg, Term)]
    return list(ordered)


def random_terms(terms: Iterable[Term]) -> set[Term]:
    """Those of a graph that are draws, or depend on one."""
    random: set[Term] = set()
    for term in terms:
        if isinstance(term, Draw | Chance) or not random.isdisjoint(term.args):
            random.add(term)
    return random
