import pytest

from tests.quarry import CRATE, GROUND, block_map, found, messages, node, tile, tile_set

NO_CRAFT = "{type: addCraft}, ", ""


def routes(*nodes):
    return {"ROUTES/QUARRY01.RMP": b"".join(nodes)}


@pytest.mark.parametrize(
    ("stray", "count"), [(node(x=9, y=9), 0), (node(x=10), 1), (node(y=10), 1), (node(below_top=1), 1)]
)
def test_node_outside_its_block(stray, count):
    assert len(messages("route-node-outside-block", routes(node(), stray))) == count


@pytest.mark.parametrize(("link", "rank", "count"), [(1, 2, 0), (2, 2, 1), (250, 2, 1), (251, 2, 0), (2, 0, 0)])
def test_link_to_an_absent_node(link, rank, count):
    assert len(messages("broken-route-link", routes(node(), node(link=link, rank=rank)))) == count


@pytest.mark.parametrize(
    "only", [node(priority=0), node(rank=1), node(rank=6), node(flags=1), node(x=1, y=2), node(x=10)]
)
def test_no_node_for_any_alien(only):
    [message] = messages("no-spawn-node", routes(only))
    assert "The game crashes when it cannot place any of them" in message


@pytest.mark.parametrize("only", [node(flags=2), node(x=0, y=1)])
def test_no_node_for_the_large_unit(only):
    [message] = messages("no-spawn-node", routes(only))
    assert "the large `STR_DIGGER` can start. The game leaves that unit out." in message


def test_walker_needs_a_floor():
    upstairs = routes(node(below_top=0))
    assert len(messages("no-spawn-node", upstairs | {"MAPS/QUARRY01.MAP": block_map(height=2)})) == 1
    floors = {(x, y, 1): (GROUND, 0, 0, 0) for x in (4, 5) for y in (4, 5)}
    assert messages("no-spawn-node", upstairs | {"MAPS/QUARRY01.MAP": block_map(height=2, at=floors)}) == []


def test_routes_that_are_not_at_hand_may_have_a_node():
    assert messages("no-spawn-node", {"ROUTES/QUARRY01.RMP": None}) == []


def test_soldiers_without_a_craft_need_a_node_of_rank_1():
    [message] = messages("no-spawn-node", edit=NO_CRAFT)
    assert "no place for a soldier" in message
    assert messages("no-spawn-node", routes(node(), node(x=7, rank=1)), edit=NO_CRAFT) == []


@pytest.mark.parametrize("floor", [tile(), tile(special=1, walk=255)])
def test_craft_without_a_start_tile(floor):
    [finding] = found("craft-without-start-tiles", tile_set("HULL", floor))
    assert finding.entry == "STR_BARGE"


def test_start_tiles_of_the_terrain_will_do():
    changes = tile_set("HULL", tile()) | tile_set("GRAVEL", tile(special=1), tile())
    assert messages("craft-without-start-tiles", changes) == []


@pytest.mark.parametrize(("x", "count"), [(0, 1), (1, 0)])
def test_positions_of_the_crew_need_start_tiles(x, count):
    changes = {"MAPS/BARGE00.MAP": block_map(at={(0, 0, 0): (GROUND, 0, 0, CRATE)})}
    edit = "soldiers: 4", f"soldiers: 4\n    deployment: [[{x}, 0, 0, 0]]"
    assert len(messages("craft-without-start-tiles", changes, edit=edit)) == count
