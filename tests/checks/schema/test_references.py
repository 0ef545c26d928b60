"""References, and what is said when part of the load is missing or belongs to a master."""

import pytest

from tests.support import lint

BASE = {
    "metadata.yml": "id: example\nmaster: base",
    "../base/metadata.yml": "isMaster: true",
    "../base/a.rul": """
        research: [{name: OPTICS}]
        items:
          - {type: LAMP, requires: [OPTICS]}
          - {type: TORCH, requires: [OPTICS], wieght: 1}
    """,
}


def problems(files, **options):
    return [(f.rule, f.mod, f.path_in_mod, f.line) for f in lint(files, **options) if f.severity != "note"]


def test_only_the_final_state_counts():
    files = {
        "b.rul": "items: [{type: A, requires: [LATER]}, {type: B, requires: [NEVER]}, {type: C, requires: [NEVER]}]",
        "a.rul": "research: [{name: LATER}]\nitems: [{type: B, requires: !remove [NEVER]}, {delete: C}]",
    }
    assert lint(files, "missing-reference") == []


def test_near_miss_points_at_the_definition_too():
    (finding,) = lint("research: [{name: OPTCIS}]\nitems: [{type: A, requires: [OPTICS]}]", "missing-reference")
    assert finding.message.endswith("Did you mean `OPTCIS`?")
    assert (finding.line, finding.related[0].line) == (2, 1)


def test_deliberate_names_are_left_alone():
    assert lint("items: [{type: A, categories: [NEVER_1]}]", "dangling-reference", undefined_names=("NEVER_*",)) == []


def test_findings_in_a_master_are_hidden_unless_asked_for():
    assert problems(BASE) == []
    assert problems(BASE, masters=True) == [("unknown-key", "base", "a.rul", 4)]


def test_delete_that_breaks_the_master_is_one_finding_on_the_delete():
    files = BASE | {"a.rul": "research:\n  - delete: OPTICS"}
    assert problems(files) == [("missing-reference", "example", "a.rul", 2)]


def test_missing_master_is_said_once_and_nothing_it_could_supply_is_reported():
    files = {
        "metadata.yml": "id: example\nmaster: absent",
        "a.rul": "items:\n  - {override: LAMP, requires: [OPTICS], battleType: 1}\n  - {type: TORCH, wieght: 1}",
    }
    assert problems(files) == [("unknown-key", "example", "a.rul", 3), ("missing-master", "example", "metadata.yml", 2)]


def test_broken_file_is_one_error_and_the_rest_is_still_audited():
    files = {
        "b.rul": "research:\n  - name: OPTICS\n - name: LENSES",
        "a.rul": "items:\n  - {type: A, requires: [OPTICS, LENSES]}\n  - {type: B, requires: [MAGNETS]}",
    }
    assert problems(files) == [("missing-reference", "example", "a.rul", 3), ("yaml-syntax", "example", "b.rul", 3)]


def test_every_place_of_a_wrong_name_is_reported_under_its_own_entry():
    text = "items:\n  - {type: A, requires: [NEVER]}\n  - {type: B, requires: [NEVER]}"
    assert [finding.entry for finding in lint(text, "missing-reference")] == ["A", "B"]


@pytest.mark.parametrize(
    ("name", "rule", "guess"),
    [
        ("STR_DEEP_SEA_OPTIKS", "dangling-reference", "STR_DEEP_SEA_OPTICS"),
        ("DEEP_SEA_OPTICS", "dangling-reference", "STR_DEEP_SEA_OPTICS"),
        ("STR_DEEP_OPTICS", "undefined-name", "STR_DEEP_SEA_OPTICS"),
        ("STR_DEEP_SEA_OPTICS_LORE", "undefined-name", "STR_DEEP_SEA_OPTICS"),
        ("STR_LEVEL_2", "undefined-name", "STR_LEVEL_1"),
        ("STR_KITE", "undefined-name", "STR_KITS"),
        ("STR_KILO", "undefined-name", None),
    ],
)
def test_lock_is_a_warning_only_if_it_looks_like_a_typo(name, rule, guess):
    topics = "research: [{name: STR_DEEP_SEA_OPTICS}, {name: STR_LEVEL_1}, {name: STR_KITS}]"
    (finding,) = lint(f"{topics}\ncrafts: [{{type: STR_KITE, requires: [{name}]}}]")
    assert finding.rule == rule
    assert finding.message.endswith(f"Did you mean `{guess}`?" if guess else "locked.")


