import random

import pytest

from auditor import api
from auditor.compare import damage
from auditor.compare.result import Shift
from auditor.compare.touched import touched
from auditor.damage.matrix.grid import full_grid
from auditor.damage.matrix.joint_hit import joint_hit
from tests.arsenal import HEAVY, SAMPLED, UNSUPPORTED, arsenal, little_effort
from tests.support import run, write_mod

CLIP, VEST, PRICE = ("power: 40", "power: 20"), ("frontArmor: 10", "frontArmor: 15"), ("costSell: 100", "costSell: 5")
NEW_SCRIPT = "    hitUnit:\n      - {offset: -1, code: 'add power 1; return power part side;'}\n"
OWN_SCRIPT = "weight: 1, scripts: {hitUnit: 'div power 2; return power part side;'}}"
EDITS = {
    ("ammo", "STR_CLIP", "power"): CLIP,
    ("weapon", "STR_CLUB", "power"): ("power: 15", "power: 16"),
    ("weapon", "STR_RIFLE", "ignoreAmmoPower"): ("accuracySnap: 60", "accuracySnap: 60\n    ignoreAmmoPower: true"),
    ("armor", "STR_VEST", "frontArmor"): VEST,
    ("armor", "STR_VEST", "tags.ABSORBS"): ("{ABSORBS: 2}", "{ABSORBS: 9}"),
    ("armor", "STR_SHIRT", "scripts.hitUnit"): ("weight: 1}", OWN_SCRIPT),
    ("unit", "STR_GUARD", "builtInWeapons"): ("[STR_BUCKLER]", "[]"),
    ("unit", "STR_GUARD", "wearer of STR_VEST"): ("armor: STR_VEST", "armor: STR_NOTHING"),
    ("held item", "STR_BUCKLER", "tags.BLOCKS"): ("{BLOCKS: 3}", "{BLOCKS: 7}"),
    ("script", "hitUnit absorb", "code"): ("unit.getTag less Tag.ABSORBS;", "set less 1;"),
    ("script", "hitUnit at example.rul:11", "code"): ("    hitUnit:\n", NEW_SCRIPT),
    ("constant", "constants", "damageRange"): ("damageRange: 100", "damageRange: 10"),
    ("constant", "extended.globals", "TOUGHNESS"): ("{TOUGHNESS: 0}", "{TOUGHNESS: 4}"),
    ("other", "STR_CHARM", "weight"): ("weight: 0", "weight: 2"),
}


def versions(folder, *edits, both=()):
    return api.load(arsenal(folder / "old", *both)), api.load(arsenal(folder / "new", *both, *edits))


def causes_of(old, new):
    return damage.damage_causes(old, new)[0]


def named(causes):
    return {tuple(edit.id for edit in cause.edits) for cause in causes}


def shifted_cells(old, new):
    pairs = zip(*(api.matrix(project, figures=("health", "stun")) for project in (old, new)), strict=True)
    return sum(now.in_range and was.figures != pytest.approx(now.figures) for was, now in pairs)


@pytest.mark.parametrize("expected", EDITS, ids=" ".join)
def test_each_kind_of_edit_is_found_and_an_idle_one_is_not_blamed(tmp_path, expected):
    idle = [("clipSize: 30", "clipSize: 31"), ("recover: false", "recover: true"), ("tu: 50,", "tu: 51,")]
    old, new = versions(tmp_path, EDITS[expected], *idle[expected[1] == "STR_CLIP" : 3 - (expected[0] == "unit")])
    (cause,) = causes_of(old, new)
    assert [(edit.kind, edit.id, edit.values[0].key) for edit in cause.edits] == [expected]
    assert cause.cells == shifted_cells(old, new)


