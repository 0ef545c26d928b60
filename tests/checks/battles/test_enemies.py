"""Deployments, races and loadouts, in a campaign that leads to them."""

import pytest

from tests.invasion import BASE, REVENGE, SITE, SQUAD, WORLD, changed, deployment, findings, messages, survey
from tests.support import lint

RANK_1 = f"data: [{SQUAD % 1}]"
WITH_MITES = survey("raceWeights: {0: {MITES: 1}}")


def squad(keys):
    return deployment("KITE", f"data: [{{lowQty: 1, highQty: 1, {keys}}}]")


def test_the_sample_campaign_has_no_fault_in_its_battles():
    sections = ("alienDeployments", "mapScripts", "terrains", "alienRaces")
    assert [
        each.message for each in lint(changed(REVENGE)) if each.section in sections and each.severity != "note"
    ] == []


def test_a_race_that_is_too_short_for_a_battle_is_blamed_where_it_is_chosen():
    [found] = findings("rank-missing-in-race", REVENGE, WITH_MITES, deployment("STR_BASE_DEFENSE", RANK_1))
    assert (found.entry, found.key) == ("SURVEY", "raceWeights.0.MITES")
    assert "by way of `SURVEY` and `REVENGE`. The game crashes when a base is attacked." in found.message


@pytest.mark.parametrize(
    ("patches", "entry"),
    [
        ([deployment("KITE", f"data: [{SQUAD % 2}]")], "KITE"),
        ([deployment("KITE", f"data: [{SQUAD % -1}]")], "KITE"),
        ([survey(SITE), deployment("TOWN", f"data: [{SQUAD % 2}]")], "TOWN"),
        ([survey(BASE), deployment("HIVE", f"{RANK_1}, alienRaceEvolution: [[3, MOTHS, MITES]]")], "HIVE"),
        ([deployment("KITE", f"reinforcements: [{{data: [{SQUAD % 2}]}}]")], "KITE"),
        (["alienRaces: [{id: MOTHS, members: ['']}]"], "KITE"),
        (["alienRaces: [{id: MOTHS, membersRandom: [[]]}]"], "KITE"),
        ([deployment("KITE", f"reinforcements: [{{executionOdds: 0, data: [{SQUAD % 2}]}}]")], None),
        ([deployment("KITE", f"{RANK_1}, race: MOTHS"), WITH_MITES], None),
        ([deployment("TOWN", f"data: [{SQUAD % 2}]")], None),
    ],
)
def test_rank(patches, entry):
    assert [found.entry for found in findings("rank-missing-in-race", *patches)] == ([entry] if entry else [])


def test_an_empty_list_for_a_rank_that_nothing_places_is_harmless():
    found = lint(changed("alienRaces: [{id: MOTHS, membersRandom: [[MOTH], [GRUB], []]}]"))
    assert [each.rule for each in found if each.entry == "MOTHS" and each.severity != "note"] == []


def test_a_mod_that_brings_a_race_to_its_masters_battle_gets_the_finding():
    master = {
        "../base/metadata.yml": "id: base\nisMaster: true",
        "../base/9.rul": WORLD,
        "../base/1.rul": deployment("KITE", RANK_1),
    }
    own = {"metadata.yml": "id: example\nmaster: base", "example.rul": WITH_MITES}
    assert [found.path_in_mod for found in lint(master | own, "rank-missing-in-race")] == ["example.rul"]


@pytest.mark.parametrize(
    ("patches", "when"),
    [
        ([squad("alienRank: 0")], "when troops land at the UFO"),
        ([squad("alienRank: 1")], None),
        ([squad("alienRank: 1"), WITH_MITES, "alienRaces: [{id: MITES, members: [MOTH, MOTH]}]"], "at the UFO"),
        ([deployment("KITE", "reinforcements: [{data: [{highQty: 1}]}]")], "when these reinforcements arrive"),
    ],
)
def test_item_sets_are_needed_if_any_race_needs_them(patches, when):
    assert [when in message for message in messages("incomplete-squad", *patches)] == ([True] if when else [])


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("", "has no `data`"),
        ("{lowQty: 0, highQty: 3}", "On Beginner, the squads of `KITE` come to no unit at all in every battle."),
        (
            "{lowQty: 2, highQty: 0, dQty: 1}, {dQty: 2}",
            "On Superhuman, the squads of `KITE` come to no unit at all in 1 battle in 6.",
        ),
        ("{lowQty: 0, highQty: 3}, {lowQty: 1, dQty: 0, highQty: 0}", None),
        ("{dQty: 40, extraQty: 40}", None),
    ],
)
def test_enemies(data, expected):
    patches = deployment("KITE", f"data: [{data}]"), "units: [{type: MOTH, livingWeapon: true}]"
    assert [expected in message for message in messages("deployment-without-enemies", *patches)] == [True] * bool(
        expected
    )


def test_a_deployment_needs_no_enemies_if_they_are_always_lent():
    lent = "ufos: [{type: KITE, craftCustomDeploy: CELLAR}]"
    assert messages("deployment-without-enemies", deployment("KITE", "data: []"), lent) == []


