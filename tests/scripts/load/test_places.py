import pytest

from auditor.scripts.load.library import load_scripts
from tests.support import load

HEAD = "armors:\n  - type: STR_SUIT\n    scripts:\n      createUnit: "

# `»` marks the place of the error.
STYLES = {
    "plain": "unit.setStun 1; unit.setStun »wrong; return;",
    "plain, folded": "unit.setStun 1;\n\n        unit.setStun\n          »wrong; return; # comment",
    "plain, on the next line": "# comment\n        unit.setStun »wrong; return;",
    "single quotes": "'debug_log \"it''s\";\n        unit.setStun »wrong; return;'",
    "double quotes": '"debug_log \\"a\\\\\\\\\\";\\n\\tunit.setStun »wrong; return;"',
    "escapes": '"# \\x41\\u00e9\\U0001F600\\x20\\u0020\\U00000020\\ \\nunit.setStun »wrong; return;"',
    "escaped line end": '"unit.set\\\n        Stun »wrong; return;"',
    "literal": '|\n        # wrong: é\n\n        debug_log "wrong";\n          unit.setStun\t»wrong;\n        return;',
    "literal, with indicators": "|2+ # wrong\n\n          unit.setStun »wrong;\n        return;\n",
    "folded": ">-\n        unit.setStun 1;\n        unit.setStun 2;\n\n          unit.setStun »wrong;\n        return;",
    "first word": "|\n        »wrong;\n        return;",
    "anchor": "&wrong unit.setStun »wrong; return;",
    "anchor and block": "&script |\n        unit.setStun »wrong; return;",
    "anchor above": "&script\n        'unit.setStun »wrong; return;'",
    "tag": "!!str |\n        unit.setStun »wrong; return;",
}


def assert_found_at_mark(marked, line_end="\n", encoding="utf-8"):
    before = marked[: marked.index("»")]
    text = (marked.replace("»", "") + "\n").replace("\n", line_end)
    (problem,) = load_scripts(load(text.encode(encoding))).problems
    assert (problem.node.line, problem.node.column) == (before.count("\n") + 1, len(before) - before.rfind("\n"))
    assert problem.node.text == "wrong"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"], ids=["LF", "CRLF"])
@pytest.mark.parametrize("style", STYLES)
def test_every_style_of_text(style, line_end):
    assert_found_at_mark(HEAD + STYLES[style], line_end)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "cp1252"])
def test_letters_before_the_word_count_once(encoding):
    assert_found_at_mark(HEAD + '|\n        debug_log "é"; unit.setStun »wrong; return;', encoding=encoding)


def test_inside_braces():
    assert_found_at_mark('armors: [{type: A, scripts: {createUnit: "unit.setStun »wrong; return;"}, weight: 1}]')


def test_an_alias_points_at_the_one_text():
    shared = "shared: &script |\n  unit.setStun »wrong;\n  return;\n"
    assert_found_at_mark(f"{shared}{HEAD}*script\n  - type: STR_OTHER\n    scripts:\n      createUnit: *script")


@pytest.mark.parametrize("empty", ["", "''", "|\n        # nothing yet"])
def test_an_empty_script_is_reported_at_its_key(empty):
    (problem,) = load_scripts(load(HEAD + empty + "\n")).problems
    assert (problem.rule, problem.node.line) == ("script-syntax", 4)
