"""What a division in a script is for, judging by where its numbers come from and where its result goes.

Statements are taken in the order of the text, whichever branch they are in.
"""

import re
from collections.abc import Iterable

from auditor.scripts.bindings.battle import NO_MAP
from auditor.scripts.bindings.lookup import ABSENT
from auditor.scripts.compile.program import Call, Operand, Register, walk
from auditor.scripts.compile.vocabulary import DIVISORS
from auditor.scripts.load.script import Script

_SHIELD_HOOKS = ("hitUnit", "hitUnitAmmo", "damageUnit", "damageUnitAmmo")  # the first output is power or damage
_SHIELD_NAME = re.compile("shield|resist.*coef", re.IGNORECASE)
_BLANK_ARMOR = ("BattleUnit.getArmor", "BattleUnit.getArmorMax", "BattleUnit.getRuleArmor")


def takes_off_power(script: Script, division: Call) -> bool:
    """Whether the quotient is then subtracted from the power, or the names say that it is a shield's."""
    if script.hook not in _SHIELD_HOOKS:
        return False
    if any(isinstance(each, Register) and _SHIELD_NAME.search(each.name) for each in division.arguments):
        return True
    power, quotient = set[Operand](), set[Operand]()
    for call in _calls(script):
        power.add(script.program.outputs[0])
        if call.signature.name == "sub" and call.arguments[0] in power and call.arguments[1] in quotient:
            return True
        _spread(call, power)
        _spread(call, quotient, starts=call is division)
    return False


def scales_power_back(script: Script, division: Call) -> bool:
    """The other way to write a shield: multiply the power by the coefficient, subtract, and divide by it again."""
    divisor = division.arguments[DIVISORS[division.signature.name]]
    if script.hook not in _SHIELD_HOOKS or not isinstance(divisor, Register):
        return False
    power, scaled, reduced = set[Operand](), set[Operand](), set[Operand]()
    for call in _calls(script, before=division):
        power.add(script.program.outputs[0])
        name, args = call.signature.name, call.arguments
        _spread(call, reduced, starts=name == "sub" and args[0] in scaled)
        _spread(call, scaled, starts=name in ("mul", "muldiv") and args[0] in power and args[1] == divisor)
        _spread(call, power)
    return division.arguments[0] in reduced


def rests_on_stand_in(script: Script, division: Call) -> bool:
    """Whether the divisor comes from what the scene lacks and a real battle has: a map, or the attacker's past."""
    lacking: set[Operand] = set()
    for call in _calls(script, before=division):
        name, owner = call.signature.name, call.arguments[0]
        is_blank = name in _BLANK_ARMOR and isinstance(owner, Register) and owner.name == "attacker"
        _spread(call, lacking, starts=is_blank or name in NO_MAP or name.startswith(ABSENT))
    return division.arguments[DIVISORS[division.signature.name]] in lacking


def _calls(script: Script, before: Call | None = None) -> Iterable[Call]:
    calls = (each for each in walk(script.program.body) if isinstance(each, Call) and each.arguments)
    return (call for call in calls if before is None or call.at < before.at)


def _spread(call: Call, marked: set[Operand], starts: bool = False) -> None:
    """Mark what a call writes if it reads something marked, and unmark it otherwise."""
    pairs = list(zip(call.arguments, call.signature.parameters, strict=True))
    overwrites = call.signature.name in ("set", "clear") or "." in call.signature.name
    written = [argument for argument, parameter in pairs if parameter.writable]
    read = [argument for argument, parameter in pairs if not (parameter.writable and overwrites)]
    if starts or not marked.isdisjoint(read):
        marked.update(written)
    else:
        marked.difference_update(written)
