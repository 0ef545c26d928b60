"""OXCE 8.4.4's own compiler gave the same verdict on each script in the tables here."""

import pytest

from auditor.scripts.compile import vocabulary
from auditor.scripts.compile.program import Call, Constant, CountLoop, If, ListLoop, Return, Tag, Text
from auditor.scripts.compile.returns import return_form
from tests.scripts.writing import RETURN, compiled

SYNTAX, NAME, ARGUMENTS = "script-syntax", "unknown-script-name", "wrong-script-arguments"


def ints(count, prefix="v"):
    return "".join(f"var int {prefix}{number}; " for number in range(count))


# `$` stands for the `return` of `hitUnit`.
ACCEPTED = [
    "$",
    '# a comment; with : and "\n$ # and one at the end',
    "add\tpower\r\n  1#glued\n;$",
    "$; anything after an empty statement",
    "$\0 anything after a null character",
    "add power +5; add power -0x1F; add power 0b11; add power 0o17; add power 010; add power 99999999999999999999; $",
    'var text t "a;b#c \\" \\\\ é"; if eq t ""; clear t; end; $',
    "var int n 0b12; loop var i 0o9; end; $",
    "const int TEN 10; const int SAME TEN; const ptr RuleMod mod_rules rules; add power SAME; $",
    "const BattleUnit.Tag lucky Tag.LUCK; unit.getTag power lucky; $",
    "var BattleUnit.Tag lucky; set lucky Tag.LUCK; set lucky null; unit.setTag lucky 1; $",
    "unit.getTag power Tag.LUCK; unit.getTag power Tag.PLATING; BattleUnit.getStun unit power; $",
    "var ptr BattleUnit seen unit; if and neq seen null eq seen attacker eq null null; end; $",
    "var Position at; unit.getPosition at; at.addX 1; mul at at; muldiv at 1 0; set at 1 2 3; $",
    "var int eq; var int and; var int int2; $",
    "if or eq part 1 eq part 2 eq part 3 eq part 4 eq part 5; end; $",
    "if and eq part 1; $ else; $ end; $",
    "if eq part 1; var int n; else eq n 0; var int n; end; $",
    "add power 1; begin; var int n; end; begin; var text n; end; $",
    "loop var i power; var int n; if eq i 1; break; else; continue; end; end; $",
    "loop var add 3 what follows is ignored; end; $",
    "loop var each battle_game.getUnits.byFaction.list FACTION_HOSTILE; each.setStun 1; end; $",
    "debug_log undeclared Tag.NOWHERE 1 2 3 4 5 6 7 8 9 10 11 12 13 14; debug_impl power; $",
    "add power RuleList.current; add power SCRIPT_VERSION_DATE; return 1 BODYPART_HEAD side;",
    ints(109) + "$",
    f"begin; {ints(100)} end; begin; {ints(100)} end; $",
]

