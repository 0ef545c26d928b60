"""What is out of reach: one finding at the cause, and none for a deliberate lock."""

import pytest

from auditor import api
from tests.campaign.sample import game
from tests.support import lint, write_mod

RULES = "out-of-reach circular-research never-starts lost-gift unwinnable-campaign unobtainable-ammo free-money"
FROM_A_KNIFE = "items: [{type: PRIZE, costSell: 9000}]\nmanufacture: [{name: PRIZE, time: 1, requiredItems: {KNIFE: 1}"


def found(*patches):
    return [finding for finding in lint(game(*patches)) if finding.rule in RULES.split()]


def test_a_blocked_subtree_is_one_finding_at_its_root():
    topics = "{name: PRIZE, cost: 1, needItem: true}, {name: NEXT, cost: 1, dependencies: [PRIZE]}"
    (finding,) = found(f"research: [{topics}]\nfacilities: [{{type: HALL, requires: [NEXT]}}]")
    assert (finding.rule, finding.section, finding.entry) == ("out-of-reach", "items", "PRIZE")
    assert "3 entries" in finding.message


@pytest.mark.parametrize(
    ("patch", "rule"),
    [
        ("", None),
        ("research: [{name: GATE, dependencies: [GATE]}]\nfacilities: [{type: HALL, requires: [GATE]}]", None),
        ("crafts: [{type: JET, costBuy: 1, requires: [NO_SUCH_TOPIC]}]", None),
        ("crafts: [{type: DEBUG_JET}]", None),
        ("eventScripts: [{type: s, executionOdds: 0}]", None),
        ("crafts: [{type: JET}]", "out-of-reach"),
        ("items: [{type: PRIZE, costBuy: 5, requiresBuyBaseFunc: [F]}]", "out-of-reach"),
        ("items: [{type: PRIZE, costBuy: 5, requiresBuyBaseFunc: [F], requiresBuy: [NO_SUCH_TOPIC]}]", None),
        ("craftWeapons: [{type: POD, launcher: CLIP, weaponType: 2}]", "out-of-reach"),
        ("craftWeapons: [{type: POD, weaponType: 2}]\ncrafts: [{type: VAN, weaponTypes: [1, [0, 2]]}]", None),
        ("facilities: [{type: HALL, upgradeOnly: true}]", "out-of-reach"),
        ("facilities: [{type: HALL, upgradeOnly: true, buildOverFacilities: [CELLS]}]", None),
        ("facilities: [{type: HALL, buildCost: 5, refundValue: 6}]", "free-money"),
        ("facilities: [{type: HALL, buildCost: 5, refundValue: 5}]", None),
        (f"{FROM_A_KNIFE}, producedItems: {{PRIZE: 1, KNIFE: 1}}}}]", "free-money"),
        (f"{FROM_A_KNIFE}}}, {{name: KNIFE, time: 1}}]", "free-money"),
        (f"{FROM_A_KNIFE}}}, {{name: KNIFE, time: 100}}]", None),
        ("research: [{name: A, cost: 9, dependencies: [RAY, A]}, {name: B, dependencies: [A]}]", "out-of-reach"),
        ("research: [{name: GHOST, cost: 1, needItem: true}]\nitems: [{type: GHOST}]", "out-of-reach"),
        ("facilities: [{type: HALL, requiresBaseFunc: [F], provideBaseFunc: [F]}]", "out-of-reach"),
        (
            "research: [{name: PRIZE, cost: 1, needItem: true}]\nmanufacture: [{name: PRIZE, requires: [PRIZE]}]",
            "circular-research",
        ),
        ("events: [{name: E}]", "never-starts"),
        ("eventScripts: [{type: s, researchTriggers: {FORGOTTEN: true}}]", "never-starts"),
        ("research: [{name: T, dependencies: [RAY], spawnedItem: CLIP}]", "lost-gift"),
        ("research: [{name: NEVER, cost: 1, dependencies: [NEVER], cutscene: winGame}]", "unwinnable-campaign"),
        ("research: [{name: END, dependencies: [RAY], cutscene: winGame}]", "unwinnable-campaign"),
        ("research: [{name: END, cost: 1, dependencies: [RAY], cutscene: winGame}]", None),
        ("alienDeployments: [{type: END, finalDestination: true, winCutscene: winGame}]", "unwinnable-campaign"),
        (
            "alienDeployments: [{type: END, finalDestination: true}]\ncrafts: [{type: VAN, spacecraft: true}]",
            "unwinnable-campaign",
        ),
        ("items: [{type: RIFLE, compatibleAmmo: [SLUG]}, {type: SLUG, battleType: 2}]", "unobtainable-ammo"),
        ("crafts: [{type: VAN, refuelItem: PRIZE}]", "unobtainable-ammo"),
        ("items: [{type: PRIZE, costBuy: 5, costSell: 6}]", "free-money"),
        ("items: [{type: PRIZE, costBuy: 5, costSell: 6, monthlyBuyLimit: 3}]", None),
        ("items: [{type: PRIZE, costSell: 9000}]\nmanufacture: [{name: PRIZE, time: 1}]", "free-money"),
        ("items: [{type: PRIZE, costSell: 9000}]\nmanufacture: [{name: PRIZE, time: 100}]", None),
        (f"{FROM_A_KNIFE}}}]", None),
    ],
)
def test_rule_for_a_patch(patch, rule):
    assert [finding.rule for finding in found(patch)] == ([rule] if rule else [])


