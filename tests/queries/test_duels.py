"""Duels whose figures can be worked out by hand: `RandomType: 3` always rolls the power itself."""

import json
import struct
from textwrap import dedent

import pytest

from auditor import api
from tests.support import run, write_mod

MOD = """
extended:
  tags: {BattleUnit: {SHIELD: int}}
invs:
  - {id: STR_BELT, costs: {STR_RIGHT_HAND: 4}}
items:
  - &gun
    {type: GUN, battleType: 1, twoHanded: true, compatibleAmmo: [CLIP], maxRange: 40,
     tuSnap: 25, accuracySnap: 200, tuAuto: 50, accuracyAuto: 60}
  - {type: CLIP, battleType: 2, clipSize: 99, damageType: 1, power: 10, damageAlter: &flat {RandomType: 3, ToStun: 0}}
  - {type: CLUB, battleType: 3, clipSize: -1, damageType: 7, power: 10, damageAlter: *flat, tuMelee: 25,
     accuracyMelee: 100}
  - {type: BOMB, battleType: 4, damageType: 3, power: 10, damageAlter: *flat, weight: 30}
armors:
  - {type: HIDE, loftempsSet: [3]}
  - {type: SUIT, loftempsSet: [3], stats: {firing: 10}, units: [ELITE]}
units:
  - {type: OGRE, armor: HIDE, standHeight: 22, stats: {tu: 40, health: 100, firing: 50, reactions: 40}}
soldiers:
  - {type: GRUNT, armor: HIDE, standHeight: 22, minStats: {tu: 50, health: 20, firing: 40},
     maxStats: {tu: 60, health: 40, firing: 70}, statCaps: {tu: 80, health: 60, firing: 120}}
  - {type: ELITE, armor: SUIT, minStats: {tu: 60, health: 50, firing: 80}, maxStats: {tu: 60, health: 50, firing: 80}}
"""


@pytest.fixture
def load(tmp_path):
    def loaded(patch="", **files):
        # Files load in reverse order of their names.
        return api.load(write_mod(tmp_path / "example", {"z.rul": MOD, "a.rul": dedent(patch), **files}))

    return loaded


@pytest.fixture
def duel(load):
    return lambda patch="", weapon="GUN", **case: api.duel(load(patch), api.DuelCase(weapon, **{"unit": "OGRE"} | case))


def item(name, keys):
    return f"items: [{{type: {name}, {keys}}}]\n"


def test_a_sure_shot(duel):
    result = duel(range=10)
    assert (result.time_cost, result.shots, result.accuracy, result.p_hit) == (15, 1, 130, 1)
    assert (result.shots_per_turn, result.health_per_turn, result.turns_to_down) == (4, 40, 3)
    assert (result.exact, result.unsupported, result.remarks) == (True, (), ())


def test_misses_count(duel):
    result = duel("units: [{type: OGRE, stats: {health: 10}}]", mode="auto", range=20)
    assert 0.39 < result.p_hit < 0.45
    assert result.health_per_turn == pytest.approx(6 * result.p_hit * 10)
    assert result.turns_to_down == pytest.approx(1 / (1 - (1 - result.p_hit) ** 6), abs=0.01)


@pytest.mark.parametrize(
    ("patch", "case", "accuracy"),
    [
        ("", {"kneeling": True}, 149),
        ("", {"other_hand_full": True}, 104),
        ("kneelBonusGlobal: 150", {"kneeling": True}, 195),
        (item("GUN", "oneHandedPenalty: 50"), {"other_hand_full": True}, 65),
        (item("GUN", "accuracyMultiplier: {flatHundred: 0.5}"), {}, 100),
        (
            item("GUN", "accuracyMultiplier: 'unit.isKneeled bonus; mul bonus 20; return bonus;'"),
            {"kneeling": True},
            46,
        ),
        (item("CLUB", "skillApplied: false"), {"weapon": "CLUB", "kneeling": True}, 100),
        ("", {"soldier": "recruit"}, 110),
        ("", {"soldier": "veteran"}, 240),
        ("", {"soldier": "recruit", "attacker_armor": "SUIT"}, 180),
        ("", {"soldier": "veteran", "attacker": {"firing": 5}}, 10),
        ("", {"attacker_unit": "OGRE"}, 100),
        ("", {"attacker_unit": "OGRE", "difficulty": 0}, 50),
        ("", {"soldier": "recruit", "difficulty": 0}, 110),
    ],
)
def test_accuracy(duel, patch, case, accuracy):
    assert duel(patch, **case).accuracy == accuracy


