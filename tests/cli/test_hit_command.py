import json

import pytest

from auditor.model.actions import Mode
from tests.support import run, write_mod

MOD = """
    extended:
      scripts:
        hitUnit:
          - new: halve
            offset: 1
            code: |
              var int divisor 2;
              if eq side SIDE_REAR;
                clear divisor;
              end;
              div power divisor;
              return power part side;
    items:
      - {type: STR_GUN, battleType: 1, tuSnap: 20, tuMelee: 9, maxRange: 15, compatibleAmmo: [STR_SLUG, STR_BLANK]}
      - {type: STR_SLUG, battleType: 2, power: 40, damageType: 1, powerRangeReduction: 2, damageAlter: {RandomType: 3}}
      - {type: STR_BLANK, battleType: 2}
      - {type: STR_AXE, battleType: 3, tuMelee: 20, power: 5, damageType: 7, damageBonus: {strength: 1}}
      - {type: STR_FLASK, battleType: 4, power: 30, damageType: 2}
      - {type: STR_DOOM, battleType: 4, power: 2000000000, damageType: 3}
      - {type: STR_CLAW, fixedWeapon: true}
    armors:
      - {type: STR_HIDE, frontArmor: 4, damageModifier: [1, 0.5], stats: {health: 5}, builtInWeapons: [STR_CLAW]}
    units:
      - {type: STR_PUP, armor: STR_HIDE, stats: {health: 10}}
      - {type: STR_WOLF, armor: STR_HIDE, stats: {health: 60}}
"""
PAIR = "--weapon", "STR_GUN", "--armor", "STR_HIDE"
CASE = {"weapon": "STR_GUN", "armor": "STR_HIDE"}


@pytest.fixture
def mod(tmp_path):
    return write_mod(tmp_path / "example", MOD)


def answer(mod, *options):
    result = run("hit", mod, *options, "--format", "json")
    assert result.exit_code == 0, result.output
    return json.loads(result.stdout)


def words(mod, *options):
    return [" ".join(line.split()) for line in run("hit", mod, *options).stdout.splitlines()]


def with_cases(mod, data):
    (mod.parent / "cases.jsonl").write_bytes(data)
    return run("hit", mod, "--cases", mod.parent / "cases.jsonl", "--format", "json")


def test_the_stages_in_order(mod):
    lines = words(mod, *PAIR, "--range", "4", "--armor-shield", "1:50")
    assert lines[:2] == [
        "STR_GUN with STR_SLUG (snap) on STR_HIDE, from 4 tiles, front side",
        "Worn by STR_PUP with 15 health and 0 bravery, STR_CLAW in the right hand",
    ]
    stages = lines[4:11]
    assert stages[:4] == [
        "power 40.00 of STR_SLUG",
        "range 32.00 -8 by powerRangeReduction",
        "roll 32.00 32 to 32",
        "resistance 16.00 x 0.5 against armor piercing",
    ]
    assert stages[4].startswith("script 8.00 hitUnit halve at ")
    assert stages[5:] == ["armor shield 6.00 what-if, shieldHp 1, shieldResistCoeff 50", "armor 2.00 front armor 4"]
    assert "health 2.00 2 to 2" in lines
    assert any(line.startswith("Hits to down: ") for line in lines)


def test_the_write_ups_order(mod):
    lines = words(mod, *PAIR, "--formula", "published")
    assert [line.split()[0] for line in lines[5:11]] == ["power", "roll", "range", "script", "resistance", "armor"]


def test_a_run_time_error_has_its_line(mod):
    [error] = answer(mod, *PAIR, "--facing", "rear")["errors"]
    assert (error["line"], error["chance"]) == (11, 1)
    assert "example.rul:11: The hitUnit script stops here" in words(mod, *PAIR, "--facing", "rear")[-2]


def test_json_says_what_each_script_did(mod):
    [script] = answer(mod, *PAIR)["scripts"]
    assert (script["hook"], script["name"], script["changes"]) == ("hitUnit", "halve", {"power": [19, 9]})


def test_stats_wearer_and_hands(mod):
    options = "--attacker", "strength=20,melee=1", "--target", "bravery=70", "--left-hand", "STR_AXE"
    found = answer(mod, "--weapon", "STR_AXE", "--unit", "STR_WOLF", *options, "--right-hand", "none")
    case = found["case"]
    assert (found["power"], case["mode"], case["armor"]) == (25, "melee", "STR_HIDE")
    assert (case["target"]["health"], case["target"]["bravery"]) == (65, 70)
    assert (case["left_hand"], case["right_hand"]) == ("STR_AXE", None)


def test_the_configured_attacker_is_the_default(mod):
    (mod / "oxce-audit.toml").write_text("[damage]\nattacker = { strength = 7 }\n")
    assert answer(mod, "--weapon", "STR_AXE", "--armor", "STR_HIDE")["power"] == 12


