"""Write rules.md from the pages in `rules/`."""

from itertools import groupby
from pathlib import Path

from auditor.output.folding import EFFECT_TITLES
from auditor.output.rules import gravest_rules_first

PAGE = Path(__file__).with_name("rules.md")
INTRODUCTION = """\
# Rules

`oxce-audit explain RULE` prints a rule's page. An **error** is something that the game refuses to load or logs as an
error. With a **warning** it loads, but ignores the text, breaks later, or almost surely does not do what was meant. A
**note** is unusual and may be on purpose. The [configuration](configuration.md) changes a rule's severity or switches
it off. Rules stand under their usual [effect](formats.md#effects). `python dev.py rules` writes this page.
"""


def page() -> str:
    lines = [INTRODUCTION]
    for effect, rules in groupby(gravest_rules_first(), key=lambda rule: rule.effect):
        lines += [f"## `{effect}`: {EFFECT_TITLES[effect]}", "", "| Rule | Severity | Finds |", "| --- | --- | --- |"]
        lines += [f"| [{rule.name}](../rules/{rule.name}.md) | {rule.severity} | {rule.summary} |" for rule in rules]
        lines.append("")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
