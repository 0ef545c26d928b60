"""Each way in which one thing leads to another, and its nearest neighbour that leads nowhere."""

import pytest

from auditor.lint.audit import Audit
from tests.campaign.sample import campaign_of, game
from tests.support import load

EVENT = "eventScripts: [{type: s, oneTimeSequentialEvents: [E]}]\n"
GIFT = "{name: GIFT, dependencies: [GIFT], spawnedItem: PRIZE}"
ON_THUGS = "units: [{type: THUG, builtInWeapons: [PRIZE]}]\n"

# A patch that puts PRIZE in the stores, and a change to it that takes that away.
PRIZES = {
    "bought": ("items: [{type: PRIZE, costBuy: 5}]", "5", "5, requiresBuy: [NONE]"),
    "made": ("manufacture: [{name: PRIZE, requiredItems: {KNIFE: 1}}]", "KNIFE", "TEETH"),
    "made at random": ("manufacture: [{name: M, randomProducedItems: [[7, {PRIZE: 1}]]}]", "7", "0"),
    "made beside others": ("manufacture: [{name: PRIZE, producedItems: !add {CLIP: 1}}]", "!add", ""),
    "shortcut": (
        "manufacture: [{name: PRIZE, requiredItems: {TEETH: 1}}, {name: TEETH, requires: [NONE]}]\n"
        "manufactureShortcut: [{name: S, startFrom: PRIZE, breakDownItems: [TEETH], breakDownRequires: false}]",
        "false",
        "true",
    ),
    "refunded": ("facilities: [{type: CELLS, buildCostItems: {PRIZE: {build: 0, refund: 1}}}]", "1", "0"),
    "topic": ("research: [{name: T, cost: 5, dependencies: [RAY], spawnedItem: PRIZE}]", "5", "0"),
    "free topic": (f"research: [{GIFT}, {{name: RAY, getOneFree: [GIFT]}}]", "getOneFree: [GIFT]", "lookup: GIFT"),
    "protected topic": (f"research: [{GIFT}, {{name: RAY, getOneFreeProtected: {{RAY: [GIFT]}}}}]", "{RAY:", "{GIFT:"),
    "event's topic": (f"{EVENT}research: [{GIFT}]\nevents: [{{name: E, researchList: [GIFT]}}]", "[E]", "[]"),
    "event": (EVENT + "events: [{name: E, weightedItemList: {PRIZE: 1}, invert: false}]", "false", "true"),
    "event that is not called off": (
        "eventScripts: [{type: s, oneTimeSequentialEvents: [E], researchTriggers: {RAY: true}}]\n"
        "events: [{name: E, everyItemList: [PRIZE], interruptResearch: OTHER}]",
        "OTHER",
        "RAY",
    ),
    "pact": ("countries: [{type: C, signedPactEvent: E}]\nevents: [{name: E, everyItemList: [PRIZE]}]", ": E}", ": F}"),
    "bounty": ("alienDeployments: [{type: DEN, missionBountyItem: PRIZE}]", "DEN", "OTHER"),
    "loot": (ON_THUGS + "items: [{type: PRIZE, recover: true}]", "true", "false"),
    "changed loot": ("items: [{type: KNIFE, recoveryTransformations: {PRIZE: [0, 7]}}]", "[0, 7]", "[7, 0]"),
    "salvage": ("items: [{type: PRIZE, specialType: 100}]", "100", "200"),
    "on the map": ("terrains: [{name: YARD, mapBlocks: [{items: {PRIZE: [[0, 0, 0]]}}]}]", "YARD", "OTHER"),
    "corpse": ("armors: [{type: FUR, corpseGeo: PRIZE}]\nitems: [{type: RAT_BODY, recover: true}]", "true", "false"),
    "captive": ("units: [{type: THUG, liveAlien: PRIZE}]\nitems: [{type: PRIZE, prisonType: 0}]", "0", "1"),
    "rescued": (
        "alienDeployments: [{type: DEN, civiliansByType: {GHOST: 1}}]\n"
        "units: [{type: GHOST, civilianRecoveryType: PRIZE}]",
        "1",
        "0",
    ),
    "zombie": (
        "items: [{type: TEETH, zombieUnit: GHOST}]\nunits: [{type: GHOST, builtInWeapons: [PRIZE]}]",
        "TEETH",
        "PRIZE",
    ),
    "next stage": (
        "alienDeployments: [{type: DEN, nextStage: DEEP}, {type: DEEP, missionBountyItem: PRIZE}]",
        "nextStage",
        "script",
    ),
    "starting condition": (
        "alienDeployments: [{type: DEN, startingCondition: C, missionBountyItem: PRIZE}]\n"
        "startingConditions: [{type: C, requiredItems: {RIFLE: 1}}]",
        "RIFLE",
        "TEETH",
    ),
    "transformation": (
        "soldierTransformation: [{name: T, allowedSoldierTypes: [AGENT], producedItem: PRIZE}]",
        "AGENT",
        "OTHER",
    ),
    "armor taken off": ("armors: [{type: SUIT, storeItem: PRIZE}]", "SUIT", "COAT"),
}


@pytest.mark.parametrize("way", PRIZES)
def test_way_into_the_stores(way):
    patch, old, new = PRIZES[way]
    assert campaign_of(patch).surely_has(("items", "PRIZE"))
    assert ("items", "PRIZE") not in campaign_of(patch.replace(old, new)).possible.arrivals