# `»` marks the word that the error points at.
REFUSED = [
    (SYNTAX, "»", "empty"),
    (SYNTAX, "»# only a comment", "empty"),
    (SYNTAX, "»add power 1;", "must be `return power part side;`"),
    (SYNTAX, "if eq part 1; $ else; $ »end;", "last statement"),
    (SYNTAX, "return power part »side", "`;` is missing"),
    (SYNTAX, "add power »1\nsub power 2; $", "`;` is missing after `1`"),
    (SYNTAX, "if eq part »1\n  unit.setStun 2;\nend; $", "`;` is missing"),
    (SYNTAX, "add power 1;»; $", "ends no statement"),
    (SYNTAX, "mul power »0.5; $", "muldiv"),
    (SYNTAX, "add power »0b12; $", "digit"),
    (SYNTAX, "add power »0x; $", "not a name"),
    (SYNTAX, "add power »-part; $", "not a name"),
    (SYNTAX, "power »= 1; $", "not a name"),
    (SYNTAX, "»5 power; $", "starts with an operation"),
    (SYNTAX, "»// comment\n$", "`#`"),
    (SYNTAX, "again»: add power 1; $", "`:`"),
    (SYNTAX, "»add\N{NO-BREAK SPACE}power 1; $", "U+00A0"),
    (SYNTAX, 'debug_log »"open\n"; $', "Text must end"),
    (SYNTAX, 'debug_log »"a\\n"; $', "escapes"),
    (SYNTAX, 'debug_log »"a"power; $', "Text must end"),
    (SYNTAX, "debug_log" + " 1" * 16 + " »2; $", "at most 16"),
    (SYNTAX, "$ »add power 1; $", "follows `return`"),
    (SYNTAX, "loop var i 2; break; »add power 1; end; $", "follows `break`"),
    (SYNTAX, "if eq part 1; »continue; end; $", "not inside a `loop`"),
    (SYNTAX, "add power 1; »var int n; $", "must come before"),
    (SYNTAX, "begin; end; »const int N 1; $", "must come before"),
    (SYNTAX, "»var n; $", "takes a type"),
    (SYNTAX, "»const int N; $", "takes a type"),
    (SYNTAX, "var int »power; $", "already taken"),
    (SYNTAX, "var int n; begin; var int »n; end; $", "already taken"),
    (SYNTAX, "var int »SIDE_LEFT; $", "already taken"),
    (SYNTAX, "var int »_; $", "already taken"),
    (SYNTAX, "loop var »part 2; end; $", "already taken"),
    (SYNTAX, "var int »offset; $", "an operation or a type"),
    (SYNTAX, "var int »Time; $", "an operation or a type"),
    (SYNTAX, "var int »exit; $", "an operation or a type"),
    (SYNTAX, "var int »a.b; $", "cannot name"),
    (SYNTAX, "var »BattleUnit other; $", "needs `ptr`"),
    (SYNTAX, "var ptr »int n; $", "cannot be a `ptr`"),
    (SYNTAX, ints(109) + "var int »more; $", "no room"),
    (SYNTAX, ints(107) + "loop var »i 2; end; $", "no room"),
    (SYNTAX, "»end; $", "closes no"),
    (SYNTAX, "begin; end »if; $", "no arguments"),
    (SYNTAX, "»begin; add power 1; $", "`end;` is missing"),
    (SYNTAX, "if eq part 1;\n  »if eq side 1;\n    add power 1;\nend;\n$", "`end;` is missing"),
    (SYNTAX, "»if eq part 1;\n  if eq side 1;\n    add power 1;\n  end;\n$", "`end;` is missing"),
    (SYNTAX, "if eq part 1; else; »else; end; $", "belongs to no `if`"),
    (SYNTAX, "if eq part 1; else »if eq part 2; end; $", "without `if`"),
    (SYNTAX, "»if eq part 1 eq side 1; end; $", "`and` or `or`"),
    (SYNTAX, "if »part eq 1; end; $", "is no test"),
    (SYNTAX, "»loop i 10; end; $", "`loop` takes"),
    (SYNTAX, "loop var each »BattleGame.getUnits.list battle_game; end; $", "needs a variable"),
    (NAME, "add »powr 1; $", "Did you mean `power`?"),
    (NAME, "»ad power 1; $", "Did you mean `add`?"),
    (NAME, "»exit; $", "no operation"),
    (NAME, "»unti.getStun power; $", "Did you mean `unit`?"),
    (NAME, "unit.»getStunn power; $", "Did you mean `getStun`?"),
    (NAME, "BattleUnit.»getStunn unit power; $", "Did you mean `getStun`?"),
    (NAME, "unit.»isFloorAbove power; $", "in this hook"),
    (NAME, "unit.getTag power »LUCK; $", "Did you mean `Tag.LUCK`?"),
    (NAME, "var ptr »Ufo craft; $", "no type"),
    (NAME, "var int n »n; $", "no variable"),
    (NAME, "begin; var int n; end; add power »n; $", "no variable"),
    (NAME, "if eq part 1; var int n; else; add power »n; end; $", "no variable"),
    (NAME, "add power »RuleList.other; $", "No mod with the id `other`"),
    (ARGUMENTS, "»muldiv power 2; $", "`[var int] [int] [int]`"),
    (ARGUMENTS, "»add power 1 2; $", "too many"),
    (ARGUMENTS, "add »orig_power 1; $", "can only be read"),
    (ARGUMENTS, "set »unit attacker; $", "can only be read"),
    (ARGUMENTS, 'add power »"1"; $', "of type `text`"),
    (ARGUMENTS, "unit.getTag power »Tag.EDGE; $", "a tag of `RuleItem`"),
    (ARGUMENTS, "var ptr BattleUnit seen unit; »seen.setStun 1; $", "may not edit"),
    (ARGUMENTS, "var text a; var text b; swap »a b; $", "is needed"),
    (ARGUMENTS, "const int N »power; $", "fixed value"),
    (ARGUMENTS, "if eq unit »0; end; $", "cannot be compared"),
    (ARGUMENTS, "if gt »unit null; end; $", "`int` is needed"),
    (ARGUMENTS, "loop var i »unit; end; $", "`int` is needed"),
    (ARGUMENTS, "»return power;", "`return power part side;`"),
    (ARGUMENTS, "return »orig_power part side;", "set power orig_power;"),
]