def test_ufo_without_deployment():
    gone = "alienDeployments: [{delete: KITE}]"
    assert len(findings("ufo-without-deployment", gone)) == 1
    assert findings("ufo-without-deployment", gone, "ufos: [{type: KITE, unmanned: true}]") == []
    hidden = "ufos: [{type: KITE, scripts: {detectUfoFromBase: 'return 0 0;'}}]"
    assert findings("ufo-without-deployment", gone, hidden) == []
    water = "globe: {textures: [{id: 1, fakeUnderwater: true}]}"
    assert [found.key for found in findings("ufo-without-deployment", water)] == ["textures.fakeUnderwater"]
    assert findings("ufo-without-deployment", water, "ufos: [{type: KITE, splashdownSurvivalChance: 0}]") == []


@pytest.mark.parametrize(
    ("patches", "expected"),
    [
        ([deployment("KITE", "nextStage: CELLAR")], "crashes when `KITE` is won"),
        ([deployment("KITE", "nextStage: CELLAR"), deployment("CELLAR", "randomRace: [MITES]")], None),
        ([deployment("HIVE", "finalDestination: true")], "no mission brings one"),
        ([deployment("KITE", "depth: [0, 1]")], "looks for the race `MOTHS_UNDERWATER`"),
        (["terrains: [{name: FIELD, depth: [1, 3]}]"], "looks for the race `MOTHS_UNDERWATER`"),
    ],
)
def test_race(patches, expected):
    assert [expected in message for message in messages("battle-without-race", *patches)] == [True] * bool(expected)


@pytest.mark.parametrize(("types", "count"), [("", 1), ("civilianTypes: []", 1), ("civilianTypes: [MOTH]", 0)])
def test_civilians(types, count):
    patches = deployment("KITE", "civilians: 4"), f"terrains: [{{name: FIELD, {types}}}]"
    assert len(findings("terrain-without-civilians", *patches)) == count


@pytest.mark.parametrize(
    ("patches", "owners"),
    [
        ([squad("itemSets: [[GUN, CLIP], [GUN, CELL]]")], ["KITE"]),
        ([squad("itemSets: [[CLIP, GUN], [LASER]]")], []),
        ([squad("itemSets: [[GUN]], extraRandomItems: [[CELL, CLIP]]")], []),
        ([squad("itemSets: [[GUN]]"), "armors: [{type: FUR, builtInWeapons: [CLIP]}]"], []),
        ([squad("itemSets: [[GUN, CLIB]]")], []),
        ([squad("itemSets: [[]], extraRandomItems: [[GUN]]")], ["KITE"]),
        ([squad("alienRank: 1, itemSets: [[GUN]]")], []),
        ([squad("alienRank: 1, itemSets: [[CLIP]]"), "units: [{type: GRUB, builtInWeaponSets: [[GUN]]}]"], ["GRUB"]),
        ([squad("alienRank: 1"), "units: [{type: GRUB, builtInWeaponSets: [[GUN, CLIP], [GUN]]}]"], ["GRUB"]),
        ([squad("alienRank: 1"), "armors: [{type: FUR, builtInWeapons: [GUN]}]"], ["FUR"]),
        (
            [squad("alienRank: 1"), "items: [{type: GRUB_WEAPON, battleType: 1, tuSnap: 9, compatibleAmmo: [CLIP]}]"],
            ["GRUB"],
        ),
        ([squad("itemSets: [[CLIP]]"), "units: [{type: MOTH, builtInWeapons: [GUN]}]"], []),
        (
            [
                "weaponSets: [{type: KIT, weapons: [GUN]}]",
                "units: [{type: MOTH, weightedBuiltInWeaponSets: [{KIT: 1}]}]",
            ],
            ["KIT"],
        ),
    ],
)
def test_ammo(patches, owners):
    assert [found.entry for found in findings("loadout-without-ammo", *patches)] == owners


@pytest.mark.parametrize(("items", "count"), [("GUN, LASER, CLIP, CLIP", 0), ("GUN, GUN, GUN, CLIP", 1)])
def test_a_unit_has_two_hands(items, count):
    assert len(findings("too-many-weapons", squad(f"itemSets: [[{items}]]"))) == count


@pytest.mark.parametrize(
    ("patch", "count"),
    [
        ("", 1),
        ("units: [{type: GRUB, builtInWeapons: [CLIP]}]", 1),
        ("units: [{type: GRUB, meleeWeapon: LASER}]", 0),
        ("units: [{type: GRUB, specab: 1}]", 0),
        ("items: [{type: GRUB_WEAPON, battleType: 1, clipSize: -1}]", 0),
        ("armors: [{type: FUR, specialWeapon: LASER}]", 0),
    ],
)
def test_unarmed(patch, count):
    bare = "units: [{type: GRUB, builtInWeaponSets: []}]"
    assert len(findings("unarmed-enemy", squad("alienRank: 1"), bare, patch)) == count


@pytest.mark.parametrize(("race", "count"), [("''", 1), ("BUG", 1), ("BUGS", 0)])
def test_race_of_a_living_weapon(race, count):
    assert len(findings("living-weapon-without-race", f"units: [{{type: GRUB, race: {race}}}]")) == count


def test_only_the_first_ten_levels_of_a_month_count():
    levels = "alienItemLevels: [[0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2]]"
    assert findings("unused-item-set", levels, squad("itemSets: [[], []]")) == []
    assert len(findings("unused-item-set", levels, squad("itemSets: [[], [], [LASER]]"))) == 1
