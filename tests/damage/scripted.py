"""A small mod in which to run scripts, and a strategy for scripts that branch, loop, draw and fail."""

from hypothesis import strategies as st

from auditor.queries.hit_case import HitCase
from auditor.queries.hits import hit
from tests.damage.generated import audit_of

TAGS = {
    "RuleItem": {"KIND": "int"},
    "RuleArmor": {"LAYERS": "int"},
    "RuleMod": {"SETTING": "int"},
    "BattleItem": {"CHARGE": "int"},
    "BattleUnit": {"MARK": "int"},
    "BattleGame": {"COUNT": "int"},
    "GeoscapeGame": {"SCORE": "int"},
}
FLAT = {"RandomType": 3, "ToStun": 0, "ToArmor": 0, "ToWound": 0}


def ruleset_with(scripts=None, gun=None, clip=None, suit=None, **sections):
    """`GUN` with `CLIP` always rolls 20, and `SUIT` takes 5 off that from the front.

    `scripts` has the code, or the list of global scripts, for each hook. The others change an entry or add a section.
    """
    hooks = {
        hook: [{"offset": 1, "code": code}] if isinstance(code, str) else code for hook, code in (scripts or {}).items()
    }
    items = [
        {"type": "GUN", "battleType": 1, "tuSnap": 25, "compatibleAmmo": ["CLIP"], "tags": {"KIND": 1}} | (gun or {}),
        {"type": "CLIP", "battleType": 2, "clipSize": 8, "power": 20, "damageType": 1, "damageAlter": FLAT}
        | {"tags": {"KIND": 2}}
        | (clip or {}),
        {"type": "TORCH", "weight": 7, "fixedWeapon": True, "categories": ["LIGHTS"], "tags": {"KIND": 3}},
    ]
    armor = {"type": "SUIT", "frontArmor": 5, "sideArmor": 4, "rearArmor": 3, "tags": {"LAYERS": 6}} | (suit or {})
    return {
        "extended": {"tags": TAGS, "globals": {"SETTING": 9}, "scripts": hooks},
        "items": items + sections.pop("items", []),
        "armors": [armor, *sections.pop("armors", [])],
    } | sections


def compiled(ruleset):
    audit = audit_of(ruleset)
    assert not audit.scripts.problems, audit.scripts.problems[0].message
    return audit


def shoot(ruleset, **case):
    return hit(compiled(ruleset), HitCase(**{"weapon": "GUN", "armor": "SUIT"} | case))


def run_code(code, case=None, **changes):
    """Run code in `damageUnit`, with a variable `r` whose mean ends up as the figure `mana`."""
    scripts = changes.pop("scripts", {}) | {"damageUnit": f"var int r; {code} set to_mana r; return;"}
    return shoot(ruleset_with(scripts, **changes), **case or {})


def value_of(code, case=None, **changes):
    result = run_code(code, case, **changes)
    assert (result.exact, result.unsupported, result.errors) == (True, (), ())
    return result.figures["mana"]


def bodies(variables, extra, ending, depth=2, in_loop=False):
    """Statements over some integer variables. `extra` are more statements, with `{}` for a variable."""
    variable = st.sampled_from(variables)
    operand = variable | st.integers(-2, 4)
    comparison = st.builds("{} {} {}".format, st.sampled_from(["eq", "neq", "lt", "le", "gt", "ge"]), variable, operand)
    condition = comparison | st.builds("{} {} {}".format, st.sampled_from(["and", "or"]), comparison, comparison)
    verb = st.sampled_from(["set", "add", "sub", "mul", "limit_upper", "bit_xor"])
    statement = st.builds("{} {} {};".format, verb, variable, operand)
    statement |= st.builds("{} {} {};".format, st.sampled_from(["div", "mod"]), variable, variable)
    statement |= st.builds(str.format, st.sampled_from(extra), variable)
    if depth:
        leaving = st.sampled_from(["", "", ending, *(["break;", "continue;"] * in_loop)])
        block = st.builds(str.__add__, bodies(variables, extra, ending, depth - 1, in_loop), leaving)
        statement |= st.builds("if {}; {} end;".format, condition, block)
        plain = bodies(variables, extra, ending, depth - 1, in_loop)
        statement |= st.builds("if {}; {} else {}; {} else; {} end;".format, condition, block, condition, block, plain)
        loop = "begin; var int n{0} {1}; limit_upper n{0} 2; loop var i{0} n{0}; add {2} i{0}; {3} end; end;".format
        statement |= st.builds(
            loop, st.just(depth), operand, variable, bodies(variables, extra, ending, depth - 1, True)
        )
    return st.lists(statement, min_size=1, max_size=3).map(lambda statements: " ".join(statements) + " ")
