"""Map scripts and terrains, in a campaign that leads to them."""

import json

import pytest

from auditor.battles import trials
from auditor.lint.audit import Audit
from auditor.ruleset.shapes import entry_shapes
from tests.invasion import BASE, REVENGE, SITE, changed, deployment, findings, hull, messages, survey
from tests.support import lint, load, run_checks

FILL = "{type: fillArea}"
MAP_RULES = ("unfilled-map", "no-room-on-map", "missing-map-block", "failing-map-command", "craft-without-map")
TUNNEL = "{type: digTunnel, direction: %s, tunnelData: {level: %s, MCDReplacements: [{type: %s, entry: 1, %s}]}}"


def script(commands, name="DEFAULT"):
    return f"mapScripts: [{{type: {name}, commands: [{commands}]}}]"


def faults(*patches):
    return [f"{each.rule}: {each.message}" for each in lint(changed(*patches)) if each.rule in MAP_RULES]


@pytest.mark.parametrize(
    ("commands", "expected"),
    [
        ("{type: addBlock, executions: 15}", "no `fillArea` comes after"),
        ("{type: addBlock, executions: 16}", None),
        ("{type: fillArea, blocks: [0, 2], maxUses: [8, 7]}", "runs out of blocks"),
        ("{type: addCraft}, {type: fillArea, blocks: [0, 2], maxUses: [7, 7]}", None),
        ("{type: addCraft, groups: 9}, {type: fillArea, blocks: [0, 2], maxUses: [7, 7]}", "runs out of blocks"),
        ("{type: fillArea, blocks: [0], freqs: [0]}", "runs out of blocks"),
        ("{type: fillArea, blocks: [0, 1]}", "once a block of 20 by 20 fits nowhere"),
        ("{type: fillArea, blocks: [0, 1], freqs: [1, 0]}", None),
        (f"{{type: fillArea, blocks: [0, 1]}}, {FILL}", None),
        ("{type: fillArea, rects: [[0, 0, 4, 3]]}", "do not cover the map"),
        ("{type: fillArea, rects: [[0, 0, 4, 3]]}, {type: fillArea, rects: [[0, 3, 9, 9]]}", None),
        ("{type: resize, size: [4, 3]}, {type: fillArea, rects: [[0, 0, 4, 3]]}", None),
        ("{type: fillArea, executionChances: 99}", "does not always run"),
        ("{type: fillArea, executionChances: 9, label: 1}, {type: fillArea, conditionals: -1}", None),
        ("{type: addBlock, label: 1}, {type: fillArea, conditionals: 1}", None),
        ("{type: addBlock, label: 1}, {type: fillArea, conditionals: -1}", "does not always run"),
        ("{type: addCraft}, {type: fillArea, craftGroups: [3]}", "does not always run"),
        ("{type: fillArea, craftGroups: [3]}", None),
        (f"{FILL}, {{type: removeBlock, rects: [[0, 0, 1, 1]]}}", "no `fillArea` comes after"),
        (f"{FILL}, {{type: removeBlock, rects: [[0, 0, 1, 1]], groups: 7}}", None),
        (f"{FILL}, {{type: removeBlock, rects: [[0, 0, 1, 1]]}}, {{type: addBlock}}", None),
        ("{type: checkBlock, rects: [[0, 0, 1, 1]], label: 1}, {type: fillArea, conditionals: -1}", None),
        (
            "{type: fillArea, blocks: [0, 3]}",
            "missing-map-block: `FIELD` has no block 3, counting from 0, so this `fillArea` of",
        ),
        (f"{{type: fillArea, blocks: [0, 3]}}, {FILL}", "ends early when it picks it"),
        (f"{{type: addCraft, rects: [[0, 3, 4, 4]]}}, {FILL}", "no room for `BARGE` (10 by 20) in its `rects`"),
        (f"{{type: addCraft, rects: [[0, 3, 4, 4]], label: 1}}, {FILL}", None),
        (f"{{type: addBlock, executions: 14}}, {{type: addCraft}}, {FILL}", "beside what was placed before"),
        (f"{{type: addBlock, executions: 7}}, {{type: addCraft}}, {FILL}", None),
        (f"{FILL}, {{type: addUFO}}", None),
        (f"{FILL}, {{type: addUFO, canBeSkipped: false}}", "no room for `KITE`"),
        (f"{{type: addLine, direction: v}}, {FILL}", None),
        (
            f"{{type: addLine, direction: v}}, {{type: addLine, direction: h}}, {FILL}",
            "no block of 10 by 10 in group 4",
        ),
        (f"{{type: addLine, direction: v, verticalLevels: [{{type: ground}}]}}, {FILL}", "none of `type: line`"),
        (f"{{type: addUFO}}, {{type: resize, size: 5}}, {FILL}", "after it has placed something"),
        (f"{{type: addBlock, label: 1, executionChances: 50}}, {{type: resize, conditionals: -1}}, {FILL}", None),
        (f"{FILL}, {{type: digTunnel, direction: b}}", "has no `tunnelData`"),
        (f"{FILL}, {TUNNEL % ('b', 3, 'corner', 'set: 1')}", None),
        (f"{FILL}, {TUNNEL % ('b', 0, 'corner', 'set: 2')}", "`mapDataSets` of `FIELD` end at 1"),
        (f"{FILL}, {TUNNEL % ('v', 0, 'westWall', '')}", "has no `set`"),
        (f"{FILL}, {TUNNEL % ('h', 0, 'westWall', '')}", None),
        (f"{FILL}, {TUNNEL % ('b', 4, 'corner', 'set: 1')}", "`KITE` is 4 high"),
        (f"{FILL}, {TUNNEL % ('b', 4, 'floor', 'set: 1')}", None),
    ],
)
def test_script(commands, expected):
    found = faults(script(commands))
    assert [expected in fault for fault in found] == [True] if expected else found == []


