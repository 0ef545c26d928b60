import pytest

from auditor.ruleset.load import load_ruleset
from auditor.scripts.compile.program import Call
from auditor.scripts.load.library import load_scripts
from tests.scripts.writing import RETURN, global_script, requiring
from tests.support import SHARED, load, needs_shared


def armor(*scripts, key="scripts: {{createUnit: '{}'}}"):
    return "armors:\n" + "".join(f"  - type: STR_SUIT\n    {key.format(script)}\n" for script in scripts)


def own_text(text, hook="createUnit"):
    ruleset = load(text)
    script = load_scripts(ruleset).own(hook, ruleset.entries("armors")["STR_SUIT"])
    return script and script.code.text


def test_the_last_script_that_compiles_counts():
    assert own_text(armor("return;", "unit.setStun 1; return;", "wrong;")) == "unit.setStun 1; return;"


def test_a_script_of_a_deleted_entry_is_still_checked():
    text = armor("wrong;") + "  - delete: STR_SUIT\n"
    assert [problem.rule for problem in load_scripts(load(text)).problems] == ["unknown-script-name"]


@pytest.mark.parametrize(("later", "kept"), [("''", "return 1;"), ("{flatOne: 1}", None), ("return 2;", "return 2;")])
def test_a_stat_bonus_is_a_script_or_terms(later, kept):
    text = armor("return 1;", later, key="recovery: {{time: {}}}")
    assert own_text(text, "timeRecoveryBonusStats") == kept
    assert load_scripts(load(text)).problems == []


def test_a_stat_bonus_is_checked():
    (problem,) = load_scripts(load(armor("return;", key="psiDefence: {}"))).problems
    assert "`return bonus;`" in problem.message


def test_an_own_script_runs_between_the_global_ones():
    blocks = "[{offset: 1, code: '#after\n\n      return;'}, {offset: -1, code: '#before\n\n      return;'}]"
    ruleset = load(f"extended:\n  scripts:\n    createUnit: {blocks}\n" + armor("return;"))
    scripts, hook = load_scripts(ruleset), "createUnit"
    chain = (*scripts.before(hook), scripts.own(hook, ruleset.entries("armors")["STR_SUIT"]), *scripts.after(hook))
    assert [script.code.text.split()[0] for script in chain] == ["#before", "return;", "#after"]


def test_equal_texts_share_a_program_but_not_their_mistakes():
    scripts = load_scripts(load(armor("return;", "return;", "wrong;", "wrong;")))
    assert scripts.compiled[0].program is scripts.compiled[1].program
    assert [problem.node.line for problem in scripts.problems] == [7, 9]


def test_the_same_text_compiles_once_its_tag_is_declared():
    code = armor("unit.setTag Tag.LUCK 1; return;")
    scripts = load_scripts(load({"b.rul": code, "a.rul": code + "extended: {tags: {BattleUnit: {LUCK: int}}}"}))
    assert [problem.node.source.name for problem in scripts.problems] == ["b.rul"]
    assert [script.code.source.name for script in scripts.compiled] == ["a.rul"]


@pytest.mark.parametrize(
    ("metadata", "code", "word"),
    [
        (requiring("9.0"), "unit.getFavouriteColour power;", "getFavouriteColour"),
        (requiring("8.0"), "begin; " * 101 + "end; " * 101, "begin"),
        ("id: example\nmaster: absent\n", "add power RuleList.absent;", "RuleList.absent"),
        ("id: example\nmaster: absent\n", "unit.getTag power Tag.LUCK;", "Tag.LUCK"),
    ],
    ids=["newer", "deep", "mod", "tag"],
)
def test_a_script_that_the_game_may_run_is_not_left_out_in_silence(metadata, code, word):
    scripts = load_scripts(load({"metadata.yml": metadata, "a.rul": global_script(f"{code} {RETURN}")}))
    (script,) = scripts.after("hitUnit")
    assert isinstance(script.program.body[0], Call)
    assert script.program.body[0].signature.name == f"unchecked script ({word})"


@needs_shared
@pytest.mark.parametrize(("mod", "rules"), [("40k", []), ("hardmode", []), ("vigilo", ["script-without-code"])])
def test_real_mods_have_only_what_the_engine_found(mod, rules):
    scripts = load_scripts(load_ruleset([SHARED / "mods" / mod], SHARED / "game"))
    assert scripts.compiled
    assert [problem.rule for problem in scripts.problems] == rules
