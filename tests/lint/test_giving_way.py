"""One mistake is one finding, whatever the messages say."""

import pytest

from auditor.lint.audit import Audit
from auditor.lint.reporting import to_findings
from auditor.syntax.problems import MISREAD_LINE, Problem, reported, unset
from tests.support import load

RULESET = load("items:\n  - type: A\n    size: 1\n    weight: 1\n  - type: B\n    size: 1\n")


def problem(rule, entry="A", key="size", **faults):
    return Problem(RULESET.entries("items")[entry].get(key), f"Of {rule}.", rule=rule, **faults)


def left(*problems):
    return [finding.rule for finding in to_findings(Audit(RULESET), problems)]


@pytest.mark.parametrize(("entry", "key", "stays"), [("A", "tuAuto", False), ("B", "tuAuto", True), ("A", "x", True)])
def test_fault_must_be_the_same_and_in_the_same_entry(entry, key, stays):
    cause = problem("unknown-key", entry, explains=unset(key))
    assert ("empty-clip" in left(problem("empty-clip", key="weight", rests_on=unset("tuAuto")), cause)) == stays


def test_every_problem_explains_that_its_rule_reports_the_entry():
    assert left(problem("empty-clip", rests_on=reported("unused-ammo")), problem("unused-ammo")) == ["unused-ammo"]


def test_misread_line_explains_only_that_line():
    slip = problem("folded-values", explains=MISREAD_LINE)
    assert left(slip, problem("empty-clip", rests_on=MISREAD_LINE)) == ["folded-values"]
    assert len(left(slip, problem("empty-clip", key="weight", rests_on=MISREAD_LINE))) == 2


def test_error_stays_and_takes_over_the_words_of_a_slip():
    slip = problem("folded-values", explains=MISREAD_LINE, help="Add a comma.")
    [error] = to_findings(Audit(RULESET), [slip, problem("wrong-type", rests_on=MISREAD_LINE)])
    assert (error.rule, error.help) == ("wrong-type", "Of folded-values. Add a comma.")
