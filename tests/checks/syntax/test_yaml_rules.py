import pytest

from tests.support import lint


def problems(files, notes=False):
    return [(finding.rule, finding.line) for finding in lint(files) if notes or finding.severity != "note"]


def english(*lines):
    return {"Language/en-US.yml": "en-US:\n" + "".join(f"  {line}\n" for line in lines)}


def test_broken_file_is_one_error_and_hides_only_what_it_may_define():
    files = {
        "a.rul": "research:\n  - name: LASERS\n   cost: 1\n",
        "b.rul": "research:\n  - name: B\n    dependencies:\n      - LASERS\n      - PLASMA\n    cots: 1\n",
    }
    assert problems(files) == [("yaml-syntax", 3), ("missing-reference", 5), ("unknown-key", 6)]


def test_broken_metadata_is_one_error():
    files = {"metadata.yml": "id: [a\n", "a.rul": "research: [{name: A, returnsItem: false, dependencies: [B]}]"}
    assert problems(files, notes=True) == [("yaml-syntax", 1)]


@pytest.mark.parametrize(
    ("value", "rule", "help"),
    [
        ("requires: [STR_ONE STR_TWO]", "missing-reference", "Put a comma"),
        ("twoHanded: true\n      - STR_ONE", "wrong-type", "Add the key that the list belongs to"),
        ("name: STR_NAME\n      - STR_ONE", "folded-values", "Add the key that the list belongs to"),
        ("size: 0.5\n      weight:3", "folded-values", "missing space after a colon"),
        ("weight: 1\xa0", "wrong-type", "no-break space"),
    ],
)
def test_slip_is_one_finding_that_names_it(value, rule, help):
    (finding,) = [finding for finding in lint(f"items:\n  - type: A\n    {value}\n") if finding.severity != "note"]
    assert (finding.rule, finding.line) == (rule, 3)
    assert help in finding.help


def test_key_indented_with_a_tab_lands_at_the_top_of_the_file():
    (finding,) = [found for found in lint("items:\n  - type: A\n\tweight: 2\n") if found.severity != "note"]
    assert (finding.rule, finding.line) == ("misread-line", 3)


def test_prose_and_names_with_spaces_are_no_slips():
    assert (
        lint("items:\n  - type: A\n    name: Heavy Gun\n  - type: B\n    name: a long\n      name", "folded-values")
        == []
    )


def test_tab_after_a_float_in_brackets_is_harmless():
    assert lint("armors:\n  - type: A\n    damageModifier: [0.5\t, 1.0]\n", "misread-number") == []


@pytest.mark.parametrize(
    ("text", "found"),
    [
        ("a: &n [1]\nb: &n [2]\n", [("duplicate-anchor", 2)]),
        ("a: &n [1]\nb: &n ['1']\n", [("redundant-anchor", 2)]),
        ("x: [&n 1, *n]\nb: [&n 2, *n]\nc: [&n 3, *n]\n", []),
    ],
)
def test_anchor_that_is_set_again(text, found):
    assert problems(text, notes=True) == found


def test_term_given_twice_in_a_bonus_is_refused_even_if_equal():
    assert len(lint("items: [{type: A, damageBonus: {strength: 1, strength: 1}}]", "refused-key")) == 1


@pytest.mark.parametrize(
    ("value", "rules"),
    [
        ("!remove [A]", []),
        ("!add {A: 1}", []),
        ("!remove [[A]]", ["wrong-type"]),
        ("!remove {A: 1}", ["unsupported-tag"]),
        ("!add [A]", ["wrong-type"]),
        ("[A]", ["wrong-type"]),
    ],
)
def test_block_of_names_takes_a_list_only_to_remove(value, rules):
    text = f"items: [{{type: A}}]\nmanufacture: [{{name: A, time: 1, requiredItems: {value}}}]"
    assert [rule for rule, _ in problems(text)] == rules


@pytest.mark.parametrize(("outer", "count"), [("!add", 0), ("", 1)])
def test_inner_list_can_be_edited_only_inside_an_edit(outer, count):
    text = f"research:\n  - name: A\n    getOneFreeProtected: {outer}\n      A: !add [A]\n"
    assert len(lint(text, "unsupported-tag")) == count


@pytest.mark.parametrize(
    ("lines", "found"),
    [
        (['A: "x"', "B: {one: cat, other: cats}", 'A: "x"', 'A: ""'], []),
        (["A: x", "B: y", "A: z"], [("duplicate-text", 4)]),
        (["A: x", 'B: "a "b" c"'], [("yaml-syntax", 3)]),
        (["A: x", "B: {0} left"], [("yaml-syntax", 3)]),
        (["A: [secret]", "B: {0}"], [("ignored-value", 2), ("ignored-value", 3)]),
        (["A: Warning: hot", "B: y"], [("misread-line", 2)]),
        (["A: {one: [x]}"], [("wrong-type", 2)]),
    ],
)
def test_english_language_file(lines, found):
    assert problems(english(*lines)) == found


def test_ruleset_with_a_mistaken_ending_is_reported_but_a_backup_is_not():
    files = dict.fromkeys(["a.rul.txt", "b.yml", "c.rul.bak"], "items:\n  - type: A\n") | {"ci.yml": "jobs:\n  - a\n"}
    assert [finding.path_in_mod for finding in lint(files, "unloaded-ruleset")] == ["a.rul.txt", "b.yml"]
