import pytest

from tests.support import lint


def item(*lines):
    return "items:\n  - type: A\n" + "".join(f"    {line}\n" for line in lines)


def problems(text, **settings):
    return [(finding.rule, finding.line) for finding in lint(text, **settings) if finding.severity != "note"]


@pytest.mark.parametrize(
    "line", ['weight: "40"', "weight: 0x10", "size: .5", "size: 0.5f", "twoHanded: 2", "name: 42", "damageAlter:"]
)
def test_what_the_engine_reads_passes(line):
    assert problems(item(line)) == []


@pytest.mark.parametrize(
    ("line", "rule"),
    [
        ("weight: 40.0", "wrong-type"),
        ("weight:", "wrong-type"),
        ("weight: [1]", "wrong-type"),
        ("twoHanded: yes", "wrong-type"),
        ("categories: STR_LIGHTS", "wrong-type"),
        ("categories:", "wrong-type"),
        ("size: 0,5", "misread-number"),
        ("weight: 4294967336", "misread-number"),
        ("damageAlter: [1]", "ignored-value"),
        ("damageAlter: !add {ToStun: 1}", "ignored-value"),
        ("bigSprite: -2", "refused-value"),
    ],
)
def test_bad_value_is_one_finding_on_its_line(line, rule):
    assert problems(item(line)) == [(rule, 3)]


def test_text_that_passed_under_one_key_is_judged_again_under_another():
    assert problems(item("size: 2.5", "weight: 2.5")) == [("wrong-type", 4)]


def test_values_that_the_engine_never_reads_are_no_errors():
    assert problems(item("weight: 1", "weight: heavy")) == [("duplicate-key", 4)]
    assert problems("items:\n  - ignore: A\n    weight: heavy") == []


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (item("costsell: 1"), "Did you mean `costSell`?"),
        (item("powerRangeReductoin: 1"), "Did you mean `powerRangeReduction`?"),
        (item("ToStun: 1"), "It belongs in `items.damageAlter` or in `items.meleeAlter`."),
        (item("frontArmor: 1"), "It belongs in `armors`"),
        (item("score: 1"), "It belongs in `crafts` or in `ufos`."),
        (item("stats: 1"), "It is a key elsewhere, for instance in"),
        (item("shieldHp: 1"), "a variable in a mod's own `hitUnit` script"),
        (item("damageAlter: {shieldResistCoeff: 1}"), "a variable in a mod's own `hitUnit` script"),
        ("damageRange: 50", "It belongs in `constants`."),
        ("item:\n  - &first {type: A}", "Did you mean `items`?"),
    ],
)
def test_unknown_key_gets_its_name_or_its_place(text, advice):
    (finding,) = lint(text, "unknown-key")
    assert advice in finding.message


def test_top_level_keys_that_hold_anchors_are_fine():
    assert problems("templates:\n  - &light {weight: 1}\nother: &heavy 9\n" + item("refNode: *light")) == []


def test_mistake_in_a_template_is_found_once_where_it_is_written():
    text = "base: &base\n  wieght: 1\nitems:\n  - {type: A, refNode: *base}\n  - {type: B, refNode: *base}\n"
    assert problems(text) == [("unknown-key", 2)]


def test_extra_keys_of_a_fork_are_accepted():
    assert problems(item("stackSize: 1", "stuckSize: 1"), extra_keys={"items": ("stack*",)}) == [("unknown-key", 4)]


def test_finding_names_its_section_entry_and_key():
    (finding,) = lint(item("damageAlter:", '  ToStun: "half"'), "wrong-type")
    assert (finding.section, finding.entry, finding.key) == ("items", "A", "damageAlter.ToStun")
    assert finding.source_line[finding.column - 1 : finding.end_column - 1] == '"half"'


def test_metadata_is_checked_too():
    (finding,) = lint({"metadata.yml": "isMaster: true\nreservedspace: 2"}, "unknown-key")
    assert (finding.path_in_mod, finding.line) == ("metadata.yml", 2)


def test_limit_that_crashes_the_game_says_when():
    (finding,) = lint("armors: [{type: A, drawingRoutine: 23}]", "out-of-range")
    assert finding.effect == "crashes"
    assert finding.message.endswith("The game crashes when a wearer comes into sight.")
