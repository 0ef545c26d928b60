from dataclasses import astuple

from auditor.compare.entries import entry_changes
from tests.support import load


def changes(before, after):
    return [astuple(change) for change in entry_changes(load(before), load(after))]


def test_added_removed_and_changed():
    before = "items:\n  - {type: A, power: 1, damageAlter: {ToStun: 1}}\n  - type: B\n"
    after = "items:\n  - {type: A, categories: [X, Y], damageAlter: {ToStun: 2}}\narmors:\n  - type: C\n"
    values = (("categories", None, "[X, Y]"), ("damageAlter.ToStun", "1", "2"), ("power", "1", None))
    assert changes(before, after) == [
        ("items", "A", "changed", values),
        ("items", "B", "removed", ()),
        ("armors", "C", "added", ()),
    ]


def test_how_and_where_a_value_is_written_is_no_change():
    after = "base: &base {weight: 2}\nitems:\n  - {new: A, refNode: *base}\n  - {update: A, power: '1'}\n"
    assert changes("items:\n  - {type: A, power: 1, weight: 2}\n", after) == []


def test_a_resistance_is_named_by_its_position():
    text = "armors:\n  - {{type: A, damageModifier: [1.0, {}, 1.0]}}\n"
    assert changes(text.format(0.5), text.format(0.7))[0][3] == (("damageModifier.1", "0.5", "0.7"),)


def test_a_script_shows_the_lines_that_differ():
    text = "armors:\n  - type: A\n    scripts:\n      hitUnit: |\n        add power 1;\n        {}\n        return;\n"
    (change,) = changes(text.format("mul power 2;"), text.format("mul power 3;"))
    assert change[3] == (("scripts.hitUnit", "mul power 2;", "mul power 3;"),)
