"""The units, items, rules, battle and campaign that the scripts of a hit see."""

import csv
import gzip
from dataclasses import replace
from itertools import product

import pytest

from auditor.damage.matrix.blocks import blocks
from auditor.damage.pairing import Pairing, expected
from auditor.model.armors import Facing
from auditor.scripts.bindings.lookup import find_binding
from auditor.scripts.compile import vocabulary
from tests.damage.generated import grid_of
from tests.damage.scripted import compiled, ruleset_with, run_code, value_of
from tests.support import ROOT, SHARED, needs_shared

HOOKS = (
    *("createUnit", "createItem", "damageBonusBonusStats", "meleeBonusBonusStats"),
    *(hook + form for hook in ("hitUnit", "damageUnit", "damageSpecialUnit") for form in ("", "Ammo")),
)
UNSUPPORTED = {
    *(f"RuleMod.getSpriteOffset{art}" for art in ("Basebits", "Bigobs", "Floorob", "Handob", "Hit", "Smoke")),
    *("RuleMod.getSoundOffsetBattle", "RuleMod.getSoundOffsetGeo", "BattleUnit.getRecolor"),
    *("BattleGame.tryConcealUnit", "Country.getCurrentFunding"),
}
# No script of a hit can have an editable pointer to a rule, nor a value of the type `UnitFaction`.
UNREACHABLE = {
    *("RuleMod.setTag", "RuleSkill.setTag", "BattleUnit.setTTurnsLeftSpottedForSnipersByFaction"),
    *(f"BattleUnit.{name}ByFaction" for name in ("getTurnsSinceSpotted", "setTurnsSinceSpotted")),
    "BattleUnit.getTurnsLeftSpottedForSnipersByFaction",
}
WORLD = {
    "units": [{"type": "GUARD", "armor": "SUIT", "rank": "STR_LIVE_MEDIC", "aggression": 2, "stats": {"health": 50}}],
    "soldiers": [{"type": "RECRUIT", "statCaps": {"firing": 99}}],
    "research": [{"name": "OPTICS", "cost": 12}],
    "skills": [{"type": "FEINT"}],
    "countries": [{"type": "NORTH", "fundingCap": 5}, {"type": "SOUTH", "fundingCap": 6}],
    "invs": [
        {"id": "STR_RIGHT_HAND", "type": 1, "costs": {"STR_LEFT_HAND": 8}},
        {"id": "STR_LEFT_HAND", "type": 1, "costs": {"STR_RIGHT_HAND": 4}},
    ],
    "startingTime": {"year": 2031, "hour": 2},
}
HOLDING = {"left_hand": "TORCH", "target": {"tu": 50, "stamina": 60, "bravery": 30, "reactions": 40}}
# How a script gets hold of each type of object, as `p`.
OBJECTS = {
    "BattleUnit": "var ptre BattleUnit p; set p unit;",
    "BattleItem": "var ptre BattleItem p; set p weapon_item;",
    "BattleGame": "var ptre BattleGame p; set p battle_game;",
    "RuleItem": "var ptr RuleItem p; damaging_item.getRuleItem p;",
    "RuleArmor": "var ptr RuleArmor p; unit.getRuleArmor p;",
    "RuleUnit": "var ptr RuleUnit p; unit.getRuleUnit p;",
    "RuleMod": "var ptr RuleMod p; set p rules;",
    "RuleSoldier": 'var ptr RuleSoldier p; rules.getRuleSoldier p "RECRUIT";',
    "RuleResearch": 'var ptr RuleResearch p; rules.getRuleResearch p "OPTICS";',
    "RuleSkill": 'var ptr RuleSkill p; rules.getRuleSkill p "FEINT";',
    "RuleInventory": "var ptr RuleInventory p; weapon_item.getSlot p;",
    "RuleDamageType": "var ptr RuleDamageType p; var ptr RuleItem q; damaging_item.getRuleItem q; q.getDamageType p;",
    "GeoscapeGame": "var ptre GeoscapeGame p; battle_game.getGeoscapeGame p;",
    "Time": "var ptr Time p; var ptre GeoscapeGame q; battle_game.getGeoscapeGame q; q.getTime p;",
    "RandomState": "var ptre RandomState p; var ptre GeoscapeGame q; battle_game.getGeoscapeGame q;"
    " q.getRandomState p;",
    "Tile": "var ptre Tile p; battle_game.getTile p 0 0 0;",
    "GeoscapeSoldier": "var ptre GeoscapeSoldier p; attacker.getGeoscapeSoldier p;",
    "Country": "var ptre Country p; var ptre GeoscapeGame q; battle_game.getGeoscapeGame q;"
    " loop var c q.getCountries.list; set p c; end;",
    "RuleCountry": "var ptr RuleCountry p; var ptre GeoscapeGame q; battle_game.getGeoscapeGame q;"
    " loop var c q.getCountries.list; c.getRuleCountry p; end;",
}


