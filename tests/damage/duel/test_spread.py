"""The chance to hit, against the engine's own draws and against a plain simulation."""

import json
import math
import random

import numpy as np
import pytest

from auditor.damage.duel.pellets import PelletChances
from auditor.damage.duel.silhouettes import Silhouette
from auditor.damage.duel.spread import SURE_ACCURACY, chances_along, hit_chances
from tests.support import SHARED, needs_shared

HUMAN = Silhouette(3.5, 22)


@needs_shared
def test_the_spread_is_the_engines():
    cases = [json.loads(line) for line in (SHARED / "engine/spread.jsonl").read_text(encoding="utf-8").splitlines()]
    assert len(cases) > 600
    for case in cases:
        aim = (16 * case["range"], 0) if case["axis"] == "x" else (0, 16 * case["range"])
        [chances] = chances_along(*aim, [Silhouette(case["radius"], case["height"])], case["uniform"])
        assert chances[min(case["accuracy"], SURE_ACCURACY)] == pytest.approx(case["expect"]["p_hit"], abs=0.02), case


def strayed(dice, aim, accuracy):
    x, y, z = aim
    distance = abs(x) // 4 + abs(y) if abs(x) // 2 <= abs(y) else (abs(x) + abs(y)) // 2
    margin = dice.randint(0, 100) - accuracy
    width = max(1, (distance + abs(z) // 2) * (margin + (50 if margin >= 0 else 10)) // 200)
    dx, dy = (dice.randint(0, width) - width // 2 for _ in "xy")
    return x + dx, y + dy, z + dice.randint(0, width // 2) // 2 - width // 8


def touches(line, centre, body):
    length = math.hypot(*line[:2])
    along = (line[0] * centre[0] + line[1] * centre[1]) / length
    room = body.radius**2 - (centre[0] ** 2 + centre[1] ** 2 - along**2)
    return room >= 0 and abs(line[2]) * (along - math.sqrt(room)) / length <= body.height / 2


def simulated(tiles, body, *accuracies):
    """Shots from all round. With two accuracies, the second shot is aimed along the first."""
    dice, hits = random.Random(1), 0
    for step in range(10_000):
        angle = step * 2 * math.pi / 10_000
        centre = line = round(16 * tiles * math.cos(angle)), round(16 * tiles * math.sin(angle)), 0
        for accuracy in accuracies:
            line = strayed(dice, line, accuracy)
        hits += touches(line, centre, body)
    return hits / 10_000


@pytest.mark.parametrize(
    ("tiles", "body", "accuracy"),
    [(2, HUMAN, 0), (8, HUMAN, 40), (30, Silhouette(1.75, 4), 90), (6, Silhouette(16, 12), 10)],
)
def test_a_duel_averages_over_directions(tiles, body, accuracy):
    assert hit_chances(tiles, [body], False)[0, accuracy] == pytest.approx(simulated(tiles, body, accuracy), abs=0.02)


@pytest.mark.parametrize(("tiles", "first", "own"), [(3, 30, 50), (10, 60, 70), (10, 110, 0), (20, 0, 100)])
def test_pellets_that_follow_the_first(tiles, first, own):
    estimate = PelletChances(tiles, False).on(HUMAN)[first, own]
    assert estimate == pytest.approx(simulated(tiles, HUMAN, first, own), abs=0.03)


@pytest.mark.parametrize("uniform", [False, True])
def test_the_extremes(uniform):
    human, nothing, flat, ground = hit_chances(
        20, [HUMAN, Silhouette(0, 22), Silhouette(3.5, 0), Silhouette(8, None)], uniform
    )
    assert human[SURE_ACCURACY] == ground[SURE_ACCURACY] == 1
    assert 0 < human[0] < 0.1
    assert (np.diff(human) >= 0).all()
    assert not nothing.any()
    assert not flat.any()
    assert (hit_chances(0, [HUMAN], uniform) == 1).all()
