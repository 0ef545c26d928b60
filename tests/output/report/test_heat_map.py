import pytest

from tests.output.report.pages import EXAMPLE, gun, hit, make, ruleset, vest
from tests.support import write_mod

PER_HIT = "map?side=all&target-side=all&range=1&figure=health"


@pytest.fixture(scope="module")
def large(tmp_path_factory):
    """More distinct rows than one chunk holds, and more cells than a window."""
    folder = tmp_path_factory.mktemp("large")
    guns = [gun(f"GUN_{n}", 20 + n, powerRangeReduction=0.3, damageAlter={"ToHealth": 1 + n / 100}) for n in range(210)]
    vests = [vest(f"VEST_{n}", n // 2, rearArmor=n // 4) for n in range(220)]
    return make(folder, write_mod(folder / "mod", ruleset(guns, vests)))


@pytest.mark.parametrize(
    ("row", "column", "tiles", "facing", "case"),
    [
        ("Cutting laser", "Marshal", "30", "rear", "STR_CUTTING_LASER --armor STR_MARSHAL_SUIT"),
        ("Carbine · melee", "Settler", "5", "under", "STR_CARBINE --mode melee --armor STR_WORK_CLOTHES"),
        ("Plasma caster", "Warlord", "10", "left", "STR_PLASMA_CASTER --armor STR_WARLORD_RIG"),
    ],
)
def test_the_figures_under_the_pointer_are_those_of_hit(visit, example, row, column, tiles, facing, case):
    shown = visit(example, PER_HIT).choose("Range", tiles).choose("Facing", facing).point_at(row, column)
    want = hit(EXAMPLE, "--weapon", *case.split(), "--range", tiles, "--facing", facing)
    assert shown["Health damage per hit"] == f"{want['health']:.2f}"
    assert shown["Stun damage per hit"] == f"{want['stun']:.2f}"
    assert shown["Chance to penetrate"] == f"{want['p_penetrate']:.1%}".replace("100.0", "100")
    assert float(shown["Chance to kill"][:-1]) == round(100 * want["p_kill"], 1)
    stopped = want["after_resistance"] - want["after_scripts"]
    assert float(shown.get("Power stopped by shields", 0)) == round(stopped, 2)


def test_a_cell_has_the_colour_of_its_step_in_the_legend(visit, example):
    reader = visit(example, f"{PER_HIT}&figure=p_penetrate")
    assert reader.point_at("Plasma caster", "Marshal")["Chance to penetrate"] == "44.4%"
    x, y = reader.cell("Plasma caster", "Marshal")
    painted = reader.page.locator("canvas").evaluate(
        """(canvas, [x, y]) => {
            const box = canvas.getBoundingClientRect();
            return [...canvas.getContext("2d").getImageData(x - box.x, y - box.y, 1, 1).data.slice(0, 3)];
        }""",
        [x - 40, y],
    )
    step = reader.page.locator(".scale li", has_text="25%").locator("i")
    assert step.evaluate("step => step.style.backgroundColor") == "rgb({}, {}, {})".format(*painted)


def test_sorting_follows_the_figure(visit, example):
    reader = visit(example, PER_HIT)
    assert (reader.map_rows()[0], reader.map_columns()[0]) == ("Plasma caster", "Settler")
    assert reader.choose("Figure", "stun").map_rows()[0] == "Cattle prod"
    assert reader.choose("Sort weapons", "lowest").map_rows()[-1] == "Cattle prod"
    assert reader.choose("Sort armors", "name").map_columns() == sorted(reader.map_columns())


def test_search_and_filters(visit, example):
    reader = visit(example, f"{PER_HIT}&sort-weapons=name")
    assert reader.choose("Category", "STR_MELEE_WEAPONS").map_rows() == ["Cattle prod", "Machete"]
    assert reader.choose("Damage type", "7").map_rows() == ["Machete"]
    assert reader.type("Find armors", "str_war").map_columns() == ["Warlord"]
    assert reader.type("Find armors", "raider").map_columns() == ["Raider"]
    assert "Nothing matches" in reader.type("Find weapons", "laser").text()


def test_a_link_to_a_category_that_is_gone_filters_nothing(visit, example):
    assert len(visit(example, "map?side=all&category=STR_GONE&range=7&zoom=constructor").map_rows()) == 10


def test_a_weapon_out_of_range_says_so_and_comes_last(visit, example):
    reader = visit(example, "map?figure=health&range=20&sort-weapons=lowest")
    assert reader.map_rows()[-1] == "Scattergun · Scattergun shells"
    reader.point_at(reader.map_rows()[-1], "Settler")
    assert "Out of range: it reaches 15 tiles" in reader.text(".tip")


def test_a_cell_leads_to_its_pairing_and_back_to_the_map_as_it_was(visit, example):
    reader = visit(example, PER_HIT).choose("Facing", "rear").type("Find weapons", "carbine")
    figures = reader.point_at("Carbine · Carbine piercing clip", "Raider")
    reader.page.mouse.click(*reader.cell("Carbine · Carbine piercing clip", "Raider"))
    assert reader.settle().table("Damage over range")[0]["Health per hit"] == figures["Health damage per hit"]
    assert len(reader.back().map_rows()) == 3
    assert reader.page.get_by_label("Facing", exact=True).input_value() == "rear"


def test_keys(visit, example):
    reader = visit(example, PER_HIT)
    reader.page.get_by_label("Find armors").focus()
    assert reader.press("Tab", "ArrowDown", "End", "ArrowLeft").texts(".current > span") == [
        "Warlord",
        "Blasting charge",
    ]
    assert reader.tip()["Health damage per hit"] == "7.41"
    assert reader.press("Enter").address == "weapon?id=STR_BLASTING_CHARGE&armor=STR_WARLORD_RIG&range=1"
    assert reader.back().press("ArrowLeft", "Shift+Enter").address == "enemy?id=STR_RAIDER&range=1"


def test_the_first_tap_shows_the_figures_and_the_second_opens_the_page(visit, example):
    reader = visit(example, PER_HIT, has_touch=True)
    place = reader.cell("Machete", "Militiaman")
    reader.page.touchscreen.tap(*place)
    assert reader.settle().tip()["Health damage per hit"] == "15.57"
    reader.page.touchscreen.tap(*place)
    assert reader.settle().address == "weapon?id=STR_MACHETE&armor=STR_MILITIA_VEST&range=1"


def test_a_large_map_starts_whole_and_zooms_in_where_it_is_clicked(visit, large):
    reader = visit(large, "map")
    assert reader.map_rows() == []
    reader.page.mouse.move(700, 500)
    pointed_at = reader.texts(".tip .named")
    reader.page.mouse.click(700, 500)
    reader.settle().page.mouse.move(701, 500)
    assert reader.texts(".tip .named") == pointed_at
    assert 0 < len(reader.map_rows()) < 20
    assert reader.back().map_rows() == []


def test_the_far_corner_of_a_large_map_is_right_and_is_come_back_to(visit, large):
    reader = visit(large, "map?zoom=small&range=30&facing=rear&sort-weapons=ruleset&sort-armors=ruleset")
    reader.page.get_by_label("Find armors").focus()
    shown = reader.press("Tab", "End", *["PageDown"] * 10).tip()
    want = hit(large.parent / "mod", "--weapon", "GUN_209", "--armor", "VEST_219", "--range", 30, "--facing", "rear")
    assert shown["Health damage per hit"] == f"{want['health']:.2f}"
    assert reader.click("GUN_208").back().map_rows()[-1] == "GUN_209"
