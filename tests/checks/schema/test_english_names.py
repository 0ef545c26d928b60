"""The texts that a player sees."""

import pytest

from tests.checks.geoscape.sample import pointed_at
from tests.support import lint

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
