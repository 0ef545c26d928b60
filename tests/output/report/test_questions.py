"""The views that answer the author's questions, on the example with a campaign."""

import pytest

from auditor import api
from tests.assets.test_item_pictures import sheet
from tests.output.report.pages import WAR, duel, gun, hit, make, ruleset, vest
from tests.support import write_mod


def test_the_first_screen_leads_from_a_wall_to_what_drops_it(visit, war):
    reader = visit(war)
    assert len(reader.texts(".strip")) == 6
    assert reader.texts(".summary")[2].endswith("Hardest: Ore crawler")
    assert reader.click("Ore crawler").text("h1") == "Ore crawler STR_ORE_CRAWLER"
    assert "It is weakest from the rear." in reader.text()
    assert reader.texts(".shelf a") == ["Plasma caster"]
    assert "deployed by STR_AMBUSH" in reader.text(".chain:last-child")


def test_an_enemy_meets_only_what_can_be_had_by_then(visit, war):
    reader = visit(war, "enemy?id=STR_POACHER&weapons=caster")
    assert "Of 0 attacks" in reader.text()
    assert [row["Weapon"] for row in reader.choose("Had by", "3").table("What drops it")] == ["Plasma caster"]


def test_turns_in_the_page_are_those_of_the_api(visit, war):
    reader = visit(war)
    for stage in api.balance(api.load(WAR)).stages:
        for _, best in stage.offence.matchups:
            reader.go(f"enemy?id={best.target.name}&weapons={best.attack.weapon.id}")
            assert float(reader.table("What drops it")[0]["Front"].lstrip("◯ ")) == pytest.approx(best.turns, rel=0.05)


@pytest.mark.parametrize(
    ("weapon", "target", "choices"),
    [
        ("STR_SCATTERGUN", "STR_LEATHERS.STR_OUTRIDER", "range=10&facing=rear"),  # its first pellet is stronger
        ("STR_CARBINE", "STR_WARLORD_RIG", "range=20&facing=left"),
        ("STR_MACHETE", "STR_HIDE", "range=30"),
        ("STR_BLASTING_CHARGE", "STR_CRAWLER_HULL", "range=5&facing=under"),
        ("STR_FANGS", "STR_WORK_CLOTHES", "range=1"),
    ],
)
def test_figures_agree_with_duel_and_hit(visit, hard_war, weapon, target, choices):
    reader = visit(hard_war, f"weapon?id={weapon}&armor={target}&{choices}")
    case = reader.text(".command").split()[2:]
    want, shown = duel(WAR, *case), reader.table("Per turn")[0]
    assert float(shown["Health per turn"]) == pytest.approx(want["health_per_turn"], abs=0.1)
    assert float(shown["Chance to hit"][:-1]) == pytest.approx(100 * want["p_hit"], abs=0.06)
    by_range = {row["Range"].split()[0]: row["Health per hit"] for row in reader.table("Damage over range")}
    assert float(by_range[case[case.index("--range") + 1]]) == round(hit(WAR, *case)["health"], 2)


@pytest.fixture(scope="module")
def hard_war(tmp_path_factory):
    return make(tmp_path_factory.mktemp("hard"), WAR, "--difficulty", "4")


def test_the_heat_map_starts_on_player_weapons_against_enemies_and_agrees_with_the_matrix(visit, war):
    reader = visit(war, "map")
    assert reader.text(".legend h2").startswith("Health damage per turn: player weapons against enemies")
    assert {"Fangs", "Rail rifle"}.isdisjoint(reader.map_rows())
    assert "Work clothes" not in reader.map_columns()
    selection = api.Selection(weapons="STR_REVOLVER", armors="STR_LEATHERS", ranges=[10], facings="front")
    want = max(cell.figures["health_per_turn"] for cell in api.matrix(api.load(WAR), selection))
    shown = reader.choose("Armors' stage", "1").point_at("Revolver · Revolver rounds", "Poacher")
    assert float(shown["Health damage per turn"]) == pytest.approx(want, abs=0.1)


def test_a_weapon_is_judged_in_the_hands_of_its_owner_and_against_its_opponents(visit, war):
    reader = visit(war, "weapon?id=STR_FANGS")
    assert reader.table("Damage over range")[0]["Power"] == "7"  # the rat has strength 2
    assert [row["Target"] for row in reader.table("Best targets")] == ["Work clothes"]
    assert reader.go("weapon?id=STR_REVOLVER").table("Worst targets")[0]["Target"] == "Poacher"


def test_a_pointless_weapon_leads_to_a_comparison_that_takes_others(visit, war):
    reader = visit(war).click("Duelling pistol loses to Revolver")
    assert reader.texts(".key") == ["Duelling pistol · Revolver rounds", "Revolver · Revolver rounds"]
    assert "Bought for $450" in reader.text(".sheet")
    reader.type("Add a weapon", "mach").click("+ Machete").click("Remove Revolver · Revolver rounds")
    assert visit(war, reader.address).texts(".key") == ["Duelling pistol · Revolver rounds", "Machete"]


def test_how_a_weapon_is_obtained_or_why_not(visit, war):
    reader = visit(war, "weapon?id=STR_PLASMA_CASTER")
    assert "Plasma physics STR_PLASMA_PHYSICS researched" in reader.text(".chain")
    assert "waits for the topic STR_COILS" in reader.go("weapon?id=STR_RAIL_RIFLE").text()
    assert reader.click("See the cause").texts(".finding .badge") == ["A circle"]
    assert reader.text(".finding .place") == "Ruleset/arms.rul:64"


def test_an_item_shows_its_own_picture(visit, tmp_path):
    sprites = [{"type": "BIGOBS.PCK", "files": {"100": "Resources/gun.png"}}]
    rules = ruleset([gun("GUN", bigSprite=100), gun("BARE")], [vest("VEST")], extraSprites=sprites)
    mod = write_mod(tmp_path / "mod", {"example.rul": rules.replace('"100"', "100")})
    (mod / "Resources").mkdir()
    (mod / "Resources/gun.png").write_bytes(sheet((32, 48), (4, 4, 14, 34)))
    images = visit(make(tmp_path, mod), "weapons").page.locator("img")
    assert images.evaluate_all("all => all.map(each => [each.naturalWidth, each.naturalHeight])") == [[10, 30]]
