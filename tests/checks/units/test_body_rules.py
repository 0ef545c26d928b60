"""Corpses, shapes, heights and captives."""

import pytest

from tests.checks.battlescape import BODY, armors, entries, errors, items, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

PARTS = items(CORPSE="battleType: 11", PART="recover: false", JUNK="size: 1")
LARGE = "size: 2, loftempsSet: [1, 2, 3, 4]"


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (BODY, []),
        ("corpseItem: CORPSE, loftemps: 3", []),
        ("loftemps: 3", ["armor-without-corpse"]),
        ("corpseItem: '', loftemps: 3", ["armor-without-corpse"]),
        ("corpseItem: STR_NONE, loftemps: 3", ["missing-reference"]),
        ("corpseBattle: [], loftemps: 3", ["refused-value"]),
        ("corpseBattle: CORPSE, loftemps: 3", ["wrong-type"]),
        ("corpseItem: CORPSE", ["wrong-loftemps-count"]),
        ("corpseItem: JUNK, loftemps: 3", ["corpse-of-wrong-type"]),
        ("corpseBattle: [CORPSE, PART], loftemps: 3", ["wrong-corpse-count"]),
        (f"{LARGE}, corpseBattle: [CORPSE, PART, PART, PART]", []),
        (f"{LARGE}, corpseBattle: [CORPSE, PART, JUNK, JUNK]", ["recoverable-corpse-part"]),
        (f"{LARGE}, corpseItem: CORPSE", ["wrong-corpse-count"]),
        (f"refNode: {{{LARGE}, corpseItem: JUNK}}, corpseBattle: [CORPSE, PART, PART, PART]", []),
        ("size: big, corpseBattle: [CORPSE, PART, PART, PART], loftempsSet: [1, 2, 3, 4]", ["wrong-type"]),
    ],
)
def test_armor_needs_a_corpse_and_a_shape_for_each_tile(keys, expected):
    assert errors(PARTS + section("armors", SUIT=keys)) == expected


def test_corpse_without_a_type_is_one_finding_on_the_item_that_names_the_armor():
    mod = items(CORPSE="size: 1") + section("armors", SUIT=BODY, COAT=BODY)
    assert [(found.entry, found.line) for found in lint(mod, "corpse-of-wrong-type")] == [("SUIT", 2)]


def test_submod_is_blamed_for_what_it_breaks():
    master = armors(SUIT="")
    assert pointed_at(on_master(master, items(CORPSE="battleType: 4")), "corpse-of-wrong-type") == ["4"]
    assert pointed_at(on_master(master, section("armors", SUIT="size: 2")), "wrong-corpse-count") == ["2"]
    assert errors(on_master(master, section("armors", SUIT="frontArmor: 9"))) == []


def test_missing_master_leaves_only_what_the_mod_itself_decides():
    vague = items(CORPSE="size: 1") + section("armors", A="frontArmor: 1", B="corpseBattle: [CORPSE, CORPSE]")
    assert set(errors(without_master(vague + section("units", U="value: 1")))) <= {"missing-master"}
    sure = section("armors", SUIT="size: 2, corpseItem: CORPSE")
    assert entries(without_master(sure), "wrong-corpse-count") == ["SUIT"]


@pytest.mark.parametrize(
    ("own", "hint"),
    [("{type: MOLES, value: 1}", "Did you mean `MOLE`?"), ("&all {type: ALL, value: 1}", "write `ignore:`")],
)
def test_unit_without_armor_says_what_it_probably_is(own, hint):
    [found] = lint(armors(SUIT="") + section("units", MOLE="armor: SUIT") + f"  - {own}\n", "unit-without-armor")
    assert hint in found.message


@pytest.mark.parametrize(
    ("keys", "place"),
    [
        ("standHeight: 22, floatHeight: 3", []),
        ("refNode: {standHeight: 22}, floatHeight: 4", ["4"]),
        ("refNode: {standHeight: 26}, standHeight: 20", ["26"]),
        ("refNode: {standHeight: 26}, floatHeight: 1", ["26"]),
    ],
)
def test_height_is_checked_after_each_definition(keys, place):
    assert pointed_at(section("units", MOLE=keys), "unit-too-tall") == place


RACE = "alienRaces: [{id: MOLES, members: [MOLE]}]\n"
LAST = RACE + section("alienDeployments", A="finalDestination: true, nextStage: B", B="race: MOLES, nextStage: A")


