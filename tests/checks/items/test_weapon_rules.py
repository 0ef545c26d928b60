"""Fire modes, keys on the wrong item, presets, range reduction and scale."""

import pytest

from tests.checks.battlescape import CLIP, LASER, RIFLE, armors, entries, items, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

FED = f"{RIFLE}, compatibleAmmo: [CLIP]"
KNIFE = "battleType: 3, clipSize: -1, tuMelee: 20, accuracyMelee: 90, damageType: 7, power: 20"
SHOT = f"{RIFLE}, clipSize: -1, power: 40"
SLOPE = "powerRangeReduction"


def rules(files):
    return [found.rule for found in lint(files) if found.rule not in ("missing-english-text", "missing-master")]


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        (LASER, []),
        (f"{LASER}, accuracyAuto: 40, autoShots: 4, autoRange: 9", ["unused-fire-mode"]),
        (f"{LASER}, accuracyAuto: 0", []),
        (f"{LASER}, sprayWaypoints: 2", ["unused-fire-mode"]),
        (f"{LASER}, costAuto: {{energy: 5}}", ["unused-fire-mode"]),
        (f"{LASER}, accuracyAuto: 40, costAuto: {{time: 30}}", []),
        (f"{LASER}, accuracyAuto: 40, tuAuto: 0", ["disabled-fire-mode"]),
        (f"{LASER}, accuracyAuto: 40, tuAuto: fast", ["wrong-type"]),
        (f"{LASER}, accuracyAuto: 40, tuAuto: null, tuAimed: 50, accuracyAimed: 90", []),
        (f"{LASER}, tuAimed: 50", ["fire-mode-without-accuracy"]),
        (f"{LASER}, tuAimed: 50, waypoints: 5", []),
        (f"{LASER}, tuAimed: 101, accuracyAimed: 90", ["unaffordable-fire-mode"]),
        (f"{LASER}, tuAimed: 101, accuracyAimed: 90, flatRate: true", []),
        (f"{LASER}, tuMelee: 20, accuracyMelee: 90", ["melee-without-power"]),
        (f"{LASER}, tuMelee: 20, accuracyMelee: 90, meleeBonus: {{strength: 0.5}}", []),
        (f"{LASER}, tuAuto: 30, accuracyAuto: 40, autoShots: 4, confAuto: {{shots: 5}}", ["overridden-key"]),
        (f"{LASER}, costSnap: {{time: 25}}", []),
        (f"{LASER}, costSnap: {{time: 30}}", ["overridden-key"]),
        (f"{LASER}, refNode: {{costSnap: {{time: 30}}}}", []),
        (f"{LASER}, refNode: {{damageAlter: {{ToStun: 1}}}}", ["discarded-damage-alter"]),
        (f"{LASER}, refNode: {{damageAlter: {{ToStun: 1}}}}, damageAlter: {{ToTile: 1}}", []),
        (f"{KNIFE}, hitAnimation: 5, tuSnap: 20, accuracySnap: 50", ["key-for-other-item-type"]),
        (f"{KNIFE}, hitAnimation: -1, arcingShot: false", []),
        ("battleType: gun, tuSnap: 20", ["wrong-type"]),
        (f"{SHOT}, damageType: 6, shotgunPellets: 4", ["unintended-blast"]),
        (f"{SHOT}, damageType: 6, shotgunPellets: 4, blastRadius: 0", []),
        (f"{SHOT}, damageType: 6", []),
        (f"{SHOT}, damageType: 0", ["preset-rolls-zero"]),
        (f"{SHOT}, damageType: 9", []),
        (f"{SHOT}, damageType: 9, damageAlter: {{ToHealth: 1}}", ["preset-rolls-zero"]),
        (f"{SHOT}, damageType: 9, damageAlter: {{ToHealth: 1, RandomType: 1}}", ["preset-ignores-armor"]),
        (f"{SHOT}, damageType: 2, damageAlter: {{RandomType: 1, ArmorEffectiveness: 0}}", []),
        ("battleType: 4, power: 50", ["grenade-without-blast"]),
        ("battleType: 4, power: 50, damageType: 3", []),
        ("battleType: 4, power: 50, damageType: 1, damageAlter: {FixRadius: 0}", []),
        ("battleType: 4", []),
        (f"{LASER}, {SLOPE}: -0.5", ["negative-range-reduction"]),
        (f"{LASER}, {SLOPE}: 2", []),
        (f"{LASER}, {SLOPE}: 20", ["no-power-in-range"]),
        (f"{LASER}, {SLOPE}: 20, maxRange: 2", []),
        (f"{LASER}, {SLOPE}: 20, powerRangeThreshold: 12", []),
        (f"{LASER}, {SLOPE}: 999, spawnItem: CLIP", []),
        (f"{KNIFE}, {SLOPE}: 2", ["unread-range-reduction"]),
        (f"{LASER}, damageAlter: {{ArmorEffectiveness: 25}}", ["percent-for-factor"]),
        (f"{LASER}, damageAlter: {{ArmorEffectiveness: 2.5, ToTile: 50, ToMorale: 20}}", []),
        (f"{RIFLE}, clipSize: -1, power: 10, damageAlter: {{ToHealth: 80}}", []),
        (f"{RIFLE}, clipSize: -1, damageBonus: {{strength: 1}}, damageAlter: {{ToStun: 50}}", ["percent-for-factor"]),
        (f"{LASER}, damageBonus: {{strength: 50, flatOne: 50}}", ["percent-for-factor"]),
    ],
)
def test_one_item(keys, expected):
    assert rules(items(GUN=keys, CLIP="size: 1")) == expected


