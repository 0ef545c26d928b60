"""Rulesets and programs around the text of one script."""

from textwrap import dedent, indent

from auditor.scripts.compile import vocabulary
from auditor.scripts.compile.compiler import compile_script
from auditor.scripts.compile.scope import Surroundings

TAGS = {"LUCK": "BattleUnit", "PLATING": "RuleArmor", "EDGE": "RuleItem", "GLOW": "BattleUnitVisibility"}
RETURN = "return power part side;"


def compiled(code, hook="hitUnit"):
    return compile_script(code, vocabulary.hook(hook), Surroundings(TAGS.get, {"RuleList.current": 1000}))


def global_script(code, hook="hitUnit"):
    """The script's first line is line 6 of the file, and starts in column 11."""
    head = f"extended:\n  scripts:\n    {hook}:\n      - offset: 1\n        code: |\n"
    return head + indent(dedent(code).strip("\n"), " " * 10) + "\n"


def requiring(version, engine="Extended"):
    return f'id: example\nisMaster: true\nrequiredExtendedVersion: "{version}"\nrequiredExtendedEngine: {engine}\n'
