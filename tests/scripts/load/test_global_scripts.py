import pytest

from auditor.scripts.load.equal_offsets import engine_order
from auditor.scripts.load.library import load_scripts
from tests.support import lint, load

CODE = "code: return;"
NO_MASTER = {"metadata.yml": "id: example\nmaster: absent\n"}


def ruleset(*blocks, hook="createUnit"):
    return f"extended:\n  scripts:\n    {hook}:\n" + "".join(f"      - {{{block}}}\n" for block in blocks)


def script(verb, name, offset):
    return f"{verb}: {name}, offset: {offset}, {CODE}"


def order(files):
    scripts = load_scripts(load(files))
    return [[each.name for each in chain] for chain in (scripts.before("createUnit"), scripts.after("createUnit"))]


def found(files):
    return [(finding.rule, finding.line) for finding in lint(files) if finding.severity != "note"]


def test_offsets_order_the_scripts_in_hundredths():
    offsets = {"a": 2, "b": -0.5, "c": 1.009, "d": 1, "e": -99.99, "f": 0.01}
    text = ruleset(*(script("new", name, offset) for name, offset in offsets.items()))
    assert order(text) == [["e", "b"], ["f", "c", "d", "a"]]
    assert found(text) == []


def test_later_files_replace_and_delete():
    first = ruleset(*(script("new", name, 1) for name in "abcde"))
    changes = script("update", "a", 1), script("override", "b", -1), "delete: c", script("new", "c", 1)
    files = {"z.rul": first, "a.rul": ruleset(*changes, script("ignore", "d", -5), script("ignore", "x", 1))}
    assert order(files) == [["b"], ["a", "d", "e", "c"]]
    assert found(files) == []


def test_a_replacement_that_does_not_compile_leaves_the_old_script():
    text = ruleset(script("new", "a", 1), "override: a, offset: -1, code: wrong;")
    assert order(text) == [[], ["a"]]
    assert found(text) == [("unknown-script-name", 5)]


def test_equal_offsets_in_a_long_list_come_in_the_order_that_the_engine_gave():
    assert engine_order([0] + [1] * 20) == [0, 10, 20, 19, 18, 17, 16, 15, 14, 13, 12, 11, 9, 8, 7, 6, 5, 4, 3, 2, 1]


@pytest.mark.parametrize("offset", ["0", "0.009", "0,5", "100", "-100", ".nan", ".inf"])
def test_bad_offsets_drop_the_script(offset):
    text = ruleset(script("new", "a", f'"{offset}"'))
    assert order(text) == [[], []]
    assert ("bad-script-offset", 4) in found(text)


@pytest.mark.parametrize(
    ("blocks", "rule"),
    [
        ([CODE], "bad-script-offset"),
        ([f"offset: soon, {CODE}"], "wrong-type"),
        (["offset: 1"], "script-without-code"),
        (["offset: 1, code: [a]"], "wrong-type"),
        (["offset: 1, code: ''"], "script-syntax"),
        ([script("new", "''", 1)], "bad-global-script"),
        ([script("new", "a", 1) + ", update: a"], "bad-global-script"),
        ([script("new", "a", 1), script("new", "a", 2)], "bad-global-script"),
        ([script("override", "a", 1)], "bad-global-script"),
        ([script("update", "a", 1)], "unknown-global-script"),
        ([script("ignore", "a", 1), "delete: a"], "unknown-global-script"),
        (["ignore: a, offset: 1, code: wrong;"], "unknown-script-name"),
    ],
)
def test_each_mistake_is_one_finding(blocks, rule):
    assert found(ruleset(*blocks)) == [(rule, 3 + len(blocks))]


def test_a_dropped_script_is_not_missed_again():
    assert found(ruleset(script("new", "a", 0), script("override", "a", 1), "delete: a")) == [("bad-script-offset", 4)]


def test_a_missing_master_may_have_any_script():
    files = NO_MASTER | {"example.rul": ruleset(script("override", "a", 1), script("update", "b", 1), "delete: c")}
    assert [rule for rule, _ in found(files)] == ["missing-master"]


@pytest.mark.parametrize(("written", "rule"), [("-", "wrong-type"), (f"offset: 1\n      {CODE}", "bad-global-script")])
def test_what_is_no_script_stops_the_game(written, rule):
    errors = [finding for finding in lint(f"{ruleset()}      {written}\n") if finding.severity == "error"]
    assert [finding.rule for finding in errors] == [rule]


def test_vapor_has_no_global_scripts():
    assert found(ruleset("offset: 1, code: wrong;", hook="vaporParticleAmmo")) == [("unknown-key", 3)]


def test_a_hook_holds_254_scripts():
    text = ruleset(*(script("new", number, (number + 1) / 4) for number in range(256)))
    assert order(text)[1] == [str(number) for number in range(254)]
    assert found(text) == [("bad-global-script", 4 + 254)]