@pytest.mark.parametrize(
    ("patch", "tiles", "accuracy"),
    [
        ("", 20, 130),
        ("fixedUserOptions: {battleUFOExtenderAccuracy: true}", 20, 120),
        (item("GUN", "aimRange: 10, dropoff: 20"), 20, 0),
        (item("GUN", "minRange: 5"), 2, 124),
    ],
)
def test_accuracy_at_range(duel, patch, tiles, accuracy):
    assert duel(patch, range=tiles).accuracy_at_range == accuracy


@pytest.mark.parametrize(
    ("patch", "case", "shots"),
    [
        (item("CLIP", "clipSize: 1"), {}, 6),
        (item("CLIP", "clipSize: 1") + "constants: {extendedItemReloadCost: true}", {}, 5),
        (item("CLIP", "clipSize: 4"), {"mode": "auto"}, 4 + 3 + 1),
        (item("GUN", "costSnap: {energy: 30}"), {}, 2 + 1 + 1),
        (item("GUN", "costAimed: {energy: 50}, flatUse: {energy: false}"), {}, 2 + 0 + 1),
        (item("GUN", "costSnap: {mana: 20}"), {}, 2),
        (item("GUN", "costSnap: {health: 10}"), {}, 3),
        (item("CLUB", "clipSize: 2, fixedWeapon: true"), {"weapon": "CLUB"}, 2),
        ("armors: [{type: SUIT, recovery: {time: {flatOne: 30}}}]", {"attacker_armor": "SUIT"}, 4 + 2 + 2),
        ("", {"weapon": "BOMB"}, 3),
    ],
)
def test_shots_in_three_turns(duel, patch, case, shots):
    assert duel(patch, **case).shots_per_turn == pytest.approx(shots / 3)


@pytest.mark.parametrize(
    ("patch", "case", "why"),
    [
        ("", {"range": 41}, "cannot fire that far"),
        ("", {"weapon": "BOMB", "range": 15}, "cannot throw it that far"),
        ("", {"weapon": "BOMB", "attacker": {"strength": 0}}, "cannot throw it that far"),
        (item("GUN", "tuSnap: 101, flatRate: true"), {}, "too little time"),
        (item("GUN", "costSnap: {energy: 71}"), {}, "too little energy"),
        (item("CLIP", "clipSize: 0"), {}, "too few rounds"),
        ("armors: [{type: HIDE, frontArmor: 50}]", {}, "more than 100 hits"),
    ],
)
def test_a_hopeless_attack_says_why(duel, patch, case, why):
    result = duel(patch, **case)
    assert (result.health_per_turn, result.turns_to_down) == (0, None)
    assert why in " ".join(result.remarks)


@pytest.mark.parametrize(("facing", "chance"), [("front", 0.25), ("left", 0.35), ("rear", 0.45)])
def test_melee_dodge(duel, facing, chance):
    patch = "armors: [{type: HIDE, meleeDodge: {reactions: 1}, meleeDodgeBackPenalty: 0.5}]"
    assert duel(patch, "CLUB", facing=facing).p_hit == pytest.approx(chance)


def test_scripts_decide_a_blow(duel):
    script = "sub melee_attack_success 5; return melee_attack_success;"
    armor = f"armors: [{{type: HIDE, scripts: {{tryMeleeAttackUnit: '{script}'}}}}]"
    assert duel(armor, "CLUB").p_hit == pytest.approx(0.6)
    assert duel(item("CLUB", "scripts: {tryMeleeAttackItem: 'return 1;'}"), "CLUB").p_hit == 1


def test_only_further_pellets_lose_power_with_range(duel):
    result = duel(item("CLIP", "shotgunPellets: 3, shotgunSpread: 0, powerRangeReduction: 1"), range=6)
    assert (result.hits_per_turn, result.health_per_turn, result.turns_to_down) == (12, 4 * (10 + 4 + 4), 2)
    scattered = duel(item("CLIP", "shotgunPellets: 3"), range=20)
    assert 4 < scattered.hits_per_turn < 5