@pytest.mark.parametrize(
    ("kind", "code", "value"),
    [
        ("BattleUnit", "p.getFaction r;", 1),
        ("BattleUnit", "p.getRankUnified r;", 2),
        ("BattleUnit", "p.getAggression r;", 2),
        ("BattleUnit", "p.getTag r Tag.LAYERS;", 6),
        ("BattleUnit", "p.setTag Tag.MARK -4; attacker.setTag Tag.MARK 9; p.getTag r Tag.MARK;", -4),
        ("BattleUnit", "p.addHealth 99; p.getHealth r;", 50),
        ("BattleUnit", "p.setHealth -9; p.getHealth r;", 0),
        ("BattleUnit", "p.setHealthWithOverkill -999; p.getOverKillDamage r;", 175),
        ("BattleUnit", "p.addStun 999; p.getStun r;", 200),
        ("BattleUnit", "p.Stats.setStamina 0; p.getEnergy r;", 1),
        ("BattleUnit", "p.addTimeUnits -10; p.getReactionScore r;", 32),
        ("BattleUnit", "p.addMorale -130; p.getMorale r;", 0),
        ("BattleUnit", "p.setArmor SIDE_REAR 99; p.addArmor SIDE_REAR -1; p.getArmor r SIDE_REAR;", 2),
        ("BattleUnit", "set r 1; p.getArmor r 5;", 0),
        ("BattleUnit", "battle_game.randomRange r 0 7; p.getArmorMax r r;", 2),
        ("BattleUnit", "p.setFatalwounds 0 2; p.addFatalwounds 5 3; p.addFatalwounds 6 9; p.getFatalwoundsTotal r;", 5),
        ("BattleUnit", "set r -7; p.reduceByBravery r;", -5),
        ("BattleUnit", "set r 7; p.reduceByResistance r 20;", 7),
        ("BattleUnit", "p.setFire -3; p.getFire r;", 0),
        ("BattleUnit", "p.setTurnsSinceSpotted 300; p.getTurnsSinceSpotted r;", 255),
        ("BattleUnit", "p.getMaxViewDistance r 20 -6 2;", 16),
        ("BattleUnit", "p.setMovementType 7; p.setMovementType 1; p.getMovementType r;", 1),
        ("BattleUnit", "p.getInventoryItem.size r;", 1),
        ("BattleUnit", "loop var i p.getInventoryItem.list; i.getTotalWeight r; end;", 7),
        ("BattleItem", "p.getTotalWeight r;", 6),
        ("BattleItem", "p.getAmmoForAction p battle_action; p.getTag r Tag.KIND;", 2),
        ("BattleItem", "p.getAmmoItem p; p.setAmmoQuantity 0; damaging_item.getAmmoQuantity r;", 1),
        ("BattleItem", "p.getAmmoForSlot p 4; if eq p null; set r 1; end;", 1),
        ("BattleItem", "p.getActionCost.getTimeUnits r attacker battle_action;", 15),
        ("BattleItem", "p.getFuseTimer r;", -1),
        ("BattleItem", "p.setFuseTimer 500; p.getFuseTimer r;", 100),
        (
            "BattleItem",
            "battle_game.randomRange r 0 1; if eq r 1; unit.getLeftHandWeapon p; end; p.getTag r Tag.KIND;",
            2,
        ),
        ("BattleGame", "p.difficultyLevel r;", 2),
        ("BattleGame", "loop var u p.getUnits.list; add r 1; end;", 2),
        ("BattleGame", "loop var u p.getUnits.byFaction.list 1; u.getHealth r; end;", 50),
        ("BattleGame", "loop var i p.getItems.list; add r 1; end;", 3),
        ("RuleItem", "p.getPower r;", 20),
        ("RuleItem", 'rules.getRuleItem p "TORCH"; p.hasCategory r "LIGHTS";', 1),
        ("RuleArmor", "p.getArmor r SIDE_LEFT;", 4),
        ("RuleMod", "p.getTag r Tag.SETTING;", 9),
        ("RuleSoldier", "p.StatsCap.getFiring r;", 99),
        ("RuleResearch", "p.getCost r;", 12),
        ("RuleInventory", "p.isRightHand r;", 1),
        ("RuleDamageType", "p.getDamageToTile r 9;", 4),
        ("GeoscapeGame", "p.setTag Tag.SCORE 3; p.getTag r Tag.SCORE;", 3),
        ("Time", "p.getSecondsPastMidnight r;", 7200),
        ("RandomState", "p.randomRangeSymmetric r 2; abs r;", 1.2),
        ("RuleCountry", "p.getFundingCap r;", 6),
    ],
)
def test_operations(kind, code, value):
    assert value_of(OBJECTS[kind] + code, HOLDING, **WORLD) == pytest.approx(value)


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("var ptr BattleItem p; set r 5; p.getTag r Tag.KIND;", 0),
        ("var ptre BattleUnit p; p.setHealth 1; set r 5; p.getHealth r;", 0),
        ("var ptr BattleUnit p; set r 5; p.reduceByBravery r;", 5),
        ("var ptr BattleItem p; p.getFuseTimerDefault r;", -1),
        ("var ptr BattleUnit p; loop var i p.getInventoryItem.list; set r 1; end;", 0),
        ("var ptr BattleItem p; var ptr RuleItem q; damaging_item.getRuleItem q; p.getRuleItem q; q.getPower r;", 0),
        ('var ptr RuleItem p; rules.getRuleItem p "NOTHING"; if eq p null; set r 1; end;', 1),
        ("if eq skill null; set r 1; end;", 1),
    ],
)
def test_a_null_pointer_is_no_error(code, value):
    assert value_of(code) == value


