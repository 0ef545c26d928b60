import pytest

from auditor.checks.scripts.statements import repeated_condition
from auditor.lint.audit import Audit
from auditor.ruleset.load import load_ruleset
from tests.scripts.writing import RETURN, global_script, requiring
from tests.support import METADATA, SHARED, lint, needs_shared, write_mod


def findings(code, metadata=METADATA, hook="hitUnit", ending=RETURN):
    return lint({"metadata.yml": metadata, "example.rul": global_script(f"{code}\n{ending}", hook)})


def rules(*args, **kwargs):
    return [finding.rule for finding in findings(*args, **kwargs)]


def branches(*conditions):
    return "if " + ";\nelse ".join(conditions) + ";\nend;"


@pytest.mark.parametrize(
    "conditions",
    [
        ("eq side 1", "eq part 1", "eq side SIDE_LEFT"),
        ("lt power 5", "gt 5 power"),
        ("eq unit null", "eq null unit"),
        ("or eq side 1 eq side 2", "eq side 2"),
        ("eq side 1", "eq side 2", "or eq side 2 eq side 1"),
        ("eq side 1", "and eq part 0 eq side 1"),
        ("and eq side 1 eq part 0", "and gt power 9 eq part 0 eq side 1"),
    ],
)
def test_repeated_condition(conditions):
    (finding,) = findings(branches(*conditions))
    assert (finding.rule, finding.line, finding.column) == ("repeated-condition", 5 + len(conditions), 11)
    assert finding.related[0].line < finding.line


@pytest.mark.parametrize(
    "code",
    [
        branches("eq side 1", "eq side 2"),
        branches("lt power 5", "lt 5 power"),
        branches("eq side 1", "or eq side 1 eq side 2"),
        branches("and eq side 1 eq part 0", "eq side 1"),
        branches("eq side 1") + branches("eq side 1"),
        "const int EASY 0; const int HARD 0;" + branches("eq EASY 1", "eq HARD 1"),
        "if eq side 1; var int n; else eq n 1; var int n 1; else eq n 1; end;",
    ],
)
def test_different_conditions(code):
    assert findings(code) == []


def test_a_repeat_is_found_inside_a_loop_and_without_the_master():
    code = f"loop var i 2; unit.getTag power Tag.OF_THE_MASTER; {branches('eq i 1', 'eq i 1')} end;"
    assert sorted(rules(code, "id: example\nmaster: absent\n")) == ["missing-master", "repeated-condition"]


@needs_shared
def test_the_repeat_in_a_real_mod():
    audit = Audit(load_ruleset([SHARED / "mods" / "x-com-files"], SHARED / "game"))
    assert audit.scripts.problems == []
    assert [(each.node.source.name, each.node.line) for each in repeated_condition.find(audit)] == [
        ("Ruleset/scripts_XCOMFILES.rul", 4215)
    ]


@pytest.mark.parametrize(
    "statement",
    ["div bonus 0", "mod bonus NONE", "muldiv bonus 3 BA_NONE", "offsetmod bonus 1 2 0", "wavegen_sin bonus 0 5"],
)
def test_division_by_a_constant_zero(statement):
    code = f"const int NONE 0;\nif or eq NONE 1 gt bonus 5; loop var i 2;\n  {statement};\nend; end;"
    (finding,) = findings(code, hook="psiDefenceBonusStats", ending="return bonus;")
    assert (finding.rule, finding.line, finding.column) == ("division-by-zero", 8, 13)


@pytest.mark.parametrize(
    "code",
    [
        "muldiv power 0 2; div power part;",
        "var Position at; muldiv at 1 0;",
        "if gt SHARE 0; div power SHARE; end;",
        "if and gt power 0 neq SHARE 0; div power SHARE; end;",
        "if eq SHARE 0; else; div power SHARE; end;",
        "if or eq part 1 eq SHARE 0; else gt power 0; div power SHARE; end;",
        f"if eq SHARE 0; {RETURN} end; div power SHARE;",
        "loop var i 3; if eq SHARE 0; continue; end; div power SHARE; end;",
        "loop var i SHARE; div power SHARE; end;",
    ],
)
def test_no_division_by_zero(code):
    assert findings(f"const int SHARE 0; {code}") == []


def test_a_return_that_depends_on_a_variable_guards_nothing():
    assert rules(f"if eq part 0; {RETURN} end; div power 0;") == ["division-by-zero"]


@pytest.mark.parametrize("start", ['debug_log "power" power', "loop var i 3"])
def test_swallowed_statement(start):
    (finding,) = findings(f"{start}\nadd power 1;" + " end;" * start.startswith("loop"))
    assert (finding.rule, finding.line) == ("swallowed-statement", 6)


def test_arguments_may_go_on_in_the_next_line():
    assert findings('debug_log "power"\n  power Tag.ANY;') == []


NOVELTIES = ["unit.getFavouriteColour power;", "unit.setMoraleMax 1;", "var ptr Vehicle car;", "add power BA_DANCE;"]


@pytest.mark.parametrize("code", [*NOVELTIES, "log_two power;"])
@pytest.mark.parametrize(
    ("metadata", "rule"),
    [
        (METADATA, "unknown-script-name"),
        (requiring("8.4.4"), "unknown-script-name"),
        (requiring("8.5"), "unchecked-script"),
        (requiring("1.0", "Fork"), "unchecked-script"),
    ],
    ids=["any", "known", "newer", "fork"],
)
def test_an_unknown_name_may_belong_to_a_newer_engine(code, metadata, rule):
    assert rules(code, metadata) == [rule]


@pytest.mark.parametrize(
    "code", ["unit.getHeath power;", "add forgotten 1;", "add power SIDE_LEFTT;", "power 1;", "power.add 1;"]
)
def test_a_slip_is_an_error_in_any_engine(code):
    assert rules(code, requiring("9.0")) == ["unknown-script-name"]


def test_known_newer_names_compile():
    assert rules("battle_game.getDepth power;", requiring("8.7")) == []
    assert rules("battle_game.getDepth power;", requiring("7.0")) == ["newer-key"]
    assert rules("", hook="tryMeleeAttackItem", ending="set melee_attack_success is_same_faction; return 1;") == []


def test_an_unknown_hook_is_no_error():
    assert [finding.severity for finding in findings("dance;", requiring("9.0"), "danceUnit")] == ["warning"]


def test_mistakes_in_a_master_stay_hidden(tmp_path):
    write_mod(tmp_path / "base", global_script(f"div power 0; {branches('eq part 1', 'eq part 1')} {RETURN}"))
    ruleset = load_ruleset([write_mod(tmp_path / "own", {"metadata.yml": "id: own\nmaster: example\n"})])
    assert [len(list(repeated_condition.find(Audit(ruleset, masters=shown)))) for shown in (False, True)] == [0, 1]
