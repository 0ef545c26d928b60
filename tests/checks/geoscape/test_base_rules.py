"""Facilities, craft, manufacture, research, articles and names."""

import pytest

from tests.checks.geoscape.sample import on_master, pointed_at
from tests.support import lint

FACILITIES = """
items: [{type: SHELL}]
facilities:
  - {type: SMALL, mapName: M}
  - {type: BIG, mapName: M, size: 2}
  - {type: WIDE, mapName: M, size: 2, sizeY: 1}
  - {type: A, mapName: M, %s}
"""


@pytest.mark.parametrize(
    ("keys", "refused"),
    [
        ("size: 2, destroyedFacility: BIG", 0),
        ("size: 2, destroyedFacility: WIDE", 1),
        ("refNode: {sizeX: 3}, size: 2, destroyedFacility: BIG", 0),
        ("size: 2, leavesBehindOnSell: [BIG]", 0),
        ("size: 2, leavesBehindOnSell: [BIG, SMALL]", 1),
        ("size: 2, leavesBehindOnSell: [SMALL, SMALL]", 0),
        ("size: 2, leavesBehindOnSell: [SMALL, WIDE]", 1),
        ("storageTiles: [[10, 10, 8], [0, 0, 0]]", 0),
        ("storageTiles: [[11, 0, 0], [0, -1, 0], [0, 0, 9]]", 3),
        ("storageTiles: [[-1, -1, -1]]", 0),
        ("storageTiles: [[-1, -1, -1], [0, 0, 0]]", 1),
        ("unifiedDamageFormula: true", 1),
        ("unifiedDamageFormula: true, ammoItem: SHELL", 0),
    ],
)
def test_facility(keys, refused):
    assert len(lint(FACILITIES % keys, "bad-facility")) == refused


def test_patch_that_breaks_a_facility_of_the_master_is_pointed_at():
    master = "facilities: [{type: RUIN, mapName: M}, {type: A, mapName: M, destroyedFacility: RUIN}]"
    assert pointed_at(on_master(master, "facilities: [{type: RUIN, size: 2}]"), "bad-facility") == ["RUIN"]


def test_base_functions_are_counted_over_all_sections():
    names = ", ".join(f"F{number}" for number in range(127))
    text = f"countries: [{{type: A, provideBaseFunc: [{names}]}}]\nhireScientistsRequiresBaseFunc: [F0, %s]"
    assert pointed_at(text % "F1", "too-many-base-functions") == []
    assert pointed_at(text % "NEW", "too-many-base-functions") == ["NEW"]


@pytest.mark.parametrize(
    ("keys", "refused"),
    [
        ("soldiers: 6, maxUnitsLimit: 6", 0),
        ("vehicles: 1, maxHWPUnitsLimit: 0", 1),
        ("soldiers: 6, maxUnitsLimit: -1", 0),
        ("vehicles: -1", 1),
    ],
)
def test_craft_capacity(keys, refused):
    assert len(lint(f"crafts: [{{type: A, {keys}}}]", "bad-craft-capacity")) == refused


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ("range: 1", ["bad-craft-weapon"]),
        ("launcher: STR_NONE", ["bad-craft-weapon"]),
        ("launcher: GUN, clip: STR_NONE", []),
        ("launcher: GUN, damage: 1", ["bad-craft-weapon"]),
        ("launcher: GUN, damage: 1, projectileType: 4", []),
        ("launcher: GUN, damage: 1, projectileSpeed: fast", ["wrong-type"]),
        ("launcher: GUN, damage: 1, projectileSpeed: 4, range: 10", []),
        ("launcher: GUN, damage: 1, projectileSpeed: 4, range: 11", ["slow-missile"]),
        ("launcher: GUN, rearmRate: 0", []),
        ("launcher: GUN, rearmRate: 0, ammoMax: 5", ["bad-craft-weapon"]),
        ("launcher: GUN, clip: BELT, rearmRate: 50, ammoMax: 5", []),
        ("launcher: GUN, clip: BELT, rearmRate: 49, ammoMax: 5", ["bad-craft-weapon"]),
    ],
)
def test_craft_weapon(keys, rules):
    text = f"items: [{{type: GUN}}, {{type: BELT, clipSize: 50}}]\ncraftWeapons: [{{type: A, {keys}}}]"
    assert [found.rule for found in lint(text) if found.section == "craftWeapons"] == rules


