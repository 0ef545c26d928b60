import shutil

import pytest

from tests.arsenal import HEAVY, arsenal, little_effort
from tests.output.report.pages import EXAMPLE, gun, hit, make, ruleset, vest
from tests.support import SHARED, needs_shared, write_mod

PAGES = ("overview", "map", "map?zoom=small", "map?zoom=whole", "weapons", "armors", "findings")
PAGES += ("stages", "stages?direction=defence", "rivals", "enemies", "unreachable")


def test_the_first_screen_answers_and_leads_on(visit, example):
    reader = visit(example)
    assert reader.text("h1") == "Read the warnings first"
    assert [text.split() for text in reader.texts(".count")] == [["0", "errors"], ["3", "warnings"], ["0", "notes"]]
    assert reader.texts(".anomaly h3") == [
        "The shield of Warlord rig is bypassed",
        "Cutting laser grows stronger with distance",
    ]
    assert "A soldier with tu 60" in reader.text("footer")
    assert reader.click("Cutting laser grows stronger with distance").text("h1") == "Cutting laser STR_CUTTING_LASER"
    assert [row["Power"] for row in reader.table("Damage over range")] == ["55", "55", "55", "65", "75"]
    assert reader.back().text("h1") == "Read the warnings first"


def test_errors_stand_on_the_first_screen(visit, tmp_path):
    reader = visit(make(tmp_path, write_mod(tmp_path / "mod", ruleset([gun("GUN", "many")]))))
    assert (reader.text("h1"), reader.texts(".finding mark")) == ("Not yet", ['"many"'])


def test_a_crash_stops_a_release_and_its_places_are_one_finding(visit, tmp_path):
    articles = "".join(f"  - {{id: STR_{name}, type_id: 4, wieght: 1, text: STR_TEXT}}\n" for name in ("A", "B"))
    reader = visit(make(tmp_path, write_mod(tmp_path / "mod", f"ufopaedia:\n{articles}")))
    assert (reader.text("h1"), set(reader.texts(".finding .effect"))) == ("Not yet", {"crashes"})
    reader.click("Findings").choose("Effect", "misbehaves").choose("Rule", "unknown-key")
    assert (reader.texts(".finding mark"), reader.texts("summary")) == (["wieght"], ["The same in 1 more place"])


def test_findings_have_their_source_and_can_be_filtered(visit, example):
    reader = visit(example, "findings")
    assert len(reader.texts(".finding")) == 3
    assert reader.choose("Rule", "unknown-key").texts(".finding mark") == ["wieght"]
    assert reader.text(".place") == "Ruleset/items.rul:144"
    assert reader.choose("Rule", "").type("Find", "cutting LASER").texts(".finding mark") == ["-1"]
    assert "Nothing matches" in reader.choose("Severity", "error").text()


def test_the_page_of_a_weapon(visit, example):
    reader = visit(example, "weapons").click("Carbine · Carbine clip").choose("Target", "STR_MILITIA_VEST")
    want = hit(EXAMPLE, *reader.text(".command").split()[2:])["health"]
    assert reader.table("Damage over range")[0]["Health per hit"] == f"{want:.2f}" == "10.00"
    assert reader.table("Best targets")[0]["Target"] == "Settler"
    assert reader.table("Worst targets")[0]["Target"] == "Marshal"
    assert [row["Mode"] for row in reader.choose("Ammo and mode", "melee").table("Per turn")] == ["Melee"]
    assert visit(example, reader.address).text() == reader.text()


def test_the_page_of_an_armor(visit, example):
    reader = visit(example, "armors?range=1").click("Marshal suit")
    assert [row["Armor"] for row in reader.table("Facings")] == ["45", "35", "35", "30", "20"]
    assert {row["Damage type"]: row["Takes"] for row in reader.table("Resistances")}["Fire 2"] == "50%"
    assert {row["Damage type"]: row["From any side"] for row in reader.table("Shields")}["Plasma 5"] == "30.00"
    assert [row["Weapon"] for row in reader.table()[:2]] == ["Plasma caster", "Blasting charge"]
    assert reader.click("Stun per hit", "button").table()[0]["Weapon"] == "Cattle prod"
    assert "No script takes any power" in reader.go("armor?id=STR_WARLORD_RIG").text()
    assert "shield is bypassed" in reader.text(".alert")