def test_armor_wears_and_shields_drain(duel):
    worn = duel("armors: [{type: HIDE, frontArmor: 20}]\n" + item("CLIP", "damageAlter: {ToArmorPre: 0.5}"))
    assert (worn.health_per_turn, worn.turns_to_down) == (0, 4)
    shielded = duel(armor_shield=api.Shield(80))
    assert (shielded.health_per_turn, shielded.turns_to_down) == (0, 5)


def test_a_unit_attacks_with_its_tags_as_the_enemy_of_its_target(duel):
    patch = """
        armors:
          - type: HIDE
            scripts:
              createUnit: unit.setTag Tag.SHIELD 7; return;
              hitUnit: |
                var int more;
                attacker.getTag more Tag.SHIELD; add power more;
                unit.getFaction more; add power more;
                battle_game.difficultyLevel more; mul more 100; add power more;
                return power part side;
    """
    assert duel(patch).hit.figures["health"] == 10 + 1 + 200
    assert duel(patch, attacker_unit="OGRE", difficulty=1).hit.figures["health"] == 10 + 7 + 100


def test_random_stats_are_not_exact(duel):
    script = "var int n; battle_game.randomRange n 0 20; unit.Stats.addFiring n; return;"
    result = duel(f"armors: [{{type: SUIT, scripts: {{createUnit: '{script}'}}}}]", attacker_armor="SUIT")
    assert (result.accuracy, result.exact) == (2 * 85, False)


def test_the_shape_of_the_target(load):
    def aimed_at(patch="", **files):
        return api.duel(load(patch, **files), api.DuelCase("GUN", unit="OGRE", mode="auto", range=8))

    odd, usual = "armors: [{type: HIDE, loftempsSet: [6]}]", aimed_at()
    assert aimed_at("armors: [{type: HIDE, standHeight: 2}]").p_hit < usual.p_hit
    assert aimed_at("armors: [{type: HIDE, size: 2, loftempsSet: [92, 89, 90, 91]}]").p_hit > usual.p_hit
    assert (aimed_at(odd).p_hit, len(aimed_at(odd).unsupported)) == (usual.p_hit, 1)
    block = aimed_at(odd, **{"GEODATA/LOFTEMPS.DAT": struct.pack("<H", 0xFFFF) * 16 * 112})
    assert block.unsupported == ()
    assert "20 voxels wide and 22 high" in " ".join(block.assumptions)


def test_the_matrix_agrees(load):
    project = load(
        item("CLIP", "shotgunPellets: 3, shotgunBehavior: 1, shotgunSpread: 30, powerRangeReduction: 0.5, clipSize: 4")
        + "armors: [{type: HIDE, frontArmor: 4, meleeDodge: {reactions: 1}, meleeDodgeBackPenalty: 1}]"
    )
    selection = api.Selection(ranges=[2, 12], facings=["front", "rear"], difficulty=0)
    cells = list(api.matrix(project, selection, ["p_hit", "health_per_turn"]))
    assert len(cells) == 32
    for cell in cells[::3]:
        case = api.DuelCase(cell.weapon, cell.armor, mode=cell.mode, range=cell.range, facing=cell.facing, difficulty=0)
        result = api.duel(project, case)
        assert cell.figures == pytest.approx({"p_hit": result.p_hit, "health_per_turn": result.health_per_turn})


@pytest.mark.parametrize("odd", ["0", "-7", "2000000000", "[x]", "~"])
def test_odd_numbers_give_figures(load, odd):
    def all_set(keys):
        return ", ".join(f"{key}: {odd}" for key in keys.split())

    weapon = all_set("dropoff minRange kneelBonus shotgunChoke tuLoad autoShots throwRange throwDropoff weight tuPrime")
    pellets, body = all_set("shotgunPellets shotgunSpread"), all_set("standHeight loftemps size meleeDodgeBackPenalty")
    patches = [
        f"items: [{{type: GUN, {weapon}}}, {{type: BOMB, {weapon}}}, {{type: CLIP, clipSize: -1, {pellets}}}]",
        item("GUN", f"confAuto: {{spendPerShot: {odd}}}, costSnap: {{{all_set('energy stun morale')}}}"),
        f"armors: [{{type: HIDE, {body}}}]\naimMultipliers: [{odd}]",
    ]
    for patch in patches:
        project = load(patch)
        for weapon in ("GUN", "BOMB", "CLUB"):
            for result in api.duel_modes(project, api.DuelCase(weapon, "HIDE", range=3, kneeling=True, difficulty=0)):
                assert 0 <= result.p_hit <= 1
                assert result.health_per_turn >= 0


