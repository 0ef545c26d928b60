"""The matrix of ROSIGMA, whose hit scripts dodge, infect and revive at random, against one pairing at a time."""

from random import Random

import pytest

from auditor import api
from auditor.damage.matrix.batches import batches
from auditor.damage.matrix.grid import full_grid
from auditor.damage.pairing import Pairing, expected
from tests.support import SHARED, needs_shared

FIGURES = ("health", "stun")


@needs_shared
def test_a_seeded_sample_of_cells_agrees_with_hit():
    project = api.load(SHARED / "mods/rosigma", SHARED / "game", SHARED / "mods")
    grid, random = full_grid(project.model, project.scripts, project.settings), Random(1994)
    [batch] = batches(grid, FIGURES)
    assert (batch.sampled.any(), batch.unsupported) == (False, {})

    # One of each set of tags, so that the rare scripts have their turn.
    def by_tags(entries):
        return list({frozenset(project.scripts.tags(entry)): at for at, entry in enumerate(entries)}.values())

    attacks = by_tags(attack.ammo.entry for attack in grid.attacks)
    targets = by_tags(target.armor.entry for target in grid.targets)
    hurt = 0
    for _ in range(60):
        a, t, r, f = random.choice(attacks), random.choice(targets), random.randrange(5), random.randrange(5)
        attack = grid.attacks[a]
        place = grid.targets[t], grid.ranges[r], grid.facings[f]
        alone = expected(Pairing(grid.model, grid.scripts, attack, grid.attacker_of(attack), *place))
        cell = {name: batch.figures[name][batch.line[a, r], t, f] for name in FIGURES}
        margin = 1e-8 if alone.exact else 0.1
        assert cell == pytest.approx({name: alone.figures[name] for name in FIGURES}, abs=margin), (str(attack), t)
        hurt += cell["health"] > 0
    assert hurt > 20
