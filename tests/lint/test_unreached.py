"""A crash that needs what no campaign reaches is a note."""

import pytest

from auditor.lint.audit import Audit
from auditor.lint.baseline import difference, read_baseline, record_of, write_baseline
from auditor.lint.reporting import to_findings
from auditor.syntax.problems import Problem
from tests.support import load

ITEMS = """
items:
  - {type: SOLD, costBuy: 9, weight: 1}
  - {type: LOST, weight: 1}
  - &template {type: TEMPLATE, weight: 1}
  - {type: COPY, refNode: *template, costBuy: 9}
"""
RULESET = load(f"{ITEMS}startingBase: {{items: {{SOLD: 1}}}}")


def crash(name, met=None, ruleset=RULESET, rule="empty-clip", effect="crashes"):
    items = ruleset.entries("items")
    when_met = None if met is None else tuple(items[each] for each in met)
    return Problem(items[name].get("weight"), "It crashes.", effect=effect, when_met=when_met, rule=rule)


def severities(*problems, ruleset=RULESET):
    return [finding.severity for finding in to_findings(Audit(ruleset), problems)]


def test_the_note_says_why_and_keeps_its_effect():
    [note] = to_findings(Audit(RULESET), [crash("LOST")])
    assert (note.severity, note.effect, note.stops_the_game) == ("note", "crashes", False)
    assert note.message == "It crashes. No campaign reaches `LOST`, so no player meets this yet."


@pytest.mark.parametrize(
    ("name", "met", "severity"),
    [
        ("SOLD", None, "warning"),
        ("SOLD", ["SOLD", "LOST"], "note"),
        ("LOST", ["SOLD"], "warning"),
        ("LOST", [], "warning"),
        ("TEMPLATE", None, "warning"),
        ("TEMPLATE", ["TEMPLATE"], "note"),
    ],
)
def test_all_that_the_crash_needs_must_be_reached(name, met, severity):
    assert severities(crash(name, met)) == [severity]


def test_one_way_to_meet_a_place_is_enough():
    assert severities(crash("LOST", ["LOST"]), crash("LOST", ["SOLD"]), crash("LOST", ["LOST"])) == ["warning"]


def test_errors_and_other_effects_stay():
    assert severities(crash("LOST", effect="misbehaves"), crash("LOST", rule="wrong-type")) == ["warning", "error"]


def test_nothing_is_lowered_where_the_campaign_cannot_be_judged():
    partial = load(ITEMS)
    assert severities(crash("LOST", ruleset=partial), ruleset=partial) == ["warning"]


def test_a_baseline_does_not_hide_a_crash_that_has_come_within_reach(tmp_path):
    unmet, met = (to_findings(Audit(RULESET), [crash("LOST", [name])]) for name in ("LOST", "SOLD"))
    for before, after, new in ((unmet, met, [0]), (unmet, unmet, []), (met, unmet, [])):
        write_baseline(tmp_path / "baseline.json", map(record_of, before))
        assert difference(after, read_baseline(tmp_path / "baseline.json")) == (new, [])