@pytest.mark.parametrize(
    ("keys", "rules"),
    [
        ("name: LAMP, time: 1", []),
        ("name: LAMP, time: 0", ["bad-manufacture"]),
        ("name: OTHER, cost: 1", ["bad-manufacture"]),
        ("name: OTHER, time: 1", ["bad-manufacture"]),
        ("name: OTHER, time: 1, producedItems: {}", []),
        ("name: OTHER, time: 1, producedItems: {LAMP: 2}", []),
        ("name: OTHER, time: 1, producedItems: !add {LAMP: 2}", ["bad-manufacture"]),
        ("name: OTHER, time: 1, producedItems: !remove [OTHER]", []),
        ("name: OTHER, time: 1, producedItems: {NOTHING: 1}", ["missing-reference"]),
        ("name: KITE, time: 1", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT", []),
        ("name: LAMP, time: 1, category: STR_CRAFT", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT, producedItems: {KITE: 2}", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT, producedItems: {}", ["bad-manufacture"]),
        ("name: KITE, time: 1, category: STR_CRAFT, producedItems: {LAMP: 2, KITE: 1}", []),
    ],
)
def test_project(keys, rules):
    text = f"items: [{{type: LAMP}}]\ncrafts: [{{type: KITE}}]\nmanufacture: [{{{keys}}}]"
    assert [found.rule for found in lint(text)] == rules


def test_deleting_the_item_of_a_masters_project():
    files = on_master("items: [{type: LAMP}]\nmanufacture: [{name: LAMP, time: 1}]", "items: [{delete: LAMP}]")
    assert pointed_at(files, "bad-manufacture") == ["LAMP"]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ("name: M, startFrom: LAMP, breakDownItems: [WICK]", None),
        ("name: M, startFrom: EARLIER", None),
        ("name: A, startFrom: EARLIER", "does not exist yet"),
        ("name: WICK, startFrom: LAMP", "a project already"),
        ("name: M, startFrom: LAMP, breakDownItems: [SCRAP]", "is no item"),
        ("name: M, startFrom: LAMP, breakDownItems: [WICK, LAMP]", "never ends"),
    ],
)
def test_shortcut(keys, words):
    text = f"""
        items: [{{type: LAMP}}, {{type: WICK}}]
        manufacture:
          - {{name: LAMP, time: 1, requiredItems: {{WICK: 1}}}}
          - {{name: WICK, time: 1, requiredItems: {{LAMP: 1}}}}
          - {{name: SCRAP, time: 1, producedItems: {{}}}}
        manufactureShortcut: [{{name: EARLIER, startFrom: LAMP}}, {{{keys}}}]
    """
    errors = [found.message for found in lint(text) if found.severity == "error"]
    assert [words in message for message in errors] == ([True] if words else [])


def test_requires_needs_a_cost_of_zero():
    text = "research: [{name: A}, {name: B, requires: [A]}, {name: C, cost: 1}, {name: D, cost: 1, requires: [A]}]"
    assert [found.entry for found in lint(text, "research-requires-with-cost")] == ["D"]


@pytest.mark.parametrize(
    ("more", "circles"),
    [
        ("", 1),
        ("  - {name: KEY, unlocks: [B]}", 0),
        ("  - {name: KEY, getOneFreeProtected: {B: [KEY]}}", 1),
        ("  - {name: KEY, getOneFreeProtected: {KEY: [B]}}", 0),
        ("events: [{name: E, researchList: [C]}]", 0),
        ("  - {name: A, dependencies: !add [A]}", 0),
    ],
)
def test_circle_is_one_finding_unless_something_opens_it(more, circles):
    topics = {"AFTER": "A", "A": "B", "B": "C", "C": "A"}
    text = "research:\n" + "".join(f"  - {{name: {name}, dependencies: [{other}]}}\n" for name, other in topics.items())
    assert len(lint(text + more, "circular-research")) == circles


@pytest.mark.parametrize(
    ("articles", "rules"),
    [
        ("{id: A}, {id: A, type_id: 8}", ["article-without-type"]),
        ("{id: A, type_id: 8}, {id: A, type_id: 7}", []),
        ("{id: A, type_id: 7}", ["incomplete-article"]),
        ("{id: A, type_id: 7, section: STR_NOT_AVAILABLE}", []),
        ("{id: A, type_id: 7, requires: [NEVER]}", []),
        ("{id: A, type_id: 7, image_id: UP001.SPK}", []),
        ("{id: A, type_id: 7, image_id: UP001.SPK, text: T, rect_text: {width: 90}}", []),
        ("{id: KITE, type_id: 1, image_id: UP001.SPK, text: T, text_width: 90}", ["incomplete-article"]),
        ("{id: A, type_id: 10}", []),
        ("{id: A, type_id: 14}", ["article-without-subject"]),
        ("{id: A, type_id: 4, weapon: LAMP}", []),
        ("{id: LAMP, type_id: 3}", ["article-without-subject"]),
    ],
)
def test_article(articles, rules):
    text = f"items: [{{type: LAMP}}]\ncrafts: [{{type: KITE}}]\nufopaedia: [{articles}]"
    assert [found.rule for found in lint(text) if "article" in found.rule] == rules


NAMED = """
items:
  - {type: STR_NAMED, costBuy: 1, primeActionName: Light it}
  - {type: STR_SOLD, costSell: 1, primeActionName: STR_LIGHT}
  - {type: STR_NEVER_FOUND, costSell: 1, recover: false}
  - {type: STR_BUILT_IN, name: STR_BUILT_IN_NAME}
research:
  - {name: STR_SOLD, cost: 1}
  - {name: STR_FLAG}
  - {name: STR_LOCK, cost: 1, dependencies: [STR_LOCK]}
crafts: [{type: STR_LOCKED, requires: [STR_NEVER]}]
ufopaedia:
  - {id: STR_TITLED, type_id: 8, title: STR_NAMED, text: STR_TEXT}
  - {id: STR_HIDDEN, type_id: 8, section: STR_NOT_AVAILABLE, text: STR_HIDDEN_TEXT}
"""


def test_each_text_that_a_player_sees_is_noted_once():
    files = {"example.rul": NAMED, "Language/en-US.yml": "en-US:\n  STR_NAMED: Lamp"}
    assert pointed_at(files, "missing-english-text") == ["STR_SOLD", "STR_LIGHT", "STR_TEXT"]


@pytest.mark.parametrize("english", [None, "en-US:\n  STR_NAMED: Lamp\n STR_SOLD: ["])
def test_names_are_not_judged_without_readable_english(english):
    assert lint({"example.rul": NAMED, "Language/en-US.yml": english}, "missing-english-text") == []
