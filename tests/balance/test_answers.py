import math

import pytest

from auditor import api
from tests.arsenal import HEAVY, arsenal, little_effort
from tests.output.report.pages import WAR, gun, ruleset, vest
from tests.support import write_mod


@pytest.fixture(scope="module")
def war():
    return api.load(WAR)


def war_with(folder, patch):
    files = {"metadata.yml": "id: example\nmaster: frontier-war\n", "example.rul": patch}
    return api.balance(api.load(write_mod(folder, files), mods_dirs=WAR.parent))


def pistol(folder, keys, more=""):
    """What speaks for the duelling pistol; None if nothing outdoes it."""
    found = war_with(folder, f"items: [{{type: STR_DUELLING_PISTOL, {keys}}}]\n{more}").outdone
    return next((case.merits for case in found if case.weapon.id == "STR_DUELLING_PISTOL"), None)


def test_each_enemy_stands_in_its_stage_and_meets_what_the_player_has_by_then(war):
    first, _, last = api.balance(war).stages
    assert {each.typical.target.name for each in first.offence.matchups} == {
        *("STR_DUST_RAT", "STR_JACKAL", "STR_DRIFTER", "STR_POACHER")
    }
    assert {war.lineup.stage(fight.attack, "player") for each in first.offence.matchups for fight in each} == {1}
    assert last.offence.matchups[-1].typical.target.name == "STR_ORE_CRAWLER"


def test_turns_are_health_over_the_damage_of_a_duel(war):
    fight = api.balance(war).stages[-1].offence.matchups[-1].best
    attack = fight.attack
    case = {"weapon": attack.weapon.id, "ammo": attack.ammo_id, "mode": attack.mode.value, "range": fight.tiles}
    duel = api.duel(war, api.DuelCase(unit=fight.target.name, **case))
    assert fight.turns == pytest.approx(120 / (duel.health_per_turn + duel.stun_per_turn), rel=1e-4)


def test_an_enemy_weapon_is_used_by_a_unit_of_each_stage(war):
    fights = [each.typical for stage in api.balance(war).stages for each in stage.defence.matchups]
    bites = [(fight.attacker.name, fight.target.armor.id) for fight in fights if fight.attack.weapon.id == "STR_FANGS"]
    assert bites == [("STR_DUST_RAT", "STR_WORK_CLOTHES"), ("STR_WAR_HOUND", "STR_MILITIA_VEST")]


def test_a_difficulty_changes_the_enemies(war):
    easy, hard = (api.balance(war, api.Selection(difficulty=level)).stages[-1] for level in (0, 4))
    assert easy.offence.middle < hard.offence.middle


def test_a_pointless_weapon(war):
    [case] = api.balance(war).outdone
    assert (case.weapon.id, case.by.id, case.merits) == ("STR_DUELLING_PISTOL", "STR_REVOLVER", [])


@pytest.mark.parametrize(
    ("keys", "merits"),
    [
        ("costBuy: 299", None),
        ("accuracyAimed: 200", None),  # better from afar
        ("weight: 3", ["is lighter"]),
        ("accuracySnap: 61", ["has a more accurate attack"]),
        ("tuAuto: 90, accuracyAuto: 5", ["has an auto shot"]),
        ("arcingShot: true", ["shoots in an arc"]),
        ("tuMelee: 20, accuracyMelee: 90, meleePower: 20", ["strikes a better blow"]),
        ("scripts: {createItem: 'return;'}", ["has scripts or tags of its own"]),
    ],
)
def test_what_keeps_a_weapon_from_being_pointless(tmp_path, keys, merits):
    assert pistol(tmp_path, keys) == merits


def test_a_mission_that_allows_only_the_weaker_one(tmp_path):
    condition = "startingConditions: [{type: DUEL, forbiddenItems: [STR_REVOLVER]}]"
    assert pistol(tmp_path, "weight: 4", condition) == ["is allowed in more missions"]


def test_a_rival_that_can_be_bought_only_later_does_not_count(tmp_path):
    assert pistol(tmp_path, "weight: 4}, {type: STR_REVOLVER, requiresBuy: [STR_OPTICS]") is None


def test_a_rival_on_another_path(tmp_path):
    topics = "research: [{name: LAW, disables: [FEUD]}, {name: FEUD, disables: [LAW]}]"
    keys = "requires: [FEUD]}, {type: STR_REVOLVER, requires: [LAW]"
    assert pistol(tmp_path, keys, topics) == ["is there for a player who chose another path"]


def test_a_weapon_that_rules_its_stage(tmp_path):
    first = war_with(tmp_path, "items: [{type: STR_CARBINE_CLIP, power: 200}]").stages[0]
    assert [(each.weapon.id, len(each.outdoes), each.rest) for each in first.leaders] == [("STR_CARBINE", 3, [])]


def test_without_a_campaign_there_is_one_stage_and_of_twins_only_one_is_pointless(tmp_path):
    units = [{"type": name, "armor": name, "standHeight": 20, "stats": {"health": 50}} for name in ("RAT", "ROCK")]
    rules = ruleset([gun("GUN"), gun("TWIN")], [vest("RAT"), vest("ROCK", 500)], units=units)
    found = api.balance(api.load(write_mod(tmp_path, rules)))
    assert (found.has_campaign, len(found.stages), len(found.outdone)) == (False, 1, 1)
    assert [math.isinf(each.best.turns) for each in found.stages[0].offence.matchups] == [False, True]


def test_an_attack_that_was_too_much_work_is_left_out(tmp_path, monkeypatch):
    little_effort(monkeypatch)
    mod = arsenal(tmp_path, HEAVY)
    (mod / "rat.rul").write_text("units: [{type: RAT, armor: STR_SHIRT, standHeight: 20, stats: {health: 50}}]")
    found = api.balance(api.load(mod))
    assert found.stages[0].offence.matchups
    assert "STR_CLUB" not in {fight.attack.weapon.id for each in found.stages[0].offence.matchups for fight in each}