def signatures(hooks):
    found = {
        signature for hook in hooks for each in vocabulary.hook(hook).names.operations.values() for signature in each
    }
    return sorted(signature for signature in found if "." in signature.name and not signature.newer)


def test_what_is_not_bound_is_documented():
    unbound = {
        each.name for each in signatures(HOOKS) if each.parameters[0].name != "Position" and not find_binding(each)
    }
    assert unbound == UNSUPPORTED | UNREACHABLE
    page = (ROOT / "docs/damage.md").read_text(encoding="utf-8")
    assert [name for name in UNSUPPORTED if name.split(".")[1].split("Offset")[0] not in page] == []


@needs_shared
def test_every_operation_that_the_game_lists_is_known():
    with gzip.open(SHARED / "engine/script-api.tsv.gz", "rt", encoding="utf-8") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["hook"] in HOOKS]
    assert {row["hook"] for row in rows} == set(HOOKS)
    listed = {row["name"] for row in rows if row["kind"] == "operation" and "." in row["name"]}
    assert listed - {each.name for each in signatures(HOOKS)} == set()


def call(signature, number):
    """A statement that calls the operation on `p`, after the declarations of its arguments."""
    declarations, arguments = "", []
    for index, kind in enumerate(signature.parameters[1:]):
        if kind.name == "int" and not kind.writable:
            arguments.append(number)
        else:
            declarations += f"var {kind.pointer} {kind.name} a{index}; "
            arguments.append(f"a{index}")
    used = "".join(f"add r a{index};" for index, kind in enumerate(signature.parameters[1:]) if str(kind) == "var int")
    return f"begin; {declarations} p.{signature.name.split('.', 1)[1]} {' '.join(arguments)}; {used} end;"


def all_calls(kind, pointer):
    own = [each for each in signatures(["damageUnit"]) if each.parameters[0].name == kind and ".list" not in each.name]
    calls = [call(each, number) for each in own if each.name not in UNREACHABLE for number in ("2", "drawn")]
    assert calls
    return f"var int drawn; {OBJECTS[kind]} battle_game.randomRange drawn -1 2; {pointer} {' '.join(calls)}"


@pytest.mark.parametrize("kind", OBJECTS)
@pytest.mark.parametrize("pointer", ["", "clear p;", "if eq drawn 1; clear p; end;"])
def test_every_operation_runs_on_an_object_on_null_and_on_either(kind, pointer):
    result = run_code(all_calls(kind, pointer), HOLDING, **WORLD)
    assert set(result.unsupported) <= UNSUPPORTED
    assert result.errors == ()


@pytest.mark.parametrize(
    ("kind", "pointer"),
    [
        *((kind, "") for kind in OBJECTS),
        ("BattleUnit", "set p attacker;"),
        ("BattleItem", "set p damaging_item;"),
        ("BattleItem", "unit.getRightHandWeapon p;"),
    ],
)
def test_every_operation_gives_the_same_in_the_matrix(kind, pointer):
    ruleset = ruleset_with(
        {"damageUnit": f"var int r; {all_calls(kind, pointer)} set to_mana r; return;"},
        suit={"builtInWeapons": ["TORCH"]},
        items=[{"type": "MINE", "battleType": 4, "power": 3, "damageType": 3, "weight": 9}],
        armors=[{"type": "HULL", "size": 2, "frontArmor": 1, "moveCost": {"basePercent": [80, 90]}}],
        **WORLD,
    )
    grid = replace(grid_of(compiled(ruleset), [1]), facings=[Facing.FRONT])
    [block] = blocks(grid, ["mana"])
    for (a, attack), (t, target) in product(enumerate(grid.attacks), enumerate(grid.targets)):
        want = expected(Pairing(grid.model, grid.scripts, attack, grid.attacker_of(attack), target))
        assert block.figures["mana"][a, t, 0, 0] == pytest.approx(want.figures["mana"])
        assert {name for name, where in block.unsupported.items() if where[a, t]} == set(want.unsupported)


@pytest.mark.parametrize(("rounds", "kind"), [(0, 0), (1, 2), (-1, 2)])
def test_an_empty_clip_is_no_ammo_for_an_action(rounds, kind):
    code = "var ptr BattleItem p; weapon_item.getAmmoForAction p battle_action; p.getTag r Tag.KIND;"
    assert value_of(code, clip={"clipSize": rounds}) == kind
