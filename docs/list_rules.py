"""Write rules.md from the pages in `rules/`."""

from pathlib import Path

from auditor.output.rules import by_severity

PAGE = Path(__file__).with_name("rules.md")
INTRODUCTION = """\
# Rules

`oxce-audit explain RULE` prints a rule's page. An **error** is something that the game refuses to load or logs as an
error. With a **warning** it loads, but ignores the text, breaks later, or almost surely does not do what was meant. A
**note** is unusual and may be on purpose. The [configuration](configuration.md) changes a rule's severity or switches
it off. `python dev.py rules` writes this page.

| Rule | Severity | Finds |
| --- | --- | --- |
"""


def page() -> str:
    rows = (
        f"| [{rule.name}](../rules/{rule.name}.md) | {rule.severity} | {rule.summary} |\n" for rule in by_severity()
    )
    return INTRODUCTION + "".join(rows)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8", newline="\n")