@pytest.mark.parametrize(
    ("first", "second", "rules"),
    [
        ("{type: A, weight: 1}", "{type: A, weight: 2}", ["duplicate-entry"]),
        ("{type: A, weight: 1}", "{type: A, weight: 1}", ["split-entry"]),
        ("{type: A, damageAlter: {ToStun: 1}}", "{type: A, damageAlter: {ToTile: 2}}", ["split-entry"]),
        ("{type: A, damageAlter: {ToStun: 1}}", "{type: A, damageAlter: {ToStun: 2}}", ["duplicate-entry"]),
        ("{type: A, damageBonus: {psi: 1}}", "{type: A, damageBonus: {tu: 2}}", ["duplicate-entry"]),
        ("{type: A, weight: 1}", "{type: A, size: 1}", ["split-entry"]),
        ("{type: A, weight: 1}", "{override: A, weight: 2}", []),
        ("{type: A, weight: 1}", "{delete: A}, {type: A, weight: 2}", []),
        ("{type: A, requires: !remove [X]}", "{type: A, requires: !add []}", []),
        ("{type: A, refNode: {weight: 1}}", "{type: A, refNode: {size: 1}}", []),
        ("&a {type: A, weight: 1}", "{type: A, weight: 2, size: 1}, {type: B, refNode: *a}", ["split-entry"]),
    ],
)
def test_second_definition_in_one_file(first, second, rules):
    assert [finding.rule for finding in lint(f"items: [{first}, {second}]") if finding.rule.endswith("-entry")] == rules


def test_broken_file_may_be_what_deletes_the_entry_with_the_lost_name():
    files = BASE | {"b.rul": "research:\n  - delete: OPTICS"}
    assert lint(files | {"a.rul": "items:\n  - delete: LAMP\n - delete: TORCH"}, "missing-reference") == []
    assert len(lint(files | {"a.rul": "items:\n  - delete: LAMP\n - delete: OTHER"}, "missing-reference")) == 1


def test_all_uses_of_one_missing_id_are_kept_and_share_their_cause():
    items = "".join(f"  - {{type: ITEM_{number}, categories: [STR_NOWHERE]}}\n" for number in range(12))
    findings = lint(f"itemCategories: [{{type: STR_TOOLS}}]\nitems:\n{items}", "dangling-reference")
    assert [finding.cause for finding in findings] == ["`STR_NOWHERE` is not in `itemCategories`"] * 12


def test_uses_of_a_deleted_id_share_their_cause_whatever_their_key():
    text = "items: [{type: A}, {delete: A}]\nresearch: [{name: B, spawnedItem: A}, {name: C, spawnedItemList: [A]}]"
    assert [finding.cause for finding in lint(text, "dangling-reference")] == ["`A` is deleted"] * 2


def about_gone(text):
    rules = ("missing-reference", "dangling-reference", "undefined-name")
    return [finding for finding in lint(text) if finding.rule in rules and "`GONE`" in finding.message]


RACE = "units: [{type: U}]\nalienRaces: [{id: R, members: [GONE], %s}]"
GAS = "enviroEffects: [{type: E, environmentalConditions: {STR_FRIENDLY: {weaponOrAmmo: GONE, %s}}}]"
SCRIPT = "alienRaces: [{id: R}]\nmissionScripts: [{type: S, raceWeights: {0: {R: 1}, 5: {GONE: 1}}}, {type: S, %s}]"


@pytest.mark.parametrize(
    ("text", "read", "unread"),
    [
        ("research: [{name: A, neededItem: GONE, needItem: %s}]", "true", "false"),
        (
            "crafts: [{type: B}]\nmanufacture: [{name: A, producedItems: {GONE: 1, B: 1}, category: %s}]",
            "X",
            "STR_CRAFT",
        ),
        ("facilities: [{type: A, buildCostItems: {GONE: {build: 0, refund: %s}}}]", 1, 0),
        ("crafts: [{type: A, fixedWeapons: ['', GONE], weapons: %s}]", 2, 1),
        ("alienMissions: [{type: A, operationBaseType: GONE, operationType: %s}]", 2, 1),
        ("alienDeployments: [{type: A, civiliansByType: {GONE: %s}}]", 1, 0),
        ("alienDeployments: [{type: A, data: [{customUnitType: GONE, extraQty: %s}]}]", 1, 0),
        ("items: [{type: A, zombieUnit: GONE, %s}]", "size: 1", "zombieUnitChance: 0"),
        ("globe: {textures: [{id: 1, terrain: [{name: GONE, %s}]}]}", "area: []", "weight: 0"),
        (RACE, "membersRandom: []", "membersRandom: [[U]]"),
        (GAS, "chancePerTurn: 1", "chancePerTurn: 1, globalChance: 0"),
        (SCRIPT, "lastMonth: 5", "lastMonth: 4"),
        (SCRIPT, "raceWeights: {6: {R: 1}}", "raceWeights: {0: {R: 1}}"),
    ],
)
def test_name_counts_only_where_the_game_looks_it_up(text, read, unread):
    assert len(about_gone(text % read)) == 1
    assert about_gone(text % unread) == []


