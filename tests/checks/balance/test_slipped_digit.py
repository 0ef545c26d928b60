import pytest

from tests import invasion
from tests.checks.battlescape import CLIP, armors, items, section, without_master
from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

RULE = "slipped-digit"
STATS = {"tu": 60, "health": 40, "reactions": 50, "firing": 60, "strength": 40}


def unit(race="MOLE", **changes):
    stats = ", ".join(f"{key}: {value}" for key, value in (STATS | changes).items())
    return f"race: {race}, standHeight: 20, value: 10, stats: {{{stats}}}"


def moles(odd):
    return section("units", **{f"MOLE_{rank}": unit(health=36 + rank) for rank in range(8)}, MOLE_ODD=odd)


def clips(**odd):
    usual = {f"RIFLE_CLIP_{number}": CLIP.replace("30", str(30 + 2 * number)) for number in range(12)}
    return items(**usual, **odd)


@pytest.mark.parametrize(
    ("front", "under", "odd"), [(400, 30, ["400"]), (4, 30, ["4"]), (40, 300, ["300"]), (40, 4, []), (70, 30, [])]
)
def test_a_facing_needs_no_more_than_the_other_three(front, under, odd):
    assert pointed_at(armors(A=f"frontArmor: {front}, sideArmor: 35, rearArmor: 30, underArmor: {under}"), RULE) == odd


def test_a_proportion_that_is_usual_in_the_mod_is_no_slip():
    shields = {f"SHIELD_{n}": f"frontArmor: {100 + n}, sideArmor: 12, rearArmor: 10, underArmor: 10" for n in range(4)}
    assert pointed_at(armors(**shields), RULE) == []


@pytest.mark.parametrize(("health", "odd"), [(400, True), (4, True), (100, False), (999, False)])
def test_a_stat_is_compared_with_the_variants(health, odd):
    assert pointed_at(moles(unit(health=health)), RULE) == [str(health)] * odd


@pytest.mark.parametrize(
    "odd",
    [
        unit(health=4, strength=2, firing=10),
        unit(health=400, strength=300).replace("value: 10", "value: 300"),
        unit(health=400, tu=6),
    ],
    ids=["chicken", "boss", "statue"],
)
def test_an_entry_that_is_odd_in_more_ways_than_one_is_meant(odd):
    assert pointed_at(moles(odd), RULE) == []


def test_the_message_gives_the_figures_and_the_peers():
    (found,) = lint(clips(RIFLE_CLIP_AP=CLIP.replace("30", "350")), RULE)
    assert found.message == (
        "`RIFLE_CLIP_AP` has 350 for `power`, which looks like 35 with a digit too many. Most like it are"
        " `RIFLE_CLIP_0` with 30, `RIFLE_CLIP_1` with 32 and `RIFLE_CLIP_2` with 34."
        " Most of the 12 other single shots have 32 to 50."
    )
    assert [place.line for place in found.related] == [2, 3, 4]


@pytest.mark.parametrize("keys", ["power: 4, shotgunPellets: 9", "power: 350, blastRadius: 5"])
def test_another_role_is_not_compared(keys):
    assert pointed_at(clips(RIFLE_CLIP_ODD=CLIP.replace("power: 30", keys)), RULE) == []


def test_peers_are_of_the_same_side_where_there_is_a_campaign():
    stock = ", ".join(f"RIFLE_CLIP_{name}: 1" for name in (*range(12), "AP"))
    takes = f"items: [{{type: GUN, compatibleAmmo: [{stock.replace(': 1', '')}]}}]"
    mod = invasion.changed(
        clips(RIFLE_CLIP_AP=CLIP.replace("30", "350")), takes, f"startingBase: {{items: {{GUN: 1, {stock}}}}}"
    )
    (found,) = lint(mod, RULE)
    assert found.message.endswith("Most of the player's 12 other single shots of stage 1 have 32 to 50.")


def test_a_cost_in_a_block_is_named_as_it_is_written():
    gun = "battleType: 1, accuracySnap: 60, accuracyAimed: 90, tuAimed: 50, costSnap: {time: %d}"
    (found,) = lint(items(**{f"GUN_{number}": gun % 25 for number in range(6)}, GUN_ODD=gun % 250), RULE)
    assert found.message.startswith("`GUN_ODD` has 250 for `costSnap.time`")
    assert "It has 50 for `tuAimed`." in found.message


@pytest.mark.parametrize(("health", "odd"), [(800, True), (8, True), (200, False)])
def test_a_patch_is_compared_with_what_it_replaces(health, odd):
    master = section("units", ANT="stats: {health: 80}", BEE="stats: {health: 70}", CAT="stats: {health: 60}")
    assert (
        pointed_at(on_master(master, section("units", ANT=f"stats: {{health: {health}}}")), RULE) == [str(health)] * odd
    )


def test_a_shared_value_is_one_finding_and_no_witness_for_itself():
    copies = "".join(f"  - {{type: MOLE_COPY{number}, refNode: *odd}}\n" for number in range(5))
    mod = moles(unit(health=400)).replace("{type: MOLE_ODD", "&odd {type: MOLE_ODD") + copies
    assert [found.entry for found in lint(mod, RULE)] == ["MOLE_ODD"]


@pytest.mark.parametrize(("highest", "odd"), [(400, ["400"]), (70, [])])
def test_a_recruit_is_compared_with_its_caps(highest, odd):
    keys = f"minStats: {{health: 25}}, maxStats: {{health: {highest}}}, statCaps: {{health: 60}}"
    assert pointed_at(section("soldiers", A=keys), RULE) == odd


def test_an_entry_that_may_have_more_to_it_is_not_judged():
    assert lint(without_master(moles(unit(health=400))), RULE) == []


def test_the_odds_can_be_set():
    assert lint(moles(unit(health=400)), RULE, thresholds={RULE: {"odds": 100_000}}) == []
