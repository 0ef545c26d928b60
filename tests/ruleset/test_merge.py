import pytest

from auditor.ruleset.strings import strings
from auditor.syntax.nodes import pairs_of, scalars_of
from tests.support import load


def patched(section, *bodies, id_key="type"):
    """One entry, defined once in each of several files that load in the order given."""
    files = {f"{9 - turn}.rul": f"{section}:\n  - {{{id_key}: A, {body}}}" for turn, body in enumerate(bodies)}
    return load(files).entries(section)["A"]


def texts(node):
    return {key.text: value.text for key, value in pairs_of(node)}


def test_each_value_keeps_the_place_that_set_it():
    item = patched("items", "weight: 1, power: 2", "weight: 3")
    assert (item.get("weight").text, item.get("weight").source.name) == ("3", "8.rul")
    assert (item.get("power").text, item.get("power").source.name) == ("2", "9.rul")


@pytest.mark.parametrize(
    ("edits", "names"),
    [
        (["[X, Y]", "[Z]"], ["Z"]),
        (["[X, Y]", "!add [Z]"], ["X", "Y", "Z"]),
        (["[X, Y, X]", "!remove [X]"], ["Y"]),
        (["!remove [X]"], []),
    ],
)
def test_lists_of_names_are_replaced_or_edited(edits, names):
    item = patched("items", *(f"categories: {edit}" for edit in edits))
    assert [name.text for name in scalars_of(item.get("categories"))] == names


@pytest.mark.parametrize(
    ("edit", "result"), [("{Y: 5}", {"Y": "5"}), ("!add {Y: 5}", {"X": "1", "Y": "5"}), ("!remove [Y]", {"X": "1"})]
)
def test_blocks_of_names_are_replaced_or_edited(edit, result):
    item = patched("items", "recoveryDividers: {X: 1, Y: 2}", f"recoveryDividers: {edit}")
    assert texts(item.get("recoveryDividers")) == result


def test_nested_blocks_merge_key_by_key():
    item = patched("items", "costSnap: {time: 20, energy: 5}", "costSnap: {time: 30}", "costSnap: ~")
    assert texts(item.get("costSnap")) == {"time": "30", "energy": "5"}


def test_weight_of_zero_removes_a_choice():
    region = patched("regions", "missionWeights: {X: 1, Y: 2}", "missionWeights: {X: 0, Z: 3}")
    assert texts(region.get("missionWeights")) == {"Y": "2", "Z": "3"}


def test_first_of_two_equal_keys_wins():
    assert patched("items", "weight: 1, weight: 2").get("weight").text == "1"


def test_ref_node_loads_before_its_user_but_after_earlier_definitions():
    ruleset = load("""
        base: &base {weight: 1, power: 1}
        items:
          - {type: A, weight: 9, costSell: 9}
          - {type: A, power: 2, refNode: *base}
    """)
    item = ruleset.entries("items")["A"]
    assert [item.get(key).text for key in ("weight", "power", "costSell")] == ["1", "2", "9"]


def test_delete_forgets_the_entry_and_its_place_in_the_order():
    ruleset = load("items: [{type: A, weight: 9}, {type: B}, {type: C}, {delete: A}, {delete: C}, {type: A}]")
    assert list(ruleset.entries("items")) == ["B", "A"]
    assert ruleset.entries("items")["A"].get("weight") is None
    assert list(ruleset.deleted) == [("items", "C")]


def test_only_new_creates_and_only_override_and_update_change():
    ruleset = load("items: [{new: A}, {update: A, weight: 1}, {override: A, power: 2}, {update: B}, {ignore: C}]")
    assert list(ruleset.entries("items")) == ["A"]
    assert len(ruleset.entries("items")["A"].definitions) == 3


def test_constants_merge_whether_block_or_list():
    ruleset = load({"b.rul": "constants: {damageRange: 50, doorSound: 1}", "a.rul": "constants: [{damageRange: 60}]"})
    assert texts(ruleset.settings.get("constants")) == {"damageRange": "60", "doorSound": "1"}


def test_strings_fall_back_to_english_and_extra_strings_win():
    ruleset = load(
        {
            "Language/en-US.yml": "en-US: {A: apple, B: bean, C: {one: cat, other: cats}}",
            "Language/de.yml": 'de: {A: Apfel, B: ""}',
            "a.rul": "extraStrings: [{type: en-US, strings: {C_one: kitten}}]",
        }
    )
    assert strings(ruleset, "de") == {"A": "Apfel", "B": "bean", "C_one": "kitten", "C_other": "cats"}


def test_keys_are_removed_also_where_the_schema_offers_editors_a_list():
    edits = ["!remove [W]", "{X: 1, Y: 2}", "!remove [X]", "!add {Z: 3}", "!remove [Z]", "!add {X: 4}"]
    project = patched("manufacture", *(f"requiredItems: {edit}" for edit in edits), id_key="name")
    assert texts(project.get("requiredItems")) == {"Y": "2", "X": "4"}


def test_name_that_was_removed_can_be_added_again():
    item = patched("items", *(f"categories: {edit}" for edit in ["[W]", "[X, Y]", "!remove [X]", "!add [X]"]))
    assert [name.text for name in scalars_of(item.get("categories"))] == ["Y", "X"]
