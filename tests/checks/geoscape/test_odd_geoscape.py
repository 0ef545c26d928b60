"""No value of any shape crashes a rule, and a missing master silences all that it could supply."""

import copy
import json
import random

import pytest

from tests.checks.geoscape.sample import ON_UFO
from tests.support import lint

WEIGHTS = {"missionWeights": {"0": {"M": 1}}, "raceWeights": {"0": {"RACE": 1}}, "regionWeights": {"0": {"R": 1}}}
SQUAD = {"alienRank": 0, "lowQty": 1, "highQty": 1, "itemSets": [["I"]]}
BLOCK = {"name": "B", "width": 10, "groups": [0, 2, 3, 4], "items": {"I": [[0, 0, 0]]}}
BLOCK |= {"randomizedItems": [{"position": [1, 1, 0], "itemList": ["I"]}], "extendedItems": [{"type": "I", "pos": []}]}
PLACING = {"type": "addBlock", "size": [1, 1], "groups": [0], "freqs": 1, "conditionals": [1], "terrain": "T"}
SHEET = {"type": "BIGOBS.PCK", "width": 64, "height": 48, "subX": 32, "subY": 48, "files": {"100": "a.png"}}
MOD = {
    "items": [
        {"type": "I", "costBuy": 1, "clipSize": 1, "bigSprite": {"index": 101, "mod": "current"}, "hitSound": [1]}
    ],
    "extraSprites": [SHEET, {"typeSingle": "PICTURE", "fileSingle": "b.png"}],
    "extraStrings": [{"type": "en-US", "strings": {"I": "Lamp"}}],
    "soundDefs": [{"type": "GEO.CAT", "sounds": [1], "soundRanges": [[0, 5]]}],
    "transparencyLUTs": [{"colors": [[1, 1, 1, 1]]}],
    "facilities": [
        {"type": "F", "mapName": "B", "size": 1, "leavesBehindOnSell": ["F"], "storageTiles": [[1, 1, 1]]}
        | {"spriteShape": 1, "spriteFacility": 17}
    ],
    "crafts": [{"type": "C", "sprite": 1, "soldiers": 1, "maxUnitsLimit": 2, "requiresBuyBaseFunc": ["X"]}],
    "craftWeapons": [{"type": "W", "launcher": "I", "clip": "I", "ammoMax": 1, "damage": 1, "projectileSpeed": 8}],
    "research": [{"name": "A", "cost": 1, "dependencies": ["B"]}, {"name": "B", "requires": [], "unlocks": ["A"]}],
    "manufacture": [{"name": "I", "time": 1, "category": "X", "producedItems": {"I": 1}, "requiredItems": {"C": 1}}],
    "manufactureShortcut": [{"name": "S", "startFrom": "I", "breakDownItems": ["I"]}],
    "ufopaedia": [
        {"id": "C", "type_id": 1, "image_id": "PICTURE", "rect_text": {"width": 9}, "pages": [{"text": "I"}]}
    ],
    "ufos": [{"type": "U", "unmanned": True, "battlescapeTerrainData": {"name": "T", "mapBlocks": [{"name": "B"}]}}],
    "ufoTrajectories": [{"id": "P", "waypoints": [[0, 1, 1], [0, 1, 1]]}],
    "regions": [{"type": "R", "missionZones": [[[0, 1, 0, 1]]], "missionWeights": {"M": 1}, "missionRegion": "R"}],
    "alienMissions": [
        {"type": "M", "objective": 2, "spawnZone": 0, "siteType": "D", "waves": [{"ufo": "U", "trajectory": "P"}]}
    ],
    "missionScripts": [
        {"type": "A", "label": 1, "lastMonth": 0, "maxRuns": 1, "varName": "V", **WEIGHTS},
        {"type": "B", "label": 1, "firstMonth": 1, "researchTriggers": {"A": True}},
    ],
    "alienRaces": [{"id": "RACE", "membersRandom": [["UNIT"]]}],
    "alienDeployments": [
        {"type": "D", "race": "RACE", "terrains": ["T"], "nextStage": "D", "briefing": {"desc": "I"}, "data": [SQUAD]}
        | {"width": 10, "length": 10}
    ],
    "terrains": [{"name": "T", "script": "S", "addOnly": True, "mapBlocks": [BLOCK]}],
    "mapScripts": [{"type": "S", "commands": [{"type": "addLine", "direction": "both", "label": 1}, PLACING]}],
    "globe": {"textures": [{"id": 1, "terrain": [{"name": "T"}]}]},
}
ODD = [".nan", None, "", "word", -1, 0, 2**31 - 1, 0.5, [], [None], [[]], [{}], [[[-5]]], {}, {"x": None}, {"0": [{}]}]


def slots(value):
    for key in list(value) if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ():
        yield value, key
        yield from slots(value[key])


def findings(mod, metadata=ON_UFO):
    text = "".join(f"{section}: {json.dumps(value)}\n" for section, value in mod.items())
    return lint({"metadata.yml": metadata, "example.rul": text})


def test_the_mod_is_sound_to_begin_with():
    assert [found.message for found in findings(MOD)] == [
        "`membersRandom` names `UNIT`, which is not in `units`. The game crashes when it is drawn for a battle.",
        "`MAP_T` has no English text, so the player sees this id in the New Battle screen.",
    ]


@pytest.mark.parametrize("seed", range(100))
def test_odd_values_give_findings_with_a_place(seed):
    chance, mod = random.Random(seed), copy.deepcopy(MOD)
    for parent, key in chance.sample(list(slots(mod)), 12):
        parent[key] = chance.choice(ODD)
    assert all(found.file and found.line >= 1 for found in findings(mod))


@pytest.mark.parametrize("section", MOD)
def test_missing_master_may_supply_every_other_section_and_key(section):
    bare = [dict(list(entry.items())[:1]) for entry in MOD[section]] if isinstance(MOD[section], list) else {}
    for value in (MOD[section], bare):
        found = findings({section: value}, "id: example\nmaster: absent")
        assert [each.rule for each in found if each.rule != "unloadable-sprite"] == ["missing-master"]