@pytest.mark.parametrize(
    ("topics", "reached"),
    [
        ("{name: T, cost: 1, dependencies: [T]}, {name: RAY, unlocks: [T]}", True),
        ("{name: T, requires: [RAY]}", False),
        ("{name: T, requires: [RAY]}, {name: RAY, unlocks: [T]}", True),
        ("{name: T, cost: 1, dependencies: [RAY]}, {name: RAY, repeatable: true}", False),
        ("{name: T, cost: 1, requiresBaseFunc: [LAB]}", False),
        ("{name: T, cost: 1, dependencies: [RAY]}, {name: RAY, disables: [T]}", False),
        ("{name: T, cost: 1, dependencies: [RAY]}, {name: RAY, disables: [T]}, {name: U, reenables: [T]}", True),
        ("{name: T, cost: 1, dependencies: [A, B]}, {name: A, cost: 1, disables: [B]}, {name: B, cost: 1}", False),
        (
            "{name: T, dependencies: [C, D]}, {name: C, dependencies: [A]}, {name: D, dependencies: [B]}, "
            "{name: A, cost: 1, disables: [B]}, {name: B, cost: 1, disables: [A]}",
            False,
        ),
        (
            "{name: T, dependencies: [C, D]}, {name: C, dependencies: [A]}, {name: D, dependencies: [B]}, "
            "{name: A, cost: 1, disables: [B]}, {name: B, cost: 1}",
            True,
        ),
    ],
)
def test_research(topics, reached):
    assert campaign_of(f"research: [{topics}]").reaches("research", "T") == reached


@pytest.mark.parametrize(
    ("keys", "month"),
    [
        ("firstMonth: 4", 4),
        ("itemTriggers: {RIFLE: true}", 0),
        ("itemTriggers: {KNIFE: true}", 1),
        ("researchTriggers: {RAY: true}", 3),
        ("researchTriggers: {RAY: true}, lastMonth: 2", None),
        ("researchTriggers: {LATER: true, RAY: false}", None),
        ("researchTriggers: {LATER: false, RAY: true}", 3),
        ("minFunds: 9000000000, minScore: 5000, conditionals: [7]", 0),
        ("minDifficulty: 5", None),
        ("missionMarkerName: STR_TERROR_SITE, counterMin: 3", 1),
        ("missionMarkerName: wins, counterMin: 3", None),
        ("missionMarkerName: wins, counterMax: 3", 0),
        ("missionVarName: once, counterMin: 1", 0),
        ("missionVarName: once, counterMin: 2", None),
    ],
)
def test_first_month_of_a_script(keys, month):
    more = "research: [{name: LATER, dependencies: [RAY]}]\nmissionScripts: [{type: raids, varName: once, maxRuns: 1}]"
    bounds = campaign_of(f"eventScripts: [{{type: s, {keys}}}]", more).bounds("eventScripts", "s")
    assert (bounds and bounds[0]) == month


def test_sides_tell_a_rifle_from_a_rats_teeth():
    campaign = campaign_of()
    sides = {name: campaign.sides("items", name) for name in ("RIFLE", "TEETH", "KNIFE", "PRIZE")}
    assert sides == {"RIFLE": ("player",), "TEETH": ("enemy",), "KNIFE": ("player", "enemy"), "PRIZE": ()}
    assert [campaign.carriers(name) for name in ("TEETH", "KNIFE", "RIFLE")] == [["RAT"], ["THUG"], []]
    assert campaign_of("research: [{name: RAY, dependencies: [RAY]}]").sides("items", "RAY") == ("enemy",)


def test_each_side_has_its_own_time():
    campaign = campaign_of()
    assert campaign.how_early("items", "RAY", "enemy")[:2] == (2, 0)
    assert campaign.how_early("items", "RAY")[:2] == (2, 100)
    assert campaign.stage("items", "RIFLE") == 1 < campaign.stage("items", "RAY")


def test_low_odds_put_a_thing_later_but_not_out_of_reach():
    campaign = campaign_of("missionScripts: [{type: raids, executionOdds: 10}]")
    assert (campaign.how_early("units", "RAT").month, campaign.bounds("units", "RAT")) == (6, (0, 0))


def test_a_shared_topic_is_paid_once():
    topics = "{name: A, cost: 10}, {name: B, cost: 3, dependencies: [A]}, {name: C, cost: 4, dependencies: [A]}"
    campaign = campaign_of(f"research: [{topics}, {{name: D, cost: 1, dependencies: [B, C]}}]")
    assert campaign.bounds("research", "D") == (0, 18)


@pytest.mark.parametrize(
    "files",
    [
        {"metadata.yml": "id: example\nmaster: absent\n"},
        {"metadata.yml": "id: example\nisMaster: true\nrequiredExtendedEngine: Other\n"},
        {"a.rul": "units: [{type: GHOST\n  x: ]"},
        {"a.rul": "covertOperations: [{meets: GHOST}]"},
        {"a.rul": "alienDeployments: [{type: DEN, ambushers: [GHOST]}]"},
        {"a.rul": 'armors: [{type: FUR, scripts: {createUnit: rules.getRuleUnit u "GHOST"; unit.setSpawnUnit u;}}]'},
    ],
)
def test_what_cannot_be_judged_is_possible_but_has_no_stage(files):
    assert not campaign_of().reaches("units", "GHOST")
    campaign = Audit(load(game() | files)).campaign
    assert (campaign.reaches("units", "GHOST"), campaign.stage("units", "GHOST")) == (True, None)


@pytest.mark.parametrize(("victim", "is_sure"), [("FUR", True), ("UNWORN", False)])
def test_zombie_for_an_armor_waits_for_its_victim(victim, is_sure):
    campaign = campaign_of(
        f"items: [{{type: TEETH, zombieUnitByArmorMale: {{{victim}: GHOST}}}}]\nunits: [{{type: GHOST}}]"
    )
    assert campaign.reaches("units", "GHOST")
    assert campaign.surely_has(("units:enemy", "GHOST")) == is_sure
