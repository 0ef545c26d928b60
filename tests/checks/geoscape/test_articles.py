"""Articles of the UFOpaedia."""

import pytest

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