@pytest.mark.parametrize(
    "address", ["weapon?id=STR_GONE", "enemy?id=STR_GONE", "armor?id=__proto__", "changes", "constructor", "%"]
)
def test_an_address_that_leads_nowhere(visit, example, address):
    assert visit(example, address).text("h1") == "Not in this report"


def test_no_page_is_wider_than_a_phone(visit, war):
    reader = visit(war, viewport={"width": 360, "height": 700})
    for address in (*PAGES, "weapon?id=STR_CARBINE&armor=STR_MARSHAL_SUIT", "enemy?id=STR_WARLORD"):
        assert reader.go(address).page.evaluate("document.documentElement.scrollWidth") <= 360, address


def test_names_in_another_language(visit, tmp_path):
    reader = visit(make(tmp_path, EXAMPLE, "--language", "de"), "weapon?id=STR_CARBINE")
    assert reader.text("h1") == "Karabiner STR_CARBINE"
    assert "Geschoss STR_DAMAGE_ARMOR_PIERCING" in reader.texts("dd")


def test_what_changed(visit, tmp_path):
    old = shutil.copytree(EXAMPLE, tmp_path / "last release")
    items = old / "Ruleset/items.rul"
    edits = items.read_text().replace("power: 40", "power: 34").replace("wieght", "weight")
    items.write_text(edits.replace("weight: 7", "wheight: 7"))
    reader = visit(make(tmp_path, EXAMPLE, "--against", old))
    assert "Since last release: 1 new finding, 1 fixed; 3 entries differ." in reader.text()
    assert reader.click("See what changed").texts(".finding mark") == ["wieght", "wheight"]
    assert reader.text(".edit .values") == "power 34 → 40"
    shift = reader.table("Ammo: Carbine clip", "h3")[0]
    assert (shift["Before"], shift["After"]) == ("32.04", "38.04")
    assert [row["Entry"] for row in reader.type("Find", "power").table()] == ["Carbine clip"]
    assert reader.click("Carbine · Carbine clip").table("Damage over range")[0]["Health per hit"] == "38.04"


def test_a_comparison_with_a_broken_version_says_so(visit, tmp_path):
    old = write_mod(tmp_path / "old", "items: [\n")
    assert "This is only a part" in visit(make(tmp_path, EXAMPLE, "--against", old), "changes").text()


def test_hostile_names_show_as_text(visit, tmp_path):
    evil = "</script><img src=x onerror=alert(1)><!--<script>&amp;#?%"
    texts = f"en-US:\n  '{evil}': '{evil} named'\n  STR_DAMAGE_ARMOR_PIERCING: '{evil}'\n  __proto__: 'a\u202eb'\n"
    items = [gun(evil, categories=[evil], powerRangeReduction=-1, **{evil: 1}), gun("__proto__")]
    files = {
        "metadata.yml": f"id: example\nisMaster: true\nname: '</title>{evil}'\nversion: '{evil}'\n",
        "example.rul": ruleset(items, [vest(evil)], units=[{"type": evil, "armor": evil, "builtInWeapons": [evil]}]),
        "Language/en-US.yml": texts,
    }
    old = write_mod(tmp_path / "old", ruleset([gun(evil, 30)], [vest(evil)]))
    reader = visit(make(tmp_path, write_mod(tmp_path / "mod", files), "--against", old))
    assert reader.page.title().startswith(f"</title>{evil}")
    for address in ("overview", "map", "weapons", "armors", "stages", "enemies", "findings", "changes"):
        assert f"{evil} named" in reader.go(address).text(), address
        assert reader.page.locator("img").count() == 0
    for address in ("weapons", "armors", "enemies"):
        assert reader.go(address).click(f"{evil} named").text("h1") == f"{evil} named {evil}"
    assert reader.go("weapon?id=__proto__").text("h1") == "a\\u202eb __proto__"


@pytest.mark.parametrize("rules", ["", ruleset([gun("GUN")]), ruleset([], [vest("VEST")])])
def test_a_mod_without_a_matrix(visit, tmp_path, rules):
    reader = visit(make(tmp_path, write_mod(tmp_path / "mod", rules)))
    for address in (*PAGES, "armor?id=VEST", "weapon?id=GUN"):
        assert reader.go(address).text("h1") != "This page could not be shown"
    assert "There are no figures" in reader.go("map").text()