@pytest.mark.parametrize("metadata", ["isMaster: true\nrequiredExtendedEngine: Other", "master: absent"])
def test_nothing_is_out_of_reach_where_anything_may_give_it(metadata):
    unused = """
        alienMissions: [{type: IDLE, objective: 3, raceWeights: {0: {GANG: 1}}, waves: [{ufo: CAVE}]}]
        alienDeployments: [{type: CAVE, data: [{alienRank: 2, lowQty: 1, highQty: 1}]}]
        crafts: [{type: JET}]
    """
    findings = lint(game(unused) | {"metadata.yml": f"id: example\n{metadata}\n"})
    assert [finding.rule for finding in findings if finding.rule in RULES.split()] == []


def test_a_missing_cell_is_blamed_before_a_captive_that_never_comes():
    topics = (
        "{name: RAT, cost: 1, needItem: true, unlocks: [END]}, {name: PRIZE, cost: 1, needItem: true, unlocks: [END]}"
    )
    end = "{name: END, cost: 1, dependencies: [END], cutscene: winGame}"
    findings = found(f"research: [{topics}, {end}]\nfacilities: [{{type: CELLS, aliens: 0}}]")
    (lost,) = [finding for finding in findings if finding.rule == "unwinnable-campaign"]
    assert lost.message.startswith("No facility holds captives")


def test_a_lost_gift_is_named():
    (finding,) = found("research: [{name: T, dependencies: [RAY], spawnedItem: CLIP}]")
    assert "`CLIP`" in finding.message


def test_a_locked_topic_is_traced_to_the_event_that_should_grant_it():
    topics = "research: [{name: T, dependencies: [NEVER]}, {name: NEVER, dependencies: [NEVER]}]"
    (finding,) = found(topics, "events: [{name: E, researchList: [T]}]")
    assert (finding.rule, finding.entry) == ("never-starts", "E")


@pytest.mark.parametrize(
    ("patch", "rules"),
    [
        ("missionScripts: [{delete: raids}]", []),
        ("items: [{type: RAY, recover: false}]", ["out-of-reach"]),
    ],
)
def test_a_masters_entry_counts_only_if_the_mod_holds_it_up(patch, rules, tmp_path):
    write_mod(tmp_path / "example", game())
    mod = write_mod(tmp_path / "patch", {"metadata.yml": "id: patch\nmaster: example\n", "patch.rul": patch})
    findings = api.check(api.load(mod, mods_dirs=tmp_path), damage=False).findings
    assert [finding.rule for finding in findings if finding.rule in RULES.split()] == rules


@pytest.mark.parametrize(
    ("more", "circles"),
    [
        ("", 1),
        ("  - {name: KEY, unlocks: [B]}", 0),
        ("  - {name: KEY, getOneFreeProtected: {B: [KEY]}}", 1),
        ("  - {name: KEY, getOneFreeProtected: {KEY: [B]}}", 0),
        ("events: [{name: E, researchList: [C]}]", 0),
        ("  - {name: A, dependencies: !add [A]}", 0),
    ],
)
def test_circle_is_one_finding_unless_something_opens_it(more, circles):
    topics = {"AFTER": "A", "A": "B", "B": "C", "C": "A"}
    text = "research:\n" + "".join(f"  - {{name: {name}, dependencies: [{other}]}}\n" for name, other in topics.items())
    assert [(finding.entry, finding.line) for finding in lint(text + more, "circular-research")] == [("A", 3)] * circles


def test_a_later_step_of_a_branch_is_no_one_way_choice():
    topics = "research: [{name: A, disables: [B, C]}, {name: B, disables: [A, C]}, {name: C, disables: [A]%s}]"
    assert [finding.entry for finding in lint(topics % "", "one-way-choice")] == ["C"]
    assert lint(topics % ", dependencies: [D]", "one-way-choice") == []
