"""Articles of the UFOpaedia."""

import pytest

from tests.checks.geoscape.sample import pointed_at
from tests.support import lint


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


@pytest.mark.parametrize(
    ("weapon", "article", "third", "missing"),
    [
        ("compatibleAmmo: [A, NEW]", "", "", True),
        ("compatibleAmmo: [A, NEW], hidePower: true", "", "", False),
        ("compatibleAmmo: [A, NEW]", "section: STR_NOT_AVAILABLE", "", False),
        ("compatibleAmmo: [A, B, C, NEW]", "", "", False),
        ("compatibleAmmo: [A, B, C, NEW]", "", "requires: [LATE]", True),
        ("compatibleAmmo: [A, B, C, NEW]", "requires: [LATE]", "requires: [EARLY]", False),
        ("compatibleAmmo: [A, B, C, NEW]", "pages: [{text: T}, {text: T}]", "", True),
        ("compatibleAmmo: [A], ammo: {1: {compatibleAmmo: [NEW]}}", "", "", False),
        ("compatibleAmmo: [A], ammo: {1: {compatibleAmmo: [NEW]}}", "pages: [{text: T}, {ammoSlot: 1}]", "", True),
    ],
)
def test_ammo_that_an_article_looks_up(weapon, article, third, missing):
    text = f"""
        research: [{{name: EARLY}}, {{name: LATE, dependencies: [EARLY]}}]
        items: [{{type: A}}, {{type: B}}, {{type: C}}, {{type: NEW}}, {{type: GUN, battleType: 1, {weapon}}}]
        ufopaedia:
          - {{id: GUN, type_id: 4, {article}}}
          - {{id: A, type_id: 4}}
          - {{id: B, type_id: 4}}
          - {{id: C, type_id: 4, {third}}}
    """
    assert pointed_at(text, "ammo-without-article") == ["NEW"] * missing