def test_a_ufo_in_the_middle_leaves_no_room_for_a_wide_craft():
    large = f"ufos: [{{type: KITE, {hull(2, 2)}}}]", f"crafts: [{{type: ARK, soldiers: 9, {hull(2, 2)}}}]"
    [fault] = faults(*large)
    assert "may find no room for `ARK` (20 by 20)" in fault
    assert faults(*large, deployment("KITE", "width: 50")) == []
    barred = (
        "startingConditions: [{type: SMALL, forbiddenCraft: [ARK]}]",
        deployment("KITE", "startingCondition: SMALL"),
    )
    assert faults(*large, *barred) == []
    assert faults(*large, barred[0], texture("startingCondition: SMALL")) == []


def test_the_last_fill_crashes_and_every_terrain_that_lacks_the_block_is_named():
    bare = "terrains: [{name: BOG, mapBlocks: [{name: B}]}, {name: FEN, mapBlocks: [{name: B}]}]"
    patches = bare, deployment("KITE", "terrains: [FIELD, BOG, FEN]"), script("{type: fillArea, blocks: [0, 2]}")
    [found] = findings("missing-map-block", *patches)
    assert found.message.startswith("`BOG` and `FEN` have no block 2")
    assert found.effect == "crashes"


def test_a_terrain_that_no_polygon_has_is_not_judged():
    fallow = "globe: {textures: [{id: 2, terrain: [{name: FALLOW}]}]}\nterrains: [{name: FALLOW}]"
    assert faults(fallow) == []
    assert len(faults(fallow, "globe: {polygons: [[2, 0, 0, 9, 0, 9, 9]]}")) == 1


@pytest.mark.parametrize(
    ("patches", "expected"),
    [
        ([deployment("KITE", "width: 0")], "has no `width` of at least 10"),
        ([deployment("KITE", "width: 0"), script(f"{{type: resize, size: 4}}, {FILL}")], None),
        ([deployment("KITE", "length: 10")], "is 40 by 10, too small for `BARGE`"),
        (["crafts: [{type: JET, soldiers: 1}]"], "`JET` is placed where troops land"),
        (["crafts: [{type: JET, soldiers: 1, allowLanding: false}]"], None),
        (["crafts: [{type: JET, soldiers: 1}]", script(f"{{type: addCraft, craftName: BARGE}}, {FILL}")], None),
        (["ufos: [{type: KITE, battlescapeTerrainData: {name: T, mapBlocks: [{name: B, groups: 1}]}}]"], "in group 0"),
        ([REVENGE, deployment("STR_BASE_DEFENSE", "length: 50")], "a base is always 60 by 60"),
        ([script(f"{{type: resize, size: 6}}, {FILL}", "BUNKER")], "base defence cannot be changed"),
        (["facilities: [{type: SHED, mapName: F02}]"], None),
        (["facilities: [{type: SHED, mapName: F02, sizeX: 2}]"], "needs the map block `F03`"),
        (["facilities: [{type: SHED, mapName: SHED}]"], "needs the map block `SH00`"),
        (["facilities: [{type: SHED, mapName: X, size: 2, verticalLevels: [{type: ground}]}]"], None),
        (
            ["facilities: [{type: SHED, mapName: X, verticalLevels: [{type: ground, groups: 5}]}]"],
            "first level of `SHED`",
        ),
        (["facilities: [{type: SHED, mapName: F00, storage: 5, storageTiles: [[1, 1, 2]]}]"], "lie above the map"),
        (["facilities: [{type: SHED, mapName: F00, storage: 5, storageTiles: [[1, 1, 2], [1, 1, 1]]}]"], None),
    ],
)
def test_what_is_put_on_the_map(patches, expected):
    found = faults(*patches)
    assert [expected in fault for fault in found] == [True] if expected else found == []