@pytest.mark.parametrize(
    ("gun", "clip", "expected"),
    [
        ("", f"{SLOPE}: 1", []),
        (f"{SLOPE}: 1", "", [("GUN", "unread-range-reduction")]),
        (f"{SLOPE}: 1, power: 40, ignoreAmmoPower: true", "", []),
        ("power: 40, ignoreAmmoPower: true", f"{SLOPE}: 1", [("CLIP", "unread-range-reduction")]),
        ("power: 40, damageType: 4", "", [("GUN", "ammo-key-on-weapon")]),
        ("power: 40, confSnap: {ammoSlot: -1}", "", []),
        ("", "aimRange: 9, tuLoad: 5, arcingShot: true", [("CLIP", "key-for-other-item-type")]),
        ("tuAimed: 50", "waypoints: 3", []),
    ],
)
def test_weapon_and_clip_each_have_their_keys(gun, clip, expected):
    found = lint(items(GUN=f"{FED}, {gun}", CLIP=f"{CLIP}, {clip}"))
    assert [(each.entry, each.rule) for each in found if each.severity != "note"] == expected


def test_keys_of_one_item_are_one_finding_that_shows_them_all():
    [found] = lint(items(CLIP=f"{CLIP}, aimRange: 9, dropoff: 2"), "key-for-other-item-type")
    assert "`aimRange` and `dropoff`" in found.message
    assert len(found.related) == 1


@pytest.mark.parametrize(
    ("rule", "shared", "idle", "user"),
    [
        ("unused-fire-mode", "accuracyAuto: 40", LASER, f"{LASER}, tuAuto: 30"),
        ("key-for-other-item-type", "aimRange: 9", KNIFE, LASER),
        ("unread-range-reduction", f"{SLOPE}: 1", KNIFE, LASER),
    ],
)
def test_shared_key_is_reported_once_and_only_if_nobody_uses_it(rule, shared, idle, user):
    mod = f"base: &base {{{shared}}}\n" + items(A=f"refNode: *base, {idle}", B=f"refNode: *base, {idle}")
    assert entries(mod, rule) == ["A"]
    assert entries(mod + f"  - {{type: C, refNode: *base, {user}}}\n", rule) == []


def test_mode_without_a_cost_may_serve_a_skill_or_a_death_trap():
    skill = section("skills", BURST="targetMode: 7, compatibleWeapons: [GUN]")
    trap = "battleType: 3, clipSize: -1, accuracyMelee: 90"
    assert rules(items(GUN=f"{LASER}, accuracyAuto: 40", STR_DEATH_TRAP_200=trap) + skill) == []


def test_patch_is_judged_with_what_the_master_gives():
    master = items(GUN=f"{FED}, tuAuto: 30, accuracyAuto: 40, hitSound: 1", CLIP=CLIP)
    assert rules(on_master(master, items(GUN="autoShots: 5"))) == []
    assert rules(on_master(master, items(GUN="tuAuto: 0"))) == []
    assert pointed_at(on_master(master, items(GUN="power: 50")), "ammo-key-on-weapon") == ["power"]


def test_missing_master_leaves_only_what_the_mod_itself_decides():
    vague = items(A="battleType: 1, accuracyAuto: 40, tuSnap: 20, tuMelee: 9", B=f"aimRange: 9, {SLOPE}: 50")
    assert rules(without_master(vague + "  - {type: C, battleType: 4, power: 50}\n")) == []
    sure = items(A="battleType: 2, aimRange: 9", B=f"{SLOPE}: -1")
    assert rules(without_master(sure)) == ["key-for-other-item-type", "negative-range-reduction"]


def test_blast_with_the_picture_of_a_bullet_is_unintended():
    bullets = dict.fromkeys("ABC", f"{LASER}, hitAnimation: 26")
    assert entries(items(**bullets, D=f"{SHOT}, damageType: 6, hitAnimation: 26"), "unintended-blast") == ["D"]
    assert entries(items(**bullets, D=f"{SHOT}, damageType: 6, hitAnimation: 8"), "unintended-blast") == []


def test_resistances_in_percent_are_one_finding():
    assert pointed_at(armors(SUIT="damageModifier: [100, 80, 120]"), "percent-for-factor") == ["120"]


def test_members_lose_to_random_members_but_are_a_usual_fallback():
    both = "alienRaces: [{id: R, members: [A], membersRandom: [[B]]}]"
    assert pointed_at(both, "overridden-key") == []
    assert pointed_at(on_master(both, "alienRaces: [{id: R, members: [C]}]"), "overridden-key") == ["members"]


