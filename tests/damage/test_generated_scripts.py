"""Scripts that nobody would write, worked out in three ways: draw by draw, over terms, and in the matrix."""

from collections import Counter
from dataclasses import replace
from itertools import product

import pytest
from hypothesis import assume, given

from auditor.damage.matrix.blocks import blocks
from auditor.damage.pairing import Pairing, attack_once, expected
from auditor.model.armors import Facing
from auditor.scripts.bindings.scene import new_attacker, new_battle, new_target
from auditor.scripts.run.hooks import Scene, create
from auditor.scripts.runtime import Run
from tests.damage.generated import examples, grid_of
from tests.damage.scripted import FLAT, bodies, compiled, ruleset_with

HIT_END = "return power part side;"
STATE = [
    "battle_game.randomRange {} 0 2;",
    "unit.getTag {} Tag.MARK;",
    "unit.setTag Tag.MARK {};",
    "unit.getTag {} Tag.LAYERS;",
    "damaging_item.getTag {} Tag.KIND;",
    "unit.getRightHandWeapon held; held.getTag {} Tag.KIND;",
    "attacker.getRightHandWeapon held; held.setTag Tag.CHARGE {};",
    "held.getTag {} Tag.CHARGE;",
    "set {} side;",
    "unit.addArmor SIDE_FRONT {};",
    "unit.addHealth {};",
]
LOCALS = "var int a; var int b 1; var ptre BattleItem held; "
HIT_BODIES = bodies(["a", "b", "power"], [*STATE, "set {0} 30; battle_game.randomChance {0};"], HIT_END)
DAMAGE_BODIES = bodies(["a", "to_health", "to_stun"], STATE, "return;", depth=1)
FIGURES = ("health", "stun", "p_penetrate", "p_kill", "p_down")
MOST_WAYS = 300


def grid_with(on_hit, on_damage):
    scripts = {"hitUnit": LOCALS + on_hit + HIT_END, "damageUnit": LOCALS + on_damage + "return;"}
    quiet = FLAT | {"RandomStun": False, "RandomWound": False}
    ruleset = ruleset_with(
        scripts,
        clip={"power": 7, "damageAlter": quiet | {"RandomType": 4}},
        suit={"stats": {"health": -36}, "frontArmor": 2, "builtInWeapons": ["TORCH"]},
        items=[{"type": "CLUB", "battleType": 3, "tuMelee": 20, "power": 6, "damageType": 7, "damageAlter": quiet}],
        armors=[{"type": "SKIN", "stats": {"health": -34}}],
        constants={"fireDamageRange": [4, 6], "damageRange": 0},
    )
    return grid_of(compiled(ruleset), [1])


class Undecided(Exception):
    """A run has come to a draw that it was not given; the argument has the chance of each result."""


class GivenDraws(Run):
    """Draws are plain numbers, so that scripts take one way only, as in the game.

    The roll and the scripts' ranges have three results. The formula's other draws reach no figure here.
    """

    def pick(self, chances):
        if not self.given:
            raise Undecided(chances)
        return self.given.pop(0)

    def draw(self, low, high):
        return self.pick(dict.fromkeys(range(low, high + 1), 1 / (high - low + 1))) if high - low == 2 else low

    def chance(self, percent):
        return self.pick({1: percent / 100, 0: 1 - percent / 100})


def draw_by_draw(pairing):
    totals, ways = Counter(), [([], 1.0)]
    for given_draws, weight in ways:
        assume(len(ways) < MOST_WAYS)
        run = GivenDraws(new_battle(pairing.model, pairing.scripts))
        run.given = list(given_draws)
        scene = Scene(pairing.attack, *new_attacker(pairing.attack, pairing.attacker), new_target(pairing.target))
        create(run, scene)
        try:
            results = attack_once(run, scene, pairing).hit.results
        except Undecided as undecided:
            ways += [([*given_draws, pick], weight * chance) for pick, chance in undecided.args[0].items()]
        else:
            totals.update({name: weight * results[name] for name in FIGURES})
    return dict(totals)


@examples
@given(HIT_BODIES, DAMAGE_BODIES)
def test_taking_all_ways_at_once_gives_the_mean_of_taking_each(on_hit, on_damage):
    grid = grid_with(on_hit, on_damage)
    pairing = Pairing(grid.model, grid.scripts, grid.attacks[0], grid.attacker_of(grid.attacks[0]), grid.targets[0])
    want = draw_by_draw(pairing)
    got = expected(pairing)
    assert (got.exact, got.unsupported) == (True, ())
    assert {name: got.figures[name] for name in FIGURES} == pytest.approx(want)


@examples
@given(HIT_BODIES, DAMAGE_BODIES)
def test_each_cell_of_the_matrix_is_its_pairing(on_hit, on_damage):
    grid = replace(grid_with(on_hit, on_damage), facings=[Facing.FRONT, Facing.REAR])
    [block] = blocks(grid, FIGURES)
    assume(not block.sampled.any())
    assert not block.unsupported
    for (a, attack), (t, target), (f, facing) in product(*map(enumerate, (grid.attacks, grid.targets, grid.facings))):
        want = expected(Pairing(grid.model, grid.scripts, attack, grid.attacker_of(attack), target, 1, facing)).figures
        got = {name: block.figures[name][a, t, 0, f] for name in FIGURES}
        assert got == pytest.approx({name: want[name] for name in FIGURES}, abs=1e-6)
