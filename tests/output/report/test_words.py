import pytest

from auditor.lint import catalog
from auditor.model.model import build_model
from auditor.output.report.names import Names
from auditor.output.report.summary import HEADLINES
from tests.output.report.pages import gun, ruleset, vest
from tests.support import load

TEXTS = """
    en-US:
      GUN: "Big{NEWLINE}gun"
      STR_SHARED: Shared name
      FUR: Rat Combat Analysis
      SUIT: Suit
      STR_RAT: Rat
      STR_BOSS: Boss
      STR_DAMAGE_MELEE: Cutting
      STR_DAMAGE_12: Psi
"""


@pytest.fixture(scope="module")
def names():
    units = [{"type": "RAT_BOSS", "race": "STR_RAT", "rank": "STR_BOSS", "armor": "FUR"}]
    units.append({"type": "RAT", "race": "STR_RAT", "armor": "SUIT"})
    armors = [vest("FUR"), vest("SUIT", storeItem="STR_NONE")]
    articles = [{"id": name, "type_id": 5} for name in ("FUR", "SUIT")]
    rules = ruleset([gun("GUN"), gun("COPY", name="STR_SHARED"), gun("BARE")], armors, units=units, ufopaedia=articles)
    return Names(build_model(load({"example.rul": rules, "Language/en-US.yml": TEXTS})), "en-US")


def test_every_headline_has_a_rule():
    assert set(HEADLINES) - set(catalog.rule_names()) == set()


def test_where_a_name_comes_from(names):
    assert [names.of("items", name) for name in ("GUN", "COPY", "BARE")] == ["Big gun", "Shared name", "BARE"]
    assert [names.of("armors", name) for name in ("FUR", "SUIT")] == ["Rat Boss", "Suit"]
    assert [names.damage_type(number) for number in (7, 12, 4, 13)] == ["Cutting", "Psi", "Laser", "Type 13"]


@pytest.mark.parametrize(
    ("message", "told"),
    [
        ("`GUN` and `BARE` have no `power`.", "Big gun and `BARE` have no `power`."),
        ("It is immune to melee (type 7), in melee.", "It is immune to Cutting (type 7), in melee."),
        ("Types 7 (melee), 4 (laser).", "Types 7 (Cutting), 4 (laser)."),
        ("It is immune to damage type 12.", "It is immune to damage Psi."),
    ],
)
def test_messages_in_the_words_of_players(names, message, told):
    assert names.in_message(message) == told
