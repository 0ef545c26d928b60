"""Rules of the geoscape that lead round in a circle."""

import pytest

from tests.support import lint


@pytest.mark.parametrize(
    ("keys", "endless"),
    [
        ("waves: [{timer: 0}, {count: 1}]", True),
        ("waves: [{timer: 0}, {timer: 1}]", False),
        ("waves: [{timer: 0}], endlessInfiltration: false", False),
    ],
)
def test_infiltration_needs_a_delay_or_an_end(keys, endless):
    assert len(lint(f"alienMissions: [{{type: M, objective: 1, {keys}}}]", "endless-cycle")) == endless


@pytest.mark.parametrize(
    ("steps", "month"),
    [
        ("[2, A, B], [4, B, A]", 4),
        ("[2, A, A]", 2),
        ("[2, A, B], [4, B, A], [4, A, C]", None),
        ("[2, A, B], [4, B, A], [5, A, C]", 4),
        ("[2, A, GONE], [2, GONE, A]", None),
    ],
)
def test_race_evolution(steps, month):
    text = (
        f"alienRaces: [{{id: A}}, {{id: B}}, {{id: C}}]\nalienDeployments: [{{type: D, alienRaceEvolution: [{steps}]}}]"
    )
    months = [found.message.split(",")[0] for found in lint(text, "endless-cycle")]
    assert months == [f"From month {month}"] * bool(month)


@pytest.mark.parametrize(("race", "crashes"), [("A", True), ("C", False)])
def test_circle_matters_only_for_a_race_that_holds_the_base(race, crashes):
    text = f"""
        alienRaces: [{{id: A}}, {{id: B}}, {{id: C}}]
        alienDeployments: [{{type: D, alienRaceEvolution: [[1, A, B], [2, B, B]]}}]
        alienMissions: [{{type: M, objective: 2, siteType: D, waves: [{{}}], raceWeights: {{0: {{{race}: 1}}}}}}]
        missionScripts: [{{type: S, missionWeights: {{0: {{M: 1}}}}}}]
    """
    assert len(lint(text, "endless-cycle")) == crashes
