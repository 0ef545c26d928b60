"""One pairing and the matrix against the plain evaluator, and that against the game."""

import gzip
import json
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from auditor import api
from auditor.damage.matrix.blocks import blocks
from auditor.damage.pairing import Pairing, expected
from auditor.model.actions import Mode
from auditor.model.armors import Facing
from auditor.model.attacks import Attack
from auditor.model.combatants import Combatant
from auditor.model.stats import Stats
from tests.damage import reference
from tests.damage.generated import audit_of, examples, grid_of, rulesets
from tests.support import SHARED, needs_shared

RANGES = st.integers(0, 25)


@examples
@given(rulesets(), RANGES, st.sampled_from(Facing))
def test_one_pairing(ruleset, tiles, facing):
    grid = grid_of(audit_of(ruleset), [tiles])
    for attack, target in product(grid.attacks, grid.targets):
        want = reference.expected(attack, grid.attacker, target, tiles, facing, grid.model.constants)
        got = expected(Pairing(grid.model, grid.scripts, attack, grid.attacker_of(attack), target, tiles, facing))
        assert (got.exact, got.unsupported) == (True, ())
        assert {name: got.figures[name] for name in want} == pytest.approx(want, abs=1e-9)


@examples
@given(rulesets(), st.lists(RANGES, min_size=1, max_size=2, unique=True))
def test_matrix(ruleset, ranges):
    grid = grid_of(audit_of(ruleset), ranges)
    rows = []
    for block in blocks(grid, reference.FIGURES):
        rows += (attacks := grid.attacks[block.rows])
        assert not block.sampled.any()
        assert not block.unsupported
        axes = attacks, grid.targets, grid.ranges, grid.facings
        for cell in product(*(range(len(axis)) for axis in axes)):
            attack, target, tiles, facing = (axis[index] for axis, index in zip(axes, cell, strict=True))
            want = reference.expected(attack, grid.attacker, target, tiles, facing, grid.model.constants)
            got = {name: values[cell] for name, values in block.figures.items()}
            got["power"] = block.power[cell[0], cell[2]]
            assert got == pytest.approx({name: want[name] for name in got}, rel=1e-6, abs=1e-6)
    assert rows == list(grid.attacks)


@needs_shared
def test_the_reference_agrees_with_the_game():
    model = api.load(SHARED / "game/standard/xcom1", SHARED / "game").model
    with gzip.open(SHARED / "engine/hits/xcom1.jsonl.gz") as lines:
        cases = [json.loads(line) for line in lines]
    assert cases
    for case in cases:
        attack = Attack(model.items[case["weapon"]], model.items[case.get("ammo", case["weapon"])], Mode(case["mode"]))
        target = Combatant(model.armors[case["armor"]], Stats().updated(case["target"]))
        attacker, facing = Stats().updated(case["attacker"]), Facing[case["facing"].upper()]
        got = reference.expected(attack, attacker, target, case["range"], facing, model.constants)
        assert got == pytest.approx({name: case["expect"][name] for name in got}, abs=1e-5)
