"""The mean of each term of one pairing, over only the draws that it depends on."""

import numpy as np

from auditor.symbolic.means import means
from auditor.symbolic.outcomes import Outcomes, outcomes
from auditor.symbolic.terms import Chance, Draw, Value, graph

_FEW_DRAWS = 7


class Averages:
    def __init__(self) -> None:
        self.exact = True  # whether every mean so far is
        self._found: dict[Value, Outcomes] = {}

    def outcomes(self, value: Value) -> Outcomes:
        if value not in self._found:
            self._found[value] = outcomes([value], {})
        return self._found[value]

    def of(self, value: Value) -> float:
        found = self.outcomes(value)
        # With few draws, prefix sums often manage what is too much to list.
        if found.sampled[0] and _has_few_draws(value) and not (summed := means(value, {}, (1,))).sampled[0]:
            return float(summed.values[0])
        self.exact &= not found.sampled[0]
        return float(np.sum(found.weight * found.values[0]))


def _has_few_draws(value: Value) -> bool:
    return sum(isinstance(term, Draw | Chance) for term in graph([value])) <= _FEW_DRAWS