@pytest.mark.parametrize(
    ("keys", "use", "crashes"),
    [
        ("", RACE, True),
        ("", "alienRaces: [{id: MOLES, membersRandom: [[MOLE]]}]", True),
        ("", section("alienDeployments", A="data: [{customUnitType: MOLE}]"), True),
        ("", items(BITE="zombieUnit: MOLE"), True),
        ("", items(EGG="spawnUnit: MOLE, spawnUnitFaction: 1"), True),
        ("", items(EGG="spawnUnit: MOLE, spawnUnitFaction: 0"), False),
        ("", "terrains: [{name: T, civilianTypes: [MOLE]}]", False),
        ("", "", True),
        ("", LAST, False),
        ("", LAST + "  - {type: C, race: MOLES}", True),
        ("", RACE + items(MOLE="liveAlien: true"), False),
        ("liveAlien: ''", RACE + items(MOLE="liveAlien: true"), True),
        ("liveAlien: CORPSE", RACE, False),
        ("capturable: false", RACE, False),
        ("civilianRecoveryType: STR_ENGINEER", RACE, False),
        ("spawnUnit: MOLE", RACE, False),
        ("", RACE + items(CORPSE="recover: false"), False),
    ],
)
def test_enemy_that_can_be_captured_needs_an_item(keys, use, crashes):
    mod = {"b.rul": armors(FUR="") + section("units", MOLE=f"armor: FUR, {keys}"), "a.rul": use}
    assert entries(mod, "capturable-without-item") == ["MOLE"] * crashes


def test_submod_that_deletes_the_captive_is_blamed():
    master = armors(FUR="").replace("items:\n", items(MOLE="liveAlien: true")) + section("units", MOLE="armor: FUR")
    assert pointed_at(on_master(master + RACE, "items: [{delete: MOLE}]"), "capturable-without-item") == ["MOLE"]


SPRITES = section("extraSprites", **dict.fromkeys(("SHEET", "DOLLM0.SPK", "P__0__A", "Q__1__B"), "singleImage: true"))
LAYERS = "layersDefaultPrefix: P, layersDefinition: {M0: [A, B], F0: [A, '']}"


@pytest.mark.parametrize(
    ("keys", "missing"),
    [
        ("spriteSheet: SHEET, spriteInv: DOLL", []),
        ("spriteSheet: SHET, spriteInv: DOL", ["SHET", "DOL"]),
        (f"spriteInv: UNUSED, {LAYERS}, layersSpecificPrefix: {{1: Q}}", []),
        (LAYERS, ["B"]),
    ],
)
def test_pictures_of_an_armor_must_be_declared(keys, missing):
    assert pointed_at(armors(SUIT=keys) + SPRITES, "missing-armor-picture") == missing
    assert pointed_at(without_master(armors(SUIT=keys) + SPRITES), "missing-armor-picture") == []


def test_file_that_does_not_parse_may_declare_the_picture_with_an_ending():
    mod = {"b.rul": armors(SUIT="spriteInv: TANK") + SPRITES, "a.rul": "extraSprites: [TANKM0.SPK"}
    assert entries(mod, "missing-armor-picture") == []


def test_picture_in_a_folder_that_the_game_loads_needs_no_declaration():
    mod = {"example.rul": armors(SUIT="spriteSheet: MOLE.PCK") + SPRITES, "Units/Mole.pck": b""}
    assert entries(mod, "missing-armor-picture") == []


@pytest.mark.parametrize(("women", "incomplete"), [(0, False), (50, True)])
def test_layers_are_needed_only_for_the_genders_that_wear_them(women, incomplete):
    mod = armors(SUIT="layersDefaultPrefix: P, layersDefinition: {M0: [A]}")
    mod += section("soldiers", S=f"femaleFrequency: {women}")
    assert entries(mod, "incomplete-layers") == ["SUIT"] * incomplete


def test_corpse_with_a_slip_in_its_battle_type_is_the_place_to_change():
    [found] = lint(armors(SUIT="weight: 1").replace("battleType: 11", "battleType: 10"), "corpse-of-wrong-type")
    assert found.key == "battleType"


@pytest.mark.parametrize(
    ("engine", "keys", "odd"), [("Fork", "cell: 1", 0), ("Fork", "value: 1", 1), ("Extended", "cell: 1", 1)]
)
def test_fork_may_take_captives_in_its_own_way(engine, keys, odd):
    mod = {
        "metadata.yml": f"id: example\nisMaster: true\nrequiredExtendedEngine: {engine}",
        "example.rul": armors(SUIT="weight: 1") + section("units", MOLE=f"armor: SUIT, {keys}"),
    }
    assert len(lint(mod, "capturable-without-item")) == odd