def test_a_missing_master_gives_no_verdict(visit, tmp_path):
    files = {"metadata.yml": "id: example\nmaster: absent\n", "example.rul": ruleset([gun("GUN")], [vest("VEST")])}
    reader = visit(make(tmp_path, write_mod(tmp_path / "mod", files)))
    assert reader.text("h1") == "Cannot tell"
    assert "The master absent is missing" in reader.text(".alert")
    assert reader.go("map").map_rows() == ["GUN"]


def test_what_a_submod_brings_can_be_shown_alone(visit, tmp_path):
    files = {"metadata.yml": "id: example\nmaster: frontier\n", "example.rul": "items: [{type: STR_MACHETE, power: 9}]"}
    reader = visit(make(tmp_path, write_mod(tmp_path / "mod", files), "--mods-dir", EXAMPLE.parent), "map")
    assert reader.choose("Weapons from", "mod").map_rows() == ["Machete"]


def test_figures_that_are_odd_or_not_exact(visit, tmp_path):
    def hooked(name, code):
        return vest(name, scripts={"hitUnit": f"{code} return power part side;"})

    guns = [gun("GUN"), gun("HUGE", 5_000_000), gun("HEALER", damageAlter={"ToHealth": -1})]
    vests = [
        vest("PLAIN"),
        hooked("UNKNOWN", "rules.getSpriteOffsetHit power 1;"),
        hooked("BY_MODE", "if eq battle_action battle_action_aimshoot; mul power 2; end;"),
    ]
    guns[0] |= {"tuAimed": 50, "tuAuto": 40}
    mod = write_mod(tmp_path / "mod", ruleset(guns, vests))
    reader = visit(make(tmp_path, mod), "map")
    assert sorted(reader.map_rows()) == ["GUN · aimed", "GUN · snap, auto", "HEALER", "HUGE"]
    aimed = hit(mod, "--weapon", "GUN", "--mode", "aimed", "--armor", "BY_MODE")["health"]
    assert reader.point_at("GUN · aimed", "BY_MODE")["Health damage per hit"] == f"{aimed:.2f}"
    assert reader.tip()["Power stopped by shields"] == "-40.00"
    assert reader.point_at("HEALER", "PLAIN")["Health damage per hit"] == "-30.68"
    assert reader.point_at("HUGE", "PLAIN")["Health damage per hit"].startswith("~")
    assert reader.point_at("HEALER", "UNKNOWN")["Health damage per hit"].startswith("?")
    assert "getSpriteOffsetHit" in reader.text(".tip")
    assert "~ sampled · ? unsupported script" in reader.text(".legend")
    assert all(row["Health per hit"].startswith("?") for row in reader.go("weapons").table())


def test_a_figure_that_was_too_much_work_is_blank_and_in_no_average(visit, tmp_path, monkeypatch):
    little_effort(monkeypatch)
    reader = visit(make(tmp_path, arsenal(tmp_path / "mod", HEAVY)), "map?side=all&target-side=all")
    assert reader.point_at("STR_CLUB", "STR_SHIRT")["Health damage per hit"] == "?"
    assert "too much work" in reader.text(".tip")
    assert "Worst targets" not in reader.go("weapon?id=STR_CLUB").text()
    # The clip deals 40, and the shells 14 at ten tiles.
    assert reader.go("armor?id=STR_SHIRT").table("Facings")[0]["Damage taken"] == "?27.00"


@needs_shared
def test_the_largest_mod(visit, tmp_path):
    mod = (SHARED / "mods/x-com-files", "--game", SHARED / "game")
    report = make(tmp_path, *mod)
    assert report.stat().st_size <= 15_000_000
    reader = visit(report, "map?range=10&facing=left")
    assert "player weapons against enemies" in reader.text(".legend")
    reader.go("armor?id=STR_HYBRID_ENVOY_ARMOR&range=10&facing=left")
    reader.page.locator(".card").last.locator("td a").nth(5).click()
    want = hit(*mod, *reader.settle().text(".command").split()[2:])
    assert reader.table("Damage over range")[2]["Health per hit"] == f"{want['health']:.2f}"
