"""The script language, run through a small mod."""

import pytest

from auditor.scripts.run.evaluator import FORK_LIMIT, STEP_LIMIT
from auditor.scripts.run.integers import INTEGER_OPERATIONS
from tests.damage.scripted import FLAT, ruleset_with, run_code, shoot, value_of

MAX, MIN = 2**31 - 1, -(2**31)
ROLLED = {"damageAlter": FLAT | {"RandomType": 1}}  # 0 to 40
OPERATIONS = [  # the value of `r` before, the statement, and the value after
    (3, "set r -7", -7),
    (3, "clear r", 0),
    (MAX, "add r 1", MIN),
    (-MAX, "sub r 2", MAX),
    (65537, "mul r 65537", 131073),
    (1, "aggregate r 65536 32768", MIN + 1),
    (65536, "offset r 65536 5", 5),
    (-4, "offsetmod r 2 1 5", 3),
    (-7, "div r 2", -3),
    (7, "div r -2", -3),
    (-7, "mod r 3", -1),
    (MAX, "muldiv r 6 7", 1840700268),
    (3, "shl r 30", -(2**30)),
    (-8, "shr r 1", -4),
    (-3, "bit_and r 7", 5),
    (8, "bit_or r 3", 11),
    (-1, "bit_xor r 5", -6),
    (5, "bit_not r", -6),
    (-1, "bit_count r", 32),
    (-3, "pow r 3", -27),
    (5, "pow r -1", 1),
    (26, "sqrt r", 5),
    (-4, "sqrt r", 0),
    (-9, "abs r", 9),
    (9, "limit r 1 4", 4),
    (9, "limit r 6 4", 6),
    (9, "limit_upper r 4", 4),
    (-9, "limit_lower r 4", 4),
    (12, "wavegen_rect r 10 3 7", 7),
    (16, "wavegen_saw r 10 8 5", 5),
    (-3, "wavegen_tri r 10 8 9", 1),
    (1, "wavegen_sin r 8 100", 70),
    (4, "wavegen_cos r 8 100", -100),
    (0, "get_color r 83", 5),
    (83, "set_color r 2", 35),
    (0, "get_shade r 83", 3),
    (83, "set_shade r 9", 89),
    (83, "add_shade r 20", 15),
]


@pytest.mark.parametrize(("before", "statement", "after"), OPERATIONS)
def test_integer_operations_have_32_bits(before, statement, after):
    assert value_of(f"set r {before}; {statement};") == after
    drawn = f"battle_game.randomRange r 0 1; limit r {before} {before};"  # the same number, but in an array
    assert value_of(f"{drawn} {statement};") == after


def test_every_operation_of_a_hit_is_listed_above():
    assert set(INTEGER_OPERATIONS) - {statement.split()[0] for _, statement, _ in OPERATIONS} == {"add_burn_shade"}


@pytest.mark.parametrize(
    ("code", "value"),
    [
        ("var int a 2; set r 1; swap r a; mul r 10; add r a;", 21),
        ("if and eq 1 1 gt r 0; set r 1; else or eq 1 2 le r 0; set r 2; else; set r 3; end;", 2),
        ("loop var i 5; add r i; end;", 10),
        ("loop var i -3; set r 1; end;", 0),
        ("var int n 3; loop var i n; add n 1; add r 1; end;", 3),
        ("loop var i 9; if eq i 2; continue; end; if eq i 5; break; end; add r i; end;", 8),
        ("loop var i 3; loop var j 9; if gt j i; break; end; add r 1; end; end;", 6),
        ("loop var i 3; var int fresh; add fresh 2; add r fresh; end;", 6),
        ("begin; const int TEN 10; set r TEN; end;", 10),
        ('var text a "x"; var text b "x"; if eq a b; set r 1; end;', 1),
        ("var Position p; set p 1 2 32767; p.addZ 1; p.getZ r;", -32768),
        ("var Position p; var Position q; set p 7 8 9; set q 1 1 1; sub p q; muldiv p 1 2; p.getY r;", 3),
    ],
)
def test_statements(code, value):
    assert value_of(code) == value


@pytest.mark.parametrize(
    ("code", "mean"),
    [
        ("battle_game.randomRange r 1 6;", 3.5),
        ("set r 9; battle_game.randomRange r 6 1;", 0),
        ("set r 30; battle_game.randomChance r;", 0.3),
        ("set r 130; battle_game.randomChance r;", 1),
        ("var int a; battle_game.randomRange a 1 2; battle_game.randomRange r 1 2; mul r a;", 2.25),
        ("battle_game.randomRange r 1 2; mul r r;", 2.5),
        ("var int a; battle_game.randomRange a 0 2; battle_game.randomRange r 0 a;", 0.5),
        ("var int n; battle_game.randomRange n 0 3; loop var i n; add r 10; end;", 15),
        ("loop var i 30; var int a; battle_game.randomRange a 0 9; add r a; end;", 135),
        ("loop var i 1000000; var int a 50; battle_game.randomChance a; if eq a 1; break; end; add r 1; end;", 1),
    ],
)
def test_draws_are_enumerated_with_their_weights(code, mean):
    assert value_of(code) == pytest.approx(mean)


