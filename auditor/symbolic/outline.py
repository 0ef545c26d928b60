"""A graph in two parts: the terms that no draw reaches, and an outline of the others."""

from collections.abc import Mapping

import numpy as np

from auditor.symbolic.arithmetic import less
from auditor.symbolic.arrays import is_array
from auditor.symbolic.effort import Effort
from auditor.symbolic.terms import Chance, Column, Draw, Formula, Guess, Input, Select, Term, Value, graph

Given = Mapping[Term, Value]  # for each column and input: a number, or an array that broadcasts to the origins

_OUTLINING = 5  # times as dear as working a term out
_PASSES = 4  # over an array, for an average term


class _Choice(Input):
    """Whether the term `label`, which is not random, holds."""

    __slots__ = ()


class Outline:
    """In `value`, an input stands for each term that is not random. Its label is that term."""

    def __init__(self, value: Term, effort: Effort) -> None:
        terms = graph([value])
        effort.spend(len(terms) * _OUTLINING)
        outlined: dict[Term, Value] = {}
        self._known: list[Term] = []
        for term in terms:
            if isinstance(term, Draw | Chance) or any(arg in outlined for arg in term.args):
                outlined[term] = _outlined(term, outlined)
            else:
                self._known.append(term)
        self.value = outlined[value] if value in outlined else Input.of(value)
        self._from_the_top = graph([self.value])[::-1]
        self.size = len(self._from_the_top)
        self.draws = sum(isinstance(term, Draw) for term in self._from_the_top)
        self.inputs = tuple(term for term in self._from_the_top if isinstance(term, Input))
        self.all_choices = [term for term in self.inputs if type(term) is _Choice]
        self.is_settled = not self.all_choices and all(isinstance(term, Input) for term in self._known)

        read = {term.label for term in self.inputs}
        last_user = {arg: term for term in self._known for arg in term.args if isinstance(arg, Term)}
        self._unneeded_after: dict[Term, list[Term]] = {}
        for arg, user in last_user.items():
            if arg not in read:
                self._unneeded_after.setdefault(user, []).append(arg)
        # Truth values stay as they are unless something calculates with them.
        self._numbers = {term.label for term in self.inputs if type(term) is Input}
        for term in self._known:
            self._numbers.update(term.args[1:] if type(term) is Select else term.args)

    def work_out(self, given: Given, effort: Effort) -> dict[Term, Value]:
        """The terms that are not random, as far as the outline reads them."""
        effort.spend(len(self._known))
        known: dict[Term, Value] = {}
        for term in self._known:
            kind = type(term)
            if kind is Column or isinstance(term, Input):
                known[term] = given[term]
                continue
            args = [known[arg] if isinstance(arg, Term) else arg for arg in term.args]
            if kind is Formula:
                result = term.label(*args)
                if term in self._numbers and getattr(result, "dtype", None) == np.bool_:
                    result = result.astype(np.int64)
            else:
                result = _chosen(*args) if kind is Select else args[0]
            if is_array(result):  # most terms vary along only some axes
                effort.charge(result.size * _PASSES, held=result.size * len(known))
            known[term] = result
            for unneeded in self._unneeded_after.get(term, ()):
                del known[unneeded]
        return known

    def choices(self, known: Mapping[Term, Value], effort: Effort) -> dict[Term, Value]:
        """For each choice, where it is both reached and true. Those that are never reached are left out."""
        if not self.all_choices:
            return {}
        effort.spend(self.size)
        reached: dict[Value, Value] = {self.value: True}

        def reach(arg: Value, where: Value) -> None:
            if where is not False and isinstance(arg, Term):
                reached[arg] = _either(reached.get(arg, False), where)

        for term in self._from_the_top:
            if (where := reached.get(term)) is None:
                continue
            if type(term) is Select and type(term.args[0]) is _Choice:
                choice, then, otherwise = term.args
                taken = _truth(known[choice.label])
                reach(choice, where)
                reach(then, _both(where, taken))
                reach(otherwise, _both(where, taken ^ True))
            else:
                for arg in term.args:
                    reach(arg, where)
        met = [choice for choice in self.all_choices if choice in reached]
        return {choice: _both(reached[choice], _truth(known[choice.label])) for choice in met}


def _outlined(term: Term, outlined: Mapping[Term, Value]) -> Value:
    args = [Input.of(arg) if isinstance(arg, Term) and arg not in outlined else arg for arg in term.args]
    args = [outlined.get(old, new) for old, new in zip(term.args, args, strict=True)]
    if isinstance(term, Chance):
        return less(Draw.of(term.label, 0, 99), args[0])
    if isinstance(term, Guess):
        return args[0]
    if isinstance(term, Select) and term.args[0] not in outlined:
        args[0] = _Choice.of(term.args[0])
    return type(term).of(term.label, *args)


def _chosen(condition: Value, then: Value, otherwise: Value) -> Value:
    if is_array(condition):
        return np.where(condition, then, otherwise)
    return then if condition else otherwise


# A truth value is True, False, or an array that has both. Most are plain, and then cost nothing.


def _truth(value: Value) -> Value:
    if not is_array(value):
        return bool(value)
    count = np.count_nonzero(value)
    return value != 0 if 0 < count < value.size else bool(count)


def _both(one: Value, other: Value) -> Value:
    if one is False or other is True:
        return one
    if one is True or other is False:
        return other
    return one & other


def _either(one: Value, other: Value) -> Value:
    if one is True or other is False or one is other:
        return one
    if one is False or other is True:
        return other
    return one | other
