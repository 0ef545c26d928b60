"""Tables of weights by month."""

import pytest

from auditor.model.monthly import drawn_in
from tests.support import load


@pytest.mark.parametrize(
    ("section", "first", "patch", "months", "names"),
    [
        ("missionScripts", "0: {A: 1}, 5: {B: 1}", "", range(5), "A"),
        ("missionScripts", "0: {A: 1}, 5: {B: 1}", "", range(5, 6), "B"),
        ("missionScripts", "0: {A: 1}, 5: {B: 1}", "0: {C: 1}", range(9), "C"),
        ("missionScripts", "0: {A: 1}, 5: {B: 1}", "3: {C: 1}", range(9), "AC"),
        ("missionScripts", "5: {B: 1}, 0: {A: 1}", "", range(9), "A"),
        ("missionScripts", "0: {A: 1, B: 0}, 5: {A: 0}", "", range(5, 9), ""),
        ("alienMissions", "5: {B: 1}, 0: {A: 1}", "0: {C: 1}", range(9), "ACB"),
        ("alienMissions", "0: {A: 1}, 5: {B: 1}", "5: {B: 0}", range(5, 9), "A"),
    ],
)
def test_last_table_whose_month_has_come_decides(section, first, patch, months, names):
    ruleset = load(f"{section}: [{{type: S, raceWeights: {{{first}}}}}, {{type: S, raceWeights: {{{patch}}}}}]")
    assert [name.text for name in drawn_in(ruleset.entries(section)["S"], "raceWeights", months)] == list(names)