def test_too_many_outcomes_are_sampled_and_that_is_said():
    draws = "".join(f"battle_game.randomRange {name} 0 9999; add r {name};" for name in "abc")
    code = f"var int a; var int b; var int c; {draws} bit_xor a b; bit_xor a c; sub r a; add r a; div r 3;"
    result = run_code(code)
    assert not result.exact
    assert result.figures["mana"] == pytest.approx(4999.2, rel=0.01)
    assert run_code(code).figures == result.figures


def test_a_draw_that_reaches_no_figure_is_not_enumerated():
    assert value_of("var int a; loop var i 50; battle_game.randomRange a 0 1000000; add r a; end; set r 4;") == 4


def step(offset, digit, extra=""):
    return {"offset": offset, "code": f"mul power 10; add power {digit}; {extra} return power part side;"}


def test_the_ammos_scripts_come_first_and_global_ones_surround_an_entrys_own():
    ruleset = ruleset_with(
        {"hitUnit": [step(2, 7), step(-1, 4), step(0.5, 6)], "hitUnitAmmo": [step(1, 3), step(-1, 1)]},
        clip={"scripts": {"hitUnitAmmo": step(0, 2)["code"]}},
        suit={"scripts": {"hitUnit": step(0, 5)["code"]}},
    )
    assert shoot(ruleset).figures["after_scripts"] == 201234567


def test_an_error_stops_one_script_and_keeps_what_it_has_done():
    failing = {"offset": 1, "code": "var int zero; add power 1; div power zero; add power 100; return 0 part side;"}
    result = shoot(ruleset_with({"hitUnit": [failing, step(2, 3)]}))
    assert result.figures["after_scripts"] == 213
    [error] = result.errors
    assert (error.message, error.chance) == (
        "The hitUnit script stops here, because it divides by zero: `zero` is 0.",
        1,
    )


def test_an_error_can_depend_on_a_draw():
    result = run_code("var int a; battle_game.randomRange a 0 3; set r 12; div r a;")
    assert result.figures["mana"] == (12 + 6 + 4) / 4
    assert [error.chance for error in result.errors] == [0.25]


def test_a_wave_needs_a_period():
    [error] = run_code("wavegen_saw r r 1 1;").errors
    assert "period" in error.message


@pytest.mark.parametrize(
    "code",
    [
        f"loop var i {MAX}; add r 1; end;",
        f"loop var i {MAX}; loop var j {MAX}; loop var k {MAX}; continue; end; end; end;",
        f"loop var i {MAX}; battle_game.randomRange r 0 9; end;",
        f"set r to_health; loop var i {MAX}; mul r 3; mod r 7; end;",
    ],
)
def test_an_endless_loop_meets_the_step_limit(code):
    result = run_code(code, {"sequence": True}, clip=ROLLED)
    assert result.unsupported == (STEP_LIMIT,)
    assert "20,000 steps" in result.errors[0].message


@pytest.mark.parametrize(
    "code",
    [
        f"set r to_health; loop var i {MAX}; var int a; unit.getArmor a r; add r a; end;",
        f"loop var i {MAX}; battle_game.randomRange r 0 1; if eq r 2; break; end; end;",
    ],
)
def test_a_loop_with_too_many_ways_is_given_up(code):
    result = run_code(code, clip=ROLLED)
    assert (result.unsupported, result.errors) == ((FORK_LIMIT,), ())


def test_a_loop_can_count_up_to_the_roll():
    assert value_of("loop var i orig_power; add r 2; end;", clip=ROLLED) == pytest.approx(40)


def test_a_draw_for_each_point_of_power_is_still_exact():
    code = "loop var i orig_power; var int a; battle_game.randomRange a 0 3; if eq a 0; add r 1; end; end;"
    assert value_of(code, clip=ROLLED | {"power": 60}) == pytest.approx(15)


def test_something_unsupported_is_named_only_if_it_could_change_a_figure():
    offset = "rules.getSpriteOffsetHit r 1;"
    assert run_code(offset).unsupported == ("RuleMod.getSpriteOffsetHit",)
    assert run_code(f"{offset} unit.setTag Tag.MARK r; set r 0;").unsupported == ()
    assert run_code(f"if eq side SIDE_REAR; {offset} end;").unsupported == ()
    assert run_code(f"{offset} if eq r 77; set to_health 0; end; set r 0;").unsupported != ()