def texture(keys, number=1):
    return f"globe: {{textures: [{{id: {number}, {keys}}}]}}"


@pytest.mark.parametrize(
    ("patches", "effect"),
    [
        ([texture("terrain: [{name: FIELD, area: [0, 360, -90, 0]}]")], None),
        ([texture("terrain: [{name: FIELD, area: [0, 360, -30, 90]}]")], "crashes"),
        ([texture("terrain: [{name: FIELD, weight: 0}]")], "crashes"),
        ([texture("terrain: []")], "misbehaves"),
        ([texture("terrain: []"), deployment("KITE", "terrains: [FIELD]")], None),
        ([survey(SITE), texture("terrain: [{name: FIELD, area: [0, 9, 0, 9]}]", -1)], None),
        ([survey(SITE), texture("terrain: [{name: FIELD, area: [6, 9, 0, 9]}]", -1)], "crashes"),
        ([deployment("KITE", "nextStage: TOWN")], "crashes"),
        ([survey(BASE), deployment("HIVE", "terrains: []")], "misbehaves"),
        (["baseDefenseMapFromLocation: 1"], "crashes"),
        (["baseDefenseMapFromLocation: 1", texture("baseTerrain: [{name: FIELD}]")], None),
    ],
)
def test_terrain(patches, effect):
    assert [found.effect for found in findings("battle-without-terrain", *patches)] == ([effect] if effect else [])


@pytest.mark.parametrize(
    ("item", "ammo", "expected"),
    [
        ("GUN", "[CLIP, 5]", None),
        ("GUN", "[CELL, 5]", "does not take `CELL`"),
        ("GUN", "[CLIP, 5], [CLIP, 5]", "already loaded"),
        ("LASER", "[CELL, 5]", None),
    ],
)
def test_a_weapon_on_the_map_is_loaded(item, ammo, expected):
    block = f"{{name: B, extendedItems: [{{type: {item}, pos: [[1, 1, 0]], ammoDef: [{ammo}]}}]}}"
    found = messages("bad-map-item", f"terrains: [{{name: FIELD, addOnly: true, mapBlocks: [{block}]}}]")
    assert [expected in message for message in found] == [True] * bool(expected)


def test_too_much_work_is_said_and_not_guessed(monkeypatch):
    monkeypatch.setattr(trials, "_MOST_WORK", 10)
    audit = Audit(load(changed(script("{type: addBlock, executions: 15}"))))
    assert "unfilled-map" not in {found.rule for found in run_checks(audit, damage=False)}
    assert any("`DEFAULT`" in remark for remark in audit.remarks)


@pytest.mark.parametrize(
    "value",
    [None, "word", -1, 2**31 - 1, [], [[{}]], {"type": [], "level": "x"}, [[2**31 - 1] * 4], [[-5] * 4], [-3, -3]],
    ids=lambda value: json.dumps(value)[:20],
)
def test_no_odd_value_crashes_a_rule(value):
    """Each key gets a deployment and a script of its own, which a mission leads to."""
    kinds = (
        "addBlock",
        "addLine",
        "addCraft",
        "addUFO",
        "fillArea",
        "checkBlock",
        "removeBlock",
        "resize",
        "digTunnel",
    )
    keys = ["rects", "size", "groups", "blocks", "freqs", "maxUses", "executions", "conditionals", "label"]
    keys += ["verticalLevels", "tunnelData", "terrain"]
    sound = {"width": 30, "length": 30, "terrains": ["FIELD"], "data": [{"highQty": 1}], "civilians": 2}
    commands = [{"type": kind, "direction": "b", "rects": [[0, 0, 2, 2]], key: value} for kind in kinds for key in keys]
    changes = [{key: value} for key in sorted(entry_shapes()["alienDeployments"].properties) if key != "type"]
    changes += [{"data": [{"highQty": 1, key: value}]} for key in ("alienRank", "lowQty", "dQty", "itemSets")]
    changes += [{"script": f"S{number}"} for number in range(len(commands))]
    mod = {
        "mapScripts": [
            {"type": f"S{n}", "commands": [{"type": "addUFO"}, each, each]} for n, each in enumerate(commands)
        ],
        "alienDeployments": [{"type": f"D{n}"} | sound | change for n, change in enumerate(changes)],
        "alienMissions": [{"type": "SURVEY", "waves": [{"ufo": f"D{n}"} for n in range(len(changes))]}],
        "facilities": [{"type": key, "mapName": "F00", key: value} for key in ("mapName", "size", "verticalLevels")],
    }
    text = "".join(
        f"{key}:\n" + "".join(f"  - {json.dumps(each)}\n" for each in entries) for key, entries in mod.items()
    )
    assert "unfilled-map" in {found.rule for found in lint(changed(text))}