IN_OTHER_HOOKS = [
    ("damageUnit", "return;", True),
    ("damageUnit", "return to_health;", False),
    ("damageBonusBonusStats", "if eq weapon null; unit.firingBonusStats bonus 1 0 0 0; end; return bonus;", True),
    ("damageBonusBonusStats", "if eq unit null; end; return bonus;", False),
    ("damageBonusBonusStats", "var ptr BattleUnit owner; return bonus;", False),
    ("damageBonusBonusStats", "rules.getMaxViewDistance bonus; return bonus;", False),
    ("visibilityUnit", "return 1 Tag.GLOW;", True),
    ("visibilityUnit", "return 1 null;", True),
    ("visibilityUnit", "return 1 0;", False),
    ("sellCostItem", "var ptre BattleGame game; loop var each game.getUnits.list; end; return 1;", False),
    ("detectUfoFromBase", "ufo.getId detection_type; return 1 1;", False),
]


@pytest.mark.parametrize("code", ACCEPTED, ids=lambda code: ascii(code[:40]))
def test_accepted(code):
    result = compiled(code.replace("$", RETURN))
    assert (result.error, result.unknown_tags, result.swallowed) == (None, {}, [])


@pytest.mark.parametrize(("rule", "marked", "words"), REFUSED, ids=lambda text: ascii(text[-30:]))
def test_refused(rule, marked, words):
    marked = marked.replace("$", RETURN)
    error = compiled(marked.replace("»", "")).error
    assert (error.rule, error.token.at) == (rule, marked.index("»"))
    assert words in error.message


@pytest.mark.parametrize(("hook", "code", "accepted"), IN_OTHER_HOOKS)
def test_hooks_differ(hook, code, accepted):
    assert (compiled(code, hook).error is None) == accepted


@pytest.mark.parametrize("hook", vocabulary.hook_names())
def test_the_return_that_messages_advise_compiles(hook):
    assert isinstance(compiled(return_form(vocabulary.hook(hook)), hook).program.body[0], Return)


@pytest.mark.parametrize(
    ("written", "assigned"),
    [
        ("power 5 side", ["power", 5, "side"]),
        ("power power power", ["power", "power", "power"]),
        ("part power side", ["part", "power", "side"]),
        ("part side power", ["part", "side", "power"]),
        ("part 5 side", ["part", "part", "side"]),
        ("7 power side", ["power", "power", "side"]),
    ],
)
def test_return_assigns_as_the_engine_does(written, assigned):
    (statement,) = compiled(f"return {written};").program.body
    assert [value.value if isinstance(value, Constant) else value.name for value in statement.values] == assigned


def test_program_has_names_and_overloads_resolved():
    code = f"""
        const int HALF 0x2;
        var text word "a \\" b";
        if eq part 1; unit.getTag power Tag.PLATING; else gt part 3; else; begin; div power HALF; end; end;
        loop var i 3; debug_log i; end;
        loop var held unit.getInventoryItem.list; end;
        {RETURN}"""
    first, choice, count, members, _ = compiled(code).program.body
    assert (first.signature.name, first.arguments[1]) == ("set", Text('a " b'))
    assert isinstance(choice, If)
    (read,), nothing = (branch.body for branch in choice.branches)
    assert (read.signature.parameters[2].name, read.arguments[2]) == ("RuleArmor.Tag", Tag("RuleArmor", "PLATING"))
    assert nothing == ()
    assert [(type(call), call.arguments[1]) for call in choice.otherwise] == [(Call, Constant(2))]
    assert (type(count), count.count, count.body) == (CountLoop, Constant(3), ())
    assert (type(members), str(members.variable.type)) == (ListLoop, "var ptre BattleItem")


def test_a_number_stays_a_number_when_a_loop_takes_it_for_a_name():
    loop, _ = compiled(f"loop var 5 2; add power 5; end; {RETURN}").program.body
    assert loop.body[0].arguments[1] == Constant(5)


def test_unknown_tags_do_not_hide_a_later_mistake():
    result = compiled(f"unit.getTag power Tag.A; unit.setTag Tag.B 1; unit.setTag Tag.A 1; add powr 1; {RETURN}")
    assert {tag: token.at for tag, token in result.unknown_tags.items()} == {"A": 18, "B": 37}
    assert result.error.token.text == "powr"