@pytest.mark.parametrize(
    ("text", "effect", "words"),
    [
        ("alienFuel: [GONE, 50]", "crashes", "crashes when a battle is generated"),
        ("itemCategories: [{type: A, invOrder: [GONE]}]", "crashes", "crashes when an item of the category"),
        ("alienMissions: [{type: A, objective: 2, siteType: GONE}]", "crashes", "builds its base"),
        ("alienMissions: [{type: A, objective: 3, siteType: GONE}]", "misbehaves", "from the globe's texture"),
        ("alienMissions: [{type: A, interruptResearch: GONE}]", "crashes", "while the mission runs"),
        ("events: [{name: A, interruptResearch: GONE}]", "misbehaves", "never interrupted"),
        ("alienRaces: [{id: A, retaliationMissionWeights: {0: {GONE: 1}}}]", "misbehaves", "usual retaliation"),
        ("startingConditions: [{type: A, forbiddenItems: [GONE]}]", "none", "in silence"),
        ("items: [{type: A, requires: [GONE]}]", "stops-loading", "not in `research`"),
    ],
)
def test_finding_says_what_the_game_does(text, effect, words):
    (finding,) = about_gone(text)
    assert finding.effect == effect
    assert words in finding.message


@pytest.mark.parametrize(
    ("text", "rules"),
    [
        ("items: [{delete: TORCH}, {delete: TORCH}]", []),
        ("items: [{delete: TORCJ}]", ["dangling-reference"]),
        ("items: [{delete: CANDLE}]", ["delete-without-entry"]),
        ("items: [{delete: CANDLE}, {type: CANDLE, battleType: 0}]", []),
    ],
)
def test_delete_that_finds_nothing(text, rules):
    assert [finding.rule for finding in lint(BASE | {"a.rul": text})] == rules


def test_missing_comma_that_leads_to_a_crash_is_one_finding_with_that_effect():
    (finding,) = lint("alienRaces: [{id: R, members: [STR_ONE STR_TWO]}]")
    assert (finding.rule, finding.effect) == ("folded-values", "crashes")


CAMPAIGN = """
alienRaces: [{id: R}]
alienMissions:
  - {type: M, objective: 3, spawnZone: 0, raceWeights: {0: {R: 1}}, waves: [{ufo: SITE, count: 1, objective: true}]}
missionScripts: [{type: S, missionWeights: {0: {M: 1}}}]
"""
ZONE = "regions: [{type: LAND, missionZones: [[[0, 0, 0, 0, %s]]]}]\n"
FARM = ZONE % -1 + "alienDeployments: [{type: SITE, terrains: [FARM], %s}]\n"


@pytest.mark.parametrize(
    ("text", "reached", "unreached"),
    [
        (ZONE + "globe: {textures: [{id: -1, terrain: [{name: GONE}]}]}", -1, -2),
        (ZONE + "globe: {textures: [{id: -1, deployments: {GONE: 1}}]}", -1, -2),
        (FARM + "terrains: [{name: FARM, script: GONE}]", "shade: 1", "script: OWN"),
        (FARM + "terrains: [{name: FARM, civilianTypes: [GONE]}]", "civilians: 1", "civilians: 0"),
    ],
)
def test_name_that_no_battle_gets_to_is_a_note(text, reached, unreached):
    assert [finding.effect for finding in about_gone(CAMPAIGN + text % reached)] == ["crashes"]
    [note] = about_gone(CAMPAIGN + text % unreached)
    assert (note.severity, note.effect) == ("note", "crashes")
    assert "Nothing leads there yet" in note.message
