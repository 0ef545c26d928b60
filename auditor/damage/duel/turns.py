"""Turns to down: a seeded simulation of shot after shot, for trials whose number of hits to down is known."""

import math
from dataclasses import dataclass
from itertools import islice

import numpy as np

from auditor.damage.duel.rates import Rate
from auditor.damage.repeated import HitsToDown
from auditor.symbolic.outcomes import SEED

MOST_TURNS = 100  # past this mean the target counts as out of reach
_MOST_SHOTS = 1_000_000_000  # in a turn, so that their pellets can still be counted
_NOISE = 1e-9
_LONGEST_TRIAL = 20 * MOST_TURNS


@dataclass(frozen=True)
class TurnsToDown:
    mean: float  # the turn in which the target goes down; the first is 1
    standard_error: float
    p_first_turn: float


def turns_to_down(rate: Rate, pellets: int, by_first: HitsToDown, by_further: HitsToDown) -> TurnsToDown | None:
    """`rate` is that of one cell. None if the target may never go down, or takes over `MOST_TURNS` on average.

    The first pellet of a shot may be stronger than the further ones. So each hit takes its own share of the target.
    """
    generator = np.random.default_rng(SEED + 1)
    p_hit, (p_after_hit, p_after_miss) = rate.p_hit.item(), _pellet_chances(rate, pellets - 1)
    trials = min(len(by_first.by_trial), len(by_further.by_trial))
    first_share, further_share = (1 / np.sort(each.by_trial[:trials]) for each in (by_first, by_further))
    if not (first_share + further_share * (pellets > 1)).all():
        return None
    left, turns = np.ones(trials), np.zeros(trials)
    for shots in islice(rate.pace.shots_by_turn(), _LONGEST_TRIAL):
        standing = np.flatnonzero(left > _NOISE)
        if not len(standing):
            return TurnsToDown(float(turns.mean()), float(turns.std()) / math.sqrt(trials), float(np.mean(turns == 1)))
        turns[standing] += 1
        if turns.mean() > MOST_TURNS:
            break
        shots = min(shots, _MOST_SHOTS)
        landed = generator.binomial(shots, min(p_hit, 1), len(standing))
        further = generator.binomial(landed * (pellets - 1), p_after_hit)
        further += generator.binomial((shots - landed) * (pellets - 1), p_after_miss)
        left[standing] -= landed * first_share[standing] + further * further_share[standing]
    return None


def _pellet_chances(rate: Rate, further: int) -> tuple[float, float]:
    """The chance of each further pellet if the first one hits, and if it misses."""
    p_hit, overall = rate.p_hit.item(), min(1.0, rate.further_hits.item() / max(further, 1))
    if rate.p_pellet_on_aim is None or not 0 < p_hit < 1:
        return overall, overall
    after_hit = max(overall, min(1.0, rate.p_pellet_on_aim.item(), overall / p_hit))
    return after_hit, max(0.0, (overall - p_hit * after_hit) / (1 - p_hit))