@pytest.mark.parametrize("mode", Mode)
def test_every_mode_can_be_asked_for(mod, mode):
    assert answer(mod, *PAIR, "--mode", mode)["case"]["mode"] == mode


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--mode", "auto"), "The game offers no auto attack with `STR_GUN`; it has snap, melee."),
        (("--ammo", "STR_AXE"), "`STR_AXE` does not fit the snap attack"),
        (("--range", "16"), "its `maxRange` is 15"),
        (("--range", "30"), "No power is left before the roll"),
        (("--ammo", "STR_BLANK"), "Hits to down: more than 100"),
        (("--weapon", "STR_FLASK", "--facing", "rear"), "always meets the front"),
        (("--weapon", "STR_FLASK"), "blast 15.00 halved by FireBlastCalc"),
    ],
)
def test_what_is_unusual_is_said(mod, options, said):
    assert said in "\n".join(words(mod, *PAIR, *options))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (("--weapon", "STR_GUM"), "There is no item `STR_GUM`. Did you mean `STR_GUN`?"),
        (("--armor", "hide"), "There is no armor `hide`. Did you mean `STR_HIDE`?"),
        (("--unit", "STR_WULF"), "Did you mean `STR_WOLF`?"),
        (("--left-hand", "STR_CLOW"), "Did you mean `STR_CLAW`?"),
        (("--weapon", "STR_SLUG"), "It is ammo for `STR_GUN`"),
        (("--weapon", "STR_DOOM"), "example.rul:19: STR_DOOM (throw) has a power of"),
        (("--range", "-1"), "`range` must be a whole number from 0 to 1,000."),
        (("--attacker", "strenght=4"), "Did you mean `strength`?"),
        (("--attacker", "strength"), "strength=40"),
        (("--target", "health=0"), "`health` must be a whole number from 1"),
        (("--left-shield", "5:x"), "30:75"),
        (("--left-shield", "-5"), "The strength of `left_shield` must be"),
    ],
)
def test_bad_options(mod, options, message):
    result = run("hit", mod, *PAIR, *options)
    assert (result.exit_code, result.stdout) == (2, "")
    assert message in result.stderr


def test_a_pairing_or_cases_are_needed_but_not_both(mod):
    assert "Give --weapon" in run("hit", mod, "--weapon", "STR_GUN").stderr
    assert "--range does not go with --cases" in run("hit", mod, "--cases", mod / "example.rul", "--range", "1").stderr


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_cases_give_a_line_each(mod, encoding):
    cases = CASE, CASE | {"sequence": True, "armor_shield": {"strength": 3}, "expect": {}}
    result = with_cases(mod, "\r\n\r\n".join(map(json.dumps, cases)).encode(encoding))
    plain, shielded = map(json.loads, result.stdout.splitlines())
    assert (plain["health"], plain["unsupported"], plain["case"]["right_hand"]) == (5, [], None)
    assert "hits_to_down" not in plain
    assert shielded["health"] == 2
    assert shielded["hits_to_down"] > 1


def test_the_case_of_an_answer_can_be_asked_again(mod):
    first = answer(mod, *PAIR, "--range", "3", "--physical-shield", "2:50")
    again = json.loads(with_cases(mod, json.dumps(first["case"] | {"sequence": True}).encode()).stdout)
    assert again == first


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("{weapon", "This is not JSON"),
        ("[" * 100_000, "This "),
        ("[]", "A case is a JSON object"),
        ("{}", "Give a `weapon`."),
        ({"armor": None}, "Give the target's `armor`"),
        ({"weapon": "STR_GUM"}, "There is no item `STR_GUM`."),
        ({"weapon": ["STR_GUN"]}, "`weapon` must be an id."),
        ({"facnig": "rear"}, "A case has no key `facnig`. Did you mean `facing`?"),
        ({"facing": {}}, "`facing` must be one of front, left, right, rear, under."),
        ({"mode": "burst"}, "`mode` must be one of snap,"),
        ({"range": 1.5}, "`range` must be a whole number"),
        ({"range": True}, "`range` must be a whole number"),
        ({"target": 3}, "`target` must give stats by name"),
        ({"attacker": {"tu": 10**30}}, "The attacker's `tu` must be a whole number"),
        ({"sequence": "yes"}, "`sequence` must be true or false."),
        ({"left_shield": {"hp": 3}}, "`left_shield` must have a `strength`"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_bad_case_is_an_error_with_its_line(mod, line, message):
    result = with_cases(
        mod, f"{json.dumps(CASE)}\n\n{line if isinstance(line, str) else json.dumps(CASE | line)}".encode()
    )
    assert result.exit_code == 2
    assert f"cases.jsonl:3: {message}" in result.stderr


def test_text_from_a_mod_cannot_steer_the_terminal(tmp_path):
    mod = write_mod(tmp_path / "example", MOD.replace("new: halve", "new: hal\x1b[2Jve"))
    result = run("hit", mod, *PAIR)
    assert "hal\\x1b[2Jve" in result.stdout
