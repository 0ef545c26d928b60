"""Weapons, clips and vehicles."""

import pytest

from tests.checks.battlescape import CLIP, RIFLE, armors, entries, errors, items, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at

ARMED = items(GUN=f"{RIFLE}, compatibleAmmo: [CLIP]", CLIP=CLIP)
SELF = ", ".join(f"conf{mode}: {{ammoSlot: -1}}" for mode in ("Aimed", "Snap", "Auto"))


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ("battleType: 1", ["weapon-without-ammo"]),
        ("battleType: 3, clipSize: 0", ["weapon-without-ammo"]),
        ("battleType: 3, clipSize: -1", []),
        ("battleType: 4", []),
        ("battleType: 1, compatibleAmmo: [CLIP]", []),
        ("battleType: 1, ammo: {0: {compatibleAmmo: [CLIP]}}", []),
        ("battleType: 1, ammo: {1: {compatibleAmmo: [CLIP]}}", ["weapon-without-ammo"]),
        ("battleType: 1, compatibleAmmo: [CLIP], confAuto: {ammoSlot: 2}", ["weapon-without-ammo"]),
        (f"battleType: 1, {SELF}", []),
        ("refNode: {clipSize: 5}, battleType: 1", []),
        ("battleType: 1, clipSize: many", ["wrong-type"]),
        ("battleType: 1, compatibleAmmo: CLIP", ["wrong-type"]),
    ],
)
def test_every_slot_in_use_needs_ammo(keys, expected):
    assert errors(items(GUN=keys, CLIP=CLIP)) == expected


def test_submod_that_takes_away_the_last_clip_is_blamed():
    mod = on_master(ARMED, items(GUN="compatibleAmmo: !remove [CLIP]"))
    assert pointed_at(mod, "weapon-without-ammo") == ["GUN"]


def test_missing_master_may_supply_the_rounds_and_the_weapon():
    mod = without_master(items(GUN=RIFLE, CLIP=CLIP))
    assert entries(mod, "weapon-without-ammo") == entries(mod, "unused-ammo") == []


@pytest.mark.parametrize(
    ("keys", "blamed"),
    [("compatibleAmmo: [CLIP]", ["S"]), (SELF, ["S"]), ("clipSize: -1", []), ("weight: 1", ["GUN"])],
)
def test_special_weapon_of_a_soldier_needs_its_own_rounds(keys, blamed):
    mod = items(GUN=f"battleType: 1, {keys}", CLIP=CLIP) + section("soldiers", S="specialWeapon: GUN")
    assert entries(mod, "weapon-without-ammo") == blamed


@pytest.mark.parametrize(
    ("keys", "refused"),
    [
        ("fixedWeapon: true, compatibleAmmo: [CLIP], clipSize: 30", False),
        ("fixedWeapon: true, compatibleAmmo: [CLIP], clipSize: 25", True),
        ("fixedWeapon: true, compatibleAmmo: [CLIP, OTHER]", True),
        ("fixedWeapon: true, compatibleAmmo: [CLIP, OTHER], vehicleFixedAmmoSlot: -1", False),
        ("fixedWeapon: true, compatibleAmmo: [CLIP], vehicleFixedAmmoSlot: 1", True),
        ("compatibleAmmo: [CLIP, OTHER]", False),
    ],
)
def test_vehicle_takes_whole_clips_of_one_kind(keys, refused):
    mod = {"a.rul": items(TANK=f"{RIFLE}, {keys}", CLIP=CLIP, OTHER=CLIP), "b.rul": armors(HULL="")}
    mod["c.rul"] = section("units", TANK="armor: HULL")
    assert errors(mod) == ["bad-vehicle-ammo"] * refused


def test_submod_that_makes_a_recovered_item_alive_is_blamed():
    master = items(EGG="recoveryTransformations: {GRUB: [1]}", GRUB="size: 1")
    assert errors(master) == []
    assert pointed_at(on_master(master, items(GRUB="liveAlien: true")), "recovered-as-live-alien") == ["true"]


@pytest.mark.parametrize(
    ("other", "unused"),
    [
        ("", ["SPARE"]),
        (items(GUN="compatibleAmmo: !add [SPARE]"), []),
        (items(GUN="ammo: {3: {compatibleAmmo: [SPARE]}}"), []),
        (section("craftWeapons", CANNON="launcher: GUN, clip: SPARE"), []),
        ("items: [broken SPARE", []),
    ],
)
def test_ammo_is_unused_only_if_nothing_takes_it(other, unused):
    assert entries({"z.rul": ARMED, "b.rul": items(SPARE=CLIP), "a.rul": other}, "unused-ammo") == unused


def test_template_of_clips_is_not_unused():
    template = "  - &clip {type: ANY, battleType: 2, clipSize: 5}\n  - {type: CLIP, refNode: *clip}\n"
    assert entries(items(GUN=f"{RIFLE}, compatibleAmmo: [CLIP]") + template, "unused-ammo") == []


@pytest.mark.parametrize(
    ("size", "spent", "rule"),
    [(0, 1, "empty-clip"), (0, 0, None), (-1, 5, None), (5, 5, None), (4, 5, "shot-bigger-than-clip")],
)
def test_clip_must_hold_one_shot(size, spent, rule):
    gun = f"{RIFLE}, compatibleAmmo: [CLIP], confSnap: {{spendPerShot: {spent}}}"
    mod = items(GUN=gun, TWIN=f"{RIFLE}, compatibleAmmo: [CLIP]" if spent else "", CLIP=f"clipSize: {size}")
    for each in ("empty-clip", "shot-bigger-than-clip"):
        assert len(entries(mod, each)) == (each == rule)
