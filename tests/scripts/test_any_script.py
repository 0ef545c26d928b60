"""Whatever a script holds, the result is findings at places that exist."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from auditor.lint.audit import Audit
from auditor.scripts.compile import vocabulary
from auditor.scripts.compile.calls import KEYWORDS
from auditor.scripts.load.library import load_scripts
from tests.scripts.writing import RETURN, compiled, global_script
from tests.support import lint, load, run_checks

WORDS = [
    *sorted(KEYWORDS),
    *("int", "text", "ptr", "ptre", "Position", "BattleUnit", "RuleItem.Tag", "null", "_", "__", "and", "or", "eq"),
    *("set", "div", "swap", "power", "side", "unit", "rules", "n", "unit.getTag", "unit.", ".", "Tag.", "Tag.LUCK"),
    *("Tag.list", "unit.getSpecialItem.list", "RuleList.", "0", "-0x", "0b2", "9" * 5000, '"', '"é"', "\\", "#", ":"),
]
STATEMENTS = [
    *("var int n", "const int N 0", "if eq side 1", "if eq N 0", "else eq side 1", "else", "begin", "end", "break"),
    *("loop var i 3", "loop var held unit.getInventoryItem.list", "div power 0", "return side 1 n", RETURN[:-1]),
]
word_lists = st.lists(st.sampled_from(WORDS), max_size=6).map(" ".join)
soup = st.lists(st.sampled_from(STATEMENTS) | word_lists, max_size=12).map(lambda lines: ";\n".join([*lines, RETURN]))
scripts = soup | st.text() | st.tuples(soup, st.text(max_size=3), soup).map("".join)

KEYS = ["extended", "scripts", "hitUnit", "tags", "tagsFile", "globals", "RuleItem", "offset", "code", "new", "delete"]
values = st.recursive(
    st.sampled_from([None, "", 1, "int", "RuleList", "example.rul", RETURN]),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(st.sampled_from(KEYS), inner, max_size=4),
    max_leaves=10,
)


@given(scripts, st.sampled_from(vocabulary.hook_names()))
def test_any_text_gives_a_program_or_an_error_at_its_word(code, hook):
    for result in compiled(code), compiled(code, hook):
        assert (result.program is None) != (result.error is None)
        if result.error:
            assert code.startswith(result.error.token.text, result.error.token.at)


@given(soup, st.sampled_from(["|", ">", '"']))
def test_findings_point_at_the_word_in_the_file(code, style):
    text = global_script(code).replace("code: |", f"code: {style}")
    if style == '"':
        text = text[: text.index('"')] + json.dumps(code, ensure_ascii=False) + "\n"
    for problem in load_scripts(load(text)).problems:
        node = problem.node
        written = node.source.line_text(node.line)[node.column - 1 :]
        assert node.line == 5 or written.startswith(node.text[0])
        assert style != '"' or written.lstrip("\\").startswith((node.text[0], '"'))


@given(values, values, values)
def test_any_shape_under_the_keys_of_scripts_and_tags(extended, block, value):
    entry = {"type": "A", "tags": value, "scripts": value, "damageBonus": value, "refNode": block}
    files = {"a.rul": {"extended": extended}, "b.rul": {"extended": {"scripts": {"hitUnit": block}}, "items": [entry]}}
    ruleset = load({name: json.dumps(content) + "\n" for name, content in files.items()})
    library = load_scripts(ruleset)
    assert all(problem.node.line == 1 for problem in library.problems)
    assert set(library.tags(ruleset.entries("items")["A"])) <= set(library.declared)


@pytest.mark.parametrize("opener", ["begin;", "if eq part 1; else;", "loop var i{} 1;"])
@pytest.mark.parametrize("depth", [30, 3000])
def test_deep_nesting(opener, depth):
    code = "\n".join([*(opener.format(level) for level in range(depth)), "div power 0;", "end;" * depth, RETURN])
    too_deep = "script-syntax" if "loop" in opener else "unchecked-script"  # loops run out of room first
    assert [finding.rule for finding in lint(global_script(code))] == ["division-by-zero" if depth == 30 else too_deep]


def test_a_long_script_with_a_finding_in_every_line():
    count = 3000
    tags = "".join(f"unit.setTag Tag.T{number} 1;\n" for number in range(count))
    chain = "if eq part 1;\n" + "else eq part 1; div power 0;\n" * count + "end;\n"
    audit = Audit(load({"a.rul": global_script(tags + RETURN), "b.rul": global_script(chain + RETURN)}))
    lines = [finding.line for finding in run_checks(audit, damage=False)]
    assert lines == [*range(6, 6 + count), *sorted([*range(7, 7 + count)] * 2)]


def test_many_aliases_of_a_wrong_script_are_one_problem():
    blocks = "".join(f"      - {{new: n{number}, offset: 1, code: *code}}\n" for number in range(500))
    text = f"code: &code {'add power 1; ' * 2000}\nextended:\n  scripts:\n    hitUnit:\n{blocks}"
    assert [problem.rule for problem in load_scripts(load(text)).problems] == ["script-syntax"]
