"""However the matrix shares its work, each cell is what the pairing gives by itself."""

from dataclasses import replace

import numpy as np
import pytest

from auditor.damage.matrix import batches
from auditor.damage.matrix import blocks as matrix
from auditor.damage.matrix.grid import FIGURES, full_grid
from auditor.damage.pairing import Pairing, expected
from auditor.lint.audit import Audit
from auditor.settings import Settings
from tests.support import load

MOD = """
items:
  - type: GUN
    battleType: 1
    tuSnap: 20
    tuAuto: 20
    tuMelee: 20
    meleePower: 9
    confAuto: {ammoSlot: 1}
    ammo: {0: {compatibleAmmo: [SLUG]}, 1: {compatibleAmmo: [SHELL]}}
    tags: {ITEM: 2}
  - {type: SLUG, battleType: 2, damageType: 1, power: 14, powerRangeReduction: 2, tags: {ITEM: 1}}
  - {type: SHELL, battleType: 2, damageType: 3, power: 12, damageAlter: {RandomType: 6, ToArmorPre: 0.5}}
  - {type: CLAW, battleType: 3, tuMelee: 20, damageType: 7, power: 8, damageBonus: BONUS}
  - {type: BUCKLER, fixedWeapon: true, tags: {ITEM: 3}}
armors:
  - {type: SKIN, frontArmor: 2, stats: {health: -32}}
  - {type: PLATE, frontArmor: 9, rearArmor: 3, damageModifier: [1, 0.7], builtInWeapons: [BUCKLER], tags: {ARMOR: 5}}
extended:
  tags: {RuleItem: {ITEM: int}, RuleArmor: {ARMOR: int}, BattleItem: {WEAR: int}, BattleUnit: {MARK: int}}
  scripts: SCRIPTS
"""
STRENGTH = "{strength: 0.1}"
HIT = "return power part side;"
CASES = {
    "no scripts": (STRENGTH, {}),
    "both sides' tags": (
        STRENGTH,
        {
            "hitUnit": "var int a; var int b; damaging_item.getTag a Tag.ITEM; unit.getTag b Tag.ARMOR;"
            f"mul a b; sub power a; {HIT}"
        },
    ),
    "a held item": (
        STRENGTH,
        {
            "hitUnit": "var ptr BattleItem held; var int a; unit.getRightHandWeapon held; held.getTag a Tag.ITEM;"
            f"if eq side SIDE_FRONT; div power a; end; {HIT}"
        },
    ),
    "a random side": (STRENGTH, {"hitUnit": f"battle_game.randomRange side 0 4; {HIT}"}),
    "a draw that a later hook reads": (
        STRENGTH,
        {
            "hitUnit": f"var int a; battle_game.randomRange a 1 3; mul power a; unit.setTag Tag.MARK a; {HIT}",
            "damageUnit": "var int a; unit.getTag a Tag.MARK; mul to_health a; add to_stun orig_power; return;",
        },
    ),
    "a dodge, and one armor that reads the power from before it": (
        STRENGTH,
        {
            "hitUnit": f"var int a; battle_game.randomRange a 1 100; if gt a 70; set power 0; end; {HIT}",
            "damageUnit": "var int a; unit.getTag a Tag.ARMOR; if gt a 0; add to_stun orig_power; end; return;",
        },
    ),
    "a random power": (
        '"var int a; weapon.getTag a Tag.WEAR; sub bonus a; return bonus;"',
        {
            "createItem": "var int a; battle_game.randomRange a 6 9; item.setTag Tag.WEAR a; return;",
            "hitUnit": f"var int a; weapon_item.getTag a Tag.WEAR; add power a; {HIT}",
        },
    ),
    "something unsupported": (
        STRENGTH,
        {"hitUnit": f"var int a; unit.getTag a Tag.ARMOR; if gt a 0; rules.getSpriteOffsetHit power 1; end; {HIT}"},
    ),
}


