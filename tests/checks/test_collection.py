"""Each page in `rules/` has one function, and no problem is left without a rule to report it."""

import re

from auditor.lint import catalog
from auditor.queries.checking import rules_to_run
from tests.support import ROOT

RULES = rules_to_run()


def source_of(*packages):
    return "".join(path.read_text("utf-8") for each in packages for path in (ROOT / "auditor" / each).rglob("*.py"))


def test_pages_and_functions_pair_off():
    assert sorted(rule.name for rule in RULES if not rule.is_part) == list(catalog.rule_names())


def test_function_bears_the_name_of_its_rule():
    functions = {rule.name: (rule.find_in_file or rule.find).__name__ for rule in RULES if not rule.is_part}
    assert {name: function for name, function in functions.items() if function != name.replace("-", "_")} == {}


def test_part_needs_more_than_its_rule():
    needs = {rule.name: rule.needs for rule in RULES if not rule.is_part}
    assert [rule.name for rule in RULES if rule.is_part and rule.needs <= needs[rule.name]] == []


def test_former_name_has_no_page_and_one_successor():
    names = [name for rule in catalog.rule_names() for name in (rule, *catalog.page(rule).formerly)]
    assert len(names) == len(set(names))


def test_all_that_loading_can_report_is_picked():
    named = set(re.findall(r'"([\w-]+)"', source_of("files", "syntax", "ruleset", "scripts")))
    picked = set(
        re.findall(r'pick\("([\w-]+)", (?:document|audit.ruleset|audit.scripts).problems', source_of("checks"))
    )
    assert picked == named & set(catalog.rule_names())


def test_rules_give_way_only_to_rules_that_exist():
    causes = {fault.name for rule in RULES for fault in rule.rests_on if fault.kind == "reported by"}
    assert "orphan-patch" in causes
    assert causes <= set(catalog.rule_names())