@pytest.mark.parametrize("seed", range(6))
def test_no_shift_is_missed_among_several_edits(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(damage, "_PAIRINGS", 4 if seed % 2 else 100)
    chosen = random.Random(seed).sample(list(EDITS), 4)
    old, new = versions(tmp_path, *(EDITS[name] for name in chosen))
    causes = causes_of(old, new)
    assert sum(cause.cells for cause in causes) == shifted_cells(old, new)
    assert {edit.kind for cause in causes for edit in cause.edits} <= {kind for kind, _, _ in chosen}
    assert len({cause.edits for cause in causes}) == len(causes)


def test_a_shift_has_the_figures_before_and_after_once_for_all_modes(tmp_path):
    (cause,) = causes_of(*versions(tmp_path, CLIP, PRICE))
    assert named([cause]) == {("STR_CLIP",)}
    assert cause.shifts == (
        Shift("STR_RIFLE", "STR_CLIP", "snap", "STR_SHIRT", 1, "front", "health", 40, 20, True),
        Shift("STR_RIFLE", "STR_CLIP", "snap", "STR_VEST", 1, "front", "health", 25, 5, True),
    )


def test_two_edits_that_meet_are_named_together_and_the_largest_shift_leads(tmp_path):
    causes = causes_of(*versions(tmp_path, CLIP, VEST))
    assert [[edit.id for edit in cause.edits] for cause in causes] == [
        ["STR_CLIP", "STR_VEST"],
        ["STR_CLIP"],
        ["STR_VEST"],
    ]


def test_where_either_edit_is_enough_both_are_named(tmp_path):
    causes = causes_of(*versions(tmp_path, ("power: 40", "power: 1"), ("ABSORBS: 2", "ABSORBS: 99"), PRICE))
    assert named(causes) == {("STR_CLIP",), ("STR_VEST",), ("STR_CLIP", "STR_VEST")}


def test_combinations_past_the_limit_are_counted_together(tmp_path, monkeypatch):
    monkeypatch.setattr(damage, "MOST_JOINT_CAUSES", 1)
    old, new = versions(tmp_path, CLIP, VEST, ("power: 15", "power: 16"))
    causes = causes_of(old, new)
    assert {("STR_CLIP", "STR_VEST"), ("further combinations of edits",), ("STR_CLUB",)} <= named(causes)
    assert sum(cause.cells for cause in causes) == shifted_cells(old, new)


def test_a_patch_that_changes_no_value_can_still_reset_a_block(tmp_path):
    patch = ("itemCategories:", "  - {type: STR_CLIP, damageType: 1}\nitemCategories:")
    assert named(causes_of(*versions(tmp_path, patch))) == {("STR_CLIP",)}


def test_a_tag_that_is_no_longer_declared_takes_its_script_along(tmp_path):
    causes = causes_of(*versions(tmp_path, ("{ABSORBS: int}", "{OTHER: int}")))
    assert "hitUnit absorb" in named(causes).pop()


@pytest.mark.parametrize(
    ("edit", "attacks", "targets"),
    [(PRICE, [], []), (CLIP, [0, 2], []), (VEST, [], [1]), (("{BLOCKS: 3}", "{BLOCKS: 7}"), [], [1])],
)
def test_only_the_rows_and_columns_of_an_edit_are_worked_out(tmp_path, edit, attacks, targets):
    grids = (full_grid(each.model, each.scripts, each.settings) for each in versions(tmp_path, edit))
    marked = touched(*map(joint_hit, grids), ["health", "stun"])
    assert [marks.nonzero()[0].tolist() for marks in marked] == [attacks, targets]


def test_an_edit_inside_a_branch_touches_only_the_attacks_that_take_it(tmp_path):
    old, new = (
        api.load(arsenal(tmp_path / str(number), (HEAVY[0], f"if eq damaging_type 7; add power {number}; end;")))
        for number in (3, 4)
    )
    grids = [full_grid(each.model, each.scripts, each.settings) for each in (old, new)]
    attacks, targets = touched(*map(joint_hit, grids), ["health"])
    assert {grids[0].attacks[at].weapon.id for at in attacks.nonzero()[0]} == {"STR_CLUB"}
    assert not targets.any()


def test_what_is_added_or_removed_is_no_shift(tmp_path):
    assert causes_of(*versions(tmp_path, ("STR_CLUB", "STR_BAT"), ("STR_SHIRT", "STR_COAT"))) == ()


@pytest.mark.parametrize("doubt", [SAMPLED, UNSUPPORTED])
def test_a_figure_that_is_not_exact_says_so(tmp_path, doubt):
    (cause,) = causes_of(
        *versions(tmp_path, ("clipSize: 30", "clipSize: 30\n    damageBonus: {flatHundred: 500}"), both=[doubt])
    )
    assert {(shift.ammo, shift.exact) for shift in cause.shifts} == {("STR_CLIP", False)}


@pytest.mark.parametrize(("power", "shifted"), [(9_400_000, False), (9_600_000, True), (8_500_000, True)])
def test_a_sampled_figure_must_move_by_more_than_chance_could(tmp_path, power, shifted):
    assert bool(causes_of(*versions(tmp_path, ("power: 9000000", f"power: {power}"), both=[SAMPLED]))) == shifted


def test_an_exact_figure_counts_however_little_it_moves(tmp_path):
    (cause,) = causes_of(*versions(tmp_path, ("power: 4000", "power: 4001"), both=[("power: 40", "power: 4000")]))
    assert (cause.shifts[0].before, cause.shifts[0].after) == (4000, 4001)


def test_a_figure_that_was_too_much_work_is_no_shift_to_zero_and_is_counted(tmp_path, monkeypatch):
    little_effort(monkeypatch)
    old, new = versions(tmp_path, HEAVY, CLIP)
    causes, unjudged = damage.damage_causes(old, new)
    assert ({shift.weapon for cause in causes for shift in cause.shifts}, unjudged) == ({"STR_RIFLE"}, 2)
    assert "Not compared: 2 pairings" in run("diff", tmp_path / "old", tmp_path / "new").stdout


def test_text_and_markdown(tmp_path):
    folders = arsenal(tmp_path / "old"), arsenal(tmp_path / "new", CLIP)
    text, markdown = (run("diff", *folders, "--format", name).stdout for name in ("text", "markdown"))
    assert "Ammo STR_CLIP (power 40 -> 20): 80 cells" in text
    assert "| `STR_RIFLE` | `STR_CLIP` | snap | `STR_SHIRT` | 1 | front | health | 40.0 | 20.0 |" in markdown


def test_one_large_edit_does_not_crowd_out_the_others(tmp_path, monkeypatch):
    monkeypatch.setattr("auditor.output.comparison._MAX_CAUSES", 2)
    text = run(
        "diff", arsenal(tmp_path / "old"), arsenal(tmp_path / "new", CLIP, VEST, ("power: 15", "power: 16"))
    ).stdout
    assert ("Weapon STR_CLUB (power 15 -> 16): " in text, "3 more not shown." in text) == (True, True)


def test_says_when_a_version_could_not_be_read_whole(tmp_path):
    old = write_mod(arsenal(tmp_path / "old"), {"broken.rul": "items: ["})
    assert "could not be read" in run("diff", old, arsenal(tmp_path / "new")).stdout


RATS = """
items:
  - {type: BITE, battleType: 3, clipSize: -1, fixedWeapon: true, damageType: 7, power: 10, damageBonus: {strength: 1},
     tuMelee: 10, accuracyMelee: 90, damageAlter: {RandomType: 3, ToStun: 0}}
armors: [{type: FUR}, {type: PELT, stats: {strength: 1}}]
units:
  - {type: MOUSE, armor: FUR, stats: {health: 90, strength: 7}}
  - {type: RAT, armor: PELT, stats: {health: 90, strength: 2}, builtInWeapons: [BITE]}
"""


@pytest.mark.parametrize(
    ("edit", "cause", "after"),
    [
        (("strength: 2", "strength: 5"), ("unit", "RAT", "stats.strength"), 16),
        (("strength: 1}}]", "strength: 9}}]"), ("armor", "PELT", "stats.strength"), 21),
        (("strength: 7}", "strength: 7}, builtInWeapons: [BITE]"), ("unit", "MOUSE", "wielder of BITE"), 17),
        ((", builtInWeapons: [BITE]", ""), ("unit", "RAT", "wielder of BITE"), 45),
    ],
)
def test_a_shift_in_what_a_unit_carries_is_put_down_to_the_wielder(tmp_path, edit, cause, after):
    old, new = (api.load(write_mod(tmp_path / name, text)) for name, text in (("a", RATS), ("b", RATS.replace(*edit))))
    (found,) = causes_of(old, new)
    assert [(each.kind, each.id, each.values[0].key) for each in found.edits] == [cause]
    assert {(shift.before, shift.after) for shift in found.shifts} == {(13, after)}
    assert found.cells == shifted_cells(old, new)
    assert causes_of(new, new) == ()