def test_a_unit_that_cannot_kneel(duel):
    assert duel(attacker_unit="OGRE", kneeling=True).remarks == ("The game does not let this attacker kneel.",)
    assert duel("armors: [{type: HIDE, allowsKneeling: true}]", attacker_unit="OGRE", kneeling=True).remarks == ()


def test_the_command_has_a_line_for_each_mode_or_case(tmp_path):
    mod = write_mod(tmp_path / "example", MOD)
    lines = run("duel", mod, "--weapon=GUN", "--target-soldier=veteran", "--kneeling", "--format=json").stdout
    snap, auto = map(json.loads, lines.splitlines())
    assert (snap["case"]["mode"], snap["case"]["target"]["health"], auto["shots"]) == ("snap", 60, 3)
    (tmp_path / "cases").write_text(json.dumps(auto["case"]), encoding="utf-8")
    assert json.loads(run("duel", mod, "--cases", tmp_path / "cases", "--format=json").stdout) == auto
    text = run("duel", mod, "--weapon=GUN", "--unit=OGRE", "--soldier=recruit").stdout
    assert "Attacker: a recruit GRUNT in HIDE; 55 tu, 55 firing" in text
    assert "- CLIP has 99 rounds." in text


@pytest.mark.parametrize(
    ("case", "error"),
    [
        ({"difficulty": 5}, "from 0 (Beginner) to 4"),
        ({"difficulty": True}, "from 0 (Beginner) to 4"),
        ({"kneeling": 1}, "`kneeling` must be true or false"),
        ({"kneling": True}, "Did you mean `kneeling`?"),
        ({"soldier": ["hero"]}, "one of recruit, veteran"),
        ({"soldier": "recruit", "attacker_unit": "OGRE"}, "not both"),
        ({"soldier_type": "GRUNT"}, "needs `soldier`"),
        ({"soldier": "recruit", "soldier_type": "GRUMT"}, "There is no soldier `GRUMT`"),
        ({"attacker_unit": 3}, "must be an id"),
    ],
)
def test_a_bad_case_is_named_with_its_line(tmp_path, case, error):
    (tmp_path / "cases").write_text(json.dumps({"weapon": "GUN", "unit": "OGRE"} | case), encoding="utf-8")
    result = run("duel", write_mod(tmp_path / "example", MOD), "--cases", tmp_path / "cases")
    assert result.exit_code == 2
    assert "cases:1: " in result.stderr
    assert error in result.stderr


def test_show_gives_a_unit_at_a_difficulty(tmp_path):
    earlier = "aimMultipliers: [1, 1, 1, 3]\nstatGrowthMultipliers: {tu: 10, health: 10}\n"
    later = """
        armors: [{type: HIDE, frontArmor: 15, stats: {tu: 10}}]
        aimAndArmorMultipliers: [1, 1, 1, 1.5]
        armorMultipliersAbs: [0, 0, 0, 2]
        statGrowthMultipliers: {health: 0}
        statGrowthMultipliersAbs: [{}, {}, {}, {reactions: -5}]
    """
    mod = write_mod(tmp_path / "example", {"z.rul": MOD + earlier, "a.rul": later})
    unit = json.loads(run("show", mod, "--id=OGRE", "--difficulty=3", "--format=json").stdout)["in_battle"]
    assert [unit["stats"][name] for name in ("tu", "health", "firing", "reactions")] == [65, 100, 75, 35]
    assert unit["armor"] == {"front": 24, "left": 2, "right": 2, "rear": 2, "under": 2}
    assert "in_battle" not in run("show", mod, "--id=OGRE", "--format=json").stdout