@pytest.mark.parametrize(("forbidden", "lost"), [("[A]", ["allowedCraft"]), ("[]", [])])
def test_what_is_forbidden_wins_from_any_definition(forbidden, lost):
    master = section("startingConditions", C=f"forbiddenCraft: {forbidden}")
    mod = on_master(master, section("startingConditions", C="allowedCraft: [B]"))
    assert pointed_at(mod, "overridden-key") == lost


def test_misspelt_key_is_one_finding_unless_the_game_stops():
    assert rules(items(GUN=f"{LASER}, accuracyAuto: 40, tuauto: 30")) == ["unknown-key"]
    assert rules(items(GUN=FED, CLIP=CLIP.replace("clipSize", "clipsize"))) == ["unknown-key"]
    assert rules(items(KNIFE=KNIFE.replace("clipSize", "clipsize"))) == ["weapon-without-ammo", "unknown-key"]
    two = items(GUN=f"{LASER}, tuauto: 30", OTHER=f"{LASER}, accuracyAuto: 40")
    assert rules(two) == ["unknown-key", "unused-fire-mode"]


def test_smoke_without_a_blast_does_nothing():
    assert rules(items(GUN=f"{SHOT}, damageType: 9, blastRadius: 0")) == ["preset-rolls-zero"]
    assert rules(items(GUN=f"{SHOT}, damageType: 9")) == []


def test_blast_with_the_picture_of_an_original_bullet():
    assert rules(items(GUN=f"{SHOT}, damageType: 6, hitAnimation: 36")) == ["unintended-blast"]


@pytest.mark.parametrize(("pictures", "odd"), [("SMOKE.PCK", ["6"]), ("X1.PCK", [])])
def test_blast_with_a_picture_that_the_mod_supplies_for_hits(pictures, odd):
    own = items(GUN=f"{SHOT}, damageType: 6, hitAnimation: 100")
    own += section("extraSprites", **{pictures: "files: {100: spark.png}"})
    assert pointed_at(on_master("items: []", own), "unintended-blast") == odd


def test_threshold_alone_on_a_weapon_that_fires_clips():
    mod = items(GUN=f"{FED}, powerRangeThreshold: 5", CLIP=f"{CLIP}, {SLOPE}: 1")
    assert rules(mod) == ["unread-range-reduction"]


@pytest.mark.parametrize(
    ("keys", "effects"),
    [
        ("fireSound: 4", ["misbehaves"]),
        ("fireSound: 4, meleeSound: 4", []),
        ("hitSound: 4", ["misbehaves"]),
        ("hitSound: 4, meleeHitSound: 4", ["none"]),
    ],
)
def test_key_of_a_shot_on_a_melee_weapon_matters_unless_it_has_its_own(keys, effects):
    assert [each.effect for each in lint(items(KNIFE=f"{KNIFE}, {keys}"), "key-for-other-item-type")] == effects


@pytest.mark.parametrize(("key", "effect"), [("power: 9", "none"), ("shotgunPellets: 4", "misbehaves")])
def test_ammo_key_on_a_weapon_is_a_leftover_if_the_clip_has_it(key, effect):
    assert [each.effect for each in lint(items(GUN=f"{FED}, {key}", CLIP=CLIP), "ammo-key-on-weapon")] == [effect]


@pytest.mark.parametrize(
    ("alter", "is_useless"),
    [
        ("ToTile: 2", False),
        ("FireThreshold: 0", False),
        ("SmokeThreshold: 0", False),
        ("ToTile: 0", True),
        ("ToTile: 2, ToStun: 1", True),
    ],
)
def test_charge_that_rolls_zero_may_be_meant_for_the_terrain(alter, is_useless):
    charge = f"battleType: 4, power: 90, damageType: 0, blastRadius: 2, damageAlter: {{{alter}}}"
    assert ("preset-rolls-zero" in rules(items(CHARGE=charge))) == is_useless


@pytest.mark.parametrize(("alter", "is_useless"), [("ToTile: 2", False), ("ToTile: 2, TileDamageMethod: 2", True)])
def test_so_may_a_shot_unless_tiles_suffer_by_the_roll(alter, is_useless):
    assert ("preset-rolls-zero" in rules(items(GUN=f"{SHOT}, damageType: 0, damageAlter: {{{alter}}}"))) == is_useless


@pytest.mark.parametrize(("ignoring", "others", "reported"), [(3, 0, 3), (4, 0, 0), (4, 4, 4)])
def test_fire_may_ignore_armor_where_most_fire_does(ignoring, others, reported):
    flame = f"{SHOT}, damageType: 2, damageAlter: {{RandomType: 1, ArmorEffectiveness: 1}}"
    flames = [flame.replace(", ArmorEffectiveness: 1", "")] * ignoring + [flame] * others
    mod = items(**{f"FLAME{number}": keys for number, keys in enumerate(flames)})
    assert len(entries(mod, "preset-ignores-armor")) == reported