def grid_of(bonus=STRENGTH, scripts=None):
    hooks = ", ".join(f'{hook}: [{{offset: 1, code: "{code}"}}]' for hook, code in (scripts or {}).items())
    audit = Audit(load(MOD.replace("BONUS", bonus).replace("SCRIPTS", f"{{{hooks}}}")))
    assert [problem.message for problem in audit.scripts.problems] == []
    return full_grid(audit.model, audit.scripts, Settings(ranges=(1, 4, 9), facings=("front", "rear")))


@pytest.mark.parametrize("case", CASES)
def test_each_cell_is_its_pairing(case):
    grid = grid_of(*CASES[case])
    [block] = matrix.blocks(grid)
    unsupported = {}
    for cell in np.ndindex(grid.shape):
        a, t, r, f = cell
        where = grid.attacks[a], grid.attacker_of(grid.attacks[a]), grid.targets[t], grid.ranges[r], grid.facings[f]
        alone = expected(Pairing(grid.model, grid.scripts, *where))
        figures = {name: block.figures[name][cell] for name in FIGURES} | {"power": block.power[a, r]}
        assert figures == pytest.approx({name: alone.figures[name] for name in figures}, abs=1e-9)
        unsupported.setdefault((a, t), set()).update(alone.unsupported)
    assert not block.sampled.any()
    assert {pair: {name for name, met in block.unsupported.items() if met[pair]} for pair in unsupported} == unsupported


def test_small_batches_give_the_same_cells_in_order(monkeypatch):
    grid = grid_of()
    [whole] = matrix.blocks(grid)
    monkeypatch.setattr(batches, "_BATCH_NUMBERS", 1)
    monkeypatch.setattr(batches, "_FIRST_BATCH_NUMBERS", 1)

    parts = list(matrix.blocks(grid))

    assert [part.rows for part in parts] == [slice(row, row + 1) for row in range(4)]
    for name in FIGURES:
        assert np.array_equal(np.concatenate([part.figures[name] for part in parts]), whole.figures[name])


@pytest.mark.parametrize("axis", ["attacks", "targets", "ranges", "facings"])
def test_an_empty_axis_gives_no_blocks(axis):
    assert list(matrix.blocks(replace(grid_of(), **{axis: []}))) == []


def test_a_power_past_the_limit_is_sampled():
    grid = grid_of('"set bonus 5000000; return bonus;"')
    [block] = matrix.blocks(replace(grid, attacks=grid.attacks[-1:]), ["health"])
    assert block.sampled.all()
    assert block.figures["health"][0, 0, 0, 1] == pytest.approx(5_000_000, rel=1e-3)


def test_scripts_that_are_too_much_work_are_named_and_the_rest_is_done(monkeypatch):
    monkeypatch.setattr(batches, "_EFFORT", 600_000_000)
    code = "var int a; if eq damaging_type 3; loop var i 900; battle_game.randomRange a 0 99; add power a; end; end;"
    [block] = matrix.blocks(grid_of(scripts={"hitUnit": code + HIT}), ["health"])
    [plain] = matrix.blocks(grid_of(), ["health"])

    skipped = block.unsupported[matrix.TOO_HEAVY].all(axis=1)

    assert skipped.tolist() == [False, True, False, False]
    assert np.array_equal(block.figures["health"][~skipped], plain.figures["health"][~skipped])


def test_a_toss_for_each_point_of_damage_is_exact():
    toss = "battle_game.randomRange a 0 3; if eq a 0; add to_wound 1; end;"
    code = f"var int a; set to_wound 0; loop var i to_health; {toss} end; return;"
    grid = grid_of('"set bonus 60; return bonus;"', {"damageUnit": code})
    [block] = matrix.blocks(grid, ["health", "wounds"])
    assert not block.sampled.any()
    assert block.figures["health"].max() > 50
    assert block.figures["wounds"] == pytest.approx(block.figures["health"] / 4)
