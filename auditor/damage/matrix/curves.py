"""The second half of a hit: the mean of a value for each power that may arrive, which is called a curve.

Kinds of attack are worked out together. Most of their targets have the same few terms left, with other numbers in
them, and those that also agree in the numbers share one curve.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from auditor.symbolic.arrays import counting_up, distinct
from auditor.symbolic.effort import Effort, TooMuchWorkError
from auditor.symbolic.graphs import replaced
from auditor.symbolic.means import CHUNK, means
from auditor.symbolic.terms import Array, Draw, Input, Term, Value, graph

_PER_VALUE = 3  # times as dear as working a term out
_PASSES = 10  # over each point of a curve, besides working it out


class _Open(Draw):
    """Stands for a number that is supplied last. It passes for a draw, so that `variants` works nothing out from it."""

    __slots__ = ()


def left_open(name: Hashable) -> Term:
    """In a curve it becomes the input of that name."""
    return _Open.of(name, 0, 1)


POWER = left_open("power")


class Wanted(NamedTuple):
    """Some curves of one value."""

    value: Value
    given: dict[Term, Value]  # for each input: a number, or one for each curve
    lengths: Array  # how many of the powers each curve must cover


@dataclass(frozen=True)
class Curves:
    """They lie end to end."""

    values: Array
    sampled: Array | None  # None if nothing is
    starts: list[Array]  # of the curves of each `Wanted`
    too_heavy: set[Value]  # the values that were too much work, whose curves are 0

    def table(self, starts: Array, width: int) -> Array:
        """By curve and power. Past its end, a curve has any numbers."""
        table: Array = sliding_window_view(self.values, width)[starts]
        return table

    def sampled_table(self, starts: Array, width: int) -> Array | None:
        return None if self.sampled is None else sliding_window_view(self.sampled, width)[starts]


def curves(wanted: Sequence[Wanted], powers: Array, effort: Effort) -> Curves:
    starts: list[Array] = [np.empty(0)] * len(wanted)
    merged: list[tuple[int, Wanted]] = []
    end = 0
    for indexes, together, curve_of in _merged(wanted):
        own_starts = end + np.cumsum(together.lengths) - together.lengths
        for index, numbers in zip(indexes, curve_of, strict=True):
            starts[index] = own_starts[numbers]
        merged.append((end, together))
        end += int(together.lengths.sum())

    values, sampled = np.zeros(end + len(powers)), np.zeros(end + len(powers), bool)
    too_heavy = set()
    # The light ones first: what they leave of the budget goes to the others.
    merged.sort(key=lambda each: effort.once(_weight, each[1].value) * int(each[1].lengths.sum()))
    for share, (start, together) in zip(effort.shares(len(merged)), merged, strict=True):
        try:
            _work_out(together, powers, values[start:], sampled[start:], share)
        except TooMuchWorkError:
            too_heavy.add(together.value)
    return Curves(values, sampled if sampled.any() else None, starts, too_heavy)


def _merged(wanted: Sequence[Wanted]) -> Iterator[tuple[list[int], Wanted, list[Array]]]:
    """For each value: who wants it, its distinct curves, and which of those each of them wants."""
    by_value: dict[Value, list[int]] = {}
    for index, each in enumerate(wanted):
        by_value.setdefault(each.value, []).append(index)
    for value, indexes in by_value.items():
        parts = [wanted[index] for index in indexes]
        lengths = np.concatenate([part.lengths for part in parts])
        given = {
            name: np.concatenate([np.full(len(part.lengths), part.given[name]) for part in parts])
            for name in parts[0].given
        }
        firsts, curve = distinct(list(given.values()), len(lengths))
        longest = np.zeros(len(firsts), np.int64)
        np.maximum.at(longest, curve, lengths)
        together = Wanted(value, {name: numbers[firsts] for name, numbers in given.items()}, longest)
        yield indexes, together, np.split(curve, np.cumsum([len(part.lengths) for part in parts[:-1]], dtype=int))


def _work_out(wanted: Wanted, powers: Array, values: Array, sampled: Array, effort: Effort) -> None:
    """Fill the start of `values` and `sampled`."""
    effort.charge(int(wanted.lengths.sum()) * _PASSES)
    value = effort.once(_with_inputs, wanted.value)
    curve, position = np.repeat(np.arange(len(wanted.lengths)), wanted.lengths), counting_up(wanted.lengths)
    for start in range(0, len(curve), CHUNK):
        some = slice(start, min(start + CHUNK, len(curve)))
        given = {name: _for_each_point(numbers, curve[some]) for name, numbers in wanted.given.items()}
        given[Input.of(POWER.label)] = powers[position[some]]
        values[some], sampled[some] = means(value, given, curve[some].shape, effort)


def _for_each_point(numbers: Array, curve: Array) -> Value:
    """One plain number if the curves agree, which saves much work."""
    own = numbers[curve[0] : curve[-1] + 1]
    return own[0].item() if (own == own[0]).all() else numbers[curve]


def _with_inputs(value: Value, effort: Effort) -> Value:
    terms = graph([value])
    effort.spend(len(terms) * _PER_VALUE)
    return replaced([value], {term: Input.of(term.label) for term in terms if isinstance(term, _Open)})[0]


def _weight(value: Value, _: Effort) -> int:
    terms = graph([value])
    return len(terms) * (1 + sum(type(term) is Draw for term in terms))
