"""The graph against the base games, and against play-throughs of the engine's own research code."""

import gzip
import json

import pytest

from auditor import api
from auditor.campaign.graph import FUNCTION
from auditor.campaign.search import earliest
from tests.support import SHARED, needs_shared

pytestmark = needs_shared


def load(name):
    folder = SHARED / ("game/standard" if name.startswith("xcom") else "mods") / name
    return api.load(folder, SHARED / "game", SHARED / "mods")


@pytest.mark.parametrize("name", ["xcom1", "hardmode", "40k", "x-com-files"])
def test_what_the_engine_researched_is_reached_or_waits_for_an_item_or_function(name):
    """The engine's base had every item and every function, so with those given the graph must reach as much."""
    campaign = load(name).campaign
    by_the_engine = json.loads(gzip.decompress((SHARED / f"engine/research/{name}.jsonl.gz").read_bytes()))["reached"]
    ways = [way for way in campaign.ways if way.owner.section == "research"]
    for way in ways:
        way.needs = {fact: node for fact, node in way.needs.items() if fact[0] not in ("items", FUNCTION)}
    reached = earliest(ways).arrivals
    assert len(by_the_engine) > 100
    assert [topic for topic in by_the_engine if ("research", topic) not in reached] == []


# A screen that is no battle, and two machines that cannot be taken alive.
NOT_TO_BE_HAD = {"STR_CRAFT_DEPLOYMENT_PREVIEW", "STR_CYBERDISC_TERRORIST", "STR_SECTOPOD_TERRORIST"}


@pytest.mark.parametrize("name", ["xcom1", "xcom2"])
def test_a_base_game_lacks_only_topics_on_aliens_that_it_does_not_have(name):
    project = load(name)
    lost = [entry for entry in api.campaign(project) if not entry.reachable and entry.id not in NOT_TO_BE_HAD]
    assert {(entry.section, entry.blocked_by.kind) for entry in lost} == {("research", "self-locked")}
    assert not any(entry.id in project.ruleset.entries("units") for entry in lost)


@pytest.mark.parametrize(
    ("name", "section", "order"),
    [
        ("xcom1", "items", "RIFLE LASER_PISTOL LASER_RIFLE HEAVY_PLASMA HOVERTANK_PLASMA"),
        ("xcom1", "armors", "NONE_UC PERSONAL_ARMOR_UC POWER_SUIT_UC FLYING_SUIT_UC"),
        ("xcom1", "crafts", "SKYRANGER FIRESTORM LIGHTNING AVENGER"),
        ("xcom1", "units", "SECTOID_SOLDIER SNAKEMAN_SOLDIER ETHEREAL_SOLDIER"),
        ("xcom2", "items", "JET_HARPOON GAUSS_PISTOL GAUSS_RIFLE SONIC_CANNON DISPLACER_SONIC"),
        ("xcom2", "crafts", "TRITON MANTA HAMMERHEAD LEVIATHAN"),
        ("xcom2", "units", "AQUATOID_SOLDIER LOBSTERMAN_SOLDIER TRISCENE_TERRORIST"),
    ],
)
def test_the_order_is_what_a_player_knows(name, section, order):
    campaign = load(name).campaign
    early = [campaign.how_early(section, f"STR_{entry}") for entry in order.split()]
    assert early == sorted(set(early))
    assert early[0].stage == 1 < early[-1].stage
