"""Mission scripts that share a label."""

import pytest

from tests.support import lint

RESEARCH = "research: [{name: A}, {name: B}, {name: AFTER_A, dependencies: [A]}, {name: X, disables: [Y]}, {name: Y}]"


@pytest.mark.parametrize(
    ("first", "second", "clash"),
    [
        ("lastMonth: 5", "firstMonth: 5", True),
        ("lastMonth: 5", "firstMonth: 6", False),
        ("maxDifficulty: 2", "minDifficulty: 3", False),
        ("executionOdds: 0", "conditionals: [-1]", True),
        ("itemTriggers: {A: true}", "itemTriggers: {A: false}", False),
        ("researchTriggers: {A: true}", "researchTriggers: {B: true}", True),
        ("researchTriggers: {A: false}", "researchTriggers: {AFTER_A: true}", False),
        ("researchTriggers: {X: true}", "researchTriggers: {Y: true}", False),
        ("maxScore: 0, firstMonth: 1", "minScore: 1", False),
        ("maxScore: 0", "minScore: 1", True),
        ("missionVarName: V, counterMax: 2", "missionVarName: V, counterMin: 3", False),
        ("missionVarName: V, counterMax: 2", "missionVarName: W, counterMin: 3", True),
        ("varName: V, maxRuns: 1", "firstMonth: 0", True),
        ("varName: V, maxRuns: 1", "firstMonth: 1", False),
    ],
)
def test_scripts_may_share_a_label_if_they_never_meet(first, second, clash):
    text = f"{RESEARCH}\nmissionScripts: [{{type: A, label: 1, {first}}}, {{type: B, label: 1, {second}}}]"
    assert len(lint(text, "bad-label")) == clash


@pytest.mark.parametrize(("tags", "clash"), [("[RED, BLUE]", True), ("[RED, GREEN]", False)])
def test_adhoc_scripts_meet_if_one_event_calls_both(tags, clash):
    text = f"""
        events: [{{name: E, adhocMissionScriptTags: {tags}}}]
        adhocScripts:
          - {{type: A, label: 1, adhocMissionScriptTags: [RED]}}
          - {{type: B, label: 1, adhocMissionScriptTags: [BLUE, GREEN]}}
    """
    assert len(lint(text, "bad-label")) == clash
